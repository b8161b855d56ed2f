package stay

import (
	"slices"

	"github.com/ratecard/ratecard/shared/calendar"
	"github.com/ratecard/ratecard/shared/formula"
	"github.com/ratecard/ratecard/shared/internal/key"
	"github.com/ratecard/ratecard/shared/money"
)

// Unit is what a flat charge is counted by.
type Unit string

// The units.
const (
	PerStay       Unit = "stay"
	PerRoomNight  Unit = "room_night"
	PerGuestNight Unit = "guest_night"
)

// Base is what a percentage tax is charged on.
type Base string

// The bases.
const (
	OnRoom Base = "room"
	OnFee  Base = "fee"
)

// Charge is what taxes and fees share: where and when one applies, and exactly
// one of a percentage and an amount. A condition that is not set always holds.
type Charge struct {
	Name string `json:"name,omitempty"`
	Jurisdiction
	PropertyID       string `json:"property_id,omitempty"`
	RatePlanCategory string `json:"rate_plan_category,omitempty"`
	// Span is the nights that count.
	calendar.Span
	When formula.Source `json:"when,omitempty"`

	Percent *money.Decimal `json:"percent,omitempty"`
	Amount  *money.Decimal `json:"amount,omitempty"`
	// Currency is that of the amount.
	Currency money.Code `json:"currency,omitempty"`
	// Per is what the amount is for: stay, room_night or guest_night.
	Per Unit `json:"per,omitempty"`
	// Equivalents give the amount for plans in other currencies.
	Equivalents []Equivalent `json:"equivalents,omitempty"`
	// Inclusive says that the price already contains the charge.
	Inclusive bool `json:"inclusive,omitempty"`
	// Riba says whether the charge is interest, whatever its name and category say.
	Riba *bool `json:"riba,omitempty"`
}

// Equivalent is a charge's amount in another currency.
type Equivalent struct {
	Currency money.Code    `json:"currency"`
	Amount   money.Decimal `json:"amount"`
}

// Fee is a charge of the hotel's. A percentage is of the discounted rooms.
type Fee struct {
	Charge
	// Category tags the fee. The Sharia guard reads it as it does the name.
	Category string `json:"category,omitempty"`
}

// Tax is a charge of the state's.
type Tax struct {
	Charge
	// Scope is what a percentage is charged on, of room and fee: room unless set.
	Scope []Base `json:"scope,omitempty"`
}

func (t Tax) covers(base Base) bool {
	return slices.Contains(t.Scope, base) || len(t.Scope) == 0 && base == OnRoom
}

// site is all that decides whether a charge applies, besides the dates.
type site struct {
	Jurisdiction
	propertyID, category string
}

func (c Charge) appliesAt(s site) bool {
	matches := func(want, have string) bool { return want == "" || key.Same(want, have) }
	return matches(c.Country, s.Country) && matches(c.Region, s.Region) && matches(c.RatePlanCategory, s.category) &&
		(c.PropertyID == "" || c.PropertyID == s.propertyID)
}

// amountIn returns a flat charge's amount, if it has one in that currency.
func (c Charge) amountIn(currency money.Code) (money.Decimal, bool) {
	if c.Amount != nil && c.Currency == currency {
		return *c.Amount, true
	}
	for _, e := range c.Equivalents {
		if e.Currency == currency {
			return e.Amount, true
		}
	}
	return money.Decimal{}, false
}
