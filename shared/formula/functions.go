package formula

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/expr-lang/expr/ast"

	"github.com/ratecard/ratecard/shared/internal/exact"
	"github.com/ratecard/ratecard/shared/internal/key"
)

// call is that of a function or of a table.
type call struct {
	name string
	args []ast.Node
	at   int
}

// callOf treats Expr's own functions as any other, since none of them is used.
func callOf(n ast.Node) (_ call, isCall bool) {
	switch n := n.(type) {
	case *ast.BuiltinNode:
		return call{n.Name, n.Arguments, n.Location().From}, true
	case *ast.CallNode:
		if name, named := n.Callee.(*ast.IdentifierNode); named {
			return call{name.Value, n.Arguments, n.Location().From}, true
		}
	}
	return call{}, false
}

type function struct {
	usage       string
	least, most int
	compile     func(*builder, call) term
}

var functions map[string]function

// They are set here since they compile their arguments, and so refer to this table.
func init() {
	functions = map[string]function{
		"min":       {"min(a, b, …)", 2, math.MaxInt, extreme(-1)},
		"max":       {"max(a, b, …)", 2, math.MaxInt, extreme(+1)},
		"abs":       {"abs(x)", 1, 1, absolute},
		"clamp":     {"clamp(x, low, high)", 3, 3, clamp},
		"round":     {"round(x) or round(x, step)", 1, 2, toStep(exact.Nearest)},
		"ceil":      {"ceil(x) or ceil(x, step)", 1, 2, toStep(exact.Up)},
		"floor":     {"floor(x) or floor(x, step)", 1, 2, toStep(exact.Down)},
		"len":       {"len(list)", 1, 1, length},
		"count":     {"count(list, .age < 12)", 2, 2, counting.compile},
		"sum":       {"sum(list, .kg)", 2, 2, summing.compile},
		"any":       {"any(list, .age < 12)", 2, 2, anyOf.compile},
		"all":       {"all(list, .age < 12)", 2, 2, allOf.compile},
		"date":      {"date(time)", 1, 1, dateOf},
		"weekday":   {"weekday(time)", 1, 1, weekdayOf},
		"month":     {"month(time)", 1, 1, monthOf},
		"day":       {"day(time)", 1, 1, dayOf},
		"hour":      {"hour(time)", 1, 1, hourOf},
		"during":    {`during(time, "22:00-05:00")`, 2, 2, during},
		"minutes":   {`minutes(a, b) or minutes(a, b, "08:00-18:00")`, 2, 3, minutes},
		"days":      {"days(a, b)", 2, 2, days},
		"has":       {"has(table(key))", 1, 1, hasRow},
		"graduated": {"graduated(table, x)", 2, 2, graduated},
		"line":      {`line("code")`, 1, 1, line},
	}
}

// notForTables are a kind's own functions, and those whose arguments Expr reads in a way of their own.
var notForTables = []string{"heads_of", "none", "one", "filter", "map", "find", "reduce"}

func (b *builder) call(c call) term {
	if f, known := functions[c.name]; known {
		if len(c.args) < f.least || len(c.args) > f.most {
			return b.fail(c.at, "%s is written %s", c.name, f.usage)
		}
		return f.compile(b, c)
	}
	if tally := b.vocabulary.Names[c.name].call; tally != nil {
		if len(c.args) != 1 {
			return b.fail(c.at, `%s is written %[1]s("adult")`, c.name)
		}
		what := b.want(c.args[0], Text)
		if what.constant {
			b.canEqual(term{typ: Text, among: b.domainOf(c.name)}, what.eval(nil), what.at)
		}
		b.extra += probeSteps
		t := term{typ: Number, eval: func(f *Frame) value { return intValue(tally(f.Subject, what.eval(f).key())) }}
		return b.blank(t, c.at, b.endOf(c), nil)
	}
	if table, known := b.tables.Find(c.name); known {
		return b.fail(c.at, "%s(…) is a row; name one of its columns, as in %[1]s(…).%s", c.name, table.someColumn())
	}
	known := slices.AppendSeq(slices.Collect(maps.Keys(functions)), b.tables.Names())
	return b.fail(c.at, "there is no function or table %.64q%s", c.name, b.suggest(c.name, slices.Values(known)))
}

