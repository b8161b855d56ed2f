// Package stay prices hotel stays: a rate plan, each room's price for each night,
// discounts, fees, charges, taxes, the display currency and the Sharia guard.
//
// [Rules.Compile] turns a price book's rules into a [Pricer]. [Rules.After] holds a
// new version of the rules to the life of a rate plan.
package stay

import (
	"github.com/ratecard/ratecard/shared/calendar"
	"github.com/ratecard/ratecard/shared/charge"
	"github.com/ratecard/ratecard/shared/formula"
	"github.com/ratecard/ratecard/shared/money"
	"github.com/ratecard/ratecard/shared/promo"
	"github.com/ratecard/ratecard/shared/quote"
)

const (
	// Kind is the kind of a stay's quote.
	Kind quote.Kind = "stay"
	// Section is the name of the price book's section.
	Section = "stays"
)

// Rules is the section stays of a price book. Each map is by id.
type Rules struct {
	// LockTime is how long a quote holds: 30 minutes unless set.
	LockTime *calendar.Duration `json:"lock_time,omitempty"`
	// BillingCurrency is the display currency of a request that names none.
	BillingCurrency money.Code `json:"billing_currency,omitempty"`
	// Jurisdiction is that of a property that names no country.
	Jurisdiction
	// ShariaOnly takes the plans that are not Sharia-compliant off sale, and refuses to publish more.
	ShariaOnly bool                 `json:"sharia_only,omitempty"`
	Properties map[string]Property  `json:"properties,omitempty"`
	Taxes      map[string]Tax       `json:"taxes,omitempty"`
	Fees       map[string]Fee       `json:"fees,omitempty"`
	Promotions map[string]Promotion `json:"promotions,omitempty"`
	// Facts are what requests can tell the formulas.
	Facts map[string]formula.Fact `json:"facts,omitempty"`
}

// Jurisdiction is a place with taxes of its own.
type Jurisdiction struct {
	// Country is an ISO 3166-1 alpha-2 code, such as AF.
	Country string `json:"country,omitempty"`
	Region  string `json:"region,omitempty"`
}

// Property is one hotel.
type Property struct {
	Name string `json:"name,omitempty"`
	// TimeZone decides what today is.
	TimeZone calendar.Zone `json:"time_zone"`
	Jurisdiction
	RoomTypes map[string]RoomType `json:"room_types,omitempty"`
	// Plans have ids that no other property's plans have.
	Plans map[string]Plan `json:"plans,omitempty"`

	Values map[string]formula.Source `json:"values,omitempty"`
	// Charges follow the fees, on every plan.
	Charges []PropertyCharge `json:"charges,omitempty"`
}

// PropertyCharge is one of a property's charges. A fee before the cut is taxed as the section's own fees are.
type PropertyCharge struct {
	charge.Rule
	// Currency is that of the plans that it applies to, or any. It is required where the property's plans differ in theirs.
	Currency string `json:"currency,omitempty"`
	// Riba says whether the charge is interest, whatever its label says.
	Riba *bool `json:"riba,omitempty"`
}

// RoomType is a kind of room.
type RoomType struct {
	Name string `json:"name,omitempty"`
	// MaxOccupancy, if set, bounds a room's adults and children together.
	MaxOccupancy int `json:"max_occupancy,omitempty"`
	// Disabled takes the room type off sale.
	Disabled bool `json:"disabled,omitempty"`
}

// Promotion is a code that takes something off the rooms. A quote always holds its use.
type Promotion struct {
	// Code is what a guest types, in any letter case: the promotion's id unless set.
	Code string `json:"code,omitempty"`
	Name string `json:"name,omitempty"`
	// Disabled keeps the promotion in the book, and refuses its code.
	Disabled bool `json:"disabled,omitempty"`
	promo.Terms
	// Each list that is not empty narrows what the promotion covers.
	PropertyIDs []string `json:"property_ids,omitempty"`
	RatePlanIDs []string `json:"rate_plan_ids,omitempty"`
	RoomTypeIDs []string `json:"room_type_ids,omitempty"`
	Channels    []string `json:"channels,omitempty"`
	// StayDates are the nights that it covers.
	StayDates calendar.Span  `json:"stay_dates,omitzero"`
	MinNights int            `json:"min_nights,omitempty"`
	When      formula.Source `json:"when,omitempty"`
}

// PromotionKey returns the [promo.Use.Key] of the promotion with an id.
func PromotionKey(id string) string { return "stay:" + id }

// Plan finds a plan, and the property that it belongs to, by its id.
func (r Rules) Plan(id string) (propertyID string, plan Plan, found bool) {
	for propertyID, property := range r.Properties {
		if plan, found := property.Plans[id]; found {
			return propertyID, plan, true
		}
	}
	return "", Plan{}, false
}

func (r Rules) jurisdiction(p Property) Jurisdiction {
	if p.Country == "" {
		p.Country = r.Country
		if p.Region == "" {
			p.Region = r.Region
		}
	}
	return p.Jurisdiction
}
