package formula

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/internal/key"
	"github.com/ratecard/ratecard/shared/money"
)

// column has the cells of one of a table's columns, by row.
type column struct {
	typ Type
	// hint says why the column has its type, for a formula that expects another.
	hint   string
	filled []bool
	// A column of numbers or dates has numbers, and one of texts has texts. Long decimals are far quicker to sort than fractions.
	numbers []money.Decimal
	texts   []content
}

func (c *column) at(f *Frame, row int) value {
	if c.typ == Text {
		return value{more: &c.texts[row]}
	}
	return f.decimal(c.numbers[row])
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
		return Number, fmt.Sprintf("; every cell under %s in %s is a number, so for texts or dates give the table types: {%[1]s: text} or {%[1]s: date}", name, table)
	case match != "" && other(isDate) < 0:
		return Date, fmt.Sprintf("; every cell under %s in %s is a date", name, table)
	case other(func(cell string) bool { return key.Same(cell, "true") || key.Same(cell, "false") }) < 0:
		return Text, fmt.Sprintf(`; a table has no flags, so compare %s with "true"`, name)
	default:
		return Text, fmt.Sprintf("; %s in %s is text because it has the cell %.40q", name, table, cells[odd])
	}
}

// newColumn reads some cells as a type. check stands at the table.
func newColumn(name string, t Type, cells []string, check fault.Check) *column {
	c := &column{typ: t, filled: make([]bool, len(cells))}
	if t == Text {
		c.texts = make([]content, len(cells))
	} else {
		c.numbers = make([]money.Decimal, len(cells))
	}
	for row := 0; row < len(cells) && len(check.Found()) < fault.MaxFields; row++ {
		if err := c.fill(row, cells[row]); err != nil {
			check.At("rows").Index(row).At(name).Failf("%v", err)
		}
	}
	return c
}

func (c *column) fill(row int, cell string) (err error) {
	var v value
	switch c.filled[row] = cell != ""; {
	case cell == "":
	case c.typ == Text:
		c.texts[row], err = parseText(strings.Clone(cell)) // so that it does not keep its whole row
		c.filled[row] = c.texts[row].key != key.None
	case c.typ == Date:
		v, err = Date.parse(cell)
		days, _ := v.n.Int64() // it came from a date
		c.numbers[row] = money.Int(days)
	default:
		c.numbers[row], err = money.Parse(cell)
	}
	return err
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
