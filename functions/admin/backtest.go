package admin

import (
	"context"
	"encoding/json"

	"github.com/ratecard/ratecard/functions/internal/analysis/backtest"
	"github.com/ratecard/ratecard/functions/internal/core/books"
	"github.com/ratecard/ratecard/functions/internal/core/quotes"
	"github.com/ratecard/ratecard/functions/internal/delivery/market"
	"github.com/ratecard/ratecard/infra/auth"
	"github.com/ratecard/ratecard/infra/function"
	"github.com/ratecard/ratecard/infra/httpapi"
	"github.com/ratecard/ratecard/shared/fault"
)

func (h handler) backtestRoutes() []httpapi.Route {
	return []httpapi.Route{httpapi.Handle(httpapi.Op{
		Pattern: "POST /v1/book/backtest", ID: "backtestBook", Summary: "Price stored quotes again under a draft",
		Scope: auth.Write, Bulk: true, Errors: append([]fault.Code{books.Conflict}, refusals...),
	}, h.backtest)}
}

func (h handler) backtest(ctx context.Context, call httpapi.Call[backtest.Request]) (backtest.Report, error) {
	c, err := h.propose(ctx, call.Tenant, source{Draft: call.Body.Draft}, nil)
	if err == nil {
		err = c.settle()
	}
	if err != nil {
		return backtest.Report{}, err
	}
	report := call.Body.Start(c.Base.ID, h.Clock.Now())
	if report.BaseVersion != c.Base.ID {
		return report, books.Conflict.At("so_far", "was compared with version %s, but %s is now in force; begin again", report.BaseVersion, c.Base.ID)
	}
	run := backtest.Run{
		Service: quotes.New(h.Platform), Tenant: call.Tenant, Draft: c.book, Kind: call.Body.Kind,
		OutOfTime:  function.NewRun(ctx, h.backtestBudget).OutOfTime,
		Elasticity: func(ctx context.Context, area string) (*float64, error) { return h.beta(ctx, call.Tenant, area) },
	}
	if err := json.Unmarshal(c.Content.JSON(), &run.Base); err != nil {
		return report, err
	}
	return run.Continue(ctx, report)
}

// beta returns an area's elasticity if its fit is good enough to have set its cap.
func (h handler) beta(ctx context.Context, tenant, area string) (*float64, error) {
	fit, err := market.LatestFit(ctx, h.DB, tenant, area)
	if fit == nil || fit.Cap == "" {
		return nil, err
	}
	return &fit.Slope.Beta, nil
}
