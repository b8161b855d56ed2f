// Package exact is arithmetic on fractions, so that 10 ÷ 3 × 3 is 10.
//
// A number is two machine words while it fits them, and is not reduced until it would not.
// Otherwise it is a [big.Rat], of at most [MaxDigits] above and below the line.
package exact

import (
	"cmp"
	"math"
	"math/big"
	"math/bits"

	"github.com/ratecard/ratecard/shared/money"
)

// MaxDigits bounds a number's numerator and denominator, in lowest terms.
const MaxDigits = 100

var tooLarge = new(big.Int).Exp(big.NewInt(10), big.NewInt(MaxDigits), nil)

// Number is a fraction. The zero value is 0.
type Number struct {
	// The number is wide if that is set, and otherwise num ÷ (1 + excess). num is never the least int64.
	wide        *big.Rat
	num, excess int64
}

// Int returns n as a Number.
func Int(n int64) Number { return Ratio(n, 1) }

// Ratio returns num ÷ den, for a den above 0.
func Ratio(num, den int64) Number {
	if num == math.MinInt64 {
		return narrow(big.NewRat(num, den))
	}
	return Number{num: num, excess: den - 1}
}

// Of returns a decimal as a Number.
func Of(d money.Decimal) Number {
	if num, den, fits := d.Fraction(); fits {
		return Ratio(num, den)
	}
	wide, _ := new(big.Rat).SetString(d.String()) // a decimal prints as one
	return narrow(wide)
}

func (n Number) den() int64 { return n.excess + 1 }

// Rat returns the number as math/big has it. Do not change that.
func (n Number) Rat() *big.Rat {
	if n.wide != nil {
		return n.wide
	}
	return big.NewRat(n.num, n.den())
}

func narrow(r *big.Rat) Number {
	if r.Num().BitLen() < 64 && r.Denom().BitLen() < 64 {
		return Ratio(r.Num().Int64(), r.Denom().Int64())
	}
	return Number{wide: r}
}

func withinLimit(r *big.Rat) bool {
	return r.Num().CmpAbs(tooLarge) < 0 && r.Denom().Cmp(tooLarge) < 0
}

// Int64 returns the number if it is whole, and fits.
func (n Number) Int64() (_ int64, ok bool) {
	if n.excess == 0 {
		return n.num, n.wide == nil
	}
	return n.num / n.den(), n.num%n.den() == 0
}

// IsWhole reports whether the number has no fraction.
func (n Number) IsWhole() bool {
	_, whole := n.Int64()
	return whole || n.wide != nil && n.wide.IsInt()
}

// IsWide reports whether the number does not fit machine words, and so is slow to work on.
func (n Number) IsWide() bool { return n.wide != nil }

// Sign returns −1, 0 or +1.
func (n Number) Sign() int {
	if n.wide != nil {
		return n.wide.Sign()
	}
	return cmp.Compare(n.num, 0)
}

// Cmp returns −1, 0 or +1 as n is less than, equal to or greater than other.
func (n Number) Cmp(other Number) int {
	switch {
	case n.wide != nil || other.wide != nil:
		return n.Rat().Cmp(other.Rat())
	case n.excess == other.excess || n.Sign() != other.Sign():
		return cmp.Compare(n.num, other.num)
	}
	high, low := bits.Mul64(magnitude(n.num), uint64(other.den()))
	otherHigh, otherLow := bits.Mul64(magnitude(other.num), uint64(n.den()))
	if high == otherHigh {
		return n.Sign() * cmp.Compare(low, otherLow)
	}
	return n.Sign() * cmp.Compare(high, otherHigh)
}

func magnitude(n int64) uint64 { return uint64(max(n, -n)) }
