// Package booking prices tickets, per head and date: the day's price, then time
// and customer rules, then the package tier. Add-ons are charged once.
//
// The book's charges and a promotion follow. [Rules.Compile] turns a price book's rules into a [Pricer].
package booking

import (
	"github.com/ratecard/ratecard/shared/calendar"
	"github.com/ratecard/ratecard/shared/charge"
	"github.com/ratecard/ratecard/shared/formula"
	"github.com/ratecard/ratecard/shared/money"
	"github.com/ratecard/ratecard/shared/quote"
	"github.com/ratecard/ratecard/shared/tax"
)

// Kind is the kind of a booking's quote, and the name of its section of the price book.
const Kind quote.Kind = "booking"

// Rules is the booking section of a price book.
type Rules struct {
	Currency money.Code    `json:"currency"`
	TimeZone calendar.Zone `json:"time_zone"`
	// Taxes are those that prices contain, so each must be inclusive.
	Taxes []tax.Rule `json:"taxes,omitempty"`
	// Products are by id, which is a whole number.
	Products map[string]Product `json:"products,omitempty"`
	// Facts are what requests can tell the formulas.
	Facts map[string]formula.Fact `json:"facts,omitempty"`
	// Promotions are by code.
	Promotions map[string]charge.Promotion `json:"promotions,omitempty"`
}

// Product is something that can be booked. Its currency, time zone and taxes replace the section's.
type Product struct {
	Currency money.Code     `json:"currency,omitempty"`
	TimeZone *calendar.Zone `json:"time_zone,omitempty"`
	Taxes    []tax.Rule     `json:"taxes,omitzero"`
	// Weekend is Saturday and Sunday unless set.
	Weekend  []calendar.Weekday  `json:"weekend,omitzero"`
	Holidays []calendar.Occasion `json:"holidays,omitempty"`
	// Prices are per head, by customer type.
	Prices        map[string]DayPrices `json:"prices"`
	TimeRules     []TimeRule           `json:"time_rules,omitempty"`
	CustomerRules []CustomerRule       `json:"customer_rules,omitempty"`
	// SpecialDates are by date, or by day of every year. A date wins over a day of every year.
	SpecialDates map[calendar.Occasion]SpecialDate `json:"special_dates,omitempty"`
	PackageTiers map[string]PackageTier            `json:"package_tiers,omitempty"`
	Addons       map[string]Addon                  `json:"addons,omitempty"`

	Values map[string]formula.Source `json:"values,omitempty"`
	// Charges follow the add-ons.
	Charges []charge.Rule `json:"charges,omitempty"`
}

// DayPrices are one customer type's prices.
type DayPrices struct {
	Weekday money.Number `json:"weekday"`
	// Weekend is the weekday's price unless set.
	Weekend *money.Number `json:"weekend,omitempty"`
	// Holiday is the weekend's price unless set.
	Holiday *money.Number `json:"holiday,omitempty"`
}

// Modifier changes a head's price in exactly one way.
type Modifier struct {
	// Name describes the adjustment.
	Name string `json:"name,omitempty"`
	// Fixed is added. It may be negative.
	Fixed *money.Number `json:"fixed,omitempty"`
	// Percentage adds a share. It may be negative.
	Percentage *money.Number `json:"percentage,omitempty"`
	// Absolute sets the price, whatever the rules before have made of it. Later rules add to that.
	Absolute *money.Number `json:"absolute,omitempty"`
	// For lists the customer types that it applies to: all unless set.
	For []string `json:"for,omitempty"`
	// When is a condition on the whole booking.
	When formula.Source `json:"when,omitempty"`
}

// TimeRule applies on some dates. It is taken on the base price.
type TimeRule struct {
	Modifier
	// From and Through are both dates, or both days of every year.
	From    *calendar.Occasion `json:"from,omitempty"`
	Through *calendar.Occasion `json:"through,omitempty"`
	Days    []calendar.Weekday `json:"days,omitempty"`
}

// CustomerRule applies to some customers. It is taken on the base price.
type CustomerRule struct {
	Modifier
	// MinCount is the fewest heads, of the types that the rule is for, that it needs.
	MinCount int `json:"min_count,omitempty"`
}

// SpecialDate takes the place of the time rules on its date.
// It has a modifier, or prices of its own, or is pending.
type SpecialDate struct {
	Modifier
	// Prices are per head, for every customer type.
	Prices map[string]money.Number `json:"prices,omitempty"`
	// Pending says that the date cannot be booked until it has a price.
	Pending bool `json:"pending,omitempty"`
}

// PackageTier is taken on the price that the other rules leave.
type PackageTier struct{ Modifier }

// Addon is something bought with a booking, whatever its dates and heads.
type Addon struct {
	Name  string       `json:"name,omitempty"`
	Price money.Number `json:"price"`
}
