package fxstore_test

import (
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/ratecard/ratecard/functions/internal/core/books"
	"github.com/ratecard/ratecard/functions/internal/fx/fxstore"
	"github.com/ratecard/ratecard/functions/internal/testing/apitest"
	"github.com/ratecard/ratecard/infra/records"
	"github.com/ratecard/ratecard/infra/store/storetest"
	"github.com/ratecard/ratecard/shared/calendar"
	"github.com/ratecard/ratecard/shared/fx"
	"github.com/ratecard/ratecard/shared/money"
)

var now = apitest.Start

// fetched stores the ECB's rate of the pound for the first day, as captured at a time.
func fetched(t testing.TB, s *apitest.Server, at time.Time) error {
	table := fx.Table{Provider: "ecb", Date: calendar.DateOf(now), CapturedAt: at, Base: "EUR", Rates: map[money.Code]money.Decimal{"GBP": money.MustParse("0.87")}}
	return s.Platform().DB.Update(t.Context(), func(b *records.Batch) error {
		fxstore.Current.Unread().Save(b, []fx.Table{table}, records.Forever)
		fxstore.OfDay(table.Date, table.Provider).Unread().Save(b, table, records.Forever)
		return nil
	})
}

func start(t testing.TB) (*apitest.Server, *fxstore.Source) {
	s := apitest.New(t)
	require.NoError(t, fetched(t, s, now))
	return s, fxstore.New(s.Platform())
}

func TestAWarmSourceHardlyReadsAndOutlastsTheStore(t *testing.T) {
	s, source := start(t)
	rate := func(from, to money.Code) string {
		snapshot, err := source.Snapshot(t.Context(), books.Ref{Tenant: "demo"}, from, to, now)
		require.NoError(t, err)
		return snapshot.Rate.String()
	}
	require.Equal(t, "70.35", rate("USD", "AFN"))
	require.NotContains(t, s.Store.Calls(), "get fx_rates", "a pin needs no provider")
	for range 100 {
		rate("EUR", "GBP")
	}
	require.Less(t, len(s.Store.Calls()), 10)

	s.Store.Set(storetest.Down)
	require.Error(t, fetched(t, s, now)) // which also empties the cache
	require.Equal(t, "0.87", rate("EUR", "GBP"))
	_, err := fxstore.New(s.Platform()).Snapshot(t.Context(), books.Ref{Tenant: "demo"}, "EUR", "GBP", now)
	require.ErrorIs(t, err, records.Unavailable)
}

func TestQuotingRaisesTheAlertIfNothingRefreshes(t *testing.T) {
	s, source := start(t)
	for range 3 {
		_, err := source.Snapshot(t.Context(), books.Ref{Tenant: "demo"}, "EUR", "GBP", now.Add(73*time.Hour))
		require.ErrorIs(t, err, fx.SnapshotStale)
	}
	require.Equal(t, 1, strings.Count(s.Log.Output(), fxstore.StaleMessage))
}

func TestRecallTakesNoRateOnADesksWord(t *testing.T) {
	s, source := start(t)
	synced, err := source.Set(t.Context(), "demo")
	require.NoError(t, err)
	require.NoError(t, fetched(t, s, now.Add(2*calendar.Day)))
	s.Patch(`{"fx": {"pins": {"USD/AFN": {"rate": 80}}}}`).Is(201)

	at := now.Add(25 * time.Hour)
	for _, pair := range []fx.Pair{{Base: "GBP", Quote: "EUR"}, {Base: "USD", Quote: "AFN"}} {
		used, err := synced.Snapshot(pair.Base, pair.Quote, at)
		require.NoError(t, err)
		altered := used
		altered.Ratio.Quote = money.Int(5)
		recalled, err := source.Recall(t.Context(), "demo", "1", altered, at)
		require.NoError(t, err)
		require.Equal(t, used, recalled)

		altered.ID = "fxs_other"
		_, err = source.Recall(t.Context(), "demo", "1", altered, at)
		require.ErrorIs(t, err, fx.RateUnavailable)
	}

	used, _ := synced.Snapshot("GBP", "EUR", at)
	used.CapturedAt = now.Add(6 * calendar.Day)
	_, err = source.Recall(t.Context(), "demo", "1", used, used.CapturedAt)
	require.ErrorIs(t, err, fx.SnapshotStale)
}

func BenchmarkWarmSnapshot(b *testing.B) {
	_, source := start(b)
	for b.Loop() {
		if _, err := source.Snapshot(b.Context(), books.Ref{Tenant: "demo"}, "GBP", "EUR", now); err != nil {
			b.Fatal(err)
		}
	}
}
