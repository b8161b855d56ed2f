package table

import (
	"iter"
	"slices"
	"strings"

	"github.com/ratecard/ratecard/shared/fault"
)

// Table is the rows of a file. It is not safe for concurrent use.
type Table struct {
	path      string
	columns   []Column
	options   Options
	delimiter rune
	notices   []string
	// headers run beside columns.
	headers []heading

	// The cells lie end to end in text, row after row. A string for each would
	// more than double the memory of a large table.
	text  strings.Builder
	ends  []uint32
	kinds []kind
	lines []uint32
	// Only a workbook has styles, which run beside kinds and are indexes of formats.
	styles  []uint16
	formats []format
	// totalRows are the rows that are left out, in order.
	totalRows []int

	evidence map[question]evidence
	stamps   stamps
	found    []fault.Field
}

// heading is a column's header as the file has it.
type heading struct {
	name   string
	symbol symbol
	// seen is the first currency that [Row.Decimal] has met below it.
	seen symbol
}

func newTable(path string, columns []Column, o Options) *Table {
	return &Table{
		path: path, columns: slices.Clone(columns), options: o,
		ends: []uint32{0}, evidence: make(map[question]evidence), stamps: make(stamps),
	}
}

// Len counts the rows that [Table.Rows] yields.
func (t *Table) Len() int { return len(t.lines) - len(t.totalRows) }

// Rows yields the rows below the header, from the top each time. It leaves out
// empty rows, totals, and rows whose cells are out of line, which [Table.Err] reports.
func (t *Table) Rows() iter.Seq[Row] {
	return func(yield func(Row) bool) {
		for i := range t.lines {
			if _, isTotal := slices.BinarySearch(t.totalRows, i); !isTotal && !yield(Row{t, i}) {
				return
			}
		}
	}
}

func (t *Table) cell(row, column int) cell {
	i := row*len(t.columns) + column
	c := cell{text: t.text.String()[t.ends[i]:t.ends[i+1]], kind: t.kinds[i]}
	if t.formats != nil {
		c.style = t.styles[i]
	}
	return c
}

// formatOf returns the format of a cell that a workbook stores as a number.
func (t *Table) formatOf(c cell) format {
	if c.style == 0 {
		return format{}
	}
	return t.formats[c.style-1]
}

// reserve spares a large table the copies that growing would leave behind.
func (t *Table) reserve(rows, bytes int) {
	cells := rows * len(t.columns)
	t.text.Grow(bytes)
	t.ends, t.kinds, t.lines = slices.Grow(t.ends, cells), slices.Grow(t.kinds, cells), slices.Grow(t.lines, rows)
}

func (t *Table) addCell(c cell) {
	t.text.WriteString(c.text)
	t.ends, t.kinds = append(t.ends, uint32(t.text.Len())), append(t.kinds, c.kind)
	if t.formats != nil {
		t.styles = append(t.styles, c.style)
	}
}

// index returns the place of a column among those asked for, or -1.
func (t *Table) index(column string) int {
	return slices.IndexFunc(t.columns, func(c Column) bool { return c.Name == column })
}
