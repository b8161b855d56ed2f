package booking

import (
	"github.com/ratecard/ratecard/shared/calendar"
	"github.com/ratecard/ratecard/shared/charge"
	"github.com/ratecard/ratecard/shared/money"
	"github.com/ratecard/ratecard/shared/quote"
)

// Result is a booking's price. BasePrice, Adjustments and AddonsTotal always sum to FinalTotal.
type Result struct {
	// BasePrice is the day types' prices, summed over heads and dates.
	BasePrice   money.Number `json:"base_price"`
	Adjustments []Adjustment `json:"adjustments"`
	AddonsTotal money.Number `json:"addons_total"`
	FinalTotal  money.Number `json:"final_total"`
	Breakdown   Breakdown    `json:"breakdown"`
	// Quote has no id, status or times, since a booking's price is not stored.
	Quote quote.Quote `json:"quote"`
}

// The types of [Adjustment].
const (
	ByTime        = "time_based"
	ByCustomer    = "customer_type"
	BySpecialDate = "special_date"
	ByPackageTier = "package_tier"
	ByCharge      = "charge"
	ByPromotion   = charge.PromotionCode
)

// Adjustment is what one rule added, over all heads and dates. One of zero is left out.
type Adjustment struct {
	RuleType    string       `json:"rule_type"`
	Description string       `json:"description"`
	Amount      money.Number `json:"amount"`
	// Code is that of a charge.
	Code string `json:"code,omitempty"`
	// Date is that of a special date.
	Date *calendar.Date `json:"date,omitempty"`

	rule string
}

// Breakdown has the details.
type Breakdown struct {
	// PerCustomerCosts are in the request's order.
	PerCustomerCosts []PartyCost `json:"per_customer_costs"`
	AddonDetails     []AddonCost `json:"addon_details"`
	TaxInfo          TaxInfo     `json:"tax_info"`
}

// PartyCost is what the customers of one type pay.
type PartyCost struct {
	Party
	// UnitPrice is for one head, over all the dates and after every rule.
	UnitPrice money.Number `json:"unit_price"`
	Total     money.Number `json:"total"`
	Dates     []HeadPrice  `json:"dates"`
}

// HeadPrice is what one head pays for one date.
type HeadPrice struct {
	Date      calendar.Date `json:"date"`
	DayType   DayType       `json:"day_type"`
	BasePrice money.Number  `json:"base_price"`
	Price     money.Number  `json:"price"`
}

// AddonCost is what one add-on comes to.
type AddonCost struct {
	AddonID   string       `json:"addon_id"`
	Name      string       `json:"name"`
	Quantity  int          `json:"quantity"`
	UnitPrice money.Number `json:"unit_price"`
	Total     money.Number `json:"total"`
}

// TaxInfo is the tax that the total contains.
type TaxInfo struct {
	// Inclusive is always true.
	Inclusive bool         `json:"inclusive"`
	TotalTax  money.Number `json:"total_tax"`
	Taxes     []TaxCost    `json:"taxes"`
}

// TaxCost is one tax. That of a charge has a formula, and so a rate of 0.
type TaxCost struct {
	Name   string       `json:"name"`
	Rate   money.Number `json:"rate"`
	Amount money.Number `json:"amount"`
}
