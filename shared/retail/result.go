package retail

import (
	"time"

	"github.com/ratecard/ratecard/shared/calendar"
	"github.com/ratecard/ratecard/shared/money"
	"github.com/ratecard/ratecard/shared/promo"
	"github.com/ratecard/ratecard/shared/quote"
)

// Result is a cart's price, told twice: as a quote's lines, and item by item.
type Result struct {
	quote.Price
	Pricing Pricing
	// Uses are what buying the cart would count against promotions and coupons.
	Uses []promo.Use
}

// Pricing is a cart's price, item by item.
type Pricing struct {
	// Items are in the request's order.
	Items   []PricedItem `json:"items"`
	Fees    []PricedFee  `json:"fees"`
	Summary Summary      `json:"summary"`
	// AppliedPromotions lists every rule but a coupon that changed a price.
	AppliedPromotions []Applied  `json:"appliedPromotions"`
	AppliedCoupons    []Applied  `json:"appliedCoupons"`
	RejectedCoupons   []Rejected `json:"rejectedCoupons"`
	// Variants has the customer's arm of each experiment that covers a line.
	Variants map[string]string `json:"variants,omitempty"`
	// Conversions has the rate of each warehouse's currency that is not the cart's.
	Conversions []Conversion `json:"conversions,omitempty"`
}

// Conversion is a rate that a cart's amounts were converted at.
type Conversion struct {
	From       money.Code   `json:"from"`
	To         money.Code   `json:"to"`
	Rate       money.Number `json:"rate"`
	SnapshotID string       `json:"snapshotId"`
	// Date is the day that the rate is of.
	Date       calendar.Date `json:"date"`
	CapturedAt time.Time     `json:"capturedAt"`
	Stale      bool          `json:"stale"`
}

// PricedItem is one line's price.
type PricedItem struct {
	Item
	// BasePrice has up to 6 decimals, as the other prices of one unit do, where a converted line is rounded as a whole.
	BasePrice money.Number `json:"basePrice"`
	// UnitPrice is the same as BasePrice.
	UnitPrice money.Number `json:"unitPrice"`
	Discounts []Discount   `json:"discounts"`
	// FinalUnitPrice is rounded, for display.
	FinalUnitPrice money.Number `json:"finalUnitPrice"`
	// TotalPrice is exact, after discounts and before any tax that is added.
	TotalPrice money.Number `json:"totalPrice"`
	Tax        Taxed        `json:"tax"`
}

// The types of [Discount].
const (
	ByExperiment = "experiment"
	ByTier       = "customer_tier"
	ByBulk       = "bulk_discount"
	ByDynamic    = "dynamic_pricing"
	ByPromotion  = "promotion"
	ByCoupon     = "coupon"
	ByCharge     = "charge"
)

// Discount is what one rule took off one line. A markup is a negative discount.
type Discount struct {
	Type string `json:"type"`
	Name string `json:"name"`
	// Amount is for one unit. For a promotion or a coupon it is rounded, for display.
	Amount money.Number `json:"amount"`
	// TotalAmount is exact, for the whole line.
	TotalAmount money.Number  `json:"totalAmount"`
	Percentage  *money.Number `json:"percentage" jsonschema:"nullable"`

	by *head
}

// Taxed is the tax on a line or a fee, whether added or contained.
type Taxed struct {
	// Rate is the sum of the percentages.
	Rate   money.Number `json:"rate"`
	Amount money.Number `json:"amount"`
	Parts  []TaxPart    `json:"parts,omitempty"`
}

// TaxPart is one tax.
type TaxPart struct {
	Name      string       `json:"name"`
	Rate      money.Number `json:"rate"`
	Amount    money.Number `json:"amount"`
	Inclusive bool         `json:"inclusive"`
	// Code is set for the line's share of a charge. That has a formula, and so a rate of 0.
	Code string `json:"code,omitempty"`

	rule string
}

// PricedFee is a warehouse's fee, or one of its charges. A charge's discount that does not come off the goods is a fee below zero.
type PricedFee struct {
	Name        string       `json:"name"`
	WarehouseID string       `json:"warehouseId"`
	Amount      money.Number `json:"amount"`
	Tax         Taxed        `json:"tax"`
	// Code is that of a charge.
	Code string `json:"code,omitempty"`

	rule string
}

// Summary holds the cart's totals.
type Summary struct {
	Subtotal               money.Number `json:"subtotal"`
	TotalDiscounts         money.Number `json:"totalDiscounts"`
	SubtotalAfterDiscounts money.Number `json:"subtotalAfterDiscounts"`
	TotalFees              money.Number `json:"totalFees"`
	// TotalTax counts the taxes that prices contain too, which GrandTotal does not add again.
	TotalTax   money.Number `json:"totalTax"`
	GrandTotal money.Number `json:"grandTotal"`
	Currency   money.Code   `json:"currency"`
}

// Applied is a rule, with what it took off the whole cart.
type Applied struct {
	ID string `json:"id"`
	// Code is a coupon's.
	Code   string       `json:"code,omitempty"`
	Name   string       `json:"name"`
	Type   string       `json:"type"`
	Amount money.Number `json:"amount"`

	by *head
}

// Rejected is a coupon that was not applied.
type Rejected struct {
	Code   string       `json:"code"`
	Reason promo.Reason `json:"reason"`
}
