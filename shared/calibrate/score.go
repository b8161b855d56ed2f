package calibrate

import (
	"maps"
	"slices"

	"github.com/ratecard/ratecard/shared/freight"
	"github.com/ratecard/ratecard/shared/money"
)

const maxFolds = 50

// Outcome is an observation beside the pricer's fare for it.
type Outcome struct {
	Observation
	Fare freight.Fare
	// ErrorPercent is how far the fare is above the observed price.
	ErrorPercent money.Decimal
	Within       bool
}

// Score says how near some fares came.
type Score struct {
	N, Within             int
	MedianAbsErrorPercent money.Decimal
	// Misses are the outcomes that are out of tolerance, the largest error first.
	Misses []Outcome
}

func (f *fitter) try(city *freight.City, samples []sample) ([]Outcome, error) {
	outcomes := make([]Outcome, len(samples))
	for i, s := range samples {
		fare, err := city.Try(s.Trial)
		if err != nil {
			return nil, err
		}
		least, most := f.tolerance(s.Price)
		percent, _ := fare.Total.Sub(s.Price).Times(100).Div(s.Price) // prices are above 0
		outcomes[i] = Outcome{s.Observation, fare, percent, !fare.Total.Less(least) && !most.Less(fare.Total)}
	}
	return outcomes, nil
}

func newScore(outcomes []Outcome) Score {
	n := len(outcomes)
	if n == 0 {
		return Score{}
	}
	sorted := slices.Clone(outcomes)
	slices.SortStableFunc(sorted, func(a, b Outcome) int { return b.ErrorPercent.Abs().Cmp(a.ErrorPercent.Abs()) })
	median := sorted[(n-1)/2].ErrorPercent.Abs().Add(sorted[n/2].ErrorPercent.Abs()).Over(2).Round(1)
	misses := slices.DeleteFunc(sorted, func(o Outcome) bool { return o.Within })
	return Score{N: n, Within: n - len(misses), MedianAbsErrorPercent: median, Misses: misses}
}

// holdOut repeats the whole fit without each fold's routes, and scores them.
func (f *fitter) holdOut(samples []sample, r *Result) error {
	byRoute := group(samples, func(s sample) string { return s.RouteID })
	routes, fold := slices.Sorted(maps.Keys(byRoute)), map[string]int{}
	for i, route := range routes {
		fold[route] = i % maxFolds
	}
	r.Routes, r.Folds = len(routes), min(len(routes), maxFolds)
	var all []Outcome
	for i := range r.Folds {
		parts := group(samples, func(s sample) bool { return fold[s.RouteID] == i })
		outcomes, err := f.predict(parts[false], parts[true])
		if err != nil {
			return err
		}
		all = append(all, outcomes...)
	}
	r.HeldOut = newScore(all)
	return nil
}

// predict leaves out a vehicle that the fit has not seen, since the book's old rates would price it.
func (f *fitter) predict(seen, unseen []sample) ([]Outcome, error) {
	vehicles := group(seen, func(s sample) string { return s.VehicleType })
	unseen = slices.DeleteFunc(unseen, func(s sample) bool { return vehicles[s.VehicleType] == nil })
	fitted, err := f.fit(seen)
	if err != nil {
		return nil, err
	}
	return f.try(fitted.City, unseen)
}
