package experiments

import (
	"maps"
	"math"
	"slices"

	"github.com/ratecard/ratecard/shared/experiment"
	"github.com/ratecard/ratecard/shared/money"
)

// report sums an arm up, and compares it with the control. Either is nil until it has had a quote.
func (a *armTally) report(arm experiment.Arm, control *armTally) ArmReport {
	r := ArmReport{Arm: arm, Revenue: []Revenue{}}
	if a == nil {
		return r
	}
	revenue := map[money.Code]money.Decimal{}
	for _, group := range a.Groups {
		for currency, sum := range group {
			r.Quotes, r.Redeemed, revenue[currency] = r.Quotes+sum.Quotes, r.Redeemed+sum.Redeemed, revenue[currency].Add(sum.Revenue)
		}
	}
	r.Units, r.Conversion = a.Units, estimate(a.conversion(), func(f float64) float64 { return share(min(max(f, 0), 1)) })
	if control != nil {
		r.ConversionChange = new(estimate(a.conversion().Minus(control.conversion()), share))
	}
	for _, currency := range slices.Sorted(maps.Keys(revenue)) {
		groups := a.revenue(currency)
		mean := experiment.MeanOf(groups)
		entry := Revenue{Currency: currency, Total: revenue[currency], PerQuote: estimate(mean, func(f float64) money.Decimal { return amount(max(f, 0)) })}
		if others := control.revenue(currency); len(others) > 0 {
			entry.PerQuoteChange = new(estimate(mean.Minus(experiment.MeanOf(others)), amount))
		}
		r.Revenue = append(r.Revenue, entry)
	}
	return r
}

func (a *armTally) conversion() experiment.Mean {
	var groups []experiment.Group
	for _, key := range slices.Sorted(maps.Keys(a.Groups)) {
		var g experiment.Group
		for _, sum := range a.Groups[key] {
			g.Count, g.Sum = g.Count+sum.Quotes, g.Sum+float64(sum.Redeemed)
		}
		groups = append(groups, g)
	}
	return experiment.MeanOf(groups)
}

func (a *armTally) revenue(currency money.Code) (groups []experiment.Group) {
	if a == nil {
		return nil
	}
	for _, key := range slices.Sorted(maps.Keys(a.Groups)) {
		if sum, quoted := a.Groups[key][currency]; quoted {
			groups = append(groups, experiment.Group{Count: sum.Quotes, Sum: sum.Revenue.Float64()})
		}
	}
	return groups
}

func estimate[T any](m experiment.Mean, show func(float64) T) Estimate[T] {
	e := Estimate[T]{Value: show(m.Value)}
	if low, high, ok := m.Interval(); ok {
		e.Low, e.High = new(show(low)), new(show(high))
	}
	return e
}

func share(f float64) float64 { return math.Round(f*1e4)/1e4 + 0 } // adding 0 turns −0 into 0

// amount gives a statistic of amounts 4 decimals. It is charged to nobody.
func amount(f float64) money.Decimal {
	limit := money.Limit().Float64()
	d, _ := money.Factor(min(max(f, -limit), limit)) // fails only beyond the limit
	return d
}
