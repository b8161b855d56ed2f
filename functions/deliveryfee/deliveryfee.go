// Package deliveryfee prices a delivery and locks its fee.
package deliveryfee

import (
	"context"

	"github.com/ratecard/ratecard/functions/internal/core/kind"
	"github.com/ratecard/ratecard/functions/internal/core/quotes"
	"github.com/ratecard/ratecard/functions/internal/delivery/market"
	"github.com/ratecard/ratecard/functions/internal/delivery/orders"
	"github.com/ratecard/ratecard/infra/auth"
	"github.com/ratecard/ratecard/infra/function"
	"github.com/ratecard/ratecard/infra/httpapi"
	"github.com/ratecard/ratecard/shared/delivery"
	"github.com/ratecard/ratecard/shared/fault"
)

// Function declares delivery-fee.
var Function = function.Define("delivery-fee", function.HotPath|function.SignsQuotes|function.CallsFeeds, func(p function.Platform, c market.Config) function.Triggers {
	service := orders.New(p, c)
	return function.Triggers{Routes: []httpapi.Route{
		httpapi.Handle(httpapi.Op{
			Pattern: "POST /api/v1/delivery-fee", ID: "quoteDelivery", Summary: "Price a delivery and lock its fee",
			Scope: auth.Read, Idempotent: true, Query: kind.Params, Errors: append([]fault.Code{quotes.AlreadyRedeemed}, service.Fees.About().Refusals...),
		}, func(ctx context.Context, call httpapi.Call[delivery.Request]) (orders.Fee, error) {
			return service.Quote(ctx, kind.AskOf(service.Fees, call), call.Body)
		}),
	}}
})
