package formula

import (
	"cmp"
	"strings"

	"github.com/expr-lang/expr/ast"

	"github.com/ratecard/ratecard/shared/internal/exact"
)

var arithmetic = map[string]func(*exact.Meter, exact.Number, exact.Number) exact.Number{
	"+": (*exact.Meter).Add, "-": (*exact.Meter).Sub, "*": (*exact.Meter).Mul, "/": (*exact.Meter).Div, "%": (*exact.Meter).Mod,
}

// orders has, for each comparison, whether it holds for less, for equal and for greater.
var orders = map[string][3]bool{"<": {true, false, false}, "<=": {true, true, false}, ">": {false, false, true}, ">=": {false, true, true}}

func (b *builder) unary(n *ast.UnaryNode) term {
	if n.Operator == "not" {
		operand := b.present(b.node(n.Node))
		if operand.typ != Flag && operand.typ != unknown {
			return b.fail(n.Location().From, "not takes a flag, and this is a %s; to deny a comparison, put it in brackets: not (a > b)", operand.typ)
		}
		eval := operand.eval
		return term{typ: Flag, eval: func(f *Frame) value { return flagValue(!eval(f).isTrue()) }}
	}
	operand := b.want(n.Node, Number)
	switch eval := operand.eval; {
	case n.Operator == "+":
		return term{typ: Number, eval: eval, constant: operand.constant}
	case operand.constant:
		return constant(Number, value{n: new(exact.Meter).Neg(eval(nil).n)})
	default:
		return term{typ: Number, eval: func(f *Frame) value { return value{n: f.meter.Neg(eval(f).n)} }}
	}
}

func (b *builder) binary(n *ast.BinaryNode) term {
	if at := n.Location(); strings.ContainsRune(`"'`, b.text[at.From]) { // after not, the parser takes a text for the operator that it spells
		return b.fail(at.From, "%s does not belong here", string(b.text[at.From:at.To]))
	}
	switch n.Operator {
	case "??":
		return b.fallback(n)
	case "in":
		return b.membership(n)
	case "and", "&&", "or": // the parser joins 5 <= a < 7 with &&
		left, right, settles := b.want(n.Left, Flag).eval, b.want(n.Right, Flag).eval, n.Operator == "or"
		return term{typ: Flag, eval: func(f *Frame) value {
			if first := left(f); first.isTrue() == settles {
				return first
			}
			return right(f)
		}}
	}
	left, right := b.want(n.Left, unknown), b.want(n.Right, unknown)
	op, isArithmetic := arithmetic[n.Operator]
	switch {
	case !isArithmetic:
		return b.comparison(n, left, right)
	case left.typ == Time || left.typ == Date:
		return b.fail(n.Location().From, "%s takes numbers, and not a %s; minutes(a, b) and days(a, b) give the time from a to b", n.Operator, left.typ)
	}
	x, y := b.as(left, Number).eval, b.as(right, Number).eval
	return term{typ: Number, eval: func(f *Frame) value { return value{n: op(f.meter, x(f).n, y(f).n)} }}
}

func (b *builder) comparison(n *ast.BinaryNode, left, right term) term {
	left, right = b.alike(left, right)
	x, y := left.eval, right.eval
	if holds, isOrder := orders[n.Operator]; isOrder {
		if !left.typ.isOrdered() && left.typ != unknown {
			return b.fail(n.Location().From, "%s compares numbers, times and dates, and not a %s%s", n.Operator, left.typ, left.hint)
		}
		return term{typ: Flag, eval: func(f *Frame) value { return flagValue(holds[1+f.meter.Cmp(x(f).n, y(f).n)]) }}
	}
	if left.typ == List {
		return b.fail(n.Location().From, "lists cannot be compared; len gives the length of one")
	}
	if right.constant {
		b.canEqual(left, y(nil), right.at)
	} else if left.constant {
		b.canEqual(right, x(nil), left.at)
	}
	want := n.Operator == "=="
	return term{typ: Flag, eval: func(f *Frame) value { return flagValue(x(f).equal(y(f), f.meter) == want) }}
}

func (b *builder) conditional(n *ast.ConditionalNode) term {
	condition := b.want(n.Cond, Flag)
	yes, no := b.alike(b.want(n.Exp1, unknown), b.want(n.Exp2, unknown))
	t, test, first, second := b.either(yes, no), condition.eval, yes.eval, no.eval
	t.eval = func(f *Frame) value {
		if test(f).isTrue() {
			return first(f)
		}
		return second(f)
	}
	return t
}

func (b *builder) fallback(n *ast.BinaryNode) term {
	left, right := b.alike(b.node(n.Left), b.node(n.Right))
	if left.try == nil {
		if left.typ != unknown {
			b.warn(n.Location().From, "?? never applies: only an optional fact or a table's cell can be missing, and it binds tighter than + and *")
		}
		return left
	}
	t, first, eval, try := b.either(left, right), left.try, right.eval, right.try
	t.optional, t.eval = right.optional, func(f *Frame) value {
		if v, found := first(f); found {
			return v
		}
		return eval(f)
	}
	if try != nil {
		t.try = func(f *Frame) (value, bool) {
			if v, found := first(f); found {
				return v, true
			}
			return try(f)
		}
	}
	return t
}

// either returns what is known of a term that is one of two, which have one type.
func (b *builder) either(one, other term) term {
	if one.of != nil && other.of != nil && one.of != other.of && (one.of.item == unknown || one.of.item != other.of.item) {
		return b.fail(other.at, "this list has other things in it than the first")
	}
	t := term{typ: cmp.Or(one.typ, other.typ), of: cmp.Or(one.of, other.of), hint: cmp.Or(one.hint, other.hint)}
	if t.typ == Text {
		t.among = b.joined(one, other)
	}
	return t
}
