// Package fxrefresh fetches exchange rates from the providers, shows them, and pins a tenant's own.
package fxrefresh

import (
	"time"

	"github.com/ratecard/ratecard/functions/internal/core/books"
	"github.com/ratecard/ratecard/functions/internal/core/manage"
	"github.com/ratecard/ratecard/functions/internal/fx/fxstore"
	"github.com/ratecard/ratecard/functions/internal/kinds"
	"github.com/ratecard/ratecard/infra/auth"
	"github.com/ratecard/ratecard/infra/function"
	"github.com/ratecard/ratecard/infra/httpapi"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/fx"
)

const name = "fx-refresh"

// Function declares fx-refresh.
var Function = function.Define(name, function.CallsFeeds, func(p function.Platform, c Config) function.Triggers {
	refresher := newRefresher(p, c)
	triggers := function.Job[*Report]{
		Name: name, OperationID: "runFxRefresh", Summary: "Fetch exchange rates now", Every: 6 * time.Hour, Budget: budget, Run: refresher.run,
		Allowance: c.RefreshLimit,
	}.Triggers(p)
	triggers.Routes = append(triggers.Routes, routes(refresher, newReader(p), pinner{fxstore.NewEditor(p, kinds.All(p, kinds.Config{}))})...)
	return triggers
})

func routes(refresher refresher, r reader, p pinner) []httpapi.Route {
	return []httpapi.Route{
		httpapi.List(httpapi.Op{
			Pattern: "GET /v1/fx/rates", ID: "listFxRates", Summary: "List the rates from a currency", Scope: auth.Read,
			Query: []httpapi.Param{{Name: "base", About: "The currency to convert from: USD unless set."}},
		}, r.list),
		httpapi.Handle(httpapi.Op{
			Pattern: "GET /v1/fx/rates/{base}/{quote}", ID: "getFxRate", Summary: "Show the rate that a quote would use now", Scope: auth.Read,
			Query:  []httpapi.Param{{Name: "amount", About: "An amount of the base currency to convert."}},
			Errors: []fault.Code{fx.RateUnavailable, fx.SnapshotStale},
		}, r.get),
		httpapi.List(httpapi.Op{
			Pattern: "GET /v1/fx/rates/{base}/{quote}/history", ID: "listFxHistory", Summary: "List the providers' rates of a pair, newest first",
			Query: []httpapi.Param{{Name: "through", About: "The newest day to list, such as 2030-03-04."}},
			Scope: auth.Read,
		}, r.history),
		httpapi.Handle(httpapi.Op{
			Pattern: "GET /v1/fx/providers", ID: "listFxProviders", Summary: "Show how the last fetch from each provider went", Scope: auth.Write,
		}, refresher.lastReport),
		httpapi.List(httpapi.Op{
			Pattern: "GET /v1/fx/pins", ID: "listFxPins", Summary: "List the tenant's pinned rates", Scope: auth.Write,
		}, p.list),
		httpapi.Handle(httpapi.Op{
			Pattern: "PUT /v1/fx/pins/{base}/{quote}", ID: "pinFxRate", Summary: "Pin a rate", Scope: auth.Write, Warns: true,
			Errors: []fault.Code{fault.InvalidBook, books.Scheduled},
		}, p.pin),
		httpapi.Handle(httpapi.Op{
			Pattern: "DELETE /v1/fx/pins/{base}/{quote}", ID: "unpinFxRate", Summary: "Remove a pair's pins, or one of them", Scope: auth.Write, Query: unpinParams, Warns: true,
			Errors: []fault.Code{fault.InvalidRequest, manage.NotFound, books.Scheduled},
		}, p.unpin),
	}
}
