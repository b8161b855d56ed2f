// Package tariffquote prices requests under a book's tariffs, and lists those.
package tariffquote

import (
	"context"

	"github.com/ratecard/ratecard/functions/internal/core/books"
	"github.com/ratecard/ratecard/functions/internal/core/kind"
	"github.com/ratecard/ratecard/functions/internal/tariff/tariffkind"
	"github.com/ratecard/ratecard/infra/auth"
	"github.com/ratecard/ratecard/infra/function"
	"github.com/ratecard/ratecard/infra/httpapi"
	"github.com/ratecard/ratecard/infra/records"
	"github.com/ratecard/ratecard/shared/calendar"
	"github.com/ratecard/ratecard/shared/formula"
	"github.com/ratecard/ratecard/shared/money"
	"github.com/ratecard/ratecard/shared/quote"
	"github.com/ratecard/ratecard/shared/tariff"
)

// Function declares tariff-quote.
var Function = function.Define("tariff-quote", function.HotPath|function.SignsQuotes, func(p function.Platform, _ struct{}) function.Triggers {
	h := handler{tariffkind.New(p)}
	return function.Triggers{Routes: []httpapi.Route{
		httpapi.Handle(httpapi.Op{
			Pattern: "POST /v1/tariffs/{id}/quotes", ID: "quoteTariff", Summary: "Price a request under a tariff, and hold the price",
			Scope: auth.Read, Idempotent: true, Query: kind.Params, Errors: h.tariffs.About().Refusals,
		}, h.quote),
		httpapi.List(httpapi.Op{Pattern: "GET /v1/tariffs", ID: "listTariffs", Summary: "List the tariffs, with their facts", Scope: auth.Read}, h.list),
	}}
})

type handler struct{ tariffs *tariffkind.Service }

// Answer is a tariff's quote.
type Answer struct {
	Quote quote.Quote `json:"quote"`
}

func (h handler) quote(ctx context.Context, call httpapi.Call[tariff.Order]) (Answer, error) {
	ask := kind.AskOf(h.tariffs, call)
	return kind.Commit(ctx, ask, func(b *records.Batch) (Answer, error) {
		o, err := h.tariffs.Quote(ctx, b, ask, tariff.Request{Tariff: call.Path("id"), Order: call.Body})
		return Answer{o.Record.Quote}, err
	})
}

// Tariff is what a caller needs to know of one.
type Tariff struct {
	ID       string            `json:"id"`
	Name     string            `json:"name,omitempty"`
	Currency money.Code        `json:"currency"`
	TimeZone calendar.Zone     `json:"time_zone"`
	LockTime calendar.Duration `json:"lock_time"`
	// Facts are what a request can give, by name.
	Facts map[string]formula.Fact `json:"facts"`
}

func (h handler) list(ctx context.Context, call httpapi.Listing) (page httpapi.Page[Tariff], err error) {
	edition, err := h.tariffs.Load(ctx, books.Ref{Tenant: call.Tenant}, tariff.Request{})
	if err != nil {
		return page, err
	}
	var all []Tariff
	for _, id := range edition.Pricer.IDs() {
		t, _ := edition.Pricer.Tariff(id) // it has just been listed
		if t.Facts == nil {
			t.Facts = map[string]formula.Fact{}
		}
		all = append(all, Tariff{id, t.Name, t.Currency, t.TimeZone, calendar.Duration(edition.Pricer.LockTime(id)), t.Facts})
	}
	return httpapi.PageOf(call, all, func(t Tariff) string { return t.ID })
}
