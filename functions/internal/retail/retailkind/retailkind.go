// Package retailkind defines the kind retail: a cart, from base prices and the rules on top of them.
package retailkind

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"slices"
	"time"

	"github.com/ratecard/ratecard/functions/internal/core/books"
	"github.com/ratecard/ratecard/functions/internal/core/kind"
	"github.com/ratecard/ratecard/functions/internal/core/quotes"
	"github.com/ratecard/ratecard/functions/internal/fx/fxstore"
	"github.com/ratecard/ratecard/functions/internal/retail/catalog"
	"github.com/ratecard/ratecard/infra/function"
	"github.com/ratecard/ratecard/shared/charge"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/fx"
	"github.com/ratecard/ratecard/shared/money"
	"github.com/ratecard/ratecard/shared/retail"
)

// Service prices the kind, and issues its quotes.
type Service = kind.Service[retail.Pricer, retail.Request, retail.Inputs, retail.Pricing]

type result = kind.Result[retail.Inputs, retail.Pricing]

const section = string(retail.Kind)

var corrections = []string{
	"Regions, tiers, segments, channels, categories, brands and tax classes ignore letter case and outer spaces.",
	"With tax_rounding: order, each tax is rounded once, whichever other taxes its lines have.",
	"With tax_rounding: unit, no tax is negative, and a line contains no more tax than its price.",
	"A converted line is rounded as a whole where rounding each unit would move its price by over 1%.",
	"A bulk break or a tier's quantities count only the lines that the rule covers.",
}

// New returns the kind.
func New(p function.Platform) *Service {
	return kind.New(p, kind.Definition[retail.Pricer, retail.Request, retail.Inputs, retail.Pricing]{
		About: kind.About{
			Name: retail.Kind, Section: section, Corrections: corrections,
			Refusals:    []fault.Code{retail.PriceNotFound, retail.WarehouseNotFound, retail.CurrencyMismatch, retail.RegionNotServed, fx.RateUnavailable, fx.SnapshotStale},
			Experiments: &kind.Experiments{Designs: books.NewSection(p.DB, section, books.WithoutTables(designs)), Assigned: assigned},
		},
		Load:     kind.Whole[retail.Request](books.NewSection(p.DB, section, retail.Rules.Compile)),
		Gather:   gatherer{p, fxstore.New(p)}.gather,
		Price:    price,
		LockTime: kind.SameForAll[retail.Request]((*retail.Pricer).LockTime),
		Terms:    (*retail.Pricer).Terms,
		Complete: atPins,
		Remarks:  remarks,
		Backtest: backtest,
	})
}

type gatherer struct {
	function.Platform
	rates *fxstore.Source
}

// gather makes one look-up for the facts, and one more if a promotion with limits could apply.
func (g gatherer) gather(ctx context.Context, ask *kind.Ask, p *retail.Pricer, r retail.Request) (retail.Inputs, error) {
	lookup := g.DB.NewLookup()
	facts := catalog.Catalog{Platform: g.Platform, Tenant: ask.Book.Tenant}.Facts(lookup, r)
	if err := lookup.Run(ctx); err != nil {
		return retail.Inputs{}, err
	}
	in := facts(p, ask.Now)
	for _, pair := range p.Conversions(r) {
		snapshot, err := g.rates.Snapshot(ctx, ask.Book, pair.Base, pair.Quote, ask.Now)
		if err != nil {
			return in, err
		}
		in.FX = append(in.FX, snapshot)
	}
	limited, err := p.Limited(r, in, ask.Now)
	if err == nil && len(limited) > 0 {
		in.Usage, err = ask.Usage(ctx, r.CustomerID, limited)
	}
	return in, err
}

func price(p *retail.Pricer, r retail.Request, in retail.Inputs, at time.Time, trace *charge.Trace) (result, error) {
	cart, err := p.Trace(r, in, at, trace)
	return result{Price: cart.Price, Inputs: in, Details: cart.Pricing, Uses: cart.Uses}, err
}

// atPins converts at a book's own pins wherever the inputs have no rate.
func atPins(book kind.Book[retail.Pricer], r retail.Request, in retail.Inputs, at time.Time) (retail.Inputs, error) {
	for _, pair := range book.Pricer.Conversions(r) {
		if rate, pinned := book.FX.Pinned(pair, at); pinned && !slices.ContainsFunc(in.FX, func(s fx.Snapshot) bool { return s.Pair == pair }) {
			in.FX = append(in.FX, rate)
		}
	}
	return in, nil
}

func remarks(cart retail.Pricing) (lines []string) {
	for _, coupon := range cart.RejectedCoupons {
		lines = append(lines, fmt.Sprintf("The coupon %q was not applied: %s.", coupon.Code, coupon.Reason))
	}
	return lines
}

func designs(rules retail.Rules, _ money.Steps) (*kind.Designs, error) {
	all := kind.Designs{}
	for id, e := range rules.Experiments {
		all[id] = kind.NewDesign(retail.Kind, id, retail.Experiment{Salt: cmp.Or(e.Salt, id), Variants: e.Variants})
		for _, v := range e.Variants {
			all[id].Arms = append(all[id].Arms, v.Arm)
		}
	}
	return &all, nil
}

func assigned(stored quotes.Record) (user string, arms map[string]string, err error) {
	var r struct{ CustomerID string }
	var details struct{ Variants map[string]string }
	if err := json.Unmarshal(stored.Details, &details); err != nil || len(details.Variants) == 0 {
		return "", nil, err
	}
	err = json.Unmarshal(stored.Request, &r)
	return r.CustomerID, details.Variants, err
}