func (b *builder) numbers(args []ast.Node) []func(*Frame) value {
	evals := make([]func(*Frame) value, len(args))
	for i, arg := range args {
		evals[i] = b.want(arg, Number).eval
	}
	return evals
}

// extreme gives the least or the greatest of some numbers, of some times or of some dates.
func extreme(sign int) func(*builder, call) term {
	return func(b *builder, c call) term {
		args, typ := b.items(c.args), Number
		if args[0].typ.isOrdered() || args[0].typ == unknown {
			typ = args[0].typ
		}
		evals := make([]func(*Frame) value, len(args))
		for i, arg := range args {
			evals[i] = b.as(arg, typ).eval
		}
		return term{typ: typ, eval: func(f *Frame) value {
			best := evals[0](f).n
			for _, eval := range evals[1:] {
				if next := eval(f).n; f.meter.Cmp(next, best) == sign {
					best = next
				}
			}
			return value{n: best}
		}}
	}
}

func absolute(b *builder, c call) term {
	x := b.want(c.args[0], Number).eval
	return term{typ: Number, eval: func(f *Frame) value {
		v := x(f)
		if v.n.Sign() < 0 {
			v.n = f.meter.Neg(v.n)
		}
		return v
	}}
}

func clamp(b *builder, c call) term {
	args := b.numbers(c.args)
	return term{typ: Number, eval: func(f *Frame) value {
		x, low, high := args[0](f), args[1](f), args[2](f)
		switch {
		case f.meter.Err != nil:
		case f.meter.Cmp(low.n, high.n) > 0:
			f.meter.Fail(fmt.Errorf("clamp has a low of %s, which is above its high of %s", low.n, high.n))
		case f.meter.Cmp(x.n, low.n) < 0:
			return low
		case f.meter.Cmp(x.n, high.n) > 0:
			return high
		}
		return x
	}}
}

func toStep(r exact.Rounding) func(*builder, call) term {
	return func(b *builder, c call) term {
		x := b.want(c.args[0], Number).eval
		if b.extra += 3; len(c.args) == 1 {
			return term{typ: Number, eval: func(f *Frame) value { return value{n: f.meter.Round(x(f).n, r)} }}
		}
		step := b.want(c.args[1], Number)
		if step.constant && step.eval(nil).n.Sign() <= 0 {
			return b.fail(step.at, "a step is above 0; to round to hundredths, write 0.01")
		}
		if step.constant && r == exact.Nearest && step.eval(nil).n.Cmp(exact.Int(2)) == 0 {
			b.warn(step.at, "rounds to a multiple of 2, and not to 2 decimals; for those, write 0.01")
		}
		size := step.eval
		return term{typ: Number, eval: func(f *Frame) value {
			n, step := x(f).n, size(f).n
			if step.Sign() <= 0 && f.meter.Err == nil {
				f.meter.Fail(fmt.Errorf("%s has a step of %s, which is not above 0", c.name, step))
			}
			return value{n: f.meter.Mul(f.meter.Round(f.meter.Div(n, step), r), step)}
		}}
	}
}

func line(b *builder, c call) term {
	written := b.want(c.args[0], Text)
	switch {
	case b.place.isValue:
		return b.fail(c.at, "a value cannot use line, which changes from charge to charge")
	case !written.constant:
		return b.fail(written.at, "line takes a code in quotation marks")
	}
	wanted := written.eval(nil)
	i := slices.Index(b.place.Codes, wanted.text())
	if i < 0 {
		i = slices.IndexFunc(b.place.Codes, func(code string) bool {
			return b.count(foldingSteps(code)/100, c.at) && key.Of(code) == wanted.key()
		})
	}
	if !b.count(len(b.place.Codes)/10, c.at) || i < 0 {
		return b.fail(written.at, "no line before this can have the code %q%s", wanted.text(), b.suggest(wanted.text(), slices.Values(b.place.Codes)))
	}
	code := b.place.Codes[i]
	return b.blank(term{typ: Number, eval: func(f *Frame) (sum value) {
		lines := f.Ledger.Lines()
		for i := 0; i < len(lines) && f.spend(1); i++ {
			if lines[i].Code == code {
				sum.n = f.meter.Add(sum.n, f.decimal(lines[i].Amount).n)
			}
		}
		return sum
	}}, c.at, b.endOf(c), nil)
}
