package formula_test

import (
	"fmt"
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/ratecard/ratecard/shared/formula"
	"github.com/ratecard/ratecard/shared/internal/property"
)

// How tightly each operator binds.
const (
	choosing = iota
	oring
	anding
	comparing
	adding
	denying
	multiplying
	signing
	atom
)

// drawn is a formula, and what math/big makes of it: 1 or 0 for a flag, and nil if it fails.
type drawn struct {
	text  string
	binds int
	is    *big.Rat
}

// within returns the text, with brackets only if it needs them to bind as tightly as something.
func (d drawn) within(binds int) string {
	if d.binds < binds {
		return "(" + d.text + ")"
	}
	return d.text
}

func (d drawn) holds() bool { return d.is.Sign() != 0 }

func truth(is bool) *big.Rat {
	if is {
		return big.NewRat(1, 1)
	}
	return new(big.Rat)
}

// strict works out what needs all its operands. It fails if one does, or if the result has too many digits.
func strict(work func(x ...*big.Rat) *big.Rat, operands ...drawn) *big.Rat {
	var all []*big.Rat
	for _, d := range operands {
		all = append(all, d.is)
	}
	if slices.Contains(all, nil) {
		return nil
	}
	r := work(all...)
	if r == nil || max(len(new(big.Int).Abs(r.Num()).String()), len(r.Denom().String())) > 100 {
		return nil
	}
	return r
}

// whole rounds as the function of a name does.
func whole(name string, x *big.Rat) *big.Rat {
	quotient, rest := new(big.Int).DivMod(x.Num(), x.Denom(), new(big.Int))
	half := new(big.Rat).SetFrac(rest, x.Denom()).Cmp(big.NewRat(1, 2))
	if name == "ceil" && rest.Sign() > 0 || name == "round" && (half > 0 || half == 0 && x.Sign() > 0) {
		quotient.Add(quotient, big.NewInt(1))
	}
	return new(big.Rat).SetInt(quotient)
}

func arithmetic(op string, a, b drawn) drawn {
	binds := multiplying
	if op == "+" || op == "-" {
		binds = adding
	}
	return drawn{a.within(binds) + " " + op + " " + b.within(binds+1), binds, strict(func(x ...*big.Rat) *big.Rat {
		z := new(big.Rat)
		switch {
		case op == "+":
			return z.Add(x[0], x[1])
		case op == "-":
			return z.Sub(x[0], x[1])
		case op == "*":
			return z.Mul(x[0], x[1])
		case x[1].Sign() == 0:
			return nil
		case op == "/":
			return z.Quo(x[0], x[1])
		}
		z.Quo(x[0], x[1])
		return z.Sub(x[0], z.Mul(x[1], z.SetInt(new(big.Int).Quo(z.Num(), z.Denom()))))
	}, a, b)}
}

func compare(op string, a, b drawn) *big.Rat {
	return strict(func(x ...*big.Rat) *big.Rat {
		sign := "<=>"[1+x[0].Cmp(x[1]):][:1]
		return truth(op == "!=" && sign != "=" || op != "!=" && strings.Contains(op, sign))
	}, a, b)
}

// lazy is one of two results, by a condition.
func lazy(condition drawn, yes, no *big.Rat) *big.Rat {
	switch {
	case condition.is == nil:
		return nil
	case condition.holds():
		return yes
	default:
		return no
	}
}

func call(name string, work func(x ...*big.Rat) *big.Rat, args ...drawn) drawn {
	var written []string
	for _, d := range args {
		written = append(written, d.text)
	}
	return drawn{name + "(" + strings.Join(written, ", ") + ")", atom, strict(work, args...)}
}

// author draws well-typed formulas, and puts some of their parts under values.
type author struct {
	property.Writer
	values map[string]formula.Source
}

func (a author) leaf() drawn {
	text := a.Pick(a.Figure(0, 12, "1"), a.Figure(0, 2000, "0.005"), "kg", "(litres ?? 1)", "(insured ?? 2)", "9223372036854775807", "3037000500", "1e-18", "7e45")
	known := strings.NewReplacer("kg", "12.5", "(litres ?? 1)", "100", "(insured ?? 2)", "2")
	is, _ := new(big.Rat).SetString(known.Replace(text))
	return drawn{text, atom, is}
}

