package delivery

import (
	"slices"
	"time"

	"github.com/ratecard/ratecard/shared/calendar"
	"github.com/ratecard/ratecard/shared/experiment"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/money"
)

// Area is one compiled area. It tells a caller which facts to gather.
type Area struct {
	id       string
	at       fault.Path
	currency money.Currency
	zone     calendar.Zone
	location *Location
	weather  weatherTable
	terms    terms

	salt       string
	switchback time.Duration // 0 where users are assigned
	arms       []experiment.Arm
	variants   []terms // one per arm
}

// Location returns where to ask for the weather, or nil.
func (a *Area) Location() *Location { return a.location }

// Curve returns the surge rules for a user at a time. The empty id is in no variant, except by a switchback.
func (a *Area) Curve(userID string, now time.Time) Curve { return a.termsFor(userID, now).curve }

// Market reads inputs as the area does for no user in particular.
func (a *Area) Market(in Inputs, now time.Time) Market {
	return a.market(a.termsFor("", now), &in, now)
}

// Subtotal returns a request's base fee and distance charge outside any
// experiment, unrounded. It is the yardstick of how dear a fee is.
func (a *Area) Subtotal(r Request) money.Decimal {
	base := a.terms.baseFee.value
	if r.BaseFee != nil {
		base = r.BaseFee.Decimal
	}
	return base.Add(a.terms.perKM.value.Mul(r.DistanceKM.Decimal))
}

func (a *Area) termsFor(userID string, now time.Time) *terms {
	switch {
	case a.switchback > 0:
		return &a.variants[experiment.AssignWindow(a.arms, a.salt, a.id, now.Truncate(a.switchback))]
	case a.arms == nil || userID == "":
		return &a.terms
	default:
		return &a.variants[experiment.Assign(a.arms, a.salt, userID)]
	}
}

// Market is what an area's rules make of the [Inputs].
type Market struct {
	// LoadRatio is pending orders per driver, to 2 decimals for display.
	LoadRatio                       money.Decimal
	Surge, Weather, TimeFactor, Cap money.Decimal

	weatherRule, capRule string
}

func (a *Area) market(t *terms, in *Inputs, now time.Time) Market {
	hundredths := (200*int64(in.PendingOrders) + in.drivers()) / (2 * in.drivers())
	weather, limit := a.weather.multiplier(in), t.capFor(in)
	return Market{
		LoadRatio:  money.Int(hundredths).Percent(one),
		Surge:      t.curve.multiplier(in),
		Weather:    weather.value,
		TimeFactor: t.peak.factorAt(a.zone.In(now)),
		Cap:        limit.value,

		weatherRule: weather.rule,
		capRule:     limit.rule,
	}
}

func (t *terms) capFor(in *Inputs) figure {
	limit := t.cap
	if in.LearnedCap != nil {
		limit = figure{value: *in.LearnedCap, rule: "inputs.learned_cap"}
	}
	if t.capLimit.value.Less(limit.value) {
		return t.capLimit
	}
	return limit
}

func (p Peak) factorAt(local time.Time) money.Decimal {
	if slices.ContainsFunc(p.Hours, func(w calendar.Window) bool { return w.Contains(local) }) {
		return p.Factor
	}
	return one
}
