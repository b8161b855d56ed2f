// Package retail prices carts: base prices, then experiments, customer tiers,
// bulk breaks, dynamic rules, promotions, coupons, fees, charges and tax.
//
// [Rules.Compile] turns a price book's rules into a [Pricer]. Base prices and other
// facts of products are not rules: they come with each cart as its [Inputs].
package retail

import (
	"github.com/ratecard/ratecard/shared/calendar"
	"github.com/ratecard/ratecard/shared/charge"
	"github.com/ratecard/ratecard/shared/experiment"
	"github.com/ratecard/ratecard/shared/formula"
	"github.com/ratecard/ratecard/shared/money"
	"github.com/ratecard/ratecard/shared/promo"
	"github.com/ratecard/ratecard/shared/quote"
	"github.com/ratecard/ratecard/shared/tax"
)

// Kind is the kind of a cart's quote, and the name of its section of the price book.
const Kind quote.Kind = "retail"

// Rules is the retail section of a price book. Each map is by id.
type Rules struct {
	// LockTime is how long a cart's price holds: 30 minutes unless set.
	LockTime *calendar.Duration `json:"lock_time,omitempty"`
	// DefaultWarehouse serves a product's price where none is asked for.
	DefaultWarehouse string                 `json:"default_warehouse,omitempty"`
	Warehouses       map[string]Warehouse   `json:"warehouses,omitempty"`
	Experiments      map[string]Experiment  `json:"experiments,omitempty"`
	CustomerTiers    map[string]TierRule    `json:"customer_tiers,omitempty"`
	BulkDiscounts    map[string]BulkRule    `json:"bulk_discounts,omitempty"`
	DynamicRules     map[string]DynamicRule `json:"dynamic_rules,omitempty"`
	// Promotions apply by themselves.
	Promotions map[string]Promotion `json:"promotions,omitempty"`
	// Coupons apply when a cart names their id, in any letter case.
	Coupons map[string]Promotion `json:"coupons,omitempty"`
	// Facts are what a cart can tell the formulas, and ItemFacts what each of its lines can.
	Facts     map[string]formula.Fact `json:"facts,omitempty"`
	ItemFacts map[string]formula.Fact `json:"item_facts,omitempty"`
}

// Warehouse is a place that sells, with its currency, clock, taxes and fees.
type Warehouse struct {
	Currency money.Code    `json:"currency"`
	TimeZone calendar.Zone `json:"time_zone"`
	// Region is that of a cart that names none.
	Region string `json:"region,omitempty"`
	// Regions, if set, are the only ones that it sells to.
	Regions []string `json:"regions,omitempty"`
	// TaxRounding is line, unit or order: line unless set.
	TaxRounding tax.Rounding `json:"tax_rounding,omitempty"`
	Taxes       []Tax        `json:"taxes,omitempty"`
	Fees        []Fee        `json:"fees,omitempty"`

	Values map[string]formula.Source `json:"values,omitempty"`
	// Charges follow the fees, and are worked out over the warehouse's own lines.
	Charges []Charge `json:"charges,omitempty"`
}

// Charge is one of a warehouse's charges.
type Charge struct {
	charge.Rule
	// TaxClass taxes a fee before the cut as a product of that class or, if it is goods, as the lines are. Without one it is not taxed.
	TaxClass string `json:"tax_class,omitempty"`
}

// Tax is a tax and what it is charged on. An empty list is no condition.
type Tax struct {
	tax.Rule
	Regions []string `json:"regions,omitempty"`
	// Classes are products' tax classes. A product without one is "standard".
	Classes []string `json:"classes,omitempty"`
}

// Fee is charged once on a cart that has lines from its warehouse.
type Fee struct {
	Name   string        `json:"name"`
	Amount *money.Number `json:"amount,omitempty"`
	// Percent is of those lines, after discounts.
	Percent *money.Number `json:"percent,omitempty"`
	// TaxClass taxes the fee as a product of that class. Without one it is not taxed.
	TaxClass string         `json:"tax_class,omitempty"`
	When     formula.Source `json:"when,omitempty"`
}

// Common is what every rule has.
type Common struct {
	// Name is shown to customers: the rule's id unless set.
	Name string `json:"name,omitempty"`
	// Disabled keeps the rule in the book without applying it.
	Disabled bool `json:"disabled,omitempty"`
	Scope
	// When is a condition on the whole cart. One that has a line's names also narrows the lines that the rule covers.
	When formula.Source `json:"when,omitempty"`
}

// Scope says which lines a rule covers: those that match every list that is not empty.
// Products, SKUs and warehouses are ids. The others ignore letter case and outer spaces.
type Scope struct {
	Products   []string `json:"products,omitempty"`
	SKUs       []string `json:"skus,omitempty"`
	Categories []string `json:"categories,omitempty"`
	Brands     []string `json:"brands,omitempty"`
	// Segments match a customer who is in any of them.
	Segments   []string `json:"segments,omitempty"`
	Tiers      []string `json:"tiers,omitempty"`
	Warehouses []string `json:"warehouses,omitempty"`
	Regions    []string `json:"regions,omitempty"`
	Channels   []string `json:"channels,omitempty"`
}

// Reduction lowers a unit's price in exactly one way.
type Reduction struct {
	Percent *money.Number `json:"percent,omitempty"`
	OffEach *money.Number `json:"off_each,omitempty"`
	// UnitPrice is the new price, where that is lower.
	UnitPrice *money.Number `json:"unit_price,omitempty"`
}

// TierRule is a discount for some customers. Of those that cover a line, the best applies.
type TierRule struct {
	Common
	calendar.Period
	Reduction
	// Currency is that of the amounts. With an amount it is required, unless warehouses are named.
	Currency money.Code `json:"currency,omitempty"`
	// MinQuantity and MaxQuantity bound the units of the product, in the lines that the rule covers.
	MinQuantity int `json:"min_quantity,omitempty"`
	MaxQuantity int `json:"max_quantity,omitempty"`
}

// BulkRule is a discount for buying many of one product. Of those that cover a line, the best applies.
type BulkRule struct {
	Common
	calendar.Period
	Currency money.Code `json:"currency,omitempty"`
	// Breaks are in rising order. The last that is reached applies to every unit.
	Breaks []Break `json:"breaks"`
}

// Break is one step of a [BulkRule].
type Break struct {
	MinQuantity int `json:"min_quantity"`
	Reduction
}

// Promotion is a promotion or a coupon.
type Promotion struct {
	Common
	// Priority orders promotions, the highest first. Coupons follow, in the cart's order.
	Priority int `json:"priority,omitempty"`
	promo.Terms
	// EachProduct says that free units are meant to be counted for each product alone, so that a check does not warn of it.
	EachProduct bool `json:"each_product,omitempty"`
}

// Experiment tries prices on customers. Of those that cover a line, the first by id applies.
type Experiment struct {
	Common
	calendar.Period
	// Salt is put before the customer's id: the experiment's id unless set.
	Salt     string    `json:"salt,omitempty"`
	Variants []Variant `json:"variants"`
}

// Variant is one arm of an [Experiment].
type Variant struct {
	experiment.Arm
	// Percent changes the base price: 5 raises it and -5 lowers it.
	Percent money.Number `json:"percent,omitzero"`
}
