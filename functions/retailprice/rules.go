package retailprice

import (
	"context"
	"slices"
	"strings"

	"github.com/ratecard/ratecard/functions/internal/core/manage"
	"github.com/ratecard/ratecard/functions/internal/core/promotions"
	"github.com/ratecard/ratecard/infra/httpapi"
	"github.com/ratecard/ratecard/shared/money"
	"github.com/ratecard/ratecard/shared/promo"
	"github.com/ratecard/ratecard/shared/retail"
)

func (h handler) ruleRoutes() []httpapi.Route {
	e := manage.NewEditor(h.Platform, string(retail.Kind), retail.Compile)
	offers := collection(e, "promotion", func(r *retail.Rules) *map[string]retail.Promotion { return &r.Promotions })
	coupons := collection(e, "coupon", func(r *retail.Rules) *map[string]retail.Promotion { return &r.Coupons })
	coupons.Fold = promo.Code
	return slices.Concat(
		collection(e, "warehouse", func(r *retail.Rules) *map[string]retail.Warehouse { return &r.Warehouses }).Routes(),
		collection(e, "experiment", func(r *retail.Rules) *map[string]retail.Experiment { return &r.Experiments }).Routes(),
		collection(e, "customer tier", func(r *retail.Rules) *map[string]retail.TierRule { return &r.CustomerTiers }).Routes(),
		collection(e, "bulk discount", func(r *retail.Rules) *map[string]retail.BulkRule { return &r.BulkDiscounts }).Routes(),
		collection(e, "dynamic rule", func(r *retail.Rules) *map[string]retail.DynamicRule { return &r.DynamicRules }).Routes(),
		offers.Routes(), coupons.Routes(),
		[]httpapi.Route{usageRoute(offers, "getRetailPromotionUsage", retail.PromotionKey), usageRoute(coupons, "getRetailCouponUsage", retail.CouponKey)},
	)
}

// collection describes a map of the section, which is named by the plural of its noun.
func collection[T any](e *manage.Editor[retail.Rules], noun string, of func(*retail.Rules) *map[string]T) manage.Collection[retail.Rules, T] {
	return manage.Collection[retail.Rules, T]{
		Editor: e, Place: manage.Field(of), Noun: noun, Family: "Retail", Stamp: e.Clock,
		Path: "/v1/pricing/" + strings.ReplaceAll(noun, " ", "-") + "s", Name: strings.ReplaceAll(noun, " ", "_") + "s",
	}
}

// Usage is how far a promotion or a coupon has been used, beside its limits.
type Usage struct {
	Uses     int           `json:"uses"`
	UsageCap *int          `json:"usageCap,omitempty"`
	Spent    money.Number  `json:"spent"`
	Budget   *money.Number `json:"budget,omitempty"`
}

func usageRoute(c manage.Collection[retail.Rules, retail.Promotion], id string, keyOf func(string) string) httpapi.Route {
	return manage.View(c, "usage", id, "See how far a "+c.Noun+" has been used", func(ctx context.Context, tenant string, e manage.Entry[retail.Promotion]) (Usage, error) {
		used, err := promotions.Counter{DB: c.DB, Tenant: tenant, Key: keyOf(e.ID)}.Read(ctx, "")
		return Usage{used.Uses, e.Rule.UsageCap, used.Spent.Number(), e.Rule.Budget}, err
	})
}
