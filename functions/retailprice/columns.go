package retailprice

import (
	"cmp"
	"net/http"
	"strings"

	"github.com/ratecard/ratecard/functions/internal/core/manage"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/money"
	"github.com/ratecard/ratecard/shared/retail"
)

// A rule may be sent as a shop's database has it: a row with a status, one tier's name, and a
// type and a value of discount. Such columns become the book's own fields, and are not answered.

// row is a pointer to a Body, which is a Rule with more columns.
type row[Body, Rule any] interface {
	*Body
	rule() *Rule
	// settle moves the columns into the rule. An amount that names no currency is in the usual one.
	settle(usual money.Code, check fault.Check)
}

// rows returns the place that is one map of the section, whose rules are sent as Bodies.
func rows[Body, Rule any, Row row[Body, Rule]](of func(*retail.Rules) *map[string]Rule) manage.Place[retail.Rules, Body] {
	return manage.Place[retail.Rules, Body]{
		All: func(rules *retail.Rules, _ *http.Request) (map[string]Body, error) {
			all := make(map[string]Body, len(*of(rules)))
			for id, rule := range *of(rules) {
				var body Body
				*Row(&body).rule() = rule
				all[id] = body
			}
			return all, nil
		},
		Set: func(rules *retail.Rules, _ *http.Request, id string, body *Body) error {
			var rule *Rule
			check := fault.NewCheck()
			if body != nil {
				Row(body).settle(usualCurrency(*rules), check)
				rule = Row(body).rule()
			}
			manage.Set(of(rules), id, rule)
			return check.Err(fault.InvalidRequest)
		},
	}
}

// usualCurrency returns that of the default warehouse, or else the one that all warehouses sell in, if there is one.
func usualCurrency(rules retail.Rules) (usual money.Code) {
	if w, named := rules.Warehouses[rules.DefaultWarehouse]; named {
		return w.Currency
	}
	for _, w := range rules.Warehouses {
		if usual != "" && usual != w.Currency {
			return ""
		}
		usual = w.Currency
	}
	return usual
}

// StatusColumn stands in for disabled.
type StatusColumn struct {
	// Status is active or inactive, in place of disabled.
	Status string `json:"status,omitempty"`
}

func (c *StatusColumn) moveTo(rule *retail.Common, check fault.Check) {
	switch status := strings.ToLower(c.Status); {
	case status == "active" && rule.Disabled:
		check.At("status").Failf("contradicts disabled")
	case status == "inactive":
		rule.Disabled = true
	case status != "active" && status != "":
		check.At("status").Failf("must be active or inactive, not %.40q", c.Status)
	}
	*c = StatusColumn{}
}

// DiscountColumns stand in for a percentage or an amount.
type DiscountColumns struct {
	// DiscountType is percentage or fixed_amount, and says what the discount's value is.
	DiscountType  string        `json:"discount_type,omitempty"`
	DiscountValue *money.Number `json:"discount_value,omitempty"`
}

// moveTo reports whether the discount is an amount.
func (c *DiscountColumns) moveTo(percent, amount **money.Number, check fault.Check) (isAmount bool) {
	field := map[string]**money.Number{"percentage": percent, "fixed_amount": amount}[strings.ToLower(c.DiscountType)]
	switch {
	case *c == DiscountColumns{}:
	case field == nil:
		check.At("discountType").Failf("must be percentage or fixed_amount, not %.40q", c.DiscountType)
	case c.DiscountValue == nil:
		check.At("discountValue").Failf("is required with discountType")
	case *field != nil:
		check.At("discountValue").Failf("repeats a discount that the rule has")
	default:
		*field, isAmount = c.DiscountValue, field == amount
	}
	*c = DiscountColumns{}
	return isAmount
}

// TierRow is a discount for some customers.
type TierRow struct {
	retail.TierRule
	StatusColumn
	DiscountColumns
	// TierName is short for a list of one in tiers, as the ids that follow are for theirs.
	TierName    string `json:"tier_name,omitempty"`
	ProductID   string `json:"product_id,omitempty"`
	CategoryID  string `json:"category_id,omitempty"`
	BrandID     string `json:"brand_id,omitempty"`
	WarehouseID string `json:"warehouse_id,omitempty"`
}

func (r *TierRow) rule() *retail.TierRule { return &r.TierRule }

func (r *TierRow) settle(usual money.Code, check fault.Check) {
	only := func(column *string, list *[]string, name string) {
		if *column != "" && len(*list) > 0 {
			check.At(name).Failf("does not go with a list of the same")
		} else if *column != "" {
			*list, *column = []string{*column}, ""
		}
	}
	only(&r.TierName, &r.Tiers, "tierName")
	only(&r.ProductID, &r.Products, "productId")
	only(&r.CategoryID, &r.Categories, "categoryId")
	only(&r.BrandID, &r.Brands, "brandId")
	only(&r.WarehouseID, &r.Warehouses, "warehouseId")
	r.StatusColumn.moveTo(&r.Common, check)
	if isAmount := r.DiscountColumns.moveTo(&r.Percent, &r.OffEach, check); isAmount && len(r.Warehouses) == 0 {
		r.Currency = cmp.Or(r.Currency, usual)
	}
}

// OfferRow is a promotion or a coupon.
type OfferRow struct {
	retail.Promotion
	StatusColumn
	DiscountColumns
}

// Validate leaves terms whose discount is still in its columns to be checked with the book.
func (r OfferRow) Validate(check fault.Check) {
	if r.DiscountColumns == (DiscountColumns{}) {
		r.Promotion.Validate(check)
	}
}

func (r *OfferRow) rule() *retail.Promotion { return &r.Promotion }

func (r *OfferRow) settle(usual money.Code, check fault.Check) {
	r.StatusColumn.moveTo(&r.Common, check)
	if isAmount := r.DiscountColumns.moveTo(&r.Percent, &r.Amount, check); isAmount && len(r.Warehouses) == 0 {
		r.Currency = cmp.Or(r.Currency, usual)
	}
}

// BulkRow is a discount for buying many of one product.
type BulkRow struct {
	retail.BulkRule
	StatusColumn
}

func (r *BulkRow) rule() *retail.BulkRule { return &r.BulkRule }

func (r *BulkRow) settle(_ money.Code, check fault.Check) { r.moveTo(&r.Common, check) }

// DynamicRow moves a price with stock, demand or the time.
type DynamicRow struct {
	retail.DynamicRule
	StatusColumn
}

func (r *DynamicRow) rule() *retail.DynamicRule { return &r.DynamicRule }

func (r *DynamicRow) settle(_ money.Code, check fault.Check) { r.moveTo(&r.Common, check) }
