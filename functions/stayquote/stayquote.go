// Package stayquote prices hotel stays, and serves what goes with them: rate
// plans and their rules, taxes, fees, promotions, suggestions and offline desks.
package stayquote

import (
	"slices"

	"github.com/ratecard/ratecard/functions/internal/core/manage"
	"github.com/ratecard/ratecard/functions/internal/core/quotes"
	"github.com/ratecard/ratecard/functions/internal/fx/fxstore"
	"github.com/ratecard/ratecard/functions/internal/stay/staybook"
	"github.com/ratecard/ratecard/functions/internal/stay/staykind"
	"github.com/ratecard/ratecard/infra/function"
	"github.com/ratecard/ratecard/infra/httpapi"
	"github.com/ratecard/ratecard/shared/stay"
)

// Function declares stay-quote.
var Function = function.Define("stay-quote", function.HotPath|function.SignsQuotes, func(p function.Platform, _ struct{}) function.Triggers {
	library, editor := staybook.NewLibrary(p.DB), staybook.NewEditor(p)
	editor.Read = library.Read
	h := handler{quotes.New(p), staykind.New(p, library), library, editor, fxstore.New(p)}
	return function.Triggers{Routes: slices.Concat(
		[]httpapi.Route{h.quoteRoute(), h.calendarRoute()}, h.planRoutes(), h.ruleRoutes(), h.promotionRoutes(), h.suggestionRoutes(),
		[]httpapi.Route{h.syncRoute(), h.pushRoute()},
	)}
})

type handler struct {
	quotes.Service
	stays   *staykind.Service
	library *staybook.Library
	editor  *manage.Editor[stay.Rules]
	rates   *fxstore.Source
}

type bodiless = httpapi.Call[httpapi.None]
