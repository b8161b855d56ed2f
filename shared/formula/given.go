package formula

import (
	"fmt"
	"slices"

	"github.com/ratecard/ratecard/shared/document"
	"github.com/ratecard/ratecard/shared/fault"
)

// Facts are those of one request, as a JSON object. The zero value has none. A [Reader] holds them to a book's.
type Facts struct{ object *document.Node }

// ParseFacts reads a JSON object.
func ParseFacts(text string) (Facts, error) { return document.Unmarshal[Facts]([]byte(text)) }

// Decode implements [document.Decoder].
func (f *Facts) Decode(n *document.Node, check fault.Check) {
	if n.Kind != document.Object && n.Kind != document.Null {
		check.Failf("must be an object, not %s", n.Kind)
	} else if len(n.Children) > 0 {
		f.object = n
	}
}

// UnmarshalJSON reads the facts as [ParseFacts] does.
func (f *Facts) UnmarshalJSON(text []byte) (err error) {
	*f, err = document.Unmarshal[Facts](text)
	return err
}

// MarshalJSON writes the facts as they were given.
func (f Facts) MarshalJSON() ([]byte, error) {
	if f.IsZero() {
		return []byte("{}"), nil
	}
	return f.object.JSON(), nil
}

// IsZero reports whether there are none.
func (f Facts) IsZero() bool { return f.object == nil }

// Equal reports whether two requests give the same facts, in any order and however their numbers are written.
func (f Facts) Equal(other Facts) bool { return len(document.Diff(f.object, other.object)) == 0 }

// Record is the facts of a request, of an item or of an element, ready for formulas. The zero Record has none.
type Record struct{ values []slot }

type slot struct {
	value
	given bool
}

func (r *Record) has(f *fact) bool { return f.slot < len(r.values) && r.values[f.slot].given }

// Lacking is the error of a request that leaves out what a formula needs. It is of code [fault.InvalidRequest].
type Lacking struct{ cause *fault.Error }

// Lack returns the error of a field that is left out.
func Lack(field fault.Path, why string) *Lacking {
	return &Lacking{fault.InvalidRequest.AtPath(field, "%s", why)}
}

func (l *Lacking) Error() string { return l.cause.Error() }

// Unwrap returns the [*fault.Error].
func (l *Lacking) Unwrap() error { return l.cause }

// Field returns the first that is left out.
func (l *Lacking) Field() fault.Path { return l.cause.Fields[0].Path }

// Absent is the facts without a default that a request has left out, each at the first place where it has.
type Absent []absence

type absence struct {
	fact *fact
	at   fault.Path
}

// And returns what either has left out.
func (a Absent) And(more Absent) Absent {
	var known Needs
	for _, absent := range a {
		known.add(absent.fact)
	}
	a = slices.Clip(a)
	for _, absent := range more {
		if !known.has(absent.fact) {
			a = append(a, absent)
		}
	}
	return a
}

// Among fails with a [*Lacking] if any of some facts is absent.
func (a Absent) Among(needs Needs) error {
	var fields []fault.Field
	for _, absent := range a {
		if needs.has(absent.fact) && len(fields) < fault.MaxFields {
			fields = append(fields, fault.Field{Path: absent.at, Message: fmt.Sprintf("is required, as a %s", absent.fact.typ.inFormulas())})
		}
	}
	if fields == nil {
		return nil
	}
	return &Lacking{fault.InvalidRequest.Of(fields...)}
}
