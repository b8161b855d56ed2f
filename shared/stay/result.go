package stay

import (
	"time"

	"github.com/ratecard/ratecard/shared/calendar"
	"github.com/ratecard/ratecard/shared/money"
	"github.com/ratecard/ratecard/shared/promo"
	"github.com/ratecard/ratecard/shared/quote"
)

// Result is a priced stay.
type Result struct {
	quote.Price
	Derivation Derivation
	// Inputs are those that price it the same again.
	Inputs Inputs
	// Uses has the use of its promotion, if any, which is yet to be counted against the limits.
	Uses []promo.Use
}

// Derivation is how a stay's price came about, and the terms that go with it.
type Derivation struct {
	RatePlanID string `json:"ratePlanId"`
	// Nightly has each room of each night.
	Nightly   []Night      `json:"nightly"`
	Discounts []Adjustment `json:"discounts"`
	Fees      []Charged    `json:"fees"`
	Taxes     []Charged    `json:"taxes"`
	// GrandTotalMicro is the total in millionths of the plan's currency.
	GrandTotalMicro string `json:"grandTotalMicro"`
	// PromoApplied is absent without a code, and where the floor takes back all that it gives.
	PromoApplied *PromoApplied `json:"promoApplied,omitempty"`
	// Display and FXSnapshot are there if the display currency is not the plan's.
	Display    *Display    `json:"display,omitempty"`
	FXSnapshot *FXSnapshot `json:"fxSnapshot,omitempty"`

	Refundability   Refund      `json:"refundability"`
	Deposit         *DepositDue `json:"deposit,omitempty"`
	Inclusions      []string    `json:"inclusions"`
	ShariaCompliant bool        `json:"shariaCompliant"`
}

// Night is one room for one night.
type Night struct {
	Date calendar.Date `json:"date"`
	// Room is the index of the room in the request.
	Room       int    `json:"room"`
	RoomTypeID string `json:"roomTypeId"`
	RuleID     string `json:"ruleId"`
	// Base is the rule's price, and Amount what the discounts and the floor make of it.
	Base   money.Decimal `json:"base"`
	Amount money.Decimal `json:"amount"`
}

// Adjustment is one change to the rooms' price.
type Adjustment struct {
	// Kind is a discount's, or promotion, charge or floor.
	Kind string `json:"kind"`
	// ID is that of the discount, the promotion or, for the floor, the plan. A charge has its code.
	ID    string `json:"id"`
	Label string `json:"label"`
	// Amount is negative for what is taken off.
	Amount money.Decimal `json:"amount"`
}

// Charged is what a fee or a tax comes to. A charge's discount that does not come off the rooms is a fee below zero.
type Charged struct {
	ID    string `json:"id"`
	Label string `json:"label"`
	// Base is what a percentage was charged on.
	Base      *money.Decimal `json:"base,omitempty"`
	Amount    money.Decimal  `json:"amount"`
	Inclusive bool           `json:"inclusive"`
}

// PromoApplied is the promotion in a price.
type PromoApplied struct {
	ID       string        `json:"id"`
	Code     string        `json:"code"`
	Discount money.Decimal `json:"discount"`
}

// Display is a price in the display currency.
type Display struct {
	quote.Price
	GrandTotalMicro string `json:"grandTotalMicro"`
}

// FXSnapshot is the rate that a price was converted at.
type FXSnapshot struct {
	ID         string        `json:"id"`
	Rate       money.Decimal `json:"rate"`
	CapturedAt time.Time     `json:"capturedAt"`
	Stale      bool          `json:"stale"`
	Provider   string        `json:"provider"`
	Pinned     bool          `json:"pinned"`
}

// Refund is what cancelling gives back.
type Refund struct {
	// Refundable is false if the plan gives nothing back, or the last day to cancel has passed.
	Refundable bool          `json:"refundable"`
	Percent    money.Decimal `json:"percent"`
	Amount     money.Decimal `json:"amount"`
	// Until is the last day to cancel, on the property's calendar.
	Until calendar.Date `json:"until,omitzero"`
}

// DepositDue is the part of the total that is due at booking.
type DepositDue struct {
	Amount              money.Decimal `json:"amount"`
	LateInterestPercent money.Decimal `json:"lateInterestPercent,omitzero"`
	Compounding         bool          `json:"compounding,omitempty"`
}

func micro(amount money.Decimal) string { return amount.Times(1_000_000).String() }
