package retail

import (
	"slices"

	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/formula"
	"github.com/ratecard/ratecard/shared/fx"
	"github.com/ratecard/ratecard/shared/money"
	"github.com/ratecard/ratecard/shared/promo"
)

// The limits of a cart.
const (
	MaxLines    = 1000
	MaxQuantity = 1_000_000

	maxProductUnits = MaxLines * MaxQuantity
)

// Request is a cart.
type Request struct {
	Items      []Item `json:"items"`
	CustomerID string `json:"customerId,omitempty"`
	// CustomerTier replaces the one that is stored for the customer.
	CustomerTier string `json:"customerTier,omitempty"`
	CouponCode   string `json:"couponCode,omitempty"`
	// CouponCodes are tried in order, after CouponCode.
	CouponCodes []string `json:"couponCodes,omitempty"`
	Context     Context  `json:"context,omitzero"`
	// Facts are those that the book declares.
	Facts formula.Facts `json:"facts,omitzero"`
}

// Item is one line of a cart.
type Item struct {
	ProductID   string `json:"productId"`
	SKU         string `json:"sku,omitempty"`
	Quantity    int    `json:"quantity"`
	WarehouseID string `json:"warehouseId"`
	// Facts are those that the book declares under item_facts.
	Facts formula.Facts `json:"facts,omitzero"`
}

// Context says where and how a cart is being bought.
type Context struct {
	Channel string `json:"channel,omitempty"`
	// Region is the warehouse's unless set.
	Region string `json:"region,omitempty"`
	// Currency is the warehouses' unless set.
	Currency money.Code `json:"currency,omitempty"`
}

// Validate checks the cart without a price book.
func (r Request) Validate(check fault.Check) {
	if len(r.Items) < 1 || len(r.Items) > MaxLines {
		check.At("items").Failf("must have from 1 to %d lines, not %d", MaxLines, len(r.Items))
	}
	for i, item := range r.Items {
		item.Validate(check.At("items").Index(i))
	}
	check.At("customerId").OptionalID(r.CustomerID)
	check.At("customerTier").OptionalID(r.CustomerTier)
	check.At("context", "channel").OptionalID(r.Context.Channel)
	check.At("context", "region").OptionalID(r.Context.Region)
	if len(r.CouponCodes) > promo.MaxApplied {
		check.At("couponCodes").Failf("may have at most %d entries", promo.MaxApplied)
		return
	}
	if slices.ContainsFunc(r.Coupons(), func(code string) bool { return len(code) > fault.MaxID }) {
		check.At("couponCode").Failf("must be at most %d bytes long", fault.MaxID)
	}
}

// Validate checks the line.
func (i Item) Validate(check fault.Check) {
	check.At("productId").ID(i.ProductID)
	check.At("sku").OptionalID(i.SKU)
	check.At("quantity").Count(i.Quantity, 1, MaxQuantity)
	check.At("warehouseId").ID(i.WarehouseID)
}

// Coupons returns the cart's codes in the form in which they are compared, each once.
func (r Request) Coupons() (codes []string) {
	for _, typed := range append([]string{r.CouponCode}, r.CouponCodes...) {
		if code := promo.Code(typed); code != "" && !slices.Contains(codes, code) {
			codes = append(codes, code)
		}
	}
	return codes
}

// Inputs are the facts that were looked up for a cart.
type Inputs struct {
	// Items has the facts of each line, in the request's order.
	Items    []Facts  `json:"items"`
	Customer Customer `json:"customer,omitzero"`
	// Usage has that of the promotions and coupons with limits, by their keys.
	Usage map[string]promo.Usage `json:"usage,omitempty"`
	// FX has a snapshot for each of [Pricer.Conversions].
	FX []fx.Snapshot `json:"fx,omitempty"`
}

// Facts are what is known of one line's product. One that is absent is not known.
type Facts struct {
	// BasePrice is in the currency of the line's warehouse.
	BasePrice *money.Decimal `json:"base_price,omitempty"`
	PriceID   string         `json:"price_id,omitempty"`
	// SKU is that of a line that names none.
	SKU            string         `json:"sku,omitempty"`
	Category       string         `json:"category,omitempty"`
	Brand          string         `json:"brand,omitempty"`
	TaxClass       string         `json:"tax_class,omitempty"`
	StockLevel     *money.Decimal `json:"stock_level,omitempty"`
	ViewCount24h   *money.Decimal `json:"view_count_24h,omitempty"`
	ConversionRate *money.Decimal `json:"conversion_rate,omitempty"`
}

// Customer is what is known of who is buying.
type Customer struct {
	Tier     string   `json:"tier,omitempty"`
	Segments []string `json:"segments,omitempty"`
}

// Validate checks the base prices and the rates.
func (in Inputs) Validate(check fault.Check) {
	for i, snapshot := range in.FX {
		snapshot.Validate(check.At("fx").Index(i))
	}
	for i, facts := range in.Items {
		if facts.BasePrice != nil {
			check.At("items").Index(i).At("base_price").Amount(*facts.BasePrice)
		}
	}
}

// PromotionKey returns the key under which a promotion's uses are counted.
func PromotionKey(id string) string { return "retail.promotion:" + id }

// CouponKey returns the key under which a coupon's uses are counted.
func CouponKey(code string) string { return "retail.coupon:" + promo.Code(code) }
