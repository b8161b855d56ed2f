package deliverykind

import (
	"encoding/json"
	"maps"
	"math"
	"slices"
	"time"

	"github.com/ratecard/ratecard/functions/internal/core/kind"
	"github.com/ratecard/ratecard/functions/internal/core/quotes"
	"github.com/ratecard/ratecard/shared/delivery"
	"github.com/ratecard/ratecard/shared/experiment"
	"github.com/ratecard/ratecard/shared/money"
)

// Designs returns the experiments of a book's areas.
func Designs(rules delivery.Rules, steps money.Steps) (*kind.Designs, error) {
	designs, own := kind.Designs{}, withoutFormulas(rules)
	pricer, err := delivery.Compile(own, steps)
	if err != nil {
		return nil, err
	}
	for id, written := range rules.Areas {
		if written.Experiment == nil {
			continue
		}
		d := kind.NewDesign(delivery.Kind, id, written.Experiment)
		for _, v := range written.Experiment.Variants {
			d.Arms = append(d.Arms, v.Arm)
		}
		area, _ := pricer.Area(id) // it has just been compiled
		d.Subtotal = func(request json.RawMessage) (money.Decimal, error) {
			var r delivery.Request
			err := json.Unmarshal(request, &r)
			return area.Subtotal(r), err
		}
		designs[id], d.Window, d.Instruments = d, written.Experiment.Switchback, instruments(own, steps, id)
	}
	return &designs, nil
}

// withoutFormulas returns the rules of the pricer's own fee, by which arms are compared: a probe has no facts to give.
func withoutFormulas(rules delivery.Rules) delivery.Rules {
	strip := func(f *delivery.Figures) { f.Values, f.Charges = nil, nil }
	rules.Facts, rules.Promotions, rules.Areas = nil, nil, maps.Clone(rules.Areas)
	strip(&rules.Defaults)
	for id, area := range rules.Areas {
		if strip(&area.Figures); area.Experiment != nil {
			area.Experiment = new(*area.Experiment)
			area.Experiment.Variants = slices.Clone(area.Experiment.Variants)
			for i := range area.Experiment.Variants {
				strip(&area.Experiment.Variants[i].Figures)
			}
		}
		rules.Areas[id] = area
	}
	return rules
}

func assigned(stored quotes.Record) (user string, arms map[string]string, err error) {
	var r delivery.Request
	var details struct{ Variant string }
	if err := json.Unmarshal(stored.Details, &details); err != nil || details.Variant == "" {
		return "", nil, err
	}
	err = json.Unmarshal(stored.Request, &r)
	return r.UserID, map[string]string{r.AreaID: details.Variant}, err
}

// probes are the trips and markets in which arms' fees are compared: enough of
// them that an arm which changes only surge, a cap or a floor still shows.
var probes = []struct {
	km     int64
	market delivery.Inputs
}{
	{1, delivery.Inputs{}},
	{4, delivery.Inputs{}},
	{10, delivery.Inputs{}},
	{4, delivery.Inputs{DriversOnline: 10, PendingOrders: 15}},
	{4, delivery.Inputs{DriversOnline: 10, PendingOrders: 25}},
	{4, delivery.Inputs{DriversOnline: 10, PendingOrders: 60}},
}

// instruments returns the log price factor of each of an area's arms. It comes
// from the book alone, so demand cannot move it. It averages 0 over the arms'
// weights, so one experiment's sales can be pooled with the next one's.
// An arm that gives some fees away has no logarithm, and is left out.
func instruments(rules delivery.Rules, steps money.Steps, areaID string) map[string]float64 {
	area, factors := rules.Areas[areaID], map[string]float64{}
	var sum, weights float64
	for _, v := range area.Experiment.Variants {
		alone := area
		alone.Experiment = &delivery.Experiment{Variants: []delivery.Variant{{Arm: experiment.Arm{Name: v.Name, Weight: 1}, Figures: v.Figures}}}
		rules.Areas = map[string]delivery.AreaRules{areaID: alone}
		if factor, ok := meanLogFee(rules, steps, areaID); ok && v.Weight > 0 {
			factors[v.Name] = factor
			sum, weights = sum+factor*float64(v.Weight), weights+float64(v.Weight)
		}
	}
	for arm, factor := range factors {
		factors[arm] = math.Round((factor-sum/weights)*1e6) / 1e6 // the same on every CPU
	}
	return factors
}

func meanLogFee(rules delivery.Rules, steps money.Steps, areaID string) (mean float64, ok bool) {
	pricer, err := delivery.Compile(rules, steps)
	if err != nil {
		return 0, false
	}
	for _, probe := range probes {
		request := delivery.Request{UserID: "anyone", AreaID: areaID, DistanceKM: money.Int(probe.km).Number()}
		fee, err := pricer.Price(request, probe.market, time.Time{})
		if err != nil || fee.Total.Sign() <= 0 {
			return 0, false
		}
		mean += math.Log(fee.Total.Float64()) / float64(len(probes))
	}
	return mean, true
}
