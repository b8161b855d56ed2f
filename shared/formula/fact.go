package formula

import (
	"maps"
	"slices"

	"github.com/ratecard/ratecard/shared/document"
	"github.com/ratecard/ratecard/shared/fault"
)

// Fact declares something that requests tell a book's formulas.
type Fact struct {
	// Type is number, integer, text, flag, time, date or list.
	Type Type `json:"type"`
	// Label says what it is to people, as on a form.
	Label string `json:"label,omitempty"`
	// Default stands in where a request leaves the fact out.
	Default *document.Node `json:"default,omitempty"`
	// Min and Max bound a number, a time, a date, or the length of a list.
	Min *document.Node `json:"min,omitempty"`
	Max *document.Node `json:"max,omitempty"`
	// OneOf lists the only values that it may have.
	OneOf []document.Node `json:"one_of,omitzero"`
	// Optional lets a request leave it out. Formulas then read it with ??.
	Optional bool `json:"optional,omitempty"`
	// Of has the facts of each element of a list.
	Of map[string]Fact `json:"of,omitempty"`
}

// fact is a compiled [Fact].
type fact struct {
	name string
	at   fault.Path
	// id is its place among all of a schema's, and slot that in its record.
	id, slot         int
	typ              Type
	optional, ofItem bool
	fallback         *value
	min, max         *value
	among            *domain
	of               *layout
}

// layout is the facts that are given together: a request's, an item's or an element's.
type layout struct {
	facts  []*fact
	byName map[string]*fact
}

// Schema is the facts of a section or of a tariff, ready to read those of requests.
type Schema struct {
	request, item layout
	all           []*fact
	names         Names
	options       int
}

// Declare checks and compiles the facts of a section, which stand at check.
func Declare(facts map[string]Fact, v Vocabulary, check fault.Check) *Schema {
	s := &Schema{}
	s.request, s.names = s.layout(facts, 1, check)
	for _, f := range s.request.facts {
		v.allows(f.name, check.At(f.name))
	}
	return s
}

// DeclareForItems adds the facts that are given for each unit, whose record get returns. It returns their names, as a list of units has them.
func DeclareForItems[S any](s *Schema, facts map[string]Fact, v Vocabulary, get func(S) *Record, check fault.Check) (names Names) {
	s.item, names = s.layout(facts, 1, check)
	for _, f := range s.item.facts {
		if s.request.byName[f.name] != nil {
			check.At(f.name).Failf("%s is the name of a fact of the whole request too", f.name)
		}
		v.allows(f.name, check.At(f.name))
		f.ofItem = true
		names[f.name] = f.readFrom(func(unit subject) *Record { return get(unit.(S)) }, names[f.name].of)
		s.names[f.name] = names[f.name]
	}
	return names
}

func (s *Schema) layout(written map[string]Fact, depth int, check fault.Check) (layout, Names) {
	l, names := layout{byName: map[string]*fact{}}, Names{}
	for _, name := range slices.Sorted(maps.Keys(written)) {
		at := check.At(name)
		if len(s.all) == maxFacts {
			at.Failf("there may be %d facts, with the fields of their lists", maxFacts)
			break
		}
		checkName(name, at)
		f := &fact{name: name, at: at.Path(), id: len(s.all), slot: len(l.facts)}
		s.all, l.facts, l.byName[name] = append(s.all, f), append(l.facts, f), f
		names[name] = f.readFrom(func(s subject) *Record { return s.(*Record) }, s.compile(f, written[name], depth, at))
	}
	return l, names
}

