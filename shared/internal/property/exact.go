package property

import (
	"cmp"
	"fmt"
	"math/big"
	"slices"
)

// Exact is a fraction, for a test's own slow arithmetic. It shares no code with [money.Decimal]. The zero value is 0.
type Exact struct{ rat *big.Rat }

// Int returns a whole number.
func Int(n int) Exact { return Exact{big.NewRat(int64(n), 1)} }

// Of returns the number that a decimal prints as.
func Of(decimal fmt.Stringer) Exact {
	rat, _ := new(big.Rat).SetString(decimal.String())
	return Exact{rat}
}

// Or returns the number that a figure prints as, or a usual one if it is left out.
func Or[D fmt.Stringer](figure *D, usual int) Exact {
	if figure == nil {
		return Int(usual)
	}
	return Of(*figure)
}

func (x Exact) value() *big.Rat { return cmp.Or(x.rat, new(big.Rat)) }

// Add returns x + y.
func (x Exact) Add(y Exact) Exact { return Exact{new(big.Rat).Add(x.value(), y.value())} }

// Sub returns x − y.
func (x Exact) Sub(y Exact) Exact { return Exact{new(big.Rat).Sub(x.value(), y.value())} }

// Mul returns x × y.
func (x Exact) Mul(y Exact) Exact { return Exact{new(big.Rat).Mul(x.value(), y.value())} }

// Div returns x ÷ y.
func (x Exact) Div(y Exact) Exact { return Exact{new(big.Rat).Quo(x.value(), y.value())} }

// Percent returns p percent of x.
func (x Exact) Percent(p Exact) Exact { return x.Mul(p).Div(Int(100)) }

// Abs returns x without its sign.
func (x Exact) Abs() Exact { return Exact{new(big.Rat).Abs(x.value())} }

// Cmp returns −1, 0 or +1 as x is less than, equal to or greater than y.
func (x Exact) Cmp(y Exact) int { return x.value().Cmp(y.value()) }

// Less reports whether x < y.
func (x Exact) Less(y Exact) bool { return x.Cmp(y) < 0 }

// IsZero reports whether x is 0.
func (x Exact) IsZero() bool { return x.value().Sign() == 0 }

// Min returns the lesser of x and y.
func (x Exact) Min(y Exact) Exact { return slices.MinFunc([]Exact{x, y}, Exact.Cmp) }

// Max returns the greater of x and y.
func (x Exact) Max(y Exact) Exact { return slices.MaxFunc([]Exact{x, y}, Exact.Cmp) }

// Down returns the multiple of a step that is nearest to x on the side of zero.
func (x Exact) Down(step Exact) Exact {
	steps := x.Div(step).value()
	return Exact{new(big.Rat).SetInt(new(big.Int).Quo(steps.Num(), steps.Denom()))}.Mul(step)
}

// Round returns the multiple of a step that is nearest to x, ties away from zero.
func (x Exact) Round(step Exact) Exact {
	return x.Add(step.Mul(Int(x.value().Sign())).Div(Int(2))).Down(step)
}

func (x Exact) String() string { return x.value().FloatString(8) }

// Sum adds fractions up.
func Sum(values []Exact) (sum Exact) {
	for _, v := range values {
		sum = sum.Add(v)
	}
	return sum
}

// Spread shares out a whole number of steps by weights. It rounds each share down, and
// then gives a step at a time to the share that lacks most, the earlier winning a tie.
func Spread(total Exact, weights []Exact, step Exact) []Exact {
	shares, lacking := make([]Exact, len(weights)), make([]Exact, len(weights))
	for i := 0; i < len(weights) && !total.IsZero(); i++ {
		due := total.Mul(weights[i]).Div(Sum(weights))
		shares[i], lacking[i] = due.Down(step), due.Sub(due.Down(step))
	}
	for Sum(shares).Less(total) {
		most := slices.MaxFunc(lacking, Exact.Cmp)
		i := slices.IndexFunc(lacking, func(x Exact) bool { return x.Cmp(most) == 0 })
		shares[i], lacking[i] = shares[i].Add(step), lacking[i].Sub(step)
	}
	return shares
}
