package delivery

import (
	"cmp"
	"time"

	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/internal/validate"
	"github.com/ratecard/ratecard/shared/money"
)

const maxTiers = 20

var maxLoad = money.Int(10_000)

// Curve is an area's surge rules with every default filled in. Whoever gathers
// the [Inputs] smooths toward the load's tier with these time constants.
type Curve struct {
	// Variant names the variant that has surge rules of its own, and so is
	// smoothed apart. It is empty for the area's curve.
	Variant    string
	Tiers      []Tier
	Rise, Fall time.Duration
}

var defaultCurve = Curve{
	Tiers: []Tier{
		{From: money.MustParse("1.2"), Multiplier: money.MustParse("1.2"), Name: "Light surge"},
		{From: money.Int(2), Multiplier: money.MustParse("1.5"), Name: "Moderate surge"},
		{From: money.MustParse("3.5"), Multiplier: money.Int(2), Name: "Heavy surge"},
		{From: money.Int(5), Multiplier: money.Int(3), Name: "Critical surge"},
	},
	Rise: 5 * time.Minute,
	Fall: 15 * time.Minute,
}

// drivers counts having no drivers as having one, so that it does not mean no surge.
func (in Inputs) drivers() int64 { return int64(max(in.DriversOnline, 1)) }

// highest returns the multiplier of the last tier, or 1 if there is none.
func (c Curve) highest() money.Decimal {
	if len(c.Tiers) == 0 {
		return one
	}
	return c.Tiers[len(c.Tiers)-1].Multiplier
}

func (c Curve) multiplier(in *Inputs) money.Decimal {
	if in.Surge != nil {
		return money.Min(*in.Surge, c.highest()) // it may have been smoothed under tiers that are gone
	}
	orders, drivers := money.Int(int64(in.PendingOrders)), money.Int(in.drivers())
	multiplier := one
	for _, tier := range c.Tiers {
		if orders.Less(tier.From.Mul(drivers)) {
			break
		}
		multiplier = tier.Multiplier
	}
	return multiplier
}

// name gives the name of the highest tier that a smoothed multiplier has reached.
func (c Curve) name(multiplier money.Decimal) string {
	var name string
	for _, tier := range c.Tiers {
		if multiplier.Less(tier.Multiplier) {
			break
		}
		name = tier.Name
	}
	return cmp.Or(name, "Surge")
}

func (s Surge) isSet() bool { return s.Tiers != nil || s.Rise != nil || s.Fall != nil }

func (c Curve) with(s Surge, check fault.Check) Curve {
	if s.Tiers != nil {
		validateTiers(s.Tiers, check.At("tiers"))
		c.Tiers = s.Tiers
	}
	if s.Rise != nil {
		c.Rise = s.Rise.Std()
	}
	if s.Fall != nil {
		c.Fall = s.Fall.Std()
	}
	return c
}

func validateTiers(tiers []Tier, check fault.Check) {
	validate.Size(len(tiers), maxTiers, check)
	for i, tier := range tiers {
		at := check.Index(i)
		validateFactor(tier.From, zero, maxLoad, at.At("from"))
		validateFactor(tier.Multiplier, one, maxMultiplier, at.At("multiplier"))
		at.At("name").OptionalID(tier.Name)
		if i > 0 && !tiers[i-1].From.Less(tier.From) {
			at.At("from").Failf("must be above the tier before, which starts at %s", tiers[i-1].From)
		}
		if i > 0 && tier.Multiplier.Less(tiers[i-1].Multiplier) {
			at.At("multiplier").Failf("must not be below the tier before, which is %s", tiers[i-1].Multiplier)
		}
	}
}
