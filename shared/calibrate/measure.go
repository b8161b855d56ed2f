package calibrate

import (
	"math"

	"github.com/ratecard/ratecard/shared/freight"
	"github.com/ratecard/ratecard/shared/money"
)

// sample is an observation in the terms of a rate. It is measured by trying
// rates in the pricer, so this package repeats none of the formula.
type sample struct {
	Observation
	km                   float64 // chargeable
	pickupZone, dropZone string  // as the book has them
	// shaped holds under city and zone rates, and plain under a corridor's.
	shaped, plain gauge
}

// gauge says that the price is within tolerance when base fare + shaping × distance charge is from low to high.
type gauge struct{ shaping, low, high float64 }

func (g gauge) middle() float64 { return math.Sqrt(g.low * g.high) }

func (f *fitter) measure(observed []Observation) ([]sample, error) {
	samples := make([]sample, len(observed))
	for i, o := range observed {
		shaped, plain := probe{city: f.city, trial: o.Trial}, probe{city: f.city, trial: o.Trial}
		plain.trial.AsCorridor = true
		byKM := plain.fare(0, 1)
		samples[i] = sample{o, byKM.VendorCost.Float64(), byKM.PickupZone, byKM.DropZone, gauge{}, gauge{}}
		least, most := f.tolerance(o.Price)
		samples[i].shaped, samples[i].plain = shaped.gauge(samples[i].km, least, most), plain.gauge(samples[i].km, least, most)
		if shaped.err != nil {
			return nil, shaped.err
		}
	}
	return samples, nil
}

func (o Options) tolerance(price money.Decimal) (least, most money.Decimal) {
	return price.Sub(price.Percent(o.BelowPercent)), price.Add(price.Percent(o.AbovePercent))
}

// probe prices one trip under rates of its choosing. The first failure sticks.
type probe struct {
	city  *freight.City
	trial freight.Trial
	err   error
}

func (p *probe) fare(baseFare, perKM float64) freight.Fare {
	base, _ := money.Factor(baseFare) // both are far below its limit
	rate, _ := money.Factor(perKM)
	p.trial.Rate = &freight.Rate{BaseFare: base, PerKM: &rate}
	fare, err := p.city.Try(p.trial)
	if p.err == nil {
		p.err = err
	}
	return fare
}

func (p *probe) gauge(km float64, least, most money.Decimal) gauge {
	scale := most.Float64()
	g := gauge{
		shaping: 1,
		low:     p.threshold(scale, func(price money.Decimal) bool { return !price.Less(least) }),
		high:    p.threshold(scale, most.Less),
	}
	if km > 0 {
		large := 10 * scale // above any minimum fare that the price could meet
		cost := func(baseFare, perKM float64) float64 { return p.fare(baseFare, perKM).VendorCost.Float64() }
		if flat, perBase := cost(large, 0), cost(2*large, 0); perBase > flat {
			g.shaping = (cost(large, large/max(km, 1)) - flat) / (perBase - flat) * max(km, 1) / km
		}
	}
	return g
}

// threshold finds, by halving, the least flat fare whose price has reached a mark.
func (p *probe) threshold(scale float64, reached func(price money.Decimal) bool) float64 {
	low, high := 0.0, scale
	for p.err == nil && high < 100*scale && !reached(p.fare(high, 0).Total) {
		low, high = high, 2*high
	}
	for range 14 {
		if middle := (low + high) / 2; reached(p.fare(middle, 0).Total) {
			high = middle
		} else {
			low = middle
		}
	}
	return high
}
