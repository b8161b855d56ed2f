// Package pricelock serves quotes once they are made: an order's locked fee, and
// the look-up, redemption, release, replay, explanation and verification of a quote of any kind.
package pricelock

import (
	"github.com/ratecard/ratecard/functions/internal/core/kind"
	"github.com/ratecard/ratecard/functions/internal/core/promotions"
	"github.com/ratecard/ratecard/functions/internal/core/quotes"
	"github.com/ratecard/ratecard/functions/internal/delivery/market"
	"github.com/ratecard/ratecard/functions/internal/delivery/orders"
	"github.com/ratecard/ratecard/functions/internal/kinds"
	"github.com/ratecard/ratecard/infra/auth"
	"github.com/ratecard/ratecard/infra/function"
	"github.com/ratecard/ratecard/infra/httpapi"
	"github.com/ratecard/ratecard/shared/fault"
)

// Function declares price-lock. It reads the market to price a lapsed lock afresh.
var Function = function.Define("price-lock", function.HotPath|function.SignsQuotes|function.CallsFeeds, func(p function.Platform, c market.Config) function.Triggers {
	h := handler{orders.New(p, c), kinds.All(p, kinds.Config{})}
	h.Bind = h.bind
	return function.Triggers{Routes: h.routes()}
})

type handler struct {
	*orders.Service
	kinds kind.List
}

var orderParam = []httpapi.Param{{Name: "order_id", About: "The order.", Required: true, ID: true}}

func (h handler) routes() []httpapi.Route {
	return []httpapi.Route{
		httpapi.Handle(httpapi.Op{
			Pattern: "GET /api/v1/locked-price", ID: "getLockedPrice", Summary: "Look up the fee that an order would be charged",
			Scope: auth.Read, Query: orderParam,
			Errors: append([]fault.Code{orders.OrderNotFound}, h.Fees.About().Refusals...),
		}, h.lookUp),
		httpapi.List(httpapi.Op{
			Pattern: "GET /v1/quotes", ID: "listQuotes", Summary: "List quotes, oldest first", Scope: auth.Write, Bulk: true, Query: quotes.PeriodParams,
		}, h.Page),
		httpapi.Handle(httpapi.Op{
			Pattern: "GET /v1/quotes/by-order", ID: "getOrderQuote", Summary: "Get an order's last quote, without pricing it afresh",
			Scope: auth.Read, Query: orderParam, Errors: []fault.Code{orders.OrderNotFound},
		}, h.byOrder),
		httpapi.Handle(httpapi.Op{
			Pattern: "GET /v1/recent-quotes", ID: "listRecentQuotes", Summary: "List the 20 newest quotes, or fewer if they are large, newest first", Scope: auth.Write, Bulk: true,
		}, h.recent),
		httpapi.Handle(httpapi.Op{
			Pattern: "GET /v1/quotes/{id}", ID: "getQuote", Summary: "Get a quote with its request and inputs",
			Scope: auth.Read, Errors: []fault.Code{quotes.NotFound},
		}, h.get),
		httpapi.Handle(httpapi.Op{
			Pattern: "POST /v1/quotes/{id}/redeem", ID: "redeemQuote", Summary: "Use a quote, once",
			Scope: auth.Redeem, Errors: []fault.Code{quotes.NotFound, quotes.AlreadyRedeemed, quotes.NotOpen, quotes.Expired, promotions.Overobligation},
		}, h.redeem),
		httpapi.Handle(httpapi.Op{
			Pattern: "POST /v1/quotes/{id}/release", ID: "releaseQuote", Summary: "Give a quote up",
			Scope: auth.Redeem, Errors: []fault.Code{quotes.NotFound, quotes.AlreadyRedeemed},
		}, h.release),
		httpapi.Handle(httpapi.Op{
			Pattern: "POST /v1/quotes/{id}/replay", ID: "replayQuote", Summary: "Price a quote again from what was stored",
			Scope: auth.Read, Errors: []fault.Code{quotes.NotFound},
		}, h.replay),
		httpapi.Handle(httpapi.Op{
			Pattern: "POST /v1/quotes/{id}/explain", ID: "explainQuote", Summary: "See how each rule came to apply to a quote, or why it did not",
			Scope: auth.Write, Errors: []fault.Code{quotes.NotFound},
		}, h.explain),
		httpapi.Handle(httpapi.Op{
			Pattern: "POST /v1/quotes/verify", ID: "verifyQuoteToken", Summary: "Verify a quote's token, with no store", Scope: auth.Read,
		}, h.verify),
		httpapi.Handle(httpapi.Op{
			Pattern: "GET /v1/quotes/keys", ID: "getQuoteKeys", Summary: "Get the public keys that verify quotes' tokens", Scope: auth.Read, Bare: true,
		}, h.keys),
	}
}
