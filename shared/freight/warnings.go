package freight

import (
	"slices"

	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/geo"
	"github.com/ratecard/ratecard/shared/money"
)

// usualCurrency is that of the amounts among the defaults.
const usualCurrency money.Code = "INR"

// Warnings lists what the rules allow, but their author is unlikely to mean, and what was mended or left out of the maps.
func (p *Pricer) Warnings() []fault.Field {
	check := fault.NewCheck()
	for _, c := range p.Cities() {
		c.warnOfZones(check)
	}
	return slices.Concat(p.warnings[:min(len(p.warnings), fault.MaxFields)], check.Found())
}

func (c *City) warnOfZones(check fault.Check) {
	hidden := map[*zone]bool{}
	for _, i := range c.index.Hidden() {
		hidden[c.zones[i]] = true
		check.At(c.zones[i].at.Path()...).Failf("no trip can begin or end in %q: zones that win over it cover all of it", c.zones[i].Code)
	}
	for rest := c.zones; len(rest) > 0; {
		var shapes []geo.Shape
		for len(shapes) < len(rest) && rest[len(shapes)].Priority == rest[0].Priority {
			shapes = append(shapes, rest[len(shapes)].Shape)
		}
		for winner, loser := range geo.Overlaps(shapes) {
			if w, l := rest[winner], rest[loser]; !hidden[l] && (w.hasFigures || l.hasFigures || w.Type != l.Type) {
				check.At(l.at.Path()...).Failf("%q overlaps %q, which wins there only because its code comes first; set priority", l.Code, w.Code)
			}
		}
		rest = rest[len(shapes):]
	}
}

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
