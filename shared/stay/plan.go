package stay

import (
	"github.com/ratecard/ratecard/shared/calendar"
	"github.com/ratecard/ratecard/shared/formula"
	"github.com/ratecard/ratecard/shared/money"
)

// Status is where a plan stands in its life.
type Status string

// A plan moves through these in order, and is sold only while published.
const (
	Draft     Status = "draft"
	Published Status = "published"
	Archived  Status = "archived"
)

// Plan is one way to sell a property's rooms.
type Plan struct {
	// Status is draft, published or archived.
	Status Status `json:"status"`
	Terms
	Discounts map[string]Discount `json:"discounts,omitempty"`
	Rules     map[string]Rule     `json:"rules,omitempty"`
}

// Terms are a plan without its rules and discounts. Publishing locks the first four.
type Terms struct {
	Currency money.Code `json:"currency"`
	// ChannelScope lists the channels that may sell the plan.
	ChannelScope    []string      `json:"channel_scope"`
	Refundability   Refundability `json:"refundability"`
	ShariaCompliant bool          `json:"sharia_compliant,omitempty"`

	Name string `json:"name,omitempty"`
	// Category is what a tax or a fee can be limited to.
	Category string `json:"category,omitempty"`
	// BasePriority ranks the plans that fit a request, the highest first.
	BasePriority int `json:"base_priority,omitempty"`
	// Span is the nights that the plan sells.
	calendar.Span
	// RoomTypeIDs, if set, are the only room types that it sells.
	RoomTypeIDs []string `json:"room_type_ids,omitempty"`
	// TaxRuleIDs, if set, are the only taxes that can apply.
	TaxRuleIDs []string `json:"tax_rule_ids,omitempty"`
	// Floor is the least that a room may cost for a night, after discounts.
	Floor money.Decimal `json:"floor,omitzero"`
	// ClampToFloor raises a night that falls below the floor, rather than refuse the stay.
	ClampToFloor bool     `json:"clamp_to_floor,omitempty"`
	Deposit      *Deposit `json:"deposit,omitempty"`
	// Inclusions are what the price includes, such as breakfast.
	Inclusions []string `json:"inclusions,omitempty"`
}

// Refundability says what a guest who cancels gets back.
type Refundability struct {
	// Percent is of the total: 100 is fully refundable, and 0 not at all.
	Percent money.Decimal `json:"percent"`
	// DaysBefore is how many days before arrival the last day to cancel is.
	DaysBefore int `json:"days_before,omitempty"`
}

// Deposit is what is due at booking: exactly one of a percentage, an amount and nights.
type Deposit struct {
	// Percent is of the total.
	Percent *money.Decimal `json:"percent,omitempty"`
	Amount  *money.Decimal `json:"amount,omitempty"`
	// Nights asks for the rooms' price of so many first nights.
	Nights int `json:"nights,omitempty"`
	// LateInterestPercent is charged on a deposit that is paid late. Ratecard states it, and does not charge it.
	LateInterestPercent money.Decimal `json:"late_interest_percent,omitzero"`
	// Compounding says that what is unpaid grows on itself.
	Compounding bool `json:"compounding,omitempty"`
}

// Rule prices a room for a night, at round(base × multiplier) + surcharge. Of those
// that match, the highest priority wins, then the narrowest dates, then the first id.
type Rule struct {
	// RoomTypeID is the room type: any unless set.
	RoomTypeID string `json:"room_type_id,omitempty"`
	calendar.Span
	// Days are the days of the week: all unless set.
	Days     []calendar.Weekday `json:"days,omitempty"`
	Priority int                `json:"priority,omitempty"`
	Base     money.Decimal      `json:"base"`
	// Multiplier is 1 unless set.
	Multiplier *money.Decimal `json:"multiplier,omitempty"`
	Surcharge  money.Decimal  `json:"surcharge,omitzero"`
	// Label says to guests what the rate, or its surcharge, is for.
	Label string `json:"label,omitempty"`
	// Riba says whether the rate holds interest, whatever its label says.
	Riba *bool `json:"riba,omitempty"`
	// Source is ai_accepted for a rule that was made by accepting a suggestion.
	Source string `json:"source,omitempty"`
}

// Accepted is the [Rule.Source] of a suggestion that a person has accepted.
const Accepted = "ai_accepted"

// DiscountKind says when a discount applies.
type DiscountKind string

// The kinds, in the order in which they apply.
const (
	LengthOfStay    DiscountKind = "length_of_stay"
	AdvancePurchase DiscountKind = "advance_purchase"
	LastMinute      DiscountKind = "last_minute"
	Loyalty         DiscountKind = "loyalty"
)

// Discount takes a percentage or an amount off the rooms; one of kind last_minute
// adds it. Of each kind, the one whose condition is the hardest that is met applies.
type Discount struct {
	// Kind is length_of_stay, advance_purchase, last_minute or loyalty.
	Kind DiscountKind `json:"kind"`
	Name string       `json:"name,omitempty"`
	// Nights is the shortest stay of a length_of_stay.
	Nights int `json:"nights,omitempty"`
	// Days is how far off arrival must be: at least so many for advance_purchase, and fewer for last_minute.
	Days int `json:"days,omitempty"`
	// Tier is the guest's, for loyalty, in any letter case.
	Tier    string         `json:"tier,omitempty"`
	Percent *money.Decimal `json:"percent,omitempty"`
	// Amount is for the whole stay, and is spread over its room-nights.
	Amount *money.Decimal `json:"amount,omitempty"`
	// When is a further condition. It makes the discount harder than a like one without.
	When formula.Source `json:"when,omitempty"`
	// Riba says whether a last_minute markup is interest, whatever its name says.
	Riba *bool `json:"riba,omitempty"`
}
