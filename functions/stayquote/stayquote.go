// Package stayquote prices hotel stays, and serves what goes with them: rate
// plans and their rules, taxes, fees, promotions, suggestions and offline desks.
package stayquote

import (
	"context"
	"slices"

	"github.com/ratecard/ratecard/functions/internal/core/kind"
	"github.com/ratecard/ratecard/infra/auth"
	"github.com/ratecard/ratecard/infra/records"
	"github.com/ratecard/ratecard/shared/quote"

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
	library := staybook.NewLibrary(p.DB)
	stays := staykind.New(p, library)
	editor := staybook.NewEditor(p, stays)
	editor.Read = library.Read
	h := handler{quotes.New(p), stays, library, editor, fxstore.New(p)}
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

// Answer is a stay's quote, and how its price came about.
type Answer struct {
	Quote quote.Quote `json:"quote"`
	stay.Derivation
}

func (h handler) quoteRoute() httpapi.Route {
	return httpapi.Handle(httpapi.Op{
		Pattern: "POST /v1/stays/quotes", ID: "quoteStay", Summary: "Price a hotel stay and hold the price", Scope: auth.Read, Idempotent: true,
		Query: kind.Params, Errors: h.stays.About().Refusals,
	}, h.quote)
}

func (h handler) quote(ctx context.Context, call httpapi.Call[stay.Request]) (Answer, error) {
	ask := kind.AskOf(h.stays, call)
	return kind.Commit(ctx, ask, func(b *records.Batch) (Answer, error) {
		o, err := h.stays.Quote(ctx, b, ask, call.Body)
		return Answer{o.Record.Quote, o.Details}, err
	})
}
