// Package admin serves what operators use: the price book, the market's signals,
// the console and the description of the API.
package admin

import (
	"context"
	"encoding/json"
	"errors"
	"net/http"
	"slices"
	"time"

	"github.com/ratecard/ratecard/functions/internal/console"
	"github.com/ratecard/ratecard/functions/internal/core/books"
	"github.com/ratecard/ratecard/functions/internal/core/kind"
	"github.com/ratecard/ratecard/functions/internal/delivery/market"
	"github.com/ratecard/ratecard/functions/internal/kinds"
	"github.com/ratecard/ratecard/functions/internal/openapi"
	"github.com/ratecard/ratecard/infra/auth"
	"github.com/ratecard/ratecard/infra/function"
	"github.com/ratecard/ratecard/infra/httpapi"
	"github.com/ratecard/ratecard/shared/delivery"
	"github.com/ratecard/ratecard/shared/fault"
)

// Config holds the function's settings.
type Config struct {
	kinds.Config
	console.Settings
	// BacktestBudget is how long one request of a backtest reads quotes.
	BacktestBudget time.Duration `envconfig:"RATECARD_BACKTEST_BUDGET" default:"5s"`
}

// Validate checks the settings of the kinds and of the console.
func (c Config) Validate() error { return errors.Join(c.Config.Validate(), c.Settings.Validate()) }

// Function declares admin.
var Function = function.Define("admin", function.CallsFeeds, func(p function.Platform, c Config) function.Triggers {
	h := handler{p, kinds.All(p, c.Config), market.NewReader(p, c.MarketConfig), books.NewSection(p.DB, string(delivery.Kind), delivery.Rules.Compile), c.BacktestBudget}
	return function.Triggers{Routes: slices.Concat(
		h.routes(), h.fileRoutes(), h.partRoutes(), h.scheduleRoutes(), h.draftRoutes(), h.areaRoutes(), h.experimentRoutes(), console.Routes(c.Settings),
	)}
})

type handler struct {
	function.Platform
	kinds    kind.List
	market   *market.Reader
	delivery *books.Section[delivery.Pricer]

	backtestBudget time.Duration
}

func (h handler) routes() []httpapi.Route {
	return []httpapi.Route{
		httpapi.Handle(httpapi.Op{
			Pattern: "GET /openapi.json", ID: "getOpenAPI", Summary: "Get this description", Bare: true, Bulk: true,
		}, func(context.Context, httpapi.Bodiless) (json.RawMessage, error) { return openapi.Document, nil }),
		httpapi.Handle(httpapi.Op{Pattern: "GET /v1/me", ID: "getCaller", Summary: "See who the token is for, and what it allows", Scope: auth.Read}, h.caller),
		h.factsRoute(),
		h.promotionsRoute(),
		httpapi.Handle(httpapi.Op{
			Pattern: "GET /admin/signals/{area_id}", ID: "getSignals", Summary: "See an area's market as a quote would now",
			Scope: auth.Write, Errors: []fault.Code{delivery.AreaNotFound},
		}, h.signals),
		httpapi.List(httpapi.Op{
			Pattern: "GET /v1/book/versions", ID: "listBookVersions", Summary: "List the price book's versions, newest first", Scope: auth.Write,
		}, h.history),
		httpapi.Handle(httpapi.Op{
			Pattern: "GET /v1/book/versions/{version}", ID: "getBook", Summary: `Get a version of the price book, or the "latest"`,
			Scope: auth.Write, Bulk: true, Errors: []fault.Code{books.NotFound},
		}, h.edition),
		httpapi.Handle(httpapi.Op{
			Pattern: "POST /v1/book/versions", ID: "publishBook", Summary: "Publish a new version of the price book",
			Scope: auth.Write, Status: http.StatusCreated, Bulk: true, Idempotent: true, Errors: append([]fault.Code{books.Conflict, books.Scheduled}, refusals...),
		}, h.publish),
		httpapi.Handle(httpapi.Op{
			Pattern: "POST /v1/book/rollback", ID: "rollBackBook", Summary: "Publish an earlier version's content as a new version",
			Scope: auth.Write, Status: http.StatusCreated, Idempotent: true, Errors: append([]fault.Code{books.Conflict, books.Scheduled}, refusals...),
		}, h.rollback),
	}
}

// Caller is who a token was given to.
type Caller struct {
	Tenant  string `json:"tenant"`
	Subject string `json:"subject"`
	// Scopes are all that the token allows, with those that pricing:write includes.
	Scopes []auth.Scope `json:"scopes"`
	// Now is the server's time.
	Now time.Time `json:"now"`
}

func (h handler) caller(_ context.Context, call httpapi.Bodiless) (Caller, error) {
	allowed := slices.DeleteFunc(slices.Clone(auth.Scopes), func(s auth.Scope) bool { return !call.Can(s) })
	allowed = append(allowed, call.LimitedTo(auth.Events)...)
	return Caller{Tenant: call.Tenant, Subject: call.Subject, Scopes: allowed, Now: h.Now()}, nil
}
