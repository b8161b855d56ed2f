// Package tariffkind defines the kind tariff: a price that is nothing but its charges.
package tariffkind

import (
	"context"
	"time"

	"github.com/ratecard/ratecard/functions/internal/core/books"
	"github.com/ratecard/ratecard/functions/internal/core/kind"
	"github.com/ratecard/ratecard/functions/internal/core/promotions"
	"github.com/ratecard/ratecard/infra/function"
	"github.com/ratecard/ratecard/shared/charge"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/promo"
	"github.com/ratecard/ratecard/shared/tariff"
)

// Service prices the kind, and issues its quotes. They have no details.
type Service = kind.Service[tariff.Pricer, tariff.Request, tariff.Inputs, struct{}]

type result = kind.Result[tariff.Inputs, struct{}]

// New returns the kind.
func New(p function.Platform) *Service {
	return kind.New(p, kind.Definition[tariff.Pricer, tariff.Request, tariff.Inputs, struct{}]{
		About: kind.About{Name: tariff.Kind, Section: tariff.Section, Refusals: []fault.Code{tariff.NotFound, promo.Invalid, promotions.Overobligation}},
		Load:  kind.Whole[tariff.Request](books.NewSection(p.DB, tariff.Section, tariff.Rules.Compile)),
		Gather: func(ctx context.Context, ask *kind.Ask, p *tariff.Pricer, r tariff.Request) (tariff.Inputs, error) {
			usage, err := ask.UsageOf(ctx, r.CustomerID, p.Limited(r))
			return tariff.Inputs{Usage: usage}, err
		},
		Price: func(p *tariff.Pricer, r tariff.Request, in tariff.Inputs, at time.Time, trace *charge.Trace) (result, error) {
			priced, err := p.Trace(r, in, at, trace)
			return result{Price: priced.Price, Inputs: in, Uses: priced.Uses}, err
		},
		LockTime: func(p *tariff.Pricer, r tariff.Request) time.Duration { return p.LockTime(r.Tariff) },
		Terms:    (*tariff.Pricer).Terms,
		Offers:   (*tariff.Pricer).Promotions,
		Backtest: kind.Backtest[tariff.Pricer, tariff.Request, tariff.Inputs, struct{}]{
			By: "tariff",
			Parts: func(r tariff.Request, priced result) []kind.Part {
				return []kind.Part{{Name: r.Tariff, Amount: priced.Total}}
			},
		},
	})
}
