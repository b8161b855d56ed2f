package formula

import (
	"maps"
	"slices"
)

// identifier looks among the book's own names first, so that a kind can gain names without changing what a book means.
func (b *builder) identifier(word string, at int) term {
	if d := b.values[word]; d != nil {
		return b.value(word, d, at)
	}
	name, found := b.facts.names[word]
	ofUnit := found && name.fact.ofItem
	if !found {
		name, ofUnit, found = b.vocabulary.find(word, b.place.PerUnit)
	}
	switch _, isUnits := b.vocabulary.UnitNames[word]; {
	case ofUnit && !b.place.PerUnit, !found && isUnits:
		return b.fail(at, "%s is a name of each %s, which only a charge with per: %[2]s has", word, b.vocabulary.Unit)
	case !found:
		return b.fail(at, "there is no fact, value or name %.64q%s", word, b.suggest(word, b.words))
	case name.call != nil:
		return b.fail(at, "%s is a function, as in %[1]s(\"adult\")", word)
	case word == totalName && b.place.isValue:
		return b.fail(at, "a value cannot use total, which changes from charge to charge")
	case ofUnit:
		b.readsUnit = true
		return b.read(word, name, func(f *Frame) subject { return f.Unit })
	case name.fact != nil:
		return b.read(word, name, func(f *Frame) subject { return &f.Facts })
	default:
		return b.read(word, name, func(f *Frame) subject { return f.Subject })
	}
}

// words yields every name that the formula could use.
func (b *builder) words(yield func(string) bool) {
	all := slices.Collect(maps.Keys(b.values))
	for _, names := range []Names{b.facts.names, b.vocabulary.Names, b.vocabulary.UnitNames, common} {
		all = slices.AppendSeq(all, maps.Keys(names))
	}
	slices.Values(all)(yield)
}

func (b *builder) read(word string, name Name, from func(*Frame) subject) term {
	read, given := name.read, name.given
	t := term{typ: name.typ, of: name.of, among: name.among, eval: func(f *Frame) value { return read(f, from(f)) }}
	if name.fact == nil {
		t.among = b.domainOf(word)
	} else if b.needs.add(name.fact); name.fact.optional {
		t.optional = word
	}
	if given != nil {
		t.try = func(f *Frame) (value, bool) {
			if s := from(f); given(s) {
				return read(f, s), true
			}
			return value{}, false
		}
	}
	return t
}

// value reads one of the scope's, which is worked out once.
func (b *builder) value(word string, d *definition, at int) term {
	if d.compiling {
		return b.fail(at, "the value %s is worked out from itself", word)
	}
	defined, slot := b.define(d, b.outer+b.nesting), d.slot
	if b.depth = max(b.depth, b.nesting+defined.depth); b.depth > maxDepth {
		return b.tooDeep(at)
	}
	b.needs = b.needs.And(defined.needs)
	t := defined.term
	if t.constant {
		return t
	}
	recall := func(f *Frame, work func(*Frame) (value, bool)) (value, bool) {
		if m := &f.memos[slot]; m.round == f.round {
			return m.value, !m.missing
		}
		if !f.spend(defined.steps + formulaSteps) {
			return value{}, true
		}
		v, found := work(f)
		if f.meter.Err == nil {
			f.memos[slot] = memo{v, !found, f.round}
		}
		return v, found
	}
	surely := func(f *Frame) (value, bool) { return defined.eval(f), true }
	if defined.try == nil {
		t.eval = func(f *Frame) value { v, _ := recall(f, surely); return v }
		return t
	}
	t.try = func(f *Frame) (value, bool) { return recall(f, defined.try) }
	t.eval = func(f *Frame) value {
		v, found := recall(f, defined.try)
		if !found && f.spend(defined.steps) {
			return defined.eval(f) // to fail as it does
		}
		return v
	}
	return t
}
