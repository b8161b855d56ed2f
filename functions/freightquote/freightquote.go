// Package freightquote prices trips across a city, and describes the cities that it prices.
package freightquote

import (
	"context"

	"github.com/ratecard/ratecard/functions/internal/core/kind"
	"github.com/ratecard/ratecard/functions/internal/freight/freightkind"
	"github.com/ratecard/ratecard/infra/auth"
	"github.com/ratecard/ratecard/infra/feeds/routing"
	"github.com/ratecard/ratecard/infra/function"
	"github.com/ratecard/ratecard/infra/httpapi"
	"github.com/ratecard/ratecard/infra/records"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/freight"
	"github.com/ratecard/ratecard/shared/quote"
)

// Function declares freight-quote.
var Function = function.Define("freight-quote", function.HotPath|function.SignsQuotes|function.CallsFeeds, func(p function.Platform, c routing.Config) function.Triggers {
	router := freightkind.NewRouter(p, c)
	h := handler{freightkind.New(p, router), router}
	return function.Triggers{Routes: h.routes()}
})

type handler struct {
	trips  *freightkind.Service
	router freightkind.Router
}

func (h handler) routes() []httpapi.Route {
	return []httpapi.Route{
		httpapi.Handle(httpapi.Op{
			Pattern: "POST /v1/freight/quotes", ID: "quoteFreight", Summary: "Price a trip for one vehicle", Scope: auth.Read, Idempotent: true,
			Query: kind.Params, Errors: h.trips.About().Refusals,
		}, h.quote),
		httpapi.Handle(httpapi.Op{
			Pattern: "POST /v1/freight/quotes/all", ID: "quoteFreightForAll", Summary: "Price a trip for every vehicle", Scope: auth.Read, Idempotent: true,
			Query: kind.Params, Errors: h.trips.About().Refusals,
		}, h.quoteAll),
		httpapi.List(httpapi.Op{Pattern: "GET /v1/freight/cities", ID: "listFreightCities", Summary: "List the cities, with their vehicles", Scope: auth.Read}, h.cities),
		httpapi.Handle(httpapi.Op{
			Pattern: "GET /v1/freight/cities/{city_code}/zones", ID: "getFreightZones", Summary: "Get a city's zones as GeoJSON",
			Scope: auth.Read, Bare: true, Bulk: true, Errors: []fault.Code{freight.CityNotFound},
		}, h.zones),
	}
}

// Fare is one vehicle's quote for a trip.
type Fare struct {
	Quote quote.Quote `json:"quote"`
	freightkind.Details
}

// quote commits a list of one fare, which is the stored form of this route's answer too.
func (h handler) quote(ctx context.Context, call httpapi.Call[freight.Request]) (Fare, error) {
	ask := kind.AskOf(h.trips, call)
	fares, err := kind.Commit(ctx, ask, func(b *records.Batch) ([]Fare, error) {
		o, err := h.trips.Quote(ctx, b, ask, call.Body)
		return []Fare{{o.Record.Quote, o.Details}}, err
	})
	if err != nil {
		return Fare{}, err
	}
	return fares[0], nil
}
