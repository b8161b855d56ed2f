package formula

import (
	"maps"
	"slices"
	"strings"

	"github.com/expr-lang/expr/ast"

	"github.com/ratecard/ratecard/shared/internal/exact"
)

func (b *builder) table(name string, at int) *Index {
	x, found := b.tables.Find(name)
	if !found {
		b.fail(at, "there is no table %.64q%s", name, b.suggest(name, b.tables.Names()))
		return nil
	}
	b.used[name] = true
	return x
}

// lookup is a table with the formulas of its keys.
type lookup struct {
	*Index
	args []func(*Frame) value
}

func (b *builder) lookup(c call) (l lookup, ok bool) {
	if l.Index = b.table(c.name, c.at); l.Index == nil {
		return l, false
	}
	if len(c.args) != len(l.keys) {
		names := make([]string, len(l.keys))
		for i, a := range l.keys {
			names[i] = a.name
		}
		b.fail(c.at, "%s is looked up as %[1]s(%s)", c.name, strings.Join(names, ", "))
		return l, false
	}
	for i, a := range l.keys {
		arg := b.want(c.args[i], unknown)
		arg.hint = a.hint
		l.args = append(l.args, b.as(arg, a.typ).eval)
		b.warnOfStrayKey(l.name, a, arg)
	}
	b.extra += probeSteps
	return l, true
}

// warnOfStrayKey tells of a row that a text can never find, where one of that text's values has no row: it may be a slip for that.
func (b *builder) warnOfStrayKey(table string, a *axis, arg term) {
	d := arg.among
	if d == nil || d.open || d.typ != Text || a.match != Exact || len(a.ranksOf) > maxOptions || !b.count((len(a.ranksOf)+len(d.values))/10, arg.at) {
		return
	}
	rowless := slices.IndexFunc(d.values, func(v value) bool { _, has := a.ranksOf[v.key().String()]; return !has })
	strays := slices.DeleteFunc(slices.Collect(maps.Keys(a.ranksOf)), func(folded string) bool { return d.known[folded] })
	if rowless >= 0 && len(strays) > 0 {
		b.warn(arg.at, "%s has the %s %q, which this can never be, and none for %q", table, a.name, slices.Min(strays), d.values[rowless].text())
	}
}

// row returns the best that fits, or −1. It leaves the keys in s.
func (l lookup) row(f *Frame, s *search) int {
	s.Index, s.frame = l.Index, f
	for i, arg := range l.args {
		s.wanted[i] = arg(f)
	}
	return s.find()
}

func (b *builder) cell(c call, name string, at int) term {
	l, ok := b.lookup(c)
	if !ok {
		return b.fail(c.at, "")
	}
	column, found := l.columns[name]
	if !found {
		return b.fail(at, "%s has no column %.64q%s", c.name, name, b.suggest(name, maps.Keys(l.columns)))
	}
	try := func(f *Frame, s *search) (value, bool) {
		if s.best = l.row(f, s); s.best < 0 || !column.filled[s.best] {
			return value{}, false
		}
		return column.at(f, s.best), true
	}
	return term{
		typ: column.typ, hint: column.hint,
		try: func(f *Frame) (value, bool) { return try(f, new(search)) },
		eval: func(f *Frame) value {
			var s search
			v, found := try(f, &s)
			if !found && f.meter.Err == nil {
				f.meter.Fail(s.failure(name))
			}
			return v
		},
	}
}

func (s *search) failure(column string) error {
	keys := make([]string, len(s.keys))
	for i, a := range s.keys {
		keys[i] = a.name + " " + a.typ.show(s.wanted[i], s.frame.Zone)
	}
	if s.best < 0 {
		return NoTableRow.Errorf("the table %s has no row for %s", s.name, strings.Join(keys, " and "))
	}
	return NoTableRow.Errorf("the table %s has no %s in its row for %s", s.name, column, strings.Join(keys, " and "))
}

func hasRow(b *builder, c call) term {
	row, isCall := callOf(c.args[0])
	if !isCall || functions[row.name].compile != nil {
		return b.fail(c.at, "has takes a table's row, as in has(parcel(postcode, kg)); for an optional fact, write ??")
	}
	l, ok := b.lookup(row)
	if !ok {
		return b.fail(c.at, "")
	}
	return term{typ: Flag, eval: func(f *Frame) value { return flagValue(l.row(f, new(search)) >= 0) }}
}

const rateColumn = "rate"

func graduated(b *builder, c call) term {
	name, named := c.args[0].(*ast.IdentifierNode)
	if !named {
		return b.fail(c.at, "graduated takes a table's name and then a number, as in graduated(slabs, km)")
	}
	x := b.table(name.Value, name.Location().From)
	if x == nil {
		return b.fail(c.at, "")
	}
	slab, rates := x.keys[0], x.columns[rateColumn]
	switch {
	case len(x.keys) > 1 || slab.match != From || slab.typ != Number || rates == nil || rates.typ != Number:
		return b.fail(c.at, "graduated needs a table with one key of numbers that matches by from, and numbers under %s", rateColumn)
	case int(slab.empty) < x.rows:
		return b.fail(c.at, "a row of %s has no %s, so its slab has no start", x.name, slab.name)
	}
	amount := b.want(c.args[1], Number).eval
	try := func(f *Frame, n exact.Number) (sum value, found bool) {
		const slabSteps = 8
		m := f.meter
		for row := int(slab.leastFitting(f, n)); row < x.rows && f.spend(slabSteps); row++ { // from n's own slab down
			start := slab.at(f, row).n
			share := m.Sub(n, start)
			if !rates.filled[row] && share.Sign() > 0 {
				return value{}, false
			}
			sum.n, n = m.Add(sum.n, m.Mul(share, rates.at(f, row).n)), start
		}
		return sum, true
	}
	return term{
		typ: Number,
		try: func(f *Frame) (value, bool) { return try(f, amount(f).n) },
		eval: func(f *Frame) value {
			n := amount(f).n
			v, found := try(f, n)
			if !found {
				f.meter.Fail(NoTableRow.Errorf("the table %s has no %s for a slab below %s %s", x.name, rateColumn, slab.name, n))
			}
			return v
		},
	}
}
