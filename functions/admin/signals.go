package admin

import (
	"context"

	"github.com/ratecard/ratecard/functions/internal/delivery/market"
)

func (h handler) signals(ctx context.Context, call bodiless) (market.AreaMarket, error) {
	id, now := call.Path("area_id"), h.Clock.Now()
	area, err := h.area(ctx, call)
	if err != nil {
		return market.AreaMarket{}, err
	}
	inputs, _ := h.market.Read(ctx, market.Query{Tenant: call.Tenant, AreaID: id, Area: area, Now: now, Peek: true})
	fit, err := market.LatestFit(ctx, h.DB, call.Tenant, id)
	return market.NewAreaMarket(id, area, inputs, fit, now), err
}
