package fxrefresh_test

import (
	"context"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/ratecard/ratecard/functions/fxrefresh"
	"github.com/ratecard/ratecard/functions/internal/testing/apitest"
	"github.com/ratecard/ratecard/infra/config"
	"github.com/ratecard/ratecard/infra/store/storetest"
)

const (
	updated = "pricing.fx_snapshot.updated.v1"
	alert   = `"msg":"fx rates are stale"`
)

func TestWithNoProviderSetNothingIsFetched(t *testing.T) {
	w := world{Server: apitest.New(t)}
	w.refresh().Is(200, "data.providers", "[]")
	w.Do("GET /v1/fx/providers", "").Is(200, "data.providers", "[]")
	w.rate("USD/CHF").Is(422, "code", "FX_RATE_UNAVAILABLE")
	require.NotContains(t, w.Log.Output(), alert)
}

func TestTheECBComesFirstAndTheOthersFillIn(t *testing.T) {
	newProvider(t, "RATECARD_FX_FRANKFURTER_URL").says(`[{"date": "2030-03-04", "base": "EUR", "quote": "PKR", "rate": 325},
		{"date": "2030-03-04", "base": "EUR", "quote": "AFN", "rate": 80}]`)
	newProvider(t, "RATECARD_FX_OXR_URL").says(oxrReply(apitest.Start, "EUR 0.86 GBP 0.75 AFN 70"))
	w := newWorld(t)
	require.NoError(t, w.Run("fx-refresh"))
	w.rate("GBP/USD").Is(200, "data.provider", "ecb", "data.via", "EUR", "data.date", "2030-03-01", "data.captured_at", "2030-03-04T03:00:00Z")
	w.rate("EUR/AFN?amount=86").Is(200, "data.provider", "openexchangerates", "data.via", "USD", "data.converted", "7000")
	w.rate("PKR/EUR").Is(200, "data.provider", "frankfurter")
	w.As("acme", "pricing:read").Do("GET /v1/fx/rates/USD/EUR?amount=100", "").Is(200, "data.converted", "85.90")
	require.Equal(t, 4+3+2, w.events(updated))

	w.ecb.does(saying(http.StatusNotFound, ""))
	w.Wait(day + time.Second)
	w.refresh("status", "failed", "stale", "true")
	w.rate("GBP/USD").Is(200, "data.provider", "openexchangerates", "data.stale", "false")
}

func TestAPairHasOneSnapshotADay(t *testing.T) {
	w := newWorld(t)
	w.ecb.says(ecbReply("2030-03-01", "USD 1.1642 GBP 0.87"))
	w.refresh("status", "updated", "added", "2")
	first := w.rate("EUR/GBP").Get("data.id")

	w.Wait(6 * time.Hour)
	w.ecb.says(ecbReply("2030-03-01", "USD 1.1642 GBP 0.88 CHF 0.93"))
	w.refresh("added", "1")
	w.refresh("status", "unchanged")
	w.rate("EUR/GBP").Is(200, "data.id", first, "data.rate", "0.87", "data.age_seconds", "0")
	require.Equal(t, 3, w.events(updated))

	w.ecb.says(ecbReply("2030-03-04", usual))
	w.refresh("added", "4")
	require.NotEqual(t, first, w.rate("EUR/GBP").Get("data.id"))
}

func TestOverlappingRunsTellOfEachSnapshotOnce(t *testing.T) {
	t.Setenv("RATECARD_FX_REFRESH_LIMIT", "0")
	w := newWorld(t)
	answers := w.Race(8, func(int) (string, string) { return "POST /v1/jobs/fx-refresh", "" })
	require.Equal(t, map[string]int{"updated": 1, "unchanged": 7}, apitest.Tally(answers, "data.providers.0.status"))
	require.Equal(t, 4, w.events(updated))

	w.ecb.says(ecbReply("2030-03-04", usual))
	w.Store.Set(storetest.LosesAck)
	require.Error(t, w.Run("fx-refresh"))
	w.Store.Set(storetest.Healthy)
	w.refresh("status", "unchanged", "date", "2030-03-04")
	require.Equal(t, 4, w.events(updated))
}

