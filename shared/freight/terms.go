package freight

import (
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/money"
)

// terms are [Figures] with their defaults filled in.
type terms struct {
	day        day
	lengths    lengths
	categories [len(categories)]category
	commutes   commutes
	traffic    traffic
	guardrail  guardrail
	// fineRounding is that of a [Trial].
	rounding, fineRounding rounding

	includedKM, pickupWeight, remotePercent, surgeCap figure
	multiplier, variancePercent, marginPercent        figure
	highValueAbove, highValuePercent                  figure
	detour, speedKMH                                  figure
}

func newTerms(f Figures, currency money.Currency, types zoneTypes, check fault.Check) terms {
	t := terms{
		day:       newDay(f.TimeBands, check.At("time_bands")),
		lengths:   newLengths(f.DistanceBands, check.At("distance_bands")),
		commutes:  newCommutes(f.Commutes, types, check.At("commutes")),
		traffic:   newTraffic(f.Traffic, check.At("traffic")),
		guardrail: newGuardrail(f.Guardrail, check.At("guardrail")),
		rounding:  newRounding(f.RoundTo, currency, check.At("round_to")),

		includedKM:      kilometres.or("1", f.IncludedKM, check.At("included_km")),
		pickupWeight:    shares.or("0.6", f.PickupWeight, check.At("pickup_weight")),
		remotePercent:   percents.or("5", f.RemotePercent, check.At("remote_percent")),
		surgeCap:        caps.or("2", f.SurgeCap, check.At("surge_cap")),
		multiplier:      factors.or("1", f.Multiplier, check.At("multiplier")),
		variancePercent: percents.or("0", f.VariancePercent, check.At("variance_percent")),
		marginPercent:   percents.or("0", f.MarginPercent, check.At("margin_percent")),
		detour:          caps.or("1.4", f.Estimate.Detour, check.At("estimate", "detour")),
		speedKMH:        bounds{one, money.Int(200)}.or("25", f.Estimate.SpeedKMH, check.At("estimate", "speed_kmh")),
	}
	t.fineRounding = t.rounding.finer(currency, check.At("round_to"))
	t.categories = newCategories(f.Categories, t.lengths, check.At("categories"))
	if f.HighValue != nil {
		t.highValueAbove = amounts.of(f.HighValue.Above, check.At("high_value", "above"))
		t.highValuePercent = percents.of(f.HighValue.Percent, check.At("high_value", "percent"))
	}
	return t
}

// rounding is a currency whose step is the city's round_to.
type rounding struct {
	money.Currency
	rule, label string
}

func newRounding(set *money.Decimal, currency money.Currency, check fault.Check) rounding {
	step := amounts.or("10", set, check)
	coarse, err := money.Steps{currency.Code(): step.value}.Currency(currency.Code())
	if err != nil || !currency.Round(step.value).Equal(step.value) {
		check.Failf("must be a positive multiple of %s %s, not %s", currency.Step(), currency.Code(), step.value)
	}
	return rounding{coarse, step.rule, "Rounded to the nearest " + step.value.String()}
}

func (r rounding) up(d money.Decimal) money.Decimal {
	nearest := r.Round(d)
	if nearest.Less(d) {
		return nearest.Add(r.Step())
	}
	return nearest
}
