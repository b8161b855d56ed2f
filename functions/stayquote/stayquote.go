// Package stayquote prices hotel stays, and serves what goes with them: rate
// plans and their rules, taxes, fees, promotions, suggestions and offline desks.
package stayquote

import (
	"slices"

	"github.com/ratecard/ratecard/functions/internal/core/quotes"
	"github.com/ratecard/ratecard/functions/internal/fx/fxstore"
	"github.com/ratecard/ratecard/functions/internal/stay/staybook"
	"github.com/ratecard/ratecard/infra/auth"
	"github.com/ratecard/ratecard/infra/function"
	"github.com/ratecard/ratecard/infra/httpapi"
	"github.com/ratecard/ratecard/infra/telemetry"
	"github.com/ratecard/ratecard/shared/fault"
)

// Function declares stay-quote.
var Function = function.Define("stay-quote", function.HotPath|function.SignsQuotes, func(p function.Platform, _ struct{}) function.Triggers {
	h := handler{quotes.New(p), staybook.NewLibrary(p.DB), fxstore.New(p), quotes.NewCounter(p)}
	return function.Triggers{Routes: slices.Concat(
		[]httpapi.Route{h.quoteRoute(), h.calendarRoute()}, h.planRoutes(), h.ruleRoutes(), h.promotionRoutes(), h.suggestionRoutes(),
		[]httpapi.Route{h.syncRoute(), h.pushRoute()},
	)}
})

type handler struct {
	quotes.Service
	library *staybook.Library
	rates   *fxstore.Source
	quoted  telemetry.Counter
}

type bodiless = httpapi.Call[httpapi.None]

// checkTenant refuses a body that names another tenant than the token's.
func checkTenant(caller auth.Principal, named string, at ...string) error {
	if named != "" && named != caller.Tenant {
		return auth.CrossTenant.AtPath(fault.Path(at).Key("tenantId"), "names a tenant other than the token's")
	}
	return nil
}
