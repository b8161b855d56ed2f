// Package delivery prices a delivery from its distance and the state of the market:
//
//	total = min(area multiplier × surge × weather, cap)
//	fee   = clamp(round((base fee + per km × distance) × total), floor, ceiling)
//
// The book's charges and a promotion follow. [Rules.Compile] turns a price book's rules into a [Pricer].
package delivery

import (
	"github.com/ratecard/ratecard/shared/calendar"
	"github.com/ratecard/ratecard/shared/charge"
	"github.com/ratecard/ratecard/shared/experiment"
	"github.com/ratecard/ratecard/shared/formula"
	"github.com/ratecard/ratecard/shared/money"
	"github.com/ratecard/ratecard/shared/quote"
)

// Kind is the kind of a delivery quote, and the name of its section of the price book.
const Kind quote.Kind = "delivery"

// Rules is the delivery section of a price book.
type Rules struct {
	Currency money.Code    `json:"currency"`
	TimeZone calendar.Zone `json:"time_zone"`
	// LockTime is how long a fee holds: 15 minutes unless set.
	LockTime *calendar.Duration `json:"lock_time,omitempty"`
	// Weather changes the multiplier of a condition that the weather feed reports.
	Weather map[Condition]money.Decimal `json:"weather,omitempty"`
	// Defaults hold in every area that does not say otherwise.
	Defaults Figures              `json:"defaults,omitzero"`
	Areas    map[string]AreaRules `json:"areas,omitempty"`
	// Facts are what requests can tell the formulas.
	Facts map[string]formula.Fact `json:"facts,omitempty"`
	// Promotions are by code.
	Promotions map[string]charge.Promotion `json:"promotions,omitempty"`
}

// AreaRules describes one market: a pool of drivers and the orders that they serve.
type AreaRules struct {
	// Currency replaces the section's. The area must then set its own amounts.
	Currency money.Code     `json:"currency,omitempty"`
	TimeZone *calendar.Zone `json:"time_zone,omitempty"`
	// Location is where to ask for the weather. Without it only weather events count.
	Location *Location `json:"location,omitempty"`
	Figures
	Experiment *Experiment `json:"experiment,omitempty"`
}

// Location is a point on the map, in degrees.
type Location struct {
	Lat money.Decimal `json:"lat"`
	Lng money.Decimal `json:"lng"`
}

// Figures are the numbers of a fee. A variant's win over its area's, and an
// area's over the defaults.
type Figures struct {
	BaseFee *money.Decimal `json:"base_fee,omitempty"`
	PerKM   *money.Decimal `json:"per_km,omitempty"`
	// BaseMultiplier applies to every fee of the area: 1 unless set.
	BaseMultiplier *money.Decimal `json:"base_multiplier,omitempty"`
	Floor          *money.Decimal `json:"floor,omitempty"`
	Ceiling        *money.Decimal `json:"ceiling,omitempty"`
	// Cap bounds the total multiplier until elasticity is known: 3 unless set.
	Cap *money.Decimal `json:"cap,omitempty"`
	// CapLimit bounds the total multiplier whatever is learned: 5 unless set.
	CapLimit *money.Decimal `json:"cap_limit,omitempty"`
	Peak     *Peak          `json:"peak,omitempty"`
	// ChargePeak multiplies the fee by the peak factor, which is otherwise only reported.
	ChargePeak *bool `json:"charge_peak,omitempty"`
	Surge      Surge `json:"surge,omitzero"`
	// Values and Charges are each taken whole from the nearest level that has them.
	Values  map[string]formula.Source `json:"values,omitzero"`
	Charges []charge.Rule             `json:"charges,omitzero"`
}

// Peak names the busy hours, in the area's time zone.
type Peak struct {
	Hours  []calendar.Window `json:"hours"`
	Factor money.Decimal     `json:"factor"`
}

// Surge says how the load on drivers becomes a multiplier.
type Surge struct {
	// Tiers are in rising order. Below the first there is no surge.
	Tiers []Tier `json:"tiers,omitzero"`
	// Rise is the time constant of smoothing on the way up: 5 minutes unless set.
	Rise *calendar.Duration `json:"rise,omitempty"`
	// Fall is the time constant on the way down: 15 minutes unless set.
	Fall *calendar.Duration `json:"fall,omitempty"`
}

// Tier is one step of surge.
type Tier struct {
	// From is the lowest load in the tier, in pending orders per driver.
	From       money.Decimal `json:"from"`
	Multiplier money.Decimal `json:"multiplier"`
	// Name labels the surge line of a quote.
	Name string `json:"name,omitempty"`
}

// Experiment splits an area's users, or its time, between variants.
type Experiment struct {
	// Salt is put before the user's id, so that experiments split users independently.
	Salt string `json:"salt,omitempty"`
	// Switchback, if set, puts the whole area in one variant at a time, drawn anew for each window of this length.
	Switchback *calendar.Duration `json:"switchback,omitempty"`
	Variants   []Variant          `json:"variants"`
}

// Variant is one arm of an experiment, with the figures that it changes.
type Variant struct {
	experiment.Arm
	Figures
}
