package formula

import (
	"slices"
	"strings"

	"github.com/ratecard/ratecard/shared/calendar"
	"github.com/ratecard/ratecard/shared/fault"
)

// domain is the only values that something can have.
type domain struct {
	typ    Type
	values []value
	known  map[string]bool
	// open says that the book may yet gain others, so that another is warned of and not refused.
	open bool
}

// few is the most values of a domain that is worth joining to another.
const few = 64

func newDomain(t Type, values []value) *domain {
	d := &domain{typ: t, known: make(map[string]bool, len(values))}
	d.values = slices.DeleteFunc(values, func(v value) bool {
		id := d.id(v)
		again := d.known[id]
		d.known[id] = true
		return again
	})
	return d
}

func textDomain(texts []string) *domain {
	values := make([]value, len(texts))
	for i, text := range texts {
		values[i] = textValue(text)
	}
	return newDomain(Text, values)
}

func (d *domain) id(v value) string {
	if d.typ == Text {
		return v.key().String()
	}
	return v.n.Rat().String()
}

func (d *domain) has(v value) bool { return d.known[d.id(v)] }

// String lists the first of the values.
func (d *domain) String() string {
	const most = 12
	var shown []string
	for _, v := range d.values[:min(len(d.values), most)] {
		shown = append(shown, d.typ.show(v, calendar.Zone{}))
	}
	if len(d.values) > most {
		shown = append(shown, "…")
	}
	return strings.Join(shown, ", ")
}

func (d *domain) texts(yield func(string) bool) {
	for _, v := range d.values {
		if d.typ != Text || !yield(v.text()) {
			return
		}
	}
}

// joined returns the domain of a text that is one of two, or nil if that is not known.
func (b *builder) joined(one, other term) *domain {
	var values []value
	open := one.constant && other.constant
	for _, t := range []term{one, other} {
		switch {
		case t.constant:
			values = append(values, t.eval(nil))
		case t.among == nil || len(t.among.values) > few:
			return nil
		default:
			values, open = append(values, t.among.values...), open || t.among.open
		}
	}
	b.count(len(values)/3, other.at)
	d := newDomain(Text, values)
	d.open = open
	return d
}

// canEqual reports a literal that a term never has for its value.
func (b *builder) canEqual(t term, literal value, at int) {
	const warningTerms = 20
	d := t.among
	switch {
	case d == nil || b.flaw != nil || d.has(literal):
	case !d.open:
		b.fail(at, "%s can never match, since this is one of %s%s", d.typ.show(literal, calendar.Zone{}), d, b.suggest(literal.text(), d.texts))
	case len(b.warnings.Found()) < fault.MaxFields && b.count(warningTerms, at):
		b.warn(at, "%s never matches: the book has only %s here%s", d.typ.show(literal, calendar.Zone{}), d, b.suggest(literal.text(), d.texts))
	}
}
