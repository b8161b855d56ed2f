// Package calibrate fits a city's freight rates to the prices that a competitor
// was seen to charge, and says how well they do on routes that the fit has not seen.
//
// Each vehicle gets city rates for each time band. Where those miss an observed
// price and others bear it out, its zone or pair of zones gets a rate of its own.
// Floats choose the rates; every price that is scored comes from the pricer.
package calibrate

import (
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/freight"
	"github.com/ratecard/ratecard/shared/money"
)

// MaxObservations is the most that one run takes.
const MaxObservations = 20_000

// Observation is a price that was seen. Its trial must have a route and no rate.
type Observation struct {
	freight.Trial
	// RouteID groups the observations that are held out together.
	RouteID string
	Price   money.Decimal
}

// Options say what to fit.
type Options struct {
	City string
	// BelowPercent and AbovePercent bound how far a price may be from the observed one. The fit aims at the middle.
	BelowPercent, AbovePercent money.Decimal
	// AddZones allows a small zone to be made where a corridor needs an end that no zone holds.
	AddZones bool
}

// Result is a city with fitted rates, and their scores.
type Result struct {
	// Rules are the city's, with every rate of the observed vehicles replaced.
	Rules freight.CityRules
	// City is those rules, compiled.
	City *freight.City
	// Fitted scores the rates on the prices that they were fitted to, and CityOnly does so without zone and corridor rates.
	Fitted, CityOnly Score
	// HeldOut scores each route under rates that were fitted without it.
	HeldOut Score
	// Routes counts the routes, and Folds the fits that they were held out of. Above 50 routes, several share a fold.
	Routes, Folds int
	// These count the rates below the city's, and the zones, that were dropped and made.
	DroppedRates, ZoneRates, CorridorRates, AddedZones int
}

// Run fits and scores. It does not change the rules that it is given.
func Run(rules freight.Rules, steps money.Steps, observed []Observation, o Options) (Result, error) {
	if err := validate(observed, o); err != nil {
		return Result{}, err
	}
	f, err := newFitter(rules, steps, o)
	if err != nil {
		return Result{}, err
	}
	samples, err := f.measure(observed)
	if err != nil {
		return Result{}, err
	}
	result, err := f.fit(samples)
	if err != nil {
		return Result{}, err
	}
	fitted, err := f.try(result.City, samples)
	if err != nil {
		return Result{}, err
	}
	result.Fitted = newScore(fitted)
	return result, f.holdOut(samples, &result)
}

func validate(observed []Observation, o Options) error {
	check := fault.NewCheck()
	check.At("below").Percent(o.BelowPercent, 0, 50)
	check.At("above").Percent(o.AbovePercent, 0, 100)
	if len(observed) == 0 || len(observed) > MaxObservations {
		check.Failf("needs from 1 to %d observed prices, not %d", MaxObservations, len(observed))
	}
	for i, seen := range observed {
		CheckPrice(seen.Price, check.At("observed").Index(i))
	}
	return check.Err(fault.InvalidRequest)
}

// CheckPrice checks that an observed price is one that can be fitted.
func CheckPrice(price money.Decimal, check fault.Check) {
	check.Between(price, money.MustParse("0.01"), money.Int(1_000_000_000))
}
