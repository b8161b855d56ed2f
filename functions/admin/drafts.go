package admin

import (
	"context"
	"slices"

	"github.com/ratecard/ratecard/functions/internal/analysis/backtest"
	"github.com/ratecard/ratecard/functions/internal/core/bookapi"
	"github.com/ratecard/ratecard/functions/internal/core/books"
	"github.com/ratecard/ratecard/functions/internal/core/quotes"
	"github.com/ratecard/ratecard/functions/internal/stay/staybook"
	"github.com/ratecard/ratecard/infra/auth"
	"github.com/ratecard/ratecard/infra/function"
	"github.com/ratecard/ratecard/infra/httpapi"
	"github.com/ratecard/ratecard/shared/book"
	"github.com/ratecard/ratecard/shared/document"
	"github.com/ratecard/ratecard/shared/example"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/quote"
	"github.com/ratecard/ratecard/shared/tariff"
)

// draftRoutes tell what a draft would do, and store nothing.
func (h handler) draftRoutes() []httpapi.Route {
	return []httpapi.Route{
		httpapi.Handle(httpapi.Op{
			Pattern: "POST /v1/book/check", ID: "checkBook", Summary: "Validate a draft and see what it would change",
			Scope: auth.Write, Bulk: true, Errors: refusals,
		}, h.check),
		httpapi.Handle(httpapi.Op{
			Pattern: "POST /v1/book/preview", ID: "previewBook", Summary: "Price a request under a draft",
			Scope: auth.Write, Bulk: true, Errors: slices.Concat(refusals, h.kinds.Refusals()),
		}, h.preview),
		httpapi.Handle(httpapi.Op{
			Pattern: "POST /v1/book/backtest", ID: "backtestBook", Summary: "Price stored quotes again under a draft",
			Scope: auth.Write, Bulk: true, Errors: append([]fault.Code{books.Conflict}, refusals...),
		}, h.backtest),
	}
}

func (h handler) check(ctx context.Context, call httpapi.Call[bookapi.Draft]) (bookapi.Comparison, error) {
	c, err := h.propose(ctx, call.Tenant, proposal{Draft: call.Body}, nil)
	if err != nil {
		return bookapi.Comparison{}, err
	}
	changes := document.SchemaOf[book.Book]().Diff(c.Before.Content, c.Book.Content)
	warnings, err := h.review(ctx, c, everySection, call.Body.Files)
	return bookapi.Comparison{BaseVersion: c.Base().ID, Changes: bookapi.NewChanges(changes), Warnings: warnings}, err
}

// Preview asks what a request would cost under a draft.
type Preview struct {
	bookapi.Draft
	Kind quote.Kind `json:"kind"`
	// Tariff is the id of one, for the kind tariff.
	Tariff string `json:"tariff,omitempty"`
	// Request is the body that the kind's own route takes.
	Request *document.Node `json:"request"`
}

// Validate checks that there is a request.
func (p Preview) Validate(check fault.Check) {
	p.Draft.Validate(check)
	if p.Request == nil || p.Request.Kind != document.Object {
		check.At("request").Failf("must be an object")
	}
	if p.Tariff != "" && (p.Kind != tariff.Kind || p.Request.Child("tariff") != nil) {
		check.At("tariff").Failf("goes only with the kind tariff, and a request that names none")
	}
}

func (h handler) preview(ctx context.Context, call httpapi.Call[Preview]) (quotes.Record, error) {
	k, err := h.kinds.Find(call.Body.Kind)
	if err != nil {
		return quotes.Record{}, err
	}
	c, err := h.propose(ctx, call.Tenant, proposal{Draft: call.Body.Draft}, staybook.AllRules)
	if err != nil {
		return quotes.Record{}, err
	}
	return k.Try(ctx, c.Book.Ref(), example.Example{Tariff: call.Body.Tariff, Request: call.Body.Request}.WholeRequest())
}

func (h handler) backtest(ctx context.Context, call httpapi.Call[backtest.Request]) (backtest.Report, error) {
	c, err := h.propose(ctx, call.Tenant, proposal{Draft: call.Body.Draft}, staybook.AllRules)
	if err != nil {
		return backtest.Report{}, err
	}
	base := books.Ref{Tenant: call.Tenant, Version: c.Base().ID}
	report := call.Body.Start(base.Version, h.Clock.Now())
	if report.BaseVersion != base.Version {
		return report, books.Conflict.At("so_far", "was compared with version %s, but %s is now in force; begin again", report.BaseVersion, base.Version)
	}
	return backtest.Run{
		Quotes: quotes.New(h.Platform), Kinds: h.kinds, Kind: call.Body.Kind, Base: base, Draft: c.Book.Ref(),
		OutOfTime: function.NewRun(ctx, h.backtestBudget).OutOfTime,
	}.Continue(ctx, report)
}