func TestAFailingProviderLeavesTheLastGoodRates(t *testing.T) {
	t.Setenv("RATECARD_FX_TIMEOUT", "1s")
	w := newWorld(t)
	w.refresh("status", "updated")
	good := w.rate("EUR/GBP").Get("data.id")
	w.Relayed()
	today := func(rates string) http.HandlerFunc { return saying(200, ecbReply("2030-03-04", rates)) }
	for want, failure := range map[string]http.HandlerFunc{
		"answered 503":            saying(503, ""),
		"EOF":                     func(http.ResponseWriter, *http.Request) { panic(http.ErrAbortHandler) },
		"no answer within 1s":     func(_ http.ResponseWriter, r *http.Request) { <-r.Context().Done() },
		"not the ECB's XML":       saying(200, ""),
		"has no rates":            today(""),
		"no usable rates":         today("USD 0 GBP -0.87 CHF NaN TRY 1e99"),
		"only 1 of its rates":     today("GBP 0.88"),
		"only 0 of its rates":     today("USD 1164 GBP 870 CHF 930 TRY 50000"),
		"over 7d ago":             saying(200, ecbReply("2030-02-24", usual)),
		"yet to come":             saying(200, ecbReply("2030-03-06", usual)),
		"of 2030-03-01 are known": saying(200, ecbReply("2030-02-28", usual)),
	} {
		w.Wait(time.Hour)
		w.ecb.does(failure)
		require.Contains(t, w.refresh("status", "failed", "stale", "false").Get("data.providers.0.error"), want)
		w.rate("EUR/GBP").Is(200, "data.id", good, "data.captured_at", "2030-03-04T03:00:00Z")
	}
	require.Zero(t, w.events(updated))
	w.Do("GET /v1/fx/providers", "").Is(200, "data.providers.0.status", "failed", "data.providers.0.date", "2030-03-01")
}

func TestAFrozenFeedGoesStaleThenExpiresAndRaisesTheAlert(t *testing.T) {
	w := newWorld(t)
	w.Wait(4 * day) // its date is a week old
	w.refresh("status", "updated")
	w.Wait(day)
	w.refresh("status", "failed")
	w.rate("EUR/GBP").Is(200, "data.stale", "false")
	require.NotContains(t, w.Log.Output(), alert)

	w.Wait(time.Second)
	w.refresh("stale", "true")
	w.rate("EUR/GBP?amount=1").Is(200, "data.stale", "true", "data.expired", "false", "data.age_seconds", "86401")
	require.Contains(t, w.Log.Output(), alert)

	w.Wait(2 * day)
	w.rate("EUR/GBP").Is(200, "data.expired", "true")
	w.rate("EUR/GBP?amount=1").Is(409, "code", "FX_SNAPSHOT_STALE")
	w.Patch(`{"fx": {"expire_after": "5d"}}`).Is(201)
	w.rate("EUR/GBP?amount=1").Is(200, "data.converted", "0.87")
}

func TestTheAppIDReachesNoLogOrAnswer(t *testing.T) {
	t.Setenv("RATECARD_FX_OXR_KEY", appID)
	newProvider(t, "RATECARD_FX_OXR_URL").does(func(w http.ResponseWriter, r *http.Request) {
		saying(200, `{"base": "`+r.Header.Get("Authorization")+`", "rates": {"EUR": 1}}`)(w, r)
	})
	w := newWorld(t)
	seen := w.refresh().Body + w.Do("GET /v1/fx/providers", "").Body + w.Log.Output()
	require.Contains(t, seen, "Token [key]")
	require.NotContains(t, seen, appID)
}

func TestBadSettingsAreNamed(t *testing.T) {
	for _, setting := range []string{
		"RATECARD_FX_PROVIDERS=ecb,yahoo", "RATECARD_FX_TIMEOUT=16s", "RATECARD_FX_MAX_JUMP=0.25", "RATECARD_FX_MAX_JUMP=25%", "RATECARD_FX_OXR_URL=" + appID,
	} {
		t.Run(setting, func(t *testing.T) {
			name, value, _ := strings.Cut(setting, "=")
			t.Setenv(name, value)
			_, err := config.Load[fxrefresh.Config]()
			require.ErrorContains(t, err, name)
			require.NotContains(t, err.Error(), appID)
		})
	}
}

func TestAHungProviderIsGivenUpInTimeToStoreTheOthers(t *testing.T) {
	t.Setenv("RATECARD_FX_TIMEOUT", "15s")
	newProvider(t, "RATECARD_FX_OXR_URL").does(func(_ http.ResponseWriter, r *http.Request) { <-r.Context().Done() })
	w := newWorld(t)
	ctx, cancel := context.WithTimeout(t.Context(), 8*time.Second)
	defer cancel()
	require.NoError(t, w.Local.Triggers["fx-refresh"].Schedule.Run(ctx))
	w.rate("GBP/USD").Is(200, "data.provider", "ecb")
	require.Contains(t, w.Do("GET /v1/fx/providers", "").Is(200).Body, "no answer in the time that the run had")
}
