package table

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"github.com/ratecard/ratecard/shared/money"
)

// Decimal returns a cell as a number, or false if it is empty or wrong.
// A currency beside the number is dropped, but must not change within the column.
func (r Row) Decimal(column string) (money.Decimal, bool) {
	return r.number(column, func(c cell, i int) error {
		first, s := &r.table.headers[i].seen, r.table.symbolOf(c)
		if *first = cmp.Or(*first, s); s != "" && !s.agrees(*first) {
			return fmt.Errorf("%s is in %s, but earlier rows are in %s", quoted(c.text), s, *first)
		}
		return r.table.doubtGrouping(c, i)
	})
}

// doubtGrouping refuses 1.200 in a column that has 950 and nothing to settle its mark. Whatever
// writes decimals either keeps their zeros in both, or in neither.
func (t *Table) doubtGrouping(c cell, column int) error {
	if c.kind != written || t.options.Decimal != "" || !strings.Contains(c.text, ".") || t.witness(question{column, decimalMark}, markOf).form != "" {
		return nil
	}
	byPoint, byComma := readNumber(c.text)
	if byPoint == byComma || !strings.HasSuffix(byPoint, "0") {
		return nil
	}
	whole := t.witness(question{column, bareNumber}, func(text string) form { return either(comma, allDigits(text) && text != "0", point, false) })
	if whole.form == "" {
		return nil
	}
	return ambiguous(c.text, byPoint, byComma)
}

// number reads a cell that passes a check.
func (r Row) number(column string, check func(c cell, column int) error) (money.Decimal, bool) {
	c, ok := r.value(column)
	if !ok {
		return money.Decimal{}, false
	}
	i := r.table.index(column)
	n, err := r.table.decimal(c, i)
	if err == nil {
		err = check(c, i)
	}
	if err != nil {
		r.Failf(column, "%v", err)
		return money.Decimal{}, false
	}
	return n, true
}

func (t *Table) decimal(c cell, column int) (money.Decimal, error) {
	switch c.kind {
	case written:
		plain, err := t.plainNumber(c.text, column)
		if err != nil {
			return money.Decimal{}, err
		}
		return money.Parse(plain)
	case padded:
		return money.Parse(digitsOf(c.text))
	default:
		return money.Parse(c.text)
	}
}

// plainNumber rewrites a number for [money.Parse], by the decimal mark of its column.
func (t *Table) plainNumber(text string, column int) (string, error) {
	byPoint, byComma := readNumber(text)
	switch {
	case byPoint == "" && byComma == "":
		return "", errors.New(quoted(text) + " is not a number such as 12 or 3.25")
	case byPoint == byComma:
		return byPoint, nil
	}
	e, plain := t.decimalMark(column, byPoint != "" && byComma != "" && strings.Contains(text, ".")), byPoint
	if e.form == comma {
		plain = byComma
	}
	switch {
	case e.form == "":
		return "", ambiguous(text, byPoint, byComma)
	case plain == "":
		return "", fmt.Errorf("%s is not a number with a decimal %s, as %s", quoted(text), e.form, e.reason)
	default:
		return plain, nil
	}
}

func ambiguous(text, byPoint, byComma string) error {
	return fmt.Errorf("%s may be %s or %s; name the decimal mark with --decimal point or --decimal comma", quoted(text), byPoint, byComma)
}

// decimalMark settles a column's mark. In a comma-delimited file a pointed number,
// one such as 18.605, has a decimal point. A stray 12,5 casts doubt on that, but
// only a cell such as 1.234,50 makes it a thousand times more.
func (t *Table) decimalMark(column int, pointed bool) evidence {
	if t.options.Decimal != "" {
		return evidence{form(t.options.Decimal), "--decimal asks"}
	}
	e := t.witness(question{column, decimalMark}, markOf)
	switch {
	case !pointed || t.delimiter != ',' || t.options.AnyUnit && e.form == "":
		return e
	case e.form == "":
		return evidence{form: point}
	case e.form == comma && t.witness(question{column, groupingPoint}, markAfterPoint).form != comma:
		return evidence{}
	default:
		return e
	}
}

func markOf(text string) form {
	byPoint, byComma := readNumber(text)
	return either(point, byPoint != "", comma, byComma != "")
}

// markAfterPoint is markOf for cells that show what a point means.
func markAfterPoint(text string) form {
	if !strings.Contains(text, ".") {
		return ""
	}
	return markOf(text)
}
