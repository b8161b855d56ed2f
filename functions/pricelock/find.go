package pricelock

import (
	"context"

	"github.com/ratecard/ratecard/functions/internal/core/quotes"
	"github.com/ratecard/ratecard/functions/internal/delivery/orders"
	"github.com/ratecard/ratecard/infra/auth"
	"github.com/ratecard/ratecard/infra/httpapi"
	"github.com/ratecard/ratecard/shared/fault"
)

// findRoutes find quotes for someone who does not know their ids.
func (h handler) findRoutes() []httpapi.Route {
	return []httpapi.Route{
		httpapi.Handle(httpapi.Op{
			Pattern: "GET /v1/quotes/by-order", ID: "getOrderQuote", Summary: "Get an order's last quote, without pricing it afresh",
			Scope: auth.Read, Query: orderParam, Errors: []fault.Code{orders.OrderNotFound},
		}, h.byOrder),
		httpapi.Handle(httpapi.Op{
			Pattern: "GET /v1/recent-quotes", ID: "listRecentQuotes", Summary: "List the 20 newest quotes, or fewer if they are large, newest first", Scope: auth.Write, Bulk: true,
		}, h.recent),
	}
}

func (h handler) byOrder(ctx context.Context, call httpapi.Bodiless) (quotes.Record, error) {
	r, err := h.Last(ctx, call.Tenant, call.Query("order_id"))
	r.Quote = r.Quote.At(h.Clock.Now())
	return r, err
}

func (h handler) recent(ctx context.Context, call httpapi.Bodiless) ([]quotes.Record, error) {
	return h.Recent(ctx, call.Tenant)
}
