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
			Scope: auth.Read, Query: []httpapi.Param{{Name: "order_id", About: "The order.", Required: true}}, Errors: []fault.Code{orders.OrderNotFound},
		}, h.byOrder),
		httpapi.Handle(httpapi.Op{
			Pattern: "GET /v1/recent-quotes", ID: "listRecentQuotes", Summary: "List the 20 newest quotes, or fewer if they are large, newest first", Scope: auth.Write, Bulk: true,
		}, h.recent),
	}
}

func (h handler) byOrder(ctx context.Context, call bodiless) (quotes.Record, error) {
	check, orderID := fault.NewCheck(), call.Query("order_id")
	check.At("order_id").ID(orderID)
	if err := check.Err(fault.InvalidRequest); err != nil {
		return quotes.Record{}, err
	}
	r, err := h.Last(ctx, call.Tenant, orderID)
	r.Quote = r.Quote.At(h.Clock.Now())
	return r, err
}

func (h handler) recent(ctx context.Context, call bodiless) ([]quotes.Record, error) {
	list, err := h.Recent(ctx, call.Tenant)
	for i := range list {
		list[i].Quote = list[i].Quote.At(h.Clock.Now())
	}
	return list, err
}
