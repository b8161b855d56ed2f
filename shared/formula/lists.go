package formula

import (
	"maps"
	"slices"

	"github.com/expr-lang/expr/ast"

	"github.com/ratecard/ratecard/shared/internal/exact"
)

func (b *builder) listLiteral(n *ast.ArrayNode) term { return b.listOf(b.items(n.Nodes)) }

// items compiles those of a list, and gives them one type.
func (b *builder) items(nodes []ast.Node) []term {
	items, typ := make([]term, len(nodes)), unknown
	for i, item := range nodes {
		if items[i] = b.want(item, unknown); typ == unknown || typ == Text && (items[i].typ == Date || items[i].typ == Time) {
			typ = items[i].typ
		}
	}
	for i, item := range items {
		if items[i] = b.as(item, typ); typ == List {
			items[i] = b.fail(item.at, "a list cannot have a list as an item")
		}
	}
	return items
}

func (b *builder) listOf(items []term) term {
	evals := make([]func(*Frame) value, len(items))
	for i, item := range items {
		evals[i] = item.eval
	}
	t := term{typ: List, eval: func(f *Frame) value {
		l := &list{items: make([]value, len(evals))}
		for i, eval := range evals {
			l.items[i] = eval(f)
		}
		return listValue(l)
	}}
	if !slices.ContainsFunc(items, func(item term) bool { return !item.constant }) {
		t = constant(List, t.eval(nil))
	} else {
		b.extra += listSteps + itemSteps*len(items)
	}
	if len(items) > 0 {
		t.of = &shape{item: items[0].typ}
	}
	return t
}

func (b *builder) membership(n *ast.BinaryNode) term {
	left := b.want(n.Left, unknown)
	var items []term
	var right term
	if literal, isLiteral := n.Right.(*ast.ArrayNode); isLiteral {
		items = b.items(literal.Nodes)
	} else if right = b.want(n.Right, List); right.constant && b.count(right.eval(nil).list().len(), right.at) {
		for _, v := range right.eval(nil).list().items {
			items = append(items, constant(right.of.item, v))
			items[len(items)-1].at = right.at
		}
	}
	for i := range items {
		if left, items[i] = b.alike(left, items[i]); items[i].constant {
			b.canEqual(left, items[i].eval(nil), items[i].at)
		}
	}
	if items != nil {
		right = b.listOf(items)
	}
	switch {
	case left.typ == List:
		return b.fail(left.at, "in looks for one thing in a list, and this is a list")
	case right.of != nil && right.of.fields != nil:
		return b.fail(right.at, "the elements of this list have fields, so write any(list, .field == …)")
	case right.of != nil:
		left = b.as(left, right.of.item)
	}
	wanted, among := left.eval, right.eval
	return term{typ: Flag, eval: func(f *Frame) value {
		v, l := wanted(f), among(f).list()
		for i := 0; i < l.len() && f.spend(2); i++ {
			if l.items[i].equal(v, f.meter) {
				return flagValue(true)
			}
		}
		return value{}
	}}
}

func length(b *builder, c call) term {
	of := b.want(c.args[0], List).eval
	return term{typ: Number, eval: func(f *Frame) value { return intValue(of(f).list().len()) }}
}

// fold is a function that goes through the elements of a list.
type fold struct {
	each, gives Type
	start       value
	// next takes in one element's result. It is done if the rest cannot change the outcome.
	next func(m *exact.Meter, sofar, each value) (_ value, done bool)
}

func adding(m *exact.Meter, sofar, each value) (value, bool) {
	return value{n: m.Add(sofar.n, each.n)}, false
}

var (
	counting = fold{each: Flag, gives: Number, next: adding}
	summing  = fold{each: Number, gives: Number, next: adding}
	anyOf    = fold{each: Flag, gives: Flag, next: func(_ *exact.Meter, _, each value) (value, bool) { return each, each.isTrue() }}
	allOf    = fold{each: Flag, gives: Flag, start: flagValue(true), next: func(_ *exact.Meter, _, each value) (value, bool) { return each, !each.isTrue() }}
)

func (o fold) compile(b *builder, c call) term {
	over := b.want(c.args[0], List)
	predicate, _ := c.args[1].(*ast.PredicateNode) // the parser makes one of it
	switch at := predicate.Location().From; {
	case over.typ == unknown:
		return over
	case over.of == nil || over.of.fields == nil:
		return b.fail(over.at, "%s needs a list whose elements have fields", c.name)
	case b.text[at] == '{':
		return b.fail(at, "{ does not belong here")
	}
	outer, before := b.fields, b.steps+b.extra
	b.fields = over.of.fields
	elements, each := over.eval, b.want(predicate.Node, o.each).eval
	b.fields = outer
	steps := 2 + b.steps + b.extra - before
	return term{typ: o.gives, eval: func(f *Frame) value {
		l, outer, result, done := elements(f).list(), f.element, o.start, false
		for i := 0; i < l.len() && !done && f.spend(steps); i++ {
			f.element = l.element(i)
			result, done = o.next(f.meter, result, each(f))
		}
		f.element = outer
		return result
	}}
}

// member compiles the field of an element, or the cell of a look-up.
func (b *builder) member(n *ast.MemberNode) term {
	at := n.Location()
	property, isName := n.Property.(*ast.StringNode)
	if !isName || b.text[at.From] == '[' {
		return b.fail(at.From, "[ does not belong here; a field or a column comes after a point, as in .price")
	}
	if c, isCall := callOf(n.Node); isCall && functions[c.name].compile == nil {
		t := b.cell(c, property.Value, at.From)
		if slices.Contains(b.text[b.endOf(c):at.From], ')') { // (parcel(kg)).price has no stretch to fill in
			return t
		}
		return b.blank(t, c.at, at.To, nil)
	}
	if _, isElement := n.Node.(*ast.PointerNode); !isElement {
		return b.fail(at.From, "only a table's row has columns, as in parcel(kg).price; for a list's fields, write sum(list, .%s)", property.Value)
	}
	name, found := b.fields[property.Value]
	if !found {
		return b.fail(at.From, "the list's elements have no field %.64q%s", property.Value, b.suggest(property.Value, maps.Keys(b.fields)))
	}
	return b.read("."+property.Value, name, func(f *Frame) subject { return f.element })
}
