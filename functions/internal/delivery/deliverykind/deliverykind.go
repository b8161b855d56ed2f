// Package deliverykind defines the kind delivery: a fee with surge, from an area's live market.
package deliverykind

import (
	"context"
	"time"

	"github.com/ratecard/ratecard/functions/internal/core/books"
	"github.com/ratecard/ratecard/functions/internal/core/kind"
	"github.com/ratecard/ratecard/functions/internal/core/promotions"
	"github.com/ratecard/ratecard/functions/internal/delivery/market"
	"github.com/ratecard/ratecard/infra/function"
	"github.com/ratecard/ratecard/infra/store"
	"github.com/ratecard/ratecard/shared/charge"
	"github.com/ratecard/ratecard/shared/delivery"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/money"
	"github.com/ratecard/ratecard/shared/promo"
)

// Details are what an answer says of a fee besides its quote.
type Details struct {
	Multipliers Multipliers    `json:"multipliers"`
	Signals     market.Signals `json:"signals"`
	// Variant is the arm that was charged, where the area runs an experiment.
	Variant string `json:"variant,omitempty"`
}

// Multipliers are the factors of a fee.
type Multipliers struct {
	Base    money.Number `json:"base"`
	Surge   money.Number `json:"surge"`
	Weather money.Number `json:"weather"`
	// Total is the one charged, after the cap.
	Total money.Number `json:"total"`
}

// Inputs are the market as it was read.
type Inputs struct {
	delivery.Inputs
	// LockCopy is what the hot state had under the order's [LockKey]. It is read in the same round trip.
	LockCopy string `json:"-"`
}

// LockKey is that of the copy of an order's lock in the hot state.
func LockKey(tenant, orderID string) string { return "price_lock:" + store.Join(tenant, orderID) }

// Service prices the kind, and issues its quotes.
type Service = kind.Service[delivery.Pricer, delivery.Request, Inputs, Details]

type result = kind.Result[Inputs, Details]

// New returns the kind.
func New(p function.Platform, c market.Config) *Service {
	return kind.New(p, kind.Definition[delivery.Pricer, delivery.Request, Inputs, Details]{
		About: kind.About{
			Name: delivery.Kind, Section: section, Refusals: []fault.Code{delivery.AreaNotFound, promo.Invalid, promotions.Overobligation},
			Corrections: []string{"Surge is never above the highest tier in force."},
			Experiments: &kind.Experiments{Designs: books.NewSection(p.DB, section, books.WithoutTables(Designs)), Assigned: assigned},
			Elasticity:  func(ctx context.Context, tenant, area string) (*float64, error) { return beta(ctx, p.DB, tenant, area) },
		},
		Load:     kind.Whole[delivery.Request](books.NewSection(p.DB, section, delivery.Rules.Compile)),
		Gather:   gatherer{market.NewReader(p, c)}.gather,
		Price:    price,
		LockTime: kind.SameForAll[delivery.Request]((*delivery.Pricer).LockTime),
		Terms:    func(p *delivery.Pricer, key string) (promo.Terms, bool) { return p.Promotions().Terms(key) },
		Offers:   func(p *delivery.Pricer) []charge.Offer { return p.Promotions().All() },
		Backtest: backtest,
	})
}

const section = string(delivery.Kind)

type gatherer struct{ *market.Reader }

func (g gatherer) gather(ctx context.Context, ask *kind.Ask, p *delivery.Pricer, r delivery.Request) (in Inputs, _ error) {
	area, err := p.Area(r.AreaID)
	if err != nil {
		return in, err
	}
	in.Inputs, in.LockCopy = g.Read(ctx, market.Query{
		Tenant: ask.Book.Tenant, AreaID: r.AreaID, UserID: r.UserID, Area: area, Now: g.Clock.Now(), Peek: ask.Preview, Also: LockKey(ask.Book.Tenant, r.OrderID),
	})
	in.Usage, err = ask.UsageOf(ctx, r.UserID, p.Promotions().Limited(r.PromoCode))
	return in, err
}

func price(p *delivery.Pricer, r delivery.Request, in Inputs, at time.Time, trace *charge.Trace) (result, error) {
	fee, err := p.Trace(r, in.Inputs, at, trace)
	return result{Price: fee.Price, Inputs: in, Uses: fee.Uses, Details: Details{
		Multipliers: Multipliers{
			Base: fee.BaseMultiplier.Number(), Surge: fee.Market.Surge.Number(), Weather: fee.Market.Weather.Number(), Total: fee.TotalMultiplier.Number(),
		},
		Signals: market.NewSignals(in.Inputs, fee.Market),
		Variant: fee.Variant,
	}}, err
}
