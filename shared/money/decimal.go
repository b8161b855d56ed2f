package money

import (
	"cmp"
	"fmt"
	"math"
	"strconv"

	"github.com/quagmt/udecimal"
)

// Decimal is an exact decimal number. The zero value is 0.
// Compare with [Decimal.Equal] or [Decimal.Cmp], not with ==.
type Decimal struct {
	// The number is wide if that is set, and otherwise coefficient × 10^−scale.
	wide        *udecimal.Decimal
	coefficient int64
	scale       uint8
	// places is the fewest decimals to print, so that 1.50 reads back as it was
	// written. The results of arithmetic print as briefly as they can.
	places uint8
}

// Int returns n as a Decimal.
func Int(n int64) Decimal { return scaled(n, 0) }

func scaled(coefficient int64, scale uint8) Decimal {
	if magnitude(coefficient) > maxCoefficient {
		return narrow(udecimal.MustFromInt64(coefficient, scale))
	}
	return Decimal{coefficient: coefficient, scale: scale}
}

func (d Decimal) printedWith(places uint8) Decimal {
	d.places = places
	return d
}

// Factor turns the result of exp or pow into a Decimal of 4 places, so that a
// last-bit difference between CPUs cannot reach a price.
func Factor(f float64) (Decimal, error) {
	if math.IsNaN(f) || math.Abs(f) > 1e12 {
		return Decimal{}, fmt.Errorf("factor %v is %w", f, ErrOverflow)
	}
	return scaled(int64(math.Round(f*1e4)), 4), nil
}

// Add returns d + e.
func (d Decimal) Add(e Decimal) Decimal {
	if a, b, scale, fits := aligned(d, e); fits && magnitude(a+b) <= maxCoefficient {
		return Decimal{coefficient: a + b, scale: scale}
	}
	return narrow(d.widen().Add(e.widen()))
}

// Sub returns d − e.
func (d Decimal) Sub(e Decimal) Decimal { return d.Add(e.Neg()) }

// Mul returns d × e.
func (d Decimal) Mul(e Decimal) Decimal {
	if n, fits := product(d.coefficient, e.coefficient); fits && d.wide == nil && e.wide == nil && d.scale+e.scale <= maxScale {
		return Decimal{coefficient: n, scale: d.scale + e.scale}
	}
	return narrow(d.widen().Mul(e.widen()))
}

// Percent returns p percent of d.
func (d Decimal) Percent(p Decimal) Decimal { return d.Mul(p.Mul(Decimal{coefficient: 1, scale: 2})) }

// Times returns d × n.
func (d Decimal) Times(n int) Decimal { return d.Mul(Int(int64(n))) }

// Over returns d ÷ n. It panics if n is 0.
func (d Decimal) Over(n int) Decimal {
	if d.wide == nil && d.coefficient%int64(n) == 0 {
		return Decimal{coefficient: d.coefficient / int64(n), scale: d.scale}
	}
	return narrow(d.widen().MustDiv(Int(int64(n)).widen()))
}

// Sum adds values up.
func Sum(values ...Decimal) (total Decimal) {
	for _, v := range values {
		total = total.Add(v)
	}
	return total
}

// Div returns d ÷ e.
func (d Decimal) Div(e Decimal) (Decimal, error) {
	q, err := d.widen().Div(e.widen())
	if err != nil {
		return Decimal{}, ErrDivisionByZero
	}
	return narrow(q), nil
}

// quoRem returns how many whole times a divisor other than zero goes into d, and what is left.
func (d Decimal) quoRem(divisor Decimal) (quotient, rest Decimal) {
	if a, b, scale, fits := aligned(d, divisor); fits {
		return Decimal{coefficient: a / b}, Decimal{coefficient: a % b, scale: scale}
	}
	q, r := d.widen().MustQuoRem(divisor.widen())
	return narrow(q), narrow(r)
}

// Neg returns −d.
func (d Decimal) Neg() Decimal {
	if d.coefficient = -d.coefficient; d.wide != nil {
		d.wide = new(d.wide.Neg())
	}
	return d
}

// Abs returns d without its sign.
func (d Decimal) Abs() Decimal {
	if d.Sign() < 0 {
		return d.Neg()
	}
	return d
}

// Round returns d at the given number of decimals, ties away from zero.
func (d Decimal) Round(places uint8) Decimal {
	switch {
	case d.wide != nil:
		return narrow(d.wide.RoundHAZ(places))
	case d.scale <= places:
		return d.printedWith(0)
	}
	unit := powersOfTen[d.scale-places]
	return Decimal{coefficient: (d.coefficient + int64(d.Sign())*(unit/2)) / unit, scale: places}
}

// Cmp returns −1, 0 or +1 as d is less than, equal to or greater than e.
func (d Decimal) Cmp(e Decimal) int {
	if a, b, _, fits := aligned(d, e); fits {
		return cmp.Compare(a, b)
	}
	return d.widen().Cmp(e.widen())
}

// Equal reports whether d and e are the same number, however they were written.
func (d Decimal) Equal(e Decimal) bool { return d.Cmp(e) == 0 }

// Less reports whether d < e.
func (d Decimal) Less(e Decimal) bool { return d.Cmp(e) < 0 }

// Sign returns −1, 0 or +1.
func (d Decimal) Sign() int {
	if d.wide != nil {
		return d.wide.Sign()
	}
	return cmp.Compare(d.coefficient, 0)
}

// Min returns the lesser of d and e.
func Min(d, e Decimal) Decimal {
	if e.Less(d) {
		return e
	}
	return d
}

// Max returns the greater of d and e.
func Max(d, e Decimal) Decimal {
	if d.Less(e) {
		return e
	}
	return d
}

// Fraction returns d as a numerator over a power of ten, if both fit.
func (d Decimal) Fraction() (numerator, denominator int64, fits bool) {
	return d.coefficient, powersOfTen[d.scale], d.wide == nil
}

// Float64 returns the nearest float, for statistics and geometry. It has no
// place in computing a price.
func (d Decimal) Float64() float64 {
	if d.wide == nil && magnitude(d.coefficient) < 1<<53 { // both are exact, so the quotient is the nearest
		return float64(d.coefficient) / float64(powersOfTen[d.scale])
	}
	f, _ := strconv.ParseFloat(d.String(), 64) // String always gives a valid number
	return f
}
