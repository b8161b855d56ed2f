package table

import "fmt"

// question asks which form a column is written in.
type question struct {
	column int
	// topic is one of those below, or the separator of a date.
	topic string
}

const (
	decimalMark   = "decimal mark"
	groupingPoint = "grouping point"
	thirdDecimal  = "third decimal"
	bareNumber    = "bare number"
)

// evidence is a form and the reason to believe it. The zero value is no evidence.
type evidence struct {
	form   form
	reason string
}

// witness returns the form of the first cell of a column that can be read in one
// form only. A later cell that disagrees is reported when it is read.
func (t *Table) witness(q question, formOf func(text string) form) evidence {
	e, asked := t.evidence[q]
	if asked {
		return e
	}
	for row := range t.Rows() {
		c := t.cell(row.index, q.column)
		if c.kind != written {
			continue
		}
		if f := formOf(c.text); f != "" {
			e = evidence{f, fmt.Sprintf("%s on line %d has", quoted(c.text), row.Line())}
			break
		}
	}
	t.evidence[q] = e
	return e
}

// either returns the form whose reading alone is valid, if there is one.
func either(a form, aValid bool, b form, bValid bool) form {
	switch {
	case aValid == bValid:
		return ""
	case aValid:
		return a
	default:
		return b
	}
}
