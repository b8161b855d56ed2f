package formula

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"iter"
	"maps"
	"slices"
	"strings"

	"github.com/ratecard/ratecard/shared/document"
	"github.com/ratecard/ratecard/shared/fault"
)

// MaxRows is the most that a table may have.
const MaxRows = 100_000

// Table is figures that formulas look up by its keys. Its cells are in exactly one of Rows and CSV.
type Table struct {
	Keys []Key `json:"keys"`
	// Types gives a column the type number, text or date, where its cells would give it another.
	Types map[string]Type `json:"types,omitempty"`
	// Rows have their cells by column.
	Rows []map[string]Cell `json:"rows,omitempty"`
	// CSV has a header and then the rows, with commas, decimal points and dates such as 2030-03-04. A folder's file becomes this.
	CSV string `json:"csv,omitempty"`
}

// Key is a column by which rows are found.
type Key struct {
	Name string `json:"name"`
	// Match is exact, prefix, from or up_to: exact unless set.
	Match Match `json:"match,omitempty"`
}

// Match says which rows fit a key. A row whose cell is empty fits anything, and is the worst.
type Match string

// The ways to match.
const (
	Exact  Match = "exact"  // the cell is equal
	Prefix Match = "prefix" // the text begins with the cell; the longest is best
	From   Match = "from"   // the cell is at most the number or date; the greatest is best
	UpTo   Match = "up_to"  // the cell is at least the number or date; the least is best
)

func (m Match) isRange() bool { return m == From || m == UpTo }

// Cell is a number, a text or a date, as it is written.
type Cell string

// Decode takes any scalar for its text, and null for an empty cell.
func (c *Cell) Decode(n *document.Node, check fault.Check) {
	if n.IsScalar() {
		*c = Cell(n.Text)
	} else if n.Kind != document.Null {
		check.Failf("must be a number or text, not %s", n.Kind)
	}
}

// Tables gives the compiled tables of a book by name.
type Tables interface {
	Find(name string) (_ *Index, found bool)
	Names() iter.Seq[string]
}

// Indexes are [Tables] that are all at hand.
type Indexes map[string]*Index

// Find implements [Tables].
func (all Indexes) Find(name string) (*Index, bool) { return all[name], all[name] != nil }

// Names implements [Tables].
func (all Indexes) Names() iter.Seq[string] { return maps.Keys(all) }

// TablesSection is the name of the price book's section.
const TablesSection = "tables"

// CompileTables validates a book's tables and prepares them for look-ups. A failure is of code [fault.InvalidBook].
func CompileTables(tables map[string]Table) (Indexes, error) {
	check, all, cells, text := fault.NewCheck().At(TablesSection), Indexes{}, 0, 0
	if len(tables) > maxTables {
		check.Failf("may have at most %d entries, not %d", maxTables, len(tables))
	}
	for _, name := range slices.Sorted(maps.Keys(tables)) {
		g := tables[name].grid(check.At(name))
		if cells, text = cells+g.rows*len(g.names), text+g.bytes; cells > maxCells || text > maxCellText {
			check.Failf("may have %d cells and %d MiB of text together", maxCells, maxCellText>>20)
		}
		if check.Failed() {
			break
		}
		all[name] = newIndex(name, tables[name], g, check.At(name))
	}
	if err := check.Err(fault.InvalidBook); err != nil {
		return nil, err
	}
	return all, nil
}

// grid is a table's cells, by column and then by row.
type grid struct {
	names       []string
	cells       [][]string
	rows, bytes int
}

func (t Table) grid(check fault.Check) (g grid) {
	switch {
	case (len(t.Rows) > 0) == (t.CSV != ""):
		check.Failf("needs exactly one of rows and csv; in a folder, file takes the place of csv")
	case len(t.CSV) > maxCellText:
		check.At("csv").Failf("may have %d MiB of text", maxCellText>>20)
	case t.CSV != "":
		g.readCSV(t.CSV, check)
	default:
		g.readRows(t.Rows, check)
	}
	return g
}

var tableTooLarge = fmt.Sprintf("may have at most %d rows, %d columns and %d cells", MaxRows, maxColumns, maxCells)

// fits reports whether a grid has room for so many rows.
func (g *grid) fits(rows int, check fault.Check) bool {
	fits := rows <= MaxRows && len(g.names) <= maxColumns && rows*len(g.names) <= maxCells
	if !fits {
		check.Failf("%s", tableTooLarge)
	}
	return fits
}

func (g *grid) readRows(rows []map[string]Cell, check fault.Check) {
	names := map[string]bool{}
	for i := 0; i < len(rows) && len(names) <= maxColumns; i++ {
		for name := range rows[i] {
			names[name] = true
		}
	}
	if g.names = slices.Sorted(maps.Keys(names)); !g.fits(len(rows), check) {
		return
	}
	g.rows, g.cells = len(rows), make([][]string, len(g.names))
	for c, name := range g.names {
		g.cells[c] = make([]string, len(rows))
		for r, row := range rows {
			g.cells[c][r], g.bytes = strings.TrimSpace(string(row[name])), g.bytes+len(row[name])
		}
	}
}

func (g *grid) readCSV(text string, check fault.Check) {
	if isTooWide(text) {
		check.Failf("%s", tableTooLarge)
		return
	}
	in := csv.NewReader(strings.NewReader(text))
	in.ReuseRecord = true
	record, err := in.Read()
	for _, name := range record {
		room := min(strings.Count(text, "\n"), MaxRows, len(text)/len(record), maxCells/len(record))
		g.names, g.cells = append(g.names, strings.TrimSpace(name)), append(g.cells, make([]string, 0, room))
	}
	for g.bytes = len(text); err == nil; {
		if record, err = in.Read(); err != nil || !g.fits(g.rows+1, check) {
			break
		}
		for c, cell := range record {
			g.cells[c] = append(g.cells[c], strings.TrimSpace(cell))
		}
		g.rows++
	}
	if err != nil && !errors.Is(err, io.EOF) {
		check.At("csv").Failf("%v", err)
	}
}

// isTooWide reports whether a row of some CSV has too many cells. Its reader would take 100 bytes for each before it could say.
func isTooWide(text string) bool {
	commas, quoted := 0, false
	for i := 0; i < len(text) && commas < maxColumns; i++ {
		switch c := text[i]; {
		case c == '"':
			quoted = !quoted
		case c == ',' && !quoted:
			commas++
		case c == '\n' && !quoted:
			commas = 0
		}
	}
	return commas == maxColumns
}

// Warn reports a column of a table's rows that may be a slip for a key, since a row without that key fits anything.
func (t Table) Warn(check fault.Check) {
	first := map[string]int{}
	for i, row := range slices.Backward(t.Rows) {
		for name := range row {
			first[name] = i
		}
	}
	for _, k := range t.Keys {
		delete(first, k.Name)
	}
	for _, name := range slices.Sorted(maps.Keys(first)) {
		for _, k := range t.Keys {
			hasBoth := func(row map[string]Cell) bool { return row[name] != "" && row[k.Name] != "" }
			if fault.Suggest(name, slices.Values([]string{k.Name})) != "" && t.Rows[first[name]][k.Name] == "" && !slices.ContainsFunc(t.Rows, hasBoth) {
				check.At("rows").Index(first[name]).At(name).Failf("may be a slip for the key %s; without that, the row fits anything", k.Name)
			}
		}
	}
}
