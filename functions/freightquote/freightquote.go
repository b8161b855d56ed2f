// Package freightquote prices trips across a city, and describes the cities that it prices.
package freightquote

import (
	"github.com/ratecard/ratecard/functions/internal/core/books"
	"github.com/ratecard/ratecard/functions/internal/core/quotes"
	"github.com/ratecard/ratecard/infra/auth"
	"github.com/ratecard/ratecard/infra/feeds/routing"
	"github.com/ratecard/ratecard/infra/function"
	"github.com/ratecard/ratecard/infra/httpapi"
	"github.com/ratecard/ratecard/infra/telemetry"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/freight"
)

// NoRoute is the code for two points that, by a routing service's word, no road joins.
var NoRoute = fault.Code{Kind: fault.Unprocessable, Name: "NO_ROUTE"}

// Config holds the function's settings.
type Config struct{ routing.Config }

// Function declares freight-quote.
var Function = function.Define("freight-quote", function.HotPath|function.SignsQuotes|function.CallsFeeds, func(p function.Platform, c Config) function.Triggers {
	h := handler{
		Service:  quotes.New(p),
		rules:    books.NewSection(p.DB, string(freight.Kind), freight.Compile),
		finder:   routing.NewFinder(c.Config, p.Hot),
		quoted:   quotes.NewCounter(p),
		degraded: p.Counter("ratecard.signals.degraded", "Signals that fell back because their source failed."),
	}
	return function.Triggers{Routes: h.routes()}
})

type handler struct {
	quotes.Service
	rules            *books.Section[freight.Pricer]
	finder           *routing.Finder
	quoted, degraded telemetry.Counter
}

func (h handler) routes() []httpapi.Route {
	return []httpapi.Route{
		httpapi.Handle(httpapi.Op{
			Pattern: "POST /v1/freight/quotes", ID: "quoteFreight", Summary: "Price a trip for one vehicle", Scope: auth.Read, Idempotent: true,
			Errors: []fault.Code{freight.CityNotFound, freight.UnknownVehicle, freight.OutOfServiceArea, NoRoute},
		}, h.quote),
		httpapi.Handle(httpapi.Op{
			Pattern: "POST /v1/freight/quotes/all", ID: "quoteFreightForAll", Summary: "Price a trip for every vehicle", Scope: auth.Read, Idempotent: true,
			Errors: []fault.Code{freight.CityNotFound, freight.OutOfServiceArea, NoRoute},
		}, h.quoteAll),
		httpapi.Handle(httpapi.Op{
			Pattern: "GET /v1/freight/cities", ID: "listFreightCities", Summary: "List the cities, with their vehicles",
			Scope: auth.Read, Bare: true, Query: httpapi.PageParams,
		}, h.cities),
		httpapi.Handle(httpapi.Op{
			Pattern: "GET /v1/freight/cities/{city_code}/zones", ID: "getFreightZones", Summary: "Get a city's zones as GeoJSON",
			Scope: auth.Read, Bare: true, Bulk: true, Errors: []fault.Code{freight.CityNotFound},
		}, h.zones),
	}
}