func (a author) number(depth int) drawn {
	if depth == 0 {
		return a.leaf()
	}
	x, other := a.number(depth-1), func() drawn { return a.number(a.Count(0, depth-1)) }
	switch form := a.Pick("+", "-", "*", "/", "%", "?", "if", "neg", "abs", "min", "max", "clamp", "round", "ceil", "floor", "value"); form {
	case "?", "if":
		c, y := a.flag(depth-1), other()
		layout := map[string]string{"?": "%s ? %s : %s", "if": "if %s { %s } else { %s }"}[form]
		return drawn{fmt.Sprintf(layout, c.within(oring), x.text, y.text), choosing, lazy(c, x.is, y.is)}
	case "neg":
		return drawn{"-" + x.within(signing), signing, strict(func(x ...*big.Rat) *big.Rat { return new(big.Rat).Neg(x[0]) }, x)}
	case "abs":
		return call(form, func(x ...*big.Rat) *big.Rat { return new(big.Rat).Abs(x[0]) }, x)
	case "min":
		return call(form, func(x ...*big.Rat) *big.Rat { return slices.MinFunc(x, (*big.Rat).Cmp) }, x, other())
	case "max":
		return call(form, func(x ...*big.Rat) *big.Rat { return slices.MaxFunc(x, (*big.Rat).Cmp) }, other(), x, other())
	case "clamp":
		return call(form, func(x ...*big.Rat) *big.Rat {
			return lazy(drawn{is: truth(x[1].Cmp(x[2]) > 0)}, nil, slices.SortedFunc(slices.Values(x), (*big.Rat).Cmp)[1])
		}, x, other(), other())
	case "round", "ceil", "floor":
		step := drawn{text: a.Pick("1", "0.05", "25", "1/3")}
		step.is, _ = new(big.Rat).SetString(step.text)
		steps := call(form, func(x ...*big.Rat) *big.Rat { return whole(form, x[0]) }, arithmetic("/", x, step))
		return drawn{form + "(" + x.text + strings.TrimSuffix(", "+step.text, ", 1") + ")", atom, arithmetic("*", steps, step).is}
	case "value":
		name := fmt.Sprint("v", len(a.values))
		a.values[name] = formula.Source(x.text)
		return drawn{name, atom, x.is}
	default:
		if a.Count(0, 1) == 0 {
			return arithmetic(form, x, other())
		}
		return arithmetic(form, other(), x)
	}
}

func (a author) flag(depth int) drawn {
	if depth == 0 {
		text := a.Pick("true", "false", "express")
		return drawn{text, atom, truth(text != "false")}
	}
	number := func() drawn { return a.number(a.Count(0, depth-1)) }
	switch form := a.Pick("<", "<=", ">", ">=", "==", "!=", "chain", "in", "not in", "and", "or", "not"); form {
	case "not":
		x := a.flag(depth - 1)
		return drawn{"not " + x.within(denying), denying, lazy(x, truth(false), truth(true))}
	case "and":
		x, y := a.flag(depth-1), a.flag(depth-1)
		return drawn{x.within(anding) + " and " + y.within(comparing), anding, lazy(x, y.is, x.is)}
	case "or":
		x, y := a.flag(depth-1), a.flag(depth-1)
		return drawn{x.within(oring) + " or " + y.within(anding), oring, lazy(x, x.is, y.is)}
	case "chain":
		x, y, z := number(), number(), number()
		return drawn{x.within(adding) + " <= " + y.within(adding) + " < " + z.within(adding), comparing, lazy(drawn{is: compare("<=", x, y)}, compare("<", y, z), truth(false))}
	case "in", "not in":
		x, y, z := number(), number(), number()
		return drawn{fmt.Sprintf("%s %s [%s, %s]", x.within(adding), form, y.text, z.text), comparing, strict(func(x ...*big.Rat) *big.Rat {
			return truth((x[0].Cmp(x[1]) == 0 || x[0].Cmp(x[2]) == 0) == (form == "in"))
		}, x, y, z)}
	default:
		x, y := number(), number()
		return drawn{x.within(adding) + " " + form + " " + y.within(adding), comparing, compare(form, x, y)}
	}
}

func TestRandomFormulasAgreeWithMathBig(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		a, s := author{property.Writer{T: t}, map[string]formula.Source{}}, parcel
		all := []drawn{a.number(2), a.number(3), a.number(4), a.number(5), a.number(6)}
		s.values = a.values
		p := s.compileWith(t, nil)
		frame := p.frame(t)
		for _, d := range all {
			if d.is == nil {
				require.Contains(t, p.result(t, frame, d.text), formula.Failed.Name, d.text)
			} else {
				require.Equal(t, "true", p.result(t, frame, d.within(adding)+" == "+d.is.String()), "%s is %s", d.text, d.is)
			}
		}
	})
}
