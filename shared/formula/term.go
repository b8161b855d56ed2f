package formula

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/expr-lang/expr/ast"

	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/internal/exact"
)

// term is a part of a formula, with its type checked.
type term struct {
	typ  Type
	eval func(*Frame) value
	// try is set where there may be no value, which is then no failure.
	try func(*Frame) (_ value, found bool)
	// optional is the fact, if any, that makes ?? necessary.
	optional string
	// constant says that eval reads nothing of its frame.
	constant bool
	of       *shape
	among    *domain
	// at is the character that a fault of the whole term is reported at, and hint what may have given it its type.
	at   int
	hint string
}

func constant(t Type, v value) term {
	return term{typ: t, constant: true, eval: func(*Frame) value { return v }}
}

// builder compiles one formula. The first flaw sticks.
type builder struct {
	*Scope
	*Formula
	syntax
	place Place
	flaw  *flaw
	// outer is how deep the formulas are that are being compiled around this one, and nesting how deep this one is.
	outer, nesting int
	// extra counts the steps that terms take beyond one each.
	extra int
	// fields are those of the element at hand.
	fields Names
}

func (s *Scope) compile(source Source, want Type, place Place, outer int, check fault.Check) *Formula {
	f := &Formula{source: source, path: check.Path(), rule: cmp.Or(place.Rule, check.Path().String())}
	b := builder{Scope: s, Formula: f, place: place, outer: outer}
	if s.terms > maxSectionTerms || len(check.Found()) == fault.MaxFields {
		f.term = b.fail(0, "") // enough has been reported
		return f
	}
	if b.syntax, b.flaw = parse(source); b.flaw == nil {
		f.term = b.want(b.root, want)
		f.steps += b.extra
		if at := b.doubtfulComma(); at >= 0 {
			b.warn(at, "this comma parts two numbers; if they are meant as one, write 1500 and 2.50, and not 1,500 and 2,50")
		}
	}
	if s.terms += b.readingTerms(source); b.flaw != nil {
		f.term = b.fail(0, "")
		check.Add(fault.Field{Message: b.flaw.message, Character: b.flaw.at + 1})
	} else if s.terms > maxSectionTerms {
		check.Failf("%s", sectionTooLarge)
	}
	return f
}

// readingTerms is what a formula counts for in its section, besides its terms.
func (s syntax) readingTerms(source Source) int {
	if s.root == nil { // so its terms have not been counted
		return formulaTerms + min(len(source), maxLength)/2
	}
	terms := formulaTerms + len(s.text)/charactersPerTerm
	for _, token := range s.tokens {
		terms += max(opens(token), 0)
	}
	return terms
}

var sectionTooLarge = fmt.Sprintf("the formulas of a section may have %d terms together; put figures into a table", maxSectionTerms)

func (b *builder) fail(at int, format string, args ...any) term {
	b.flaw = cmp.Or(b.flaw, flawAt(at, format, args...))
	return term{eval: func(*Frame) value { return value{} }, at: at}
}

func (b *builder) warn(at int, format string, args ...any) {
	if len(b.warnings.Found()) == fault.MaxFields {
		return
	}
	if warning := [2]string{b.path.String(), fmt.Sprintf(format, args...)}; !b.warned[warning] {
		b.warned[warning] = true
		b.warnings.Add(fault.Field{Path: b.path, Message: warning[1], Character: at + 1})
	}
}

// count takes terms off the limits, and reports whether there is room.
func (b *builder) count(terms, at int) bool {
	if b.terms += terms; b.terms > maxSectionTerms {
		b.fail(at, "%s", sectionTooLarge)
	}
	return b.flaw == nil
}

// want compiles a node that must be of a type, unless that is unknown.
func (b *builder) want(n ast.Node, t Type) term { return b.as(b.present(b.node(n)), t) }

