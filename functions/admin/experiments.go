package admin

import (
	"context"

	"github.com/ratecard/ratecard/functions/internal/analysis/experiments"
	"github.com/ratecard/ratecard/functions/internal/core/books"
	"github.com/ratecard/ratecard/infra/auth"
	"github.com/ratecard/ratecard/infra/httpapi"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/quote"
)

func (h handler) experimentRoutes() []httpapi.Route {
	service := experiments.New(h.Platform, h.kinds)
	version := []httpapi.Param{{Name: "book_version", About: "The version of the price book to look in: the current one unless set."}}
	return []httpapi.Route{
		httpapi.List(httpapi.Op{
			Pattern: "GET /v1/experiments", ID: "listBookExperiments", Summary: "List the price book's experiments, of every kind",
			Scope: auth.Write, Query: version, Errors: []fault.Code{books.NotFound},
		}, func(ctx context.Context, call httpapi.Listing) (page httpapi.Page[experiments.Experiment], err error) {
			all, _, err := service.List(ctx, call.Tenant, call.Query("book_version"))
			if err != nil {
				return page, err
			}
			return httpapi.PageOf(call, all, func(e experiments.Experiment) string { return string(e.Kind) + " " + e.Name })
		}),
		httpapi.Handle(httpapi.Op{
			Pattern: "GET /v1/experiments/{kind}/{name}", ID: "getExperimentReport", Summary: "Get an experiment's results, arm by arm",
			Scope: auth.Write, Query: version, Errors: []fault.Code{experiments.NotFound, books.NotFound},
		}, func(ctx context.Context, call httpapi.Bodiless) (experiments.Report, error) {
			return service.Report(ctx, call.Tenant, quote.Kind(call.Path("kind")), call.Path("name"), call.Query("book_version"))
		}),
	}
}
