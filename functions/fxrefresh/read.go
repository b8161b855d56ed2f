package fxrefresh

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"slices"
	"time"

	"github.com/ratecard/ratecard/infra/records"
	"github.com/ratecard/ratecard/infra/store"
	"github.com/ratecard/ratecard/shared/calendar"
	"github.com/ratecard/ratecard/shared/formula"

	"github.com/ratecard/ratecard/functions/internal/core/books"
	"github.com/ratecard/ratecard/functions/internal/fx/fxstore"
	"github.com/ratecard/ratecard/infra/function"
	"github.com/ratecard/ratecard/infra/httpapi"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/fx"
	"github.com/ratecard/ratecard/shared/money"
)

// Rate is the snapshot that a quote would use now.
type Rate struct {
	fx.Snapshot
	// AgeSeconds counts from captured_at.
	AgeSeconds int64 `json:"age_seconds"`
	// Expired says that a quote would be refused with FX_SNAPSHOT_STALE.
	Expired bool `json:"expired"`
	// Converted is the amount that was asked for, in the quote currency.
	Converted *money.Decimal `json:"converted,omitempty"`
}

type reader struct {
	function.Platform
	rates *fxstore.Source
	steps *books.Section[money.Steps]
}

func newReader(p function.Platform) reader {
	steps := func(s, _ money.Steps, _ formula.Tables) (*money.Steps, error) { return &s, nil }
	return reader{p, fxstore.New(p), books.NewSection(p.DB, books.StepsSection, steps)}
}

// pairOf reads the path's {base} and {quote}.
func pairOf[In any](call httpapi.Call[In], check fault.Check) fx.Pair {
	return fx.Pair{Base: httpapi.PathAs[money.Code](call, "base", check), Quote: httpapi.PathAs[money.Code](call, "quote", check)}
}

// pick fails as [fx.Set.Snapshot] does.
func pick(set fx.Set, pair fx.Pair, now time.Time) (Rate, error) {
	s, err := set.Snapshot(pair.Base, pair.Quote, now)
	return Rate{Snapshot: s, AgeSeconds: int64(max(now.Sub(s.CapturedAt), 0) / time.Second), Expired: errors.Is(err, fx.SnapshotStale)}, err
}

func (r reader) get(ctx context.Context, call httpapi.Bodiless) (Rate, error) {
	check := fault.NewCheck()
	pair := pairOf(call, check)
	amount, asked := httpapi.QueryAs[money.Decimal](call, "amount", check), call.Query("amount") != ""
	check.At("amount").Amount(amount.Abs())
	if err := check.Err(fault.InvalidRequest); err != nil {
		return Rate{}, err
	}
	set, err := r.rates.Set(ctx, call.Tenant)
	if err != nil {
		return Rate{}, err
	}
	rate, err := pick(set, pair, r.Clock.Now())
	switch {
	case rate.Expired && !asked:
		return rate, nil
	case err == nil && asked:
		rate.Converted, err = r.convert(ctx, call.Tenant, rate.Snapshot, amount)
	}
	return rate, err
}

func (r reader) convert(ctx context.Context, tenant string, at fx.Snapshot, amount money.Decimal) (*money.Decimal, error) {
	steps, err := r.steps.Current(ctx, tenant)
	if err != nil {
		return nil, err
	}
	currency, err := steps.Pricer.Currency(at.Pair.Quote)
	if err != nil {
		return nil, err
	}
	converted, err := at.Convert(amount, currency)
	return &converted, err
}

func (r reader) list(ctx context.Context, call httpapi.Listing) (page httpapi.Page[Rate], err error) {
	check := fault.NewCheck()
	base := cmp.Or(httpapi.QueryAs[money.Code](call.Call, "base", check), "USD")
	if err := check.Err(fault.InvalidRequest); err != nil {
		return page, err
	}
	set, err := r.rates.Set(ctx, call.Tenant)
	if err != nil {
		return page, err
	}
	var found []Rate
	for _, code := range currencies(set) {
		if rate, err := pick(set, fx.Pair{Base: base, Quote: code}, r.Clock.Now()); code != base && (err == nil || rate.Expired) {
			found = append(found, rate)
		}
	}
	return httpapi.PageOf(call, found, func(rate Rate) string { return rate.Pair.String() })
}

// currencies lists, in order, those that a set has any rate of.
func currencies(set fx.Set) (codes []money.Code) {
	for _, pin := range fxstore.Pins(set.Rules) {
		codes = append(codes, pin.Pair.Base, pin.Pair.Quote)
	}
	for _, t := range set.Tables {
		codes = slices.AppendSeq(append(codes, t.Base), maps.Keys(t.Rates))
	}
	slices.Sort(codes)
	return slices.Compact(codes)
}

// history ends a page early, with a cursor, rather than read years of tables that lack the pair.
func (r reader) history(ctx context.Context, call httpapi.Listing) (page httpapi.Page[fx.Snapshot], err error) {
	check := fault.NewCheck()
	pair := pairOf(call.Call, check)
	position := call.After
	if through := httpapi.QueryAs[calendar.Date](call.Call, "through", check); through != (calendar.Date{}) {
		position = max(position, fxstore.DayKey(through))
	}
	if err := check.Err(fault.InvalidRequest); err != nil {
		return page, err
	}
	within := store.Range{Partition: fxstore.Everyone, After: position, Limit: call.Limit}
	found, next, err := records.Select(ctx, r.DB, fxstore.History, within, call.Limit*len(preference), func(t fx.Table) (fx.Snapshot, bool) { return t.Snapshot(pair) })
	return httpapi.NewPage(found, next), err
}