// present refuses an optional fact that nothing stands in for.
func (b *builder) present(t term) term {
	if t.optional != "" {
		return b.fail(t.at, "%s is optional, so say what stands in for it, as in (%[1]s ?? %s)", t.optional, t.typ.example())
	}
	return t
}

func (t Type) example() string {
	return map[Type]string{Number: "0", Text: `""`, Flag: "false", Time: "now", Date: "date(now)", List: "[]"}[t]
}

// as holds a term to a type. A literal text can stand for a date or a time.
func (b *builder) as(t term, want Type) term {
	switch {
	case want == unknown || t.typ == unknown || t.typ == want:
		return t
	case t.typ == Text && t.constant && (want == Date || want == Time):
		return b.reread(t.eval(nil), want, t.at)
	case t.typ == Time && want == Date:
		return b.fail(t.at, "this is a time, where a date is needed; date(…) gives its date")
	case t.typ == Flag && want == Number:
		return b.fail(t.at, "this is a flag, where a number is needed; write (… ? 1 : 0)")
	default:
		return b.fail(t.at, "this is a %s, where a %s is needed%s", t.typ, want, t.hint)
	}
}

func (b *builder) reread(text value, want Type, at int) term {
	v, err := want.parse(strings.TrimSpace(text.text()))
	if _, notDate := Date.parse(text.text()); err != nil && want == Time && notDate == nil {
		return b.fail(at, "this is a date, where a time is needed; to compare a time with it, write date(…) around the time")
	} else if err != nil {
		return b.fail(at, "%v", err)
	}
	t := constant(want, v)
	t.at = at
	return t
}

// alike gives two terms one type.
func (b *builder) alike(left, right term) (term, term) {
	if left.typ == Text && left.constant && (right.typ == Date || right.typ == Time) || left.typ == Time && right.typ == Date {
		return b.as(left, right.typ), right
	}
	right.hint = cmp.Or(right.hint, left.hint)
	return left, b.as(right, left.typ)
}

func (b *builder) node(n ast.Node) (t term) {
	at := placeOf(n)
	b.nesting++
	b.steps, b.depth = b.steps+1, max(b.depth, b.nesting)
	switch {
	case b.steps > maxTerms:
		t = b.fail(at, "a formula may have %d terms; put some of it under values", maxTerms)
	case b.outer+b.nesting > maxDepth:
		t = b.tooDeep(at)
	case b.count(1, at):
		t = b.dispatch(n)
	default:
		t = b.fail(at, "")
	}
	b.nesting, t.at = b.nesting-1, at
	return t
}

func (b *builder) tooDeep(at int) term {
	return b.fail(at, "terms may be nested %d deep, with those of the values that they name", maxDepth)
}

func (b *builder) dispatch(n ast.Node) term {
	switch at := n.Location(); n := n.(type) {
	case *ast.IntegerNode, *ast.FloatNode:
		written := string(b.text[at.From:at.To])
		number, err := exact.Parse(strings.ReplaceAll(written, "_", ""))
		if err != nil {
			return b.fail(at.From, "%v", err)
		}
		return constant(Number, value{n: number})
	case *ast.StringNode:
		v, err := Text.parse(n.Value)
		if err != nil {
			return b.fail(at.From, "%v", err)
		}
		return constant(Text, v)
	case *ast.BoolNode:
		return constant(Flag, flagValue(n.Value))
	case *ast.IdentifierNode:
		return b.blank(b.identifier(n.Value, at.From), at.From, at.To, b.values[n.Value])
	case *ast.UnaryNode:
		return b.unary(n)
	case *ast.BinaryNode:
		return b.binary(n)
	case *ast.ConditionalNode:
		return b.conditional(n)
	case *ast.ArrayNode:
		return b.listLiteral(n)
	case *ast.MemberNode:
		return b.member(n)
	case *ast.CallNode, *ast.BuiltinNode:
		if c, named := callOf(n); named {
			return b.call(c)
		}
	}
	return b.fail(n.Location().From, "this is not part of the language")
}
