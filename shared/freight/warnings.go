package freight

import (
	"maps"
	"slices"

	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/money"
)

// usualCurrency is that of the amounts among the defaults.
const usualCurrency money.Code = "INR"

// warn reports what a city's rules allow, but their author is unlikely to mean.
func (c CityRules) warn(check fault.Check) {
	if c.Currency != usualCurrency {
		c.warnOfDefaults(check)
	}
	for i, row := range c.Commutes {
		covers := func(wide, narrow []string) bool {
			return len(wide) == 0 || len(narrow) > 0 && !slices.ContainsFunc(narrow, func(name string) bool { return !slices.Contains(wide, name) })
		}
		if j := slices.IndexFunc(c.Commutes[:min(i, maxCommutes)], func(earlier Commute) bool {
			return covers(earlier.From, row.From) && covers(earlier.To, row.To)
		}); j >= 0 {
			check.At("commutes").Index(i).Failf("never applies: commutes[%d] comes first, and fits every trip that it does", j)
		}
	}
	for _, code := range slices.Sorted(maps.Keys(c.Vehicles)) {
		if r := c.Vehicles[code].Rates; r.Any != nil && r.Morning != nil && r.Afternoon != nil && r.Evening != nil {
			check.At("vehicles", code, "rates", "any").Failf("never applies: each time band has a rate of its own")
		}
	}
}

func (c CityRules) warnOfDefaults(check fault.Check) {
	if c.RoundTo == nil {
		check.Failf("rounds every fare to 10 %s, a default that is meant for rupees; set round_to", c.Currency)
	}
	switch g := c.Guardrail; {
	case g == Guardrail{}:
		check.Failf("has the default guardrail, which lifts fares to a margin of 5%% over costs that are meant for rupees; " +
			"to charge the rates as written, set guardrail: {margin_percent: 0, gateway_percent: 0, support_cost: 0, maps_cost: 0}")
	case g.SupportCost == nil || g.MapsCost == nil:
		check.At("guardrail").Failf("keeps a default cost that is meant for rupees, as %s; set both support_cost and maps_cost", c.Currency)
	case g.MarginPercent == nil || g.GatewayPercent == nil:
		check.At("guardrail").Failf("lifts fares by a default percentage; set both margin_percent and gateway_percent")
	}
}