// compile fills a fact in, and returns the shape of one that is a list.
func (s *Schema) compile(f *fact, written Fact, depth int, check fault.Check) (of *shape) {
	check.At("label").OptionalID(written.Label)
	switch f.typ, f.optional = written.Type, written.Optional; {
	case !slices.Contains([]Type{Number, Integer, Text, Flag, Time, Date, List}, f.typ):
		check.At("type").Failf("must be number, integer, text, flag, time, date or list, not %.40q", f.typ)
		f.typ = unknown
		return nil
	case (f.typ == List) != (len(written.Of) > 0):
		check.At("of").Failf("is required of a list, and goes with no other type")
	case f.typ == List && depth > maxListDepth:
		check.Failf("lists may be nested %d deep", maxListDepth)
		written.Of = nil
	case f.optional && written.Default != nil:
		check.At("optional").Failf("does not go with default, which stands in already")
	}
	if f.typ == List {
		fields, names := s.layout(written.Of, depth+1, check.At("of"))
		f.of, of = &fields, &shape{fields: names}
	}
	s.restrict(f, written, check)
	if written.Default != nil {
		r := Reader{inBook: true, path: check.At("default").Path(), check: &check}
		f.fallback = new(r.value(f, written.Default))
		if f.fallback.list().len() > 0 {
			check.At("default").Failf("a list's default can only be []")
		}
	}
	return of
}

func (s *Schema) restrict(f *fact, written Fact, check fault.Check) {
	literal := func(t Type, n *document.Node, at fault.Check) *value {
		if n == nil {
			return nil
		}
		if !t.inFormulas().isOrdered() && t != Text {
			at.Failf("does not go with the type %s", f.typ)
			return nil
		}
		v, err := t.read(n, true)
		if err != nil {
			at.Failf("%v", err)
			return nil
		}
		return &v
	}
	bound := map[Type]Type{List: Integer, Number: Number, Integer: Integer, Time: Time, Date: Date}[f.typ]
	f.min, f.max = literal(bound, written.Min, check.At("min")), literal(bound, written.Max, check.At("max"))
	if f.min != nil && f.max != nil && f.min.n.Cmp(f.max.n) > 0 {
		check.At("max").Failf("must not be below min")
	}
	if written.OneOf == nil {
		return
	}
	if len(written.OneOf) == 0 || len(written.OneOf) > maxOptions {
		check.At("one_of").Failf("must have from 1 to %d entries", maxOptions)
		return
	}
	if s.options += len(written.OneOf); s.options > maxAllOptions {
		check.At("one_of").Failf("the facts may have %d entries under one_of together", maxAllOptions)
		return
	}
	options := make([]value, 0, len(written.OneOf))
	for i := range written.OneOf {
		if option := literal(f.typ, &written.OneOf[i], check.At("one_of").Index(i)); option != nil {
			options = append(options, *option)
		}
	}
	f.among = newDomain(f.typ.inFormulas(), options)
}

// readFrom returns the name of a fact that is in the record of a subject.
func (f *fact) readFrom(record func(subject) *Record, of *shape) Name {
	n := Name{typ: f.typ.inFormulas(), of: of, among: f.among, fact: f}
	n.read = func(frame *Frame, s subject) value {
		if r := record(s); r.has(f) {
			return r.values[f.slot].value
		}
		if f.fallback == nil {
			frame.meter.Fail(Lack(fault.Path{"facts", f.name}, "is required"))
			return value{}
		}
		return *f.fallback
	}
	if f.optional {
		n.given = func(s subject) bool { return record(s).has(f) }
	}
	return n
}

// Needs is a set of one schema's facts.
type Needs struct{ bits [maxFacts / 64]uint64 }

func (n *Needs) add(f *fact) { n.bits[f.id/64] |= 1 << (f.id % 64) }

func (n Needs) has(f *fact) bool { return n.bits[f.id/64]&(1<<(f.id%64)) != 0 }

// And returns the facts of both sets.
func (n Needs) And(more Needs) Needs {
	for i, bits := range more.bits {
		n.bits[i] |= bits
	}
	return n
}

// Declared lists where each of the facts stands in the book.
func (s *Schema) Declared() (places []fault.Path) {
	for _, f := range s.all {
		places = append(places, f.at)
	}
	return places
}

// Required is [Schema.Declared] for those of some facts that a request must give.
func (s *Schema) Required(among Needs) (places []fault.Path) {
	for _, f := range s.all {
		if among.has(f) && !f.optional && f.fallback == nil {
			places = append(places, f.at)
		}
	}
	return places
}
