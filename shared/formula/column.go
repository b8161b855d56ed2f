package formula

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/internal/exact"
	"github.com/ratecard/ratecard/shared/internal/key"
	"github.com/ratecard/ratecard/shared/money"
)

// column has the cells of one of a table's columns, by row.
type column struct {
	typ Type
	// hint says why the column has its type, for a formula that expects another.
	hint   string
	filled []bool
	// A column of numbers or dates has numbers, and one of texts has texts.
	numbers []exact.Number
	texts   []text
}

type text struct {
	key     key.Key
	written string
}

func (c *column) at(row int) value {
	if c.typ == Text {
		return value{key: c.texts[row].key, text: c.texts[row].written}
	}
	return value{n: c.numbers[row]}
}

// IsNumber reports whether a cell is a number as a table has them: a decimal without a leading zero.
func IsNumber(cell string) bool {
	digits := strings.TrimPrefix(cell, "-")
	if digits == "" || strings.Trim(digits, "0123456789.") != "" || len(digits) > 1 && digits[0] == '0' && digits[1] != '.' {
		return false
	}
	_, err := money.Parse(cell)
	return err == nil
}

func isDate(cell string) bool {
	_, err := Date.parse(cell)
	return err == nil
}

// typeOf returns a column's type by its cells. match is empty for one that is no key.
func typeOf(table, name string, cells []string, match Match) (_ Type, hint string) {
	other := func(is func(string) bool) int {
		return slices.IndexFunc(cells, func(cell string) bool { return cell != "" && !is(cell) })
	}
	switch odd := other(IsNumber); {
	case match == Prefix:
		return Text, fmt.Sprintf("; the key %s of %s matches by prefix, so it is text", name, table)
	case odd < 0:
		return Number, fmt.Sprintf("; every cell under %s in %s is a number, so for texts give the table types: {%[1]s: text}", name, table)
	case match != "" && other(isDate) < 0:
		return Date, fmt.Sprintf("; every cell under %s in %s is a date", name, table)
	default:
		return Text, fmt.Sprintf("; %s in %s is text because it has the cell %.40q", name, table, cells[odd])
	}
}

// newColumn reads some cells as a type. check stands at the table.
func newColumn(name string, t Type, cells []string, check fault.Check) *column {
	c := &column{typ: t, filled: make([]bool, len(cells))}
	if t == Text {
		c.texts = make([]text, len(cells))
	} else {
		c.numbers = make([]exact.Number, len(cells))
	}
	for row, cell := range cells {
		if c.filled[row] = cell != ""; cell == "" {
			continue
		}
		v, err := t.parseCell(cell)
		switch {
		case err != nil:
			if check.At("rows").Index(row).At(name).Failf("%v", err); len(check.Found()) == fault.MaxFields {
				return c
			}
		case t == Text:
			c.texts[row], c.filled[row] = text{v.key, v.text}, v.key != key.None
		default:
			c.numbers[row] = v.n
		}
	}
	return c
}

// parseCell holds a number to the digits of money, so that no sum of a table's slabs can pass the limit on numbers.
func (t Type) parseCell(cell string) (value, error) {
	if t != Number {
		return t.parse(strings.Clone(cell)) // so that it does not keep its whole row
	}
	d, err := money.Parse(cell)
	return value{n: exact.Of(d)}, err
}

// reorder puts the rows in another order.
func (c *column) reorder(rows []int32) {
	c.filled, c.numbers, c.texts = picked(c.filled, rows), picked(c.numbers, rows), picked(c.texts, rows)
}

func picked[T any](all []T, rows []int32) []T {
	if all == nil {
		return nil
	}
	some := make([]T, len(rows))
	for i, row := range rows {
		some[i] = all[row]
	}
	return some
}
