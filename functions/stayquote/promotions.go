package stayquote

import (
	"context"
	"time"

	"github.com/ratecard/ratecard/functions/internal/core/manage"
	"github.com/ratecard/ratecard/functions/internal/core/promotions"
	"github.com/ratecard/ratecard/infra/httpapi"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/money"
	"github.com/ratecard/ratecard/shared/stay"
)

type promotionEntry = manage.Entry[stay.Promotion]

func (h handler) promotionRoutes() []httpapi.Route {
	r := resource[stay.Promotion]{"/v1/stays/promotions", "Promotion", collection[stay.Promotion]{Name: "promotions", Noun: "promotion", Prefix: "prm_",
		Of: func(r *stay.Rules) *map[string]stay.Promotion { return &r.Promotions }}, nil}
	change := func(verb, summary string, apply func(*stay.Promotion)) httpapi.Route {
		op := r.op("POST", "/{id}/"+verb, verb, summary+" a", manage.NotFound, fault.InvalidRequest)
		return serve(h, r, op, func(c collection[stay.Promotion], ctx context.Context, call bodiless) (promotionEntry, error) {
			return c.Change(ctx, call, summary, apply)
		})
	}
	return append(r.routes(h),
		change("activate", "Activate", func(p *stay.Promotion) { p.Disabled = false }),
		change("deactivate", "Deactivate", func(p *stay.Promotion) { p.Disabled = true }),
		change("expire", "End", func(p *stay.Promotion) { p.Period = p.Until(h.Clock.Now().Truncate(time.Second)) }),
		serve(h, r, r.op("GET", "/{id}/usage", "getUsageOf", "Count the uses of a", manage.NotFound), h.usage),
	)
}

// Usage is how far a promotion has been used, by quotes that are open or redeemed.
type Usage struct {
	Uses     int           `json:"uses"`
	UsageCap *int          `json:"usageCap,omitempty"`
	Spent    money.Decimal `json:"spent"`
}

func (h handler) usage(c collection[stay.Promotion], ctx context.Context, call bodiless) (Usage, error) { //nolint:revive // in the shape of a collection's methods
	entry, err := c.Get(ctx, call)
	if err != nil {
		return Usage{}, err
	}
	used, err := promotions.Counter{DB: h.DB, Tenant: call.Tenant, Key: stay.PromotionKey(entry.ID)}.Read(ctx)
	return Usage{used.Uses, entry.Rule.UsageCap, used.Spent}, err
}
