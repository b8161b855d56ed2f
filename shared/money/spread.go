package money

import (
	"cmp"
	"slices"
)

// Spread shares a out in proportion to weights, as [Currency.Spread] does.
func (a Amount) Spread(weights []Decimal) ([]Amount, error) {
	values, err := a.currency.Spread(a.value, weights)
	if err != nil {
		return nil, err
	}
	shares := make([]Amount, len(values))
	for i, value := range values {
		shares[i] = Amount{value: value, currency: a.currency}
	}
	return shares, nil
}

// Spread rounds d to the currency's step and shares it out in proportion to
// weights, by largest remainder: each share is rounded toward zero, and the steps
// left over go to the shares that lost most, the earlier one winning a tie. The
// shares always sum to the rounded d.
func (c Currency) Spread(d Decimal, weights []Decimal) ([]Decimal, error) {
	a, err := c.Amount(d)
	whole := Sum(weights...)
	switch {
	case err != nil:
		return nil, err
	case slices.ContainsFunc(weights, func(w Decimal) bool { return w.Sign() < 0 }), whole.Sign() == 0 && a.value.Sign() != 0:
		return nil, ErrWeights
	case whole.Sign() == 0:
		return slices.Repeat([]Decimal{a.value}, len(weights)), nil
	}

	steps, _ := a.value.Abs().quoRem(c.step)
	shares, losses, left := make([]Decimal, len(weights)), make([]loss, len(weights)), steps
	for i, w := range weights {
		shares[i], losses[i].lost = steps.Mul(w).quoRem(whole)
		losses[i].index, left = i, left.Sub(shares[i])
	}
	slices.SortFunc(losses, func(p, q loss) int { return cmp.Or(q.lost.Cmp(p.lost), p.index-q.index) })
	for _, l := range losses {
		if left.Sign() > 0 {
			shares[l.index], left = shares[l.index].Add(Int(1)), left.Sub(Int(1))
		}
		shares[l.index] = c.ofSteps(shares[l.index], a.value.Sign())
	}
	return shares, nil
}

type loss struct {
	index int
	lost  Decimal
}

// Share is [Currency.Spread] that shares evenly where the weights are all zero. Where it fails, every share is zero.
func (c Currency) Share(d Decimal, weights []Decimal) ([]Decimal, error) {
	if Sum(weights...).Sign() == 0 {
		weights = slices.Repeat([]Decimal{Int(1)}, len(weights))
	}
	shares, err := c.Spread(d, weights)
	if err != nil {
		return make([]Decimal, len(weights)), err
	}
	return shares, nil
}
