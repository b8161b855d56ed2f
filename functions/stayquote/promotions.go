package stayquote

import (
	"context"

	"github.com/ratecard/ratecard/functions/internal/core/manage"
	"github.com/ratecard/ratecard/functions/internal/core/promotions"
	"github.com/ratecard/ratecard/infra/httpapi"
	"github.com/ratecard/ratecard/shared/money"
	"github.com/ratecard/ratecard/shared/stay"
)

func (h handler) promotionRoutes() []httpapi.Route {
	c := ofSection(h, "promotions", "promotion", "prm_", func(r *stay.Rules) *map[string]stay.Promotion { return &r.Promotions })
	return append(c.Routes(),
		c.Action("activate", "Activate a promotion", func(p *stay.Promotion) { p.Disabled = false }),
		c.Action("deactivate", "Deactivate a promotion", func(p *stay.Promotion) { p.Disabled = true }),
		c.Action("expire", "End a promotion", func(p *stay.Promotion) { p.Period = p.Until(h.Now()) }),
		manage.View(c, "usage", "getUsageOfStayPromotion", "Count the uses of a promotion", h.usage),
	)
}

// Usage is how far a promotion has been used, by quotes that are open or redeemed.
type Usage struct {
	Uses     int           `json:"uses"`
	UsageCap *int          `json:"usageCap,omitempty"`
	Spent    money.Decimal `json:"spent"`
}

func (h handler) usage(ctx context.Context, tenant string, e manage.Entry[stay.Promotion]) (Usage, error) {
	used, err := promotions.Counter{DB: h.DB, Tenant: tenant, Key: stay.PromotionKey(e.ID)}.Read(ctx, "")
	return Usage{used.Uses, e.Rule.UsageCap, used.Spent}, err
}
