package formula

import (
	"cmp"
	"errors"
	"slices"
	"strings"
)

// blank is a stretch of a formula that an explanation fills in, or tells of: a name, a look-up or a line.
type blank struct {
	from, to int
	typ      Type
	eval     func(*Frame) value
	try      func(*Frame) (value, bool)
	// value is set for the name of one.
	value *definition
}

// blank notes a term. One inside count, sum, any or all may differ for each element, unless it is a name.
func (b *builder) blank(t term, from, to int, value *definition) term {
	if b.flaw == nil && (b.fields == nil || !slices.Contains(b.text[from:to], '(')) {
		b.blanks = append(b.blanks, blank{from, to, t.typ, t.eval, t.try, value})
	}
	return t
}

// Working is a formula with its values filled in.
type Working struct {
	// Name is the field that has the formula, such as amount, or the value that it is.
	Name    string `json:"name"`
	Formula string `json:"formula"`
	// Filled has a value in the place of each name.
	Filled string `json:"filled"`
	// Result is unrounded. One without an end is cut short, as in 3.333333….
	Result string `json:"result"`
}

// maxWorkings bounds those of one formula.
const maxWorkings = 50

// Explain works a formula out as [Working], followed by the look-ups and the values that it names.
// Its steps are counted apart from the quote's, in the budget that it is given.
func (f *Frame) Explain(name string, formula *Formula, budget *Budget) (all []Working) {
	const shownSteps, notShown = 1000, "not shown: the explanation has taken too many steps"
	if budget.meter.Steps += memoSteps * len(f.memos); budget.meter.Steps > maxSteps {
		return []Working{{name, string(formula.source), string(formula.source), notShown}}
	}
	scratch := *f
	scratch.meter, scratch.memos = &budget.meter, slices.Clone(f.memos)
	show := func(t Type, eval func(*Frame) value, steps int) (string, bool) {
		var v value
		if scratch.spend(shownSteps + steps) {
			v = eval(&scratch)
		}
		err := scratch.meter.Err
		switch scratch.meter.Err = nil; {
		case errors.Is(err, errTooLong):
			return notShown, false
		case err != nil:
			return "fails: " + err.Error(), false
		default:
			return t.show(v, f.Zone), true
		}
	}
	type named struct {
		name string
		*Formula
	}
	for queue := []named{{name, formula}}; len(all) < min(len(queue), maxWorkings); {
		next := queue[len(all)]
		text := []rune(string(next.source))
		filled, inner := fill(text, next.blanks, func(b blank) (string, bool) { return show(b.typ, b.orMissing, next.steps) })
		result, _ := show(next.typ, next.eval, next.steps)
		all = append(all, Working{next.name, string(next.source), filled, result})
		for _, b := range inner {
			word := string(text[b.from:b.to])
			switch {
			case slices.ContainsFunc(queue[1:], func(known named) bool { return known.name == word }), len(queue) > maxWorkings:
			case b.value == nil:
				queue = append(queue, named{word, next.part(b, text)})
			case !b.value.formula.constant:
				queue = append(queue, named{word, b.value.formula})
			}
		}
	}
	return all
}

var errMissing = errors.New("it is missing")

// orMissing is for a blank that has ?? after it: one that is missing keeps its name.
func (b blank) orMissing(f *Frame) value {
	if b.try == nil {
		return b.eval(f)
	}
	v, found := b.try(f)
	if !found {
		f.meter.Fail(errMissing)
	}
	return v
}

// part returns a look-up of a formula as one of its own.
func (f *Formula) part(b blank, text []rune) *Formula {
	part := &Formula{term: term{typ: b.typ, eval: b.eval}, source: Source(text[b.from:b.to]), steps: f.steps}
	for _, within := range f.blanks {
		if b.from < within.from && within.to < b.to {
			within.from, within.to = within.from-b.from, within.to-b.from
			part.blanks = append(part.blanks, within)
		}
	}
	return part
}

// fill puts a value in the place of each outermost blank that has one. It returns the look-ups and values among them.
func fill(text []rune, blanks []blank, show func(blank) (string, bool)) (filled string, inner []blank) {
	var out strings.Builder
	end := 0
	for _, b := range slices.SortedFunc(slices.Values(blanks), func(a, b blank) int { return cmp.Compare(a.from, b.from) }) {
		if b.from < end {
			continue
		}
		if b.value != nil || text[b.to-1] != ')' && slices.Contains(text[b.from:b.to], '(') {
			inner = append(inner, b)
		}
		if b.typ == List {
			continue
		}
		if shown, ok := show(b); ok {
			out.WriteString(string(text[end:b.from]) + shown)
			end = b.to
		}
	}
	return out.String() + string(text[end:]), inner
}
