package exact

import (
	"fmt"
	"math"
	"math/big"
	"math/bits"

	"github.com/ratecard/ratecard/shared/money"
)

// ErrTooLarge is the failure of a number past [MaxDigits].
var ErrTooLarge = fmt.Errorf("past the limit of %d digits above and below the line of a fraction", MaxDigits)

// WideSteps is what an operation costs that does not fit machine words, where one that does costs 1.
const WideSteps = 500

// Meter does arithmetic, and counts the steps of what does not fit machine words.
// The first failure sticks in Err, and an operation that fails gives 0.
type Meter struct {
	Steps int
	Err   error
}

// Fail notes a failure, unless there has been one.
func (m *Meter) Fail(err error) {
	if m.Err == nil {
		m.Err = err
	}
}

func (m *Meter) wide(op func(z, x, y *big.Rat) *big.Rat, a, b Number) Number {
	m.Steps += WideSteps
	r := op(new(big.Rat), a.Rat(), b.Rat())
	if !withinLimit(r) {
		m.Fail(fmt.Errorf("a number is %w", ErrTooLarge))
		return Number{}
	}
	return narrow(r)
}

// Add returns a + b.
func (m *Meter) Add(a, b Number) Number {
	if x, y, den, fits := aligned(a, b); fits {
		if sum := x + y; (sum > x) == (y > 0) && sum != math.MinInt64 {
			return Number{num: sum, excess: den - 1}
		}
	}
	return m.wide((*big.Rat).Add, a, b)
}

// Sub returns a − b.
func (m *Meter) Sub(a, b Number) Number { return m.Add(a, m.Neg(b)) }

// Neg returns −a.
func (m *Meter) Neg(a Number) Number {
	if a.wide != nil {
		return m.wide((*big.Rat).Sub, Number{}, a)
	}
	return Number{num: -a.num, excess: a.excess}
}

// Mul returns a × b.
func (m *Meter) Mul(a, b Number) Number {
	num, numFits := product(a.num, b.num)
	den, denFits := product(a.den(), b.den())
	if numFits && denFits && a.wide == nil && b.wide == nil {
		return Number{num: num, excess: den - 1}
	}
	return m.wide((*big.Rat).Mul, a, b)
}

// Div returns a ÷ b.
func (m *Meter) Div(a, b Number) Number {
	switch {
	case b.wide != nil:
		return m.wide((*big.Rat).Quo, a, b)
	case b.num == 0:
		m.Fail(money.ErrDivisionByZero)
		return Number{}
	default:
		return m.Mul(a, Ratio(b.den()*int64(b.Sign()), int64(magnitude(b.num))))
	}
}

// Mod returns what is left of a when b is taken from it as often as it goes. It has the sign of a.
func (m *Meter) Mod(a, b Number) Number {
	if x, y, den, fits := aligned(a, b); fits && y != 0 {
		return Ratio(x%y, den)
	}
	if b.Sign() == 0 {
		return m.Div(a, b)
	}
	return m.wide(func(z, x, y *big.Rat) *big.Rat {
		z.Quo(x, y)
		z.SetInt(new(big.Int).Quo(z.Num(), z.Denom()))
		return z.Sub(x, z.Mul(z, y))
	}, a, b)
}

// Cmp is [Number.Cmp], counted.
func (m *Meter) Cmp(a, b Number) int {
	if a.wide != nil || b.wide != nil {
		m.Steps += WideSteps
	}
	return a.Cmp(b)
}

// Rounding is a way to make a number whole.
type Rounding uint8

// The ways.
const (
	Down Rounding = iota
	Up
	// Nearest takes ties away from zero.
	Nearest
)

// away says whether to move away from zero, given a number's sign and how its fraction compares with a half.
func (r Rounding) away(sign, half int) bool {
	return r == Down && sign < 0 || r == Up && sign > 0 || r == Nearest && half >= 0
}

// Round returns a as a whole number.
func (m *Meter) Round(a Number, r Rounding) Number {
	if a.wide != nil {
		return m.wide(func(z, x, _ *big.Rat) *big.Rat {
			whole, rest := new(big.Int).QuoRem(x.Num(), x.Denom(), new(big.Int))
			if rest.Sign() != 0 && r.away(x.Sign(), rest.Lsh(rest, 1).CmpAbs(x.Denom())) {
				whole.Add(whole, big.NewInt(int64(x.Sign())))
			}
			return z.SetInt(whole)
		}, a, Number{})
	}
	whole, rest := a.num/a.den(), int64(magnitude(a.num%a.den()))
	if rest != 0 && r.away(a.Sign(), int(max(-1, min(rest-(a.den()-rest), 1)))) {
		whole += int64(a.Sign())
	}
	return Number{num: whole}
}

// aligned returns the numerators of two narrow numbers over one denominator.
func aligned(a, b Number) (x, y, den int64, fits bool) {
	switch {
	case a.wide != nil || b.wide != nil:
		return 0, 0, 0, false
	case a.excess == b.excess:
		return a.num, b.num, a.den(), true
	}
	forA, forB := b.den(), a.den()
	if a.excess > 0 && b.excess > 0 {
		if forA%forB == 0 { // as powers of ten do
			forA, forB = forA/forB, 1
		} else if forB%forA == 0 {
			forA, forB = 1, forB/forA
		}
	}
	x, xFits := product(a.num, forA)
	y, yFits := product(b.num, forB)
	den, denFits := product(a.den(), forA)
	return x, y, den, xFits && yFits && denFits
}

func product(a, b int64) (_ int64, fits bool) {
	high, low := bits.Mul64(magnitude(a), magnitude(b))
	return a * b, high == 0 && low <= math.MaxInt64
}
