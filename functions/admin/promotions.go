package admin

import (
	"context"
	"maps"

	"github.com/ratecard/ratecard/functions/internal/core/promotions"
	"github.com/ratecard/ratecard/infra/auth"
	"github.com/ratecard/ratecard/infra/httpapi"
	"github.com/ratecard/ratecard/shared/charge"
	"github.com/ratecard/ratecard/shared/money"
	"github.com/ratecard/ratecard/shared/quote"
)

// PromotionUsage is a promotion of delivery, of freight or of a tariff, with how far it has been used.
type PromotionUsage struct {
	Kind quote.Kind `json:"kind"`
	Code string     `json:"code"`
	// Rule is its place in the price book.
	Rule string `json:"rule"`
	charge.Promotion
	// Uses counts those that are redeemed or held, and Spent sums their discounts by currency.
	Uses  int                          `json:"uses"`
	Spent map[money.Code]money.Decimal `json:"spent"`

	key string
}

func (h handler) promotionsRoute() httpapi.Route {
	return httpapi.List(httpapi.Op{
		Pattern: "GET /v1/promotions", ID: "listPromotionUsage", Summary: "List the promotions of delivery, freight and tariffs, with their use", Scope: auth.Write,
	}, h.promotions)
}

func (h handler) promotions(ctx context.Context, call httpapi.Listing) (page httpapi.Page[PromotionUsage], err error) {
	var all []PromotionUsage
	for _, k := range h.kinds {
		offers, err := k.Offers(ctx, call.Tenant)
		if err != nil {
			return page, err
		}
		for _, o := range offers {
			all = append(all, PromotionUsage{Kind: k.About().Name, Code: o.Code, Rule: o.Rule, Promotion: o.Promotion, Spent: map[money.Code]money.Decimal{}, key: o.Key})
		}
	}
	if page, err = httpapi.PageOf(call, all, func(p PromotionUsage) string { return p.Rule }); err != nil {
		return page, err
	}
	lookup, counts := h.DB.NewLookup(), make([]func() promotions.Count, len(page.Data))
	for i, p := range page.Data {
		counts[i] = promotions.Counter{DB: h.DB, Tenant: call.Tenant, Key: p.key}.In(lookup, "")
	}
	if err := lookup.Run(ctx); err != nil {
		return page, err
	}
	for i, count := range counts {
		p, used := &page.Data[i], count()
		p.Uses = used.Uses
		maps.Copy(p.Spent, used.ByCurrency)
	}
	return page, nil
}
