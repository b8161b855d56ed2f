package stayquote

import (
	"context"

	"github.com/ratecard/ratecard/functions/internal/core/kind"
	"github.com/ratecard/ratecard/infra/auth"
	"github.com/ratecard/ratecard/infra/httpapi"
	"github.com/ratecard/ratecard/infra/records"
	"github.com/ratecard/ratecard/shared/quote"
	"github.com/ratecard/ratecard/shared/stay"
)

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
