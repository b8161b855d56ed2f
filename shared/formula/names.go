package formula

import (
	"time"

	"github.com/ratecard/ratecard/shared/calendar"
	"github.com/ratecard/ratecard/shared/internal/exact"
	"github.com/ratecard/ratecard/shared/internal/key"
	"github.com/ratecard/ratecard/shared/money"
)

// subject is what names are read from: a price in the making, a unit of it, or an element of a list.
// Its type is the S of the names' constructors, which the pricer must hold to.
type subject any

// Name is something that formulas can read. It is worked out only when one does.
type Name struct {
	typ  Type
	read func(*Frame, subject) value
	// given is set where there may be no value, so that ?? can stand in for it.
	given func(subject) bool
	// of is a list's fields, and among the only values that the name can have.
	of    *shape
	among *domain
	// fact is set on a name that the book declares.
	fact *fact
	// call is set instead of read on a function from a text to a number.
	call func(subject, key.Key) int
}

// Names are by the word that a formula has.
type Names map[string]Name

// shape says what is in a list: plain items of one type, or elements with fields. That of the empty literal is nil.
type shape struct {
	item   Type
	fields Names
}

func reading[S any](t Type, get func(S) value) Name {
	return Name{typ: t, read: func(_ *Frame, s subject) value { return get(s.(S)) }}
}

// NumberOf names a number.
func NumberOf[S any](get func(S) money.Decimal) Name {
	return Name{typ: Number, read: func(f *Frame, s subject) value { return f.decimal(get(s.(S))) }}
}

// CountOf names a whole number.
func CountOf[S any](get func(S) int) Name {
	return reading(Number, func(s S) value { return intValue(get(s)) })
}

// QuotientOf names a number that is divided, exactly, by one above 0.
func QuotientOf[S any](get func(S) (money.Decimal, int)) Name {
	return Name{typ: Number, read: func(f *Frame, s subject) value {
		whole, parts := get(s.(S))
		return value{n: f.meter.Div(f.decimal(whole).n, exact.Int(int64(parts)))}
	}}
}

// TextOf names a text.
func TextOf[S any](get func(S) string) Name {
	return Name{typ: Text, read: func(f *Frame, s subject) value {
		text := get(s.(S))
		f.meter.Steps += textSteps + foldingSteps(text)
		return textValue(text)
	}}
}

// foldingSteps is what it costs to make a text ready for comparing.
func foldingSteps(text string) int {
	const perByte = 8
	for i := range len(text) {
		if text[i] > '~' {
			return perByte * len(text)
		}
	}
	return len(text)
}

// TimeOf names a time.
func TimeOf[S any](get func(S) time.Time) Name {
	return Name{typ: Time, read: func(f *Frame, s subject) value { return f.instant(get(s.(S))) }}
}

// DateOf names a date.
func DateOf[S any](get func(S) calendar.Date) Name {
	return Name{typ: Date, read: func(f *Frame, s subject) value {
		f.meter.Steps += clockSteps
		return dateValue(get(s.(S)))
	}}
}

// ListOf names a list, whose fields are read from an E.
func ListOf[S, E any](get func(S) []E, fields Names) Name {
	return Name{typ: List, of: &shape{fields: fields}, read: func(f *Frame, s subject) value {
		f.meter.Steps += listSteps
		elements := get(s.(S))
		return listValue(&list{size: len(elements), element: func(i int) subject { return elements[i] }})
	}}
}

// TallyOf names a function that counts what has a key, as heads_of("adult") does.
func TallyOf[S any](get func(S) map[key.Key]int) Name {
	return Name{typ: Number, call: func(s subject, k key.Key) int { return get(s.(S))[k] }}
}

// IfGiven lets ?? stand in for a name that a request may leave out. Without ??, the name is read all the same.
func IfGiven[S any](n Name, given func(S) bool) Name {
	n.given = func(s subject) bool { return given(s.(S)) }
	return n
}

// Needing makes a name fail where a request has left out what it is read from. lacks returns nil where it has not.
func Needing[S any](n Name, lacks func(S) *Lacking) Name {
	read := n.read
	n.read = func(f *Frame, s subject) value {
		if lacking := lacks(s.(S)); lacking != nil {
			f.meter.Fail(lacking)
			return value{}
		}
		return read(f, s)
	}
	return n
}

// Vocabulary is the names of one kind of price, besides now, currency and total.
type Vocabulary struct {
	Names Names
	// Unit is what a charge can be worked out for each of, such as a line, and UnitNames are read from one.
	Unit      string
	UnitNames Names
}

// common are the names of every kind.
var common = Names{
	"now":      {typ: Time, read: func(f *Frame, _ subject) value { return f.instant(f.Now) }},
	"currency": {typ: Text, read: func(f *Frame, _ subject) value { return f.currencyCode() }},
	totalName:  {typ: Number, read: func(f *Frame, _ subject) value { return f.decimal(f.Ledger.Total()) }},
}

const totalName = "total"

// find returns a name of the kind's, and whether it is a unit's.
func (v Vocabulary) find(word string, perUnit bool) (n Name, ofUnit, found bool) {
	if n, found = v.UnitNames[word]; found && perUnit {
		return n, true, true
	}
	if n, found = v.Names[word]; !found {
		n, found = common[word]
	}
	return n, false, found
}

func (v Vocabulary) has(word string) bool {
	_, _, found := v.find(word, true)
	return found
}
