// Package fxstore gives a function the exchange rates that a tenant converts at:
// its pins, and what fx-refresh has stored from the providers.
package fxstore

import (
	"context"
	"errors"
	"log/slog"
	"slices"
	"strconv"
	"strings"
	"sync/atomic"
	"time"

	"github.com/ratecard/ratecard/infra/store"
	"github.com/ratecard/ratecard/shared/calendar"

	"go.opentelemetry.io/otel/attribute"

	"github.com/ratecard/ratecard/functions/internal/core/books"
	"github.com/ratecard/ratecard/infra/function"
	"github.com/ratecard/ratecard/infra/records"
	"github.com/ratecard/ratecard/infra/telemetry"
	"github.com/ratecard/ratecard/shared/fx"
	"github.com/ratecard/ratecard/shared/money"
)

// StaleMessage is logged when providers' rates are older than AlertAfter. The deployments alert on it.
const (
	StaleMessage = "fx rates are stale"
	AlertAfter   = 24 * time.Hour
)

// Source reads rates, at most [records.Freshness] late. Between those reads it
// costs a request none, and while the store is down it gives the last that it saw.
type Source struct {
	db     *records.DB
	rules  *books.Section[fx.Rules]
	last   atomic.Pointer[[]fx.Table]
	stale  telemetry.Counter
	log    *slog.Logger
	warned atomic.Int64 // in which minute
}

// New returns a source, to be kept for the life of the instance.
func New(p function.Platform) *Source {
	return &Source{
		db:    p.DB,
		log:   p.Log,
		rules: books.NewSection(p.DB, books.FXSection, books.WithoutTables(fx.Compile)),
		stale: p.Counter("ratecard.fx.stale", "Conversions asked of a stale rate, by whether they were refused."),
	}
}

// Snapshot returns the rate to convert at under a book. It fails as [fx.Set.Snapshot] does.
func (s *Source) Snapshot(ctx context.Context, book books.Ref, from, to money.Code, now time.Time) (fx.Snapshot, error) {
	rules, err := s.rules.Load(ctx, book)
	if err != nil {
		return fx.Snapshot{}, err
	}
	set := fx.Set{Rules: *rules.Pricer}
	if snapshot, err := set.Snapshot(from, to, now); err == nil {
		return snapshot, nil // it needs no provider
	}
	if set.Tables, err = s.tables(ctx); err != nil {
		return fx.Snapshot{}, err
	}
	snapshot, err := set.Snapshot(from, to, now)
	if snapshot.Stale {
		s.stale.Add(ctx, 1, attribute.Bool("refused", err != nil))
		s.warnIfAbandoned(ctx, set.Tables, now)
	}
	return snapshot, err
}

// warnIfAbandoned raises the alert, once a minute, where fx-refresh may not be running to raise it.
func (s *Source) warnIfAbandoned(ctx context.Context, tables []fx.Table, now time.Time) {
	recent := func(t fx.Table) bool { return now.Sub(t.CapturedAt) <= AlertAfter }
	if minute := now.Unix() / 60; !slices.ContainsFunc(tables, recent) && s.warned.Swap(minute) != minute {
		s.log.WarnContext(ctx, StaleMessage)
	}
}

// Set returns all that [Source.Snapshot] picks from. It is shared: do not change it.
func (s *Source) Set(ctx context.Context, tenant string) (fx.Set, error) {
	rules, err := s.rules.Current(ctx, tenant)
	if err != nil {
		return fx.Set{}, err
	}
	tables, err := s.tables(ctx)
	return fx.Set{Rules: *rules.Pricer, Tables: tables}, err
}

func (s *Source) tables(ctx context.Context) ([]fx.Table, error) {
	row, err := Current.Recent(ctx, s.db)
	if err == nil {
		s.last.Store(&row.Value)
	} else if last := s.last.Load(); last != nil && errors.Is(err, records.Unavailable) {
		return *last, nil
	}
	return row.Value, err
}

// History holds every provider's table of every day, newest first, in [Everyone]'s partition.
const History records.Table[fx.Table] = "fx_history"

// Everyone is the one partition of the providers' rates, which are the same for all tenants.
const Everyone = "all"

// Current holds the tables in use, in order of preference.
var Current = records.Table[[]fx.Table]("fx_rates").Ref(Everyone, "")

// OfDay names a provider's table of a day in the [History].
func OfDay(day calendar.Date, provider string) records.Ref[fx.Table] {
	return History.Ref(Everyone, DayKey(day)+":"+store.Join(provider))
}

// DayKey is the sort key that comes just before those of a day's tables.
func DayKey(day calendar.Date) string {
	number, _ := strconv.ParseInt(strings.ReplaceAll(day.String(), "-", ""), 10, 64) // a date is digits
	return store.Descending(number)
}
