package calibrate

import (
	"github.com/ratecard/ratecard/shared/freight"
	"github.com/ratecard/ratecard/shared/money"
)

// fitter fits one city, as often as there are folds.
type fitter struct {
	Options
	section freight.Rules
	steps   money.Steps
	// given and city are the city as the book has it.
	given freight.CityRules
	city  *freight.City
}

func newFitter(rules freight.Rules, steps money.Steps, o Options) (*fitter, error) {
	pricer, err := freight.Compile(rules.WithoutFormulas(), steps)
	if err != nil {
		return nil, err
	}
	city, err := pricer.City(o.City)
	return &fitter{o, rules, steps, rules.Cities[o.City], city}, err
}

func (f *fitter) compile(rules freight.CityRules) (*freight.City, error) {
	section := f.section
	section.Cities = map[string]freight.CityRules{f.City: rules}
	pricer, err := freight.Compile(section.WithoutFormulas(), f.steps)
	if err != nil {
		return nil, err
	}
	return pricer.City(f.City)
}

// fit goes from the widest rates to the narrowest, and each step mends what those before it miss.
func (f *fitter) fit(samples []sample) (r Result, err error) {
	d := newDraft(f.given)
	curves := d.fitCityRates(samples)
	if f.AddZones {
		d.addZones(samples, f.city.Zones())
	}
	outcomes, err := f.tryDraft(d, samples)
	if err != nil {
		return r, err
	}
	r.CityOnly = newScore(outcomes)
	r.ZoneRates = d.fitZoneRates(missedCells(samples, outcomes, curves), curves)
	if outcomes, err = f.tryDraft(d, samples); err != nil {
		return r, err
	}
	r.CorridorRates = d.fitCorridorRates(missedCells(samples, outcomes, curves), curves)
	r.AddedZones, r.DroppedRates, r.Rules = d.dropUnusedZones(), d.dropped, d.CityRules
	r.City, err = f.compile(r.Rules)
	return r, err
}

func (f *fitter) tryDraft(d *draft, samples []sample) ([]Outcome, error) {
	city, err := f.compile(d.CityRules)
	if err != nil {
		return nil, err
	}
	return f.try(city, samples)
}

// group sorts items by a key, and keeps their order.
func group[T any, K comparable](items []T, key func(T) K) map[K][]T {
	groups := map[K][]T{}
	for _, item := range items {
		groups[key(item)] = append(groups[key(item)], item)
	}
	return groups
}
