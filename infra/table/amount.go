package table

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/ratecard/ratecard/shared/money"
)

// Currency returns the ISO 4217 code that a cell has beside its number, or else that its header has, or "".
func (r Row) Currency(column string) money.Code {
	i := r.table.index(column)
	if i < 0 {
		return ""
	}
	return cmp.Or(r.table.symbolOf(r.table.cell(r.index, i)).code(), r.table.headers[i].symbol.code())
}

// Amount is [Row.Decimal] for money. It refuses a cell or a header that names another
// currency, and a number such as 15.000 where the currency has no third decimal.
func (r Row) Amount(column string, currency money.Code) (money.Decimal, bool) {
	return r.number(column, func(c cell, i int) error {
		t := r.table
		if h := t.headers[i]; !h.symbol.fits(currency) {
			return fmt.Errorf("is in %s by its header %s, but must be in %s", h.symbol, quoted(h.name), currency)
		}
		if s := t.symbolOf(c); !s.fits(currency) {
			return fmt.Errorf("%s is in %s, but must be in %s", quoted(c.text), s, currency)
		}
		return t.doubtThousands(c, i, currency)
	})
}

func (t *Table) symbolOf(c cell) symbol {
	if c.kind != written {
		return t.formatOf(c).symbol
	}
	if isBare(c.text) {
		return ""
	}
	_, _, s := cutSign(plainText(c.text))
	return s
}

// doubtThousands refuses to read 15.000 as 15, whatever the column's other cells suggest.
// The exception is a column that plainly has three decimals, in a currency with cents.
func (t *Table) doubtThousands(c cell, column int, currency money.Code) error {
	text := c.text
	if c.kind == numeric {
		text = t.formatOf(c).digits(c.text)
	}
	byPoint, byComma := readNumber(text)
	if t.options.Decimal != "" || byPoint == "" || byComma == "" || byPoint == byComma {
		return nil
	}
	usual, err := money.Steps(nil).Currency(currency)
	if err != nil || usual.Step().Less(money.MustParse("0.01")) {
		return err
	}
	hasCents, small := usual.Step().Less(money.Int(1)), either(point, strings.Contains(byPoint, "."), comma, strings.Contains(byComma, "."))
	switch {
	case c.kind == numeric && hasCents:
		return nil
	case c.kind == numeric:
		return fmt.Errorf("shows as %s but holds %s %s; enter %s if that is meant, or else give --decimal point", text, c.text, currency, byComma)
	case t.decimalMark(column, small == point).form != small:
		return nil
	case hasCents && t.witness(question{column, thirdDecimal}, markBeforeThree).form == small:
		return nil
	default:
		return ambiguous(text, byPoint, byComma)
	}
}

// markBeforeThree is markOf for cells with three decimals.
func markBeforeThree(text string) form {
	byPoint, byComma := readNumber(text)
	if _, decimals, _ := strings.Cut(cmp.Or(byPoint, byComma), "."); len(decimals) != 3 {
		return ""
	}
	return markOf(text)
}
