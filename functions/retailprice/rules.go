package retailprice

import (
	"context"
	"slices"
	"strings"

	"github.com/ratecard/ratecard/functions/internal/core/kind"
	"github.com/ratecard/ratecard/functions/internal/core/manage"
	"github.com/ratecard/ratecard/functions/internal/core/promotions"
	"github.com/ratecard/ratecard/infra/auth"
	"github.com/ratecard/ratecard/infra/httpapi"
	"github.com/ratecard/ratecard/shared/money"
	"github.com/ratecard/ratecard/shared/promo"
	"github.com/ratecard/ratecard/shared/retail"
)

func (h handler) ruleRoutes() []httpapi.Route {
	e := manage.NewEditor(h.Platform, string(retail.Kind), retail.Rules.Compile, kind.List{h.carts})
	tiers := collection(e, "customer tier", rows[TierRow](func(r *retail.Rules) *map[string]retail.TierRule { return &r.CustomerTiers }))
	dynamic := collection(e, "dynamic rule", rows[DynamicRow](func(r *retail.Rules) *map[string]retail.DynamicRule { return &r.DynamicRules }))
	offers := collection(e, "promotion", rows[OfferRow](func(r *retail.Rules) *map[string]retail.Promotion { return &r.Promotions }))
	coupons := collection(e, "coupon", rows[OfferRow](func(r *retail.Rules) *map[string]retail.Promotion { return &r.Coupons }))
	tiers.ReadScope, dynamic.ReadScope, coupons.Fold = auth.Read, auth.Read, promo.Code
	return slices.Concat(
		collection(e, "warehouse", manage.Field(func(r *retail.Rules) *map[string]retail.Warehouse { return &r.Warehouses })).Routes(),
		collection(e, "experiment", manage.Field(func(r *retail.Rules) *map[string]retail.Experiment { return &r.Experiments })).Routes(),
		tiers.Routes(),
		collection(e, "bulk discount", rows[BulkRow](func(r *retail.Rules) *map[string]retail.BulkRule { return &r.BulkDiscounts })).Routes(),
		dynamic.Routes(), offers.Routes(), coupons.Routes(),
		[]httpapi.Route{usageRoute(offers, "getRetailPromotionUsage", retail.PromotionKey), usageRoute(coupons, "getRetailCouponUsage", retail.CouponKey)},
	)
}

// collection describes a map of the section, which is named by the plural of its noun.
func collection[T any](e *manage.Editor[retail.Rules], noun string, place manage.Place[retail.Rules, T]) manage.Collection[retail.Rules, T] {
	return manage.Collection[retail.Rules, T]{
		Editor: e, Place: place, Noun: noun, Family: "Retail", Stamp: e.Clock,
		Path: "/v1/pricing/" + strings.ReplaceAll(noun, " ", "-") + "s", Name: strings.ReplaceAll(noun, " ", "_") + "s",
	}
}

// Usage is how far a promotion or a coupon has been used, beside its limits.
type Usage struct {
	Uses     int  `json:"uses"`
	UsageCap *int `json:"usageCap,omitempty"`
	// Spent is in the rule's currency or, if it has none, in the one that all its uses were in.
	Spent           money.Number                `json:"spent"`
	SpentByCurrency map[money.Code]money.Number `json:"spentByCurrency,omitempty"`
	Budget          *money.Number               `json:"budget,omitempty"`
}

func usageRoute(c manage.Collection[retail.Rules, OfferRow], id string, keyOf func(string) string) httpapi.Route {
	return manage.View(c, "usage", id, "See how far a "+c.Noun+" has been used", func(ctx context.Context, tenant string, e manage.Entry[OfferRow]) (Usage, error) {
		used, err := promotions.Counter{DB: c.DB, Tenant: tenant, Key: keyOf(e.ID)}.Read(ctx, "")
		spent := map[money.Code]money.Number{}
		for currency, amount := range used.ByCurrency {
			spent[currency] = amount.Number()
		}
		return Usage{used.Uses, e.Rule.UsageCap, used.Spent(e.Rule.Currency).Number(), spent, e.Rule.Budget}, err
	})
}
