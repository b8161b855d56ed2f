// Package staykind defines the kind stay: hotel rooms for some nights, on a rate plan.
package staykind

import (
	"cmp"
	"context"
	"fmt"
	"time"

	"github.com/ratecard/ratecard/functions/internal/core/books"
	"github.com/ratecard/ratecard/functions/internal/core/kind"
	"github.com/ratecard/ratecard/functions/internal/core/promotions"
	"github.com/ratecard/ratecard/functions/internal/fx/fxstore"
	"github.com/ratecard/ratecard/functions/internal/stay/staybook"
	"github.com/ratecard/ratecard/infra/auth"
	"github.com/ratecard/ratecard/infra/function"
	"github.com/ratecard/ratecard/shared/charge"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/fx"
	"github.com/ratecard/ratecard/shared/money"
	"github.com/ratecard/ratecard/shared/stay"
)

// Inputs are a stay's. The plan that wins decides which exchange rate is needed, so they can have the means to ask for it.
type Inputs struct {
	stay.Inputs
	exchange stay.Exchange
}

// Service prices the kind, and issues its quotes.
type Service = kind.Service[stay.Pricer, stay.Request, Inputs, stay.Derivation]

type result = kind.Result[Inputs, stay.Derivation]

var corrections = []string{
	"Channels, countries, regions, plan categories and loyalty tiers ignore letter case and outer spaces.",
	"Free nights are spread over the room's nights, before the floor, dated charges and the deposit.",
	"The Sharia guard has one rule for rates, markups, fees and taxes.",
	"A code that the cheapest plan cannot take is refused, where it would have sold a dearer one.",
	"sharia_only takes the other plans off sale.",
}

// New returns the kind.
func New(p function.Platform, library *staybook.Library) *Service {
	rates := fxstore.New(p)
	return kind.New(p, kind.Definition[stay.Pricer, stay.Request, Inputs, stay.Derivation]{
		About: kind.About{Name: stay.Kind, Section: stay.Section, Guard: staybook.Guard, Corrections: corrections, Refusals: []fault.Code{
			auth.CrossTenant, stay.PropertyNotFound, stay.InvalidWindow, stay.NoRatePlan, stay.DerivationFailed, stay.PromoInvalid,
			stay.ShariaViolation, promotions.Overobligation, fx.RateUnavailable, fx.SnapshotStale,
		}},
		Load: func(ctx context.Context, book books.Ref, r stay.Request) (books.Edition[stay.Pricer], error) {
			return library.Pricer(ctx, book, r.PropertyID)
		},
		Gather: func(ctx context.Context, ask *kind.Ask, _ *stay.Pricer, r stay.Request) (Inputs, error) {
			return Inputs{exchange: func(from, to money.Code, at time.Time) (fx.Snapshot, error) {
				return rates.Snapshot(ctx, ask.Book, from, to, at)
			}}, CheckTenant(ask.Book.Tenant, r.TenantID)
		},
		Price:    price,
		LockTime: kind.SameForAll[stay.Request]((*stay.Pricer).LockTime),
		Complete: atPins,
		Remarks:  Remarks,
		Backtest: kind.Backtest[stay.Pricer, stay.Request, Inputs, stay.Derivation]{
			By: "plan", Restate: atPar,
			Parts: func(_ stay.Request, s result) []kind.Part {
				return []kind.Part{{Name: s.Details.RatePlanID, Amount: s.Total}}
			},
		},
	})
}

// CheckTenant refuses a body that names another tenant than the token's.
func CheckTenant(tenant, named string, at ...string) error {
	if named != "" && named != tenant {
		return auth.CrossTenant.AtPath(fault.Path(at).Key("tenantId"), "names a tenant other than the token's")
	}
	return nil
}

func price(p *stay.Pricer, r stay.Request, in Inputs, at time.Time, trace *charge.Trace) (result, error) {
	if in.exchange != nil {
		in.Inputs, at = stay.Inputs{}, cmp.Or(in.PricedAt, at)
	}
	s, err := p.Trace(r, in.Inputs, in.exchange, at, trace)
	return result{Price: s.Price, Inputs: Inputs{Inputs: s.Inputs}, Details: s.Derivation, Uses: s.Uses}, err
}

// atPins converts at a book's own pins, unless the inputs have a rate.
func atPins(book kind.Book[stay.Pricer], _ stay.Request, in Inputs, _ time.Time) (Inputs, error) {
	if in.FX == nil {
		in.exchange = fx.Set{Rules: book.FX}.Snapshot
	}
	return in, nil
}

// atPar converts one for one. A backtest compares stays in their plan's currency alone, and a draft may need a rate that was not recorded.
func atPar(_ kind.Book[stay.Pricer], _ stay.Request, in Inputs, _ time.Time) (Inputs, error) {
	in.exchange = func(from, to money.Code, _ time.Time) (fx.Snapshot, error) {
		return fx.Snapshot{Pair: fx.Pair{Base: from, Quote: to}, Ratio: fx.Ratio{Base: money.Int(1), Quote: money.Int(1)}}, nil
	}
	return in, nil
}

// Remarks tell of the second currency that a stay is shown in.
func Remarks(d stay.Derivation) (remarks []string) {
	if rate := d.FXSnapshot; rate != nil {
		remarks = append(remarks, fmt.Sprintf("That is %s %s, at %s as of %s.", d.Display.Total, d.Display.Currency, rate.Rate, rate.CapturedAt.Format(time.RFC3339)))
		if rate.Stale {
			remarks = append(remarks, "The rate is stale.")
		}
	}
	return remarks
}
