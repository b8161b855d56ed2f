package formula

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/ratecard/ratecard/shared/calendar"
	"github.com/ratecard/ratecard/shared/document"
	"github.com/ratecard/ratecard/shared/fault"
)

// Reader reads the facts of one request, and gathers what is wrong with them. The zero Reader is ready.
type Reader struct {
	path fault.Path
	// short is room for the path of a fact that is in no list.
	short   [2]string
	check   *fault.Check
	absent  Absent
	noted   Needs
	slots   int
	speller speller
	// inBook is set for a default.
	inBook bool
}

// Request reads the facts of the whole request.
func (r *Reader) Request(s *Schema, given Facts) Record {
	r.path = append(r.short[:0], "facts")
	return r.record(&s.request, given.object)
}

// Item reads the facts of the item at a place in the request.
func (r *Reader) Item(s *Schema, given Facts, at fault.Path) Record {
	r.path = at.Key("facts")
	return r.record(&s.item, given.object)
}

// TakeAbsent returns what has been left out since it was last called.
func (r *Reader) TakeAbsent() (absent Absent) {
	absent, r.absent, r.noted = r.absent, nil, Needs{}
	return absent
}

// Err returns what is wrong with the facts that are given.
func (r *Reader) Err() error {
	if r.check == nil {
		return nil
	}
	return r.check.Err(fault.InvalidRequest)
}

func (r *Reader) failf(format string, args ...any) {
	if r.check == nil {
		r.check = new(fault.NewCheck())
	}
	r.check.Add(fault.Field{Path: slices.Clone(r.path[len(r.check.Path()):]), Message: fmt.Sprintf(format, args...)})
}

func (r *Reader) enter(step string) { r.path = append(r.path, step) }

func (r *Reader) leave() { r.path = r.path[:len(r.path)-1] }

func (r *Reader) isFull() bool {
	return r.slots > maxGiven || r.check != nil && len(r.check.Found()) == fault.MaxFields
}

// count takes facts off the limit, and reports whether there is room.
func (r *Reader) count(facts int) bool {
	if r.isFull() {
		return false
	}
	if r.slots += facts; r.slots > maxGiven {
		r.failf("a request may have %d facts, with every field of every element; a number of over 18 digits counts as %d", maxGiven, wideFacts)
	}
	return !r.isFull()
}

func (r *Reader) record(l *layout, object *document.Node) (record Record) {
	if !r.count(len(l.facts)) {
		return record
	}
	if object != nil {
		record.values = make([]slot, len(l.facts))
		for i := 0; i < len(object.Children) && !r.isFull(); i++ {
			member := object.Children[i]
			r.enter(clipped(member.Name))
			if f := l.byName[member.Name]; f == nil {
				r.failf("the price book has no such fact%s", r.speller.suggest(member.Name, maps.Keys(l.byName)))
			} else if member.Kind != document.Null {
				record.values[f.slot] = slot{r.value(f, member), true}
			}
			r.leave()
		}
	}
	for _, f := range l.facts {
		if !record.has(f) && !f.optional && f.fallback == nil && !r.noted.has(f) {
			r.absent = append(r.absent, absence{f, r.path.Key(f.name)})
			r.noted.add(f)
		}
	}
	return record
}

// clipped cuts short a name that is too long to say back.
func clipped(name string) string {
	if len(name) <= fault.MaxID {
		return name
	}
	return fmt.Sprintf("%.64s…", name)
}

// takes reports whether a JSON value can be of a type. A number may be written as text, as everywhere in the API.
func (t Type) takes(kind document.Kind) bool {
	switch t {
	case Number, Integer:
		return kind == document.Number || kind == document.String
	case Flag:
		return kind == document.Bool
	case List:
		return kind == document.List
	default:
		return kind == document.String
	}
}

var spelled = map[Type]string{
	Number: "a number", Integer: "a whole number", Text: "text", Flag: "true or false", Time: "a time", Date: "a date", List: "a list",
}

// read returns the value of a node, or just checks the kind of a list's. In a book, any scalar can be a text, as in YAML.
func (t Type) read(n *document.Node, inBook bool) (value, error) {
	switch {
	case !t.takes(n.Kind) && (!inBook || t != Text || !n.IsScalar()):
		return value{}, fmt.Errorf("must be %s, not %s", spelled[t], n.Kind)
	case n.Kind == document.List:
		return value{}, nil
	case n.Kind == document.Bool:
		return t.parse(strings.ToLower(n.Text))
	default:
		return t.parse(n.Text)
	}
}

func (r *Reader) value(f *fact, n *document.Node) value {
	v, err := f.typ.read(n, r.inBook)
	size := v
	if err == nil && f.typ == List {
		v, size = r.list(f.of, n), intValue(len(n.Children))
	}
	isWide := func(v *value) bool { return v != nil && v.n.IsWide() }
	switch {
	case err != nil:
		r.failf("%v", err)
	case (isWide(&v) || isWide(f.min) || isWide(f.max)) && !r.count(wideFacts-1):
	case f.min != nil && size.n.Cmp(f.min.n) < 0:
		r.failf("%s", f.outOfRange("least", *f.min, size))
	case f.max != nil && size.n.Cmp(f.max.n) > 0:
		r.failf("%s", f.outOfRange("most", *f.max, size))
	case f.among != nil && !f.among.has(v):
		r.failf("must be one of %s, not %s", f.among, f.typ.show(v, calendar.Zone{}))
	}
	return v
}

func (f *fact) outOfRange(side string, bound, given value) string {
	if f.typ == List {
		return fmt.Sprintf("must have a length of at %s %s, not %s", side, bound.n, given.n)
	}
	return fmt.Sprintf("must be at %s %s, not %s", side, f.typ.show(bound, calendar.Zone{}), f.typ.show(given, calendar.Zone{}))
}

func (r *Reader) list(of *layout, n *document.Node) value {
	if len(n.Children) > maxElements {
		r.failf("may have at most %d elements, not %d", maxElements, len(n.Children))
		return value{}
	}
	records := make([]Record, len(n.Children))
	for i := 0; i < len(records) && !r.isFull(); i++ {
		r.enter(fault.Path{}.Index(i)[0])
		if element := n.Children[i]; element.Kind == document.Object {
			records[i] = r.record(of, element)
		} else {
			r.failf("must be an object, not %s", element.Kind)
		}
		r.leave()
	}
	return listValue(&list{size: len(records), element: func(i int) subject { return &records[i] }})
}
