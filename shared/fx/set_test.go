package fx_test

import (
	"encoding/json"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/ratecard/ratecard/shared/calendar"
	"github.com/ratecard/ratecard/shared/document"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/fx"
	"github.com/ratecard/ratecard/shared/money"
)

var saturday = time.Date(2030, 3, 2, 12, 0, 0, 0, time.UTC)

const providers = `"tables": [
	{"provider": "ecb", "date": "2030-03-01", "captured_at": "2030-03-02T12:00:00Z", "base": "EUR", "rates": {"USD": 1.1642, "GBP": 0.87}},
	{"provider": "other", "date": "2030-03-02", "captured_at": "2030-03-02T18:00:00Z", "base": "USD", "rates": {"EUR": 0.86, "AFN": 70, "IRR": 42105}}]`

func read[T any](t *testing.T, text string) T {
	value, err := document.Unmarshal[T]([]byte(text))
	require.NoError(t, err)
	return value
}

func pick(t *testing.T, set fx.Set, from, to money.Code, now time.Time) fx.Snapshot {
	s, err := set.Snapshot(from, to, now)
	require.NoError(t, err)
	return s
}

func TestTheFirstProviderWithBothCurrenciesServesAPair(t *testing.T) {
	set := read[fx.Set](t, "{"+providers+"}")
	for pair, want := range map[fx.Pair][]string{
		{Base: "EUR", Quote: "USD"}: {"1.1642", "ecb", "2030-03-01", ""},
		{Base: "USD", Quote: "EUR"}: {"0.8589589418", "ecb", "2030-03-01", ""},
		{Base: "GBP", Quote: "USD"}: {"1.33816092", "ecb", "2030-03-01", "EUR"},
		{Base: "EUR", Quote: "AFN"}: {"81.39534884", "other", "2030-03-02", "USD"},
		{Base: "IRR", Quote: "USD"}: {"0.00002375014844", "other", "2030-03-02", ""},
		{Base: "CHF", Quote: "CHF"}: {"1", "none", "2030-03-02", ""},
	} {
		s := pick(t, set, pair.Base, pair.Quote, saturday)
		require.Equal(t, want, []string{s.Rate.String(), s.Provider, s.Date.String(), string(s.Via)}, pair)
	}
	_, err := set.Snapshot("GBP", "AFN", saturday)
	require.ErrorIs(t, err, fx.RateUnavailable, "a cross rate never mixes two providers")
}

func TestAgeCountsFromTheCapture(t *testing.T) {
	set := read[fx.Set](t, "{"+providers+"}")
	fresh, stale := pick(t, set, "GBP", "USD", saturday.Add(24*time.Hour)), pick(t, set, "GBP", "USD", saturday.Add(24*time.Hour+time.Second))
	require.Equal(t, []any{false, true, fresh.ID}, []any{fresh.Stale, stale.Stale, stale.ID})
	pick(t, set, "GBP", "USD", saturday.Add(72*time.Hour))
	_, err := set.Snapshot("GBP", "USD", saturday.Add(72*time.Hour+time.Second))
	require.ErrorIs(t, err, fx.SnapshotStale)

	require.Equal(t, "other", pick(t, set, "EUR", "USD", saturday.Add(25*time.Hour)).Provider, "fresh before stale")
	require.Equal(t, "other", pick(t, set, "EUR", "USD", saturday.Add(75*time.Hour)).Provider, "stale before expired")

	set.Rules = read[fx.Rules](t, `{"stale_after": "4d", "expire_after": "5d"}`)
	require.False(t, pick(t, set, "GBP", "USD", saturday.Add(4*calendar.Day)).Stale)
	require.True(t, pick(t, set, "GBP", "USD", saturday.Add(5*calendar.Day)).Stale)
}

func TestAPinServesItsPairBothWaysAndNoOther(t *testing.T) {
	set := read[fx.Set](t, `{"rules": {"pins": {"USD/EUR": {"rate": 0.92}, "usd/tjs": {"rate": 10.92}}}, `+providers+`}`)
	later := saturday.AddDate(5, 0, 0)
	there, back := pick(t, set, "USD", "EUR", saturday), pick(t, set, "EUR", "USD", later)
	require.Equal(t, []any{"0.92", true, "1.086956522", true, false}, []any{there.Rate.String(), there.Pinned, back.Rate.String(), back.Pinned, back.Stale})
	_, err := set.Snapshot("EUR", "TJS", saturday)
	require.ErrorIs(t, err, fx.RateUnavailable)
}

func TestAPinKeepsToItsDays(t *testing.T) {
	rules := read[fx.Rules](t, `{"pins": {"USD/EUR": {"rate": 0.92, "from": "2030-03-02", "through": "2030-03-02"}}}`)
	for offset, want := range map[time.Duration]bool{-12*time.Hour - 1: false, -12 * time.Hour: true, 12*time.Hour - 1: true, 12 * time.Hour: false} {
		_, pinned := rules.Pinned(fx.Pair{Base: "EUR", Quote: "USD"}, saturday.Add(offset).In(time.FixedZone("Kabul", 16200)))
		require.Equal(t, want, pinned, offset)
	}
}

func TestOfThePinsThatHoldTheOneThatBeganLastWins(t *testing.T) {
	rules := read[fx.Rules](t, `{"pins": {"USD/EUR": {"rate": 1}}, "dated_pins": {
		"USD/EUR": [{"rate": 5, "from": "2030-03-08"}, {"rate": 3, "from": "2030-03-04", "through": "2030-03-09"}, {"rate": 2, "through": "2030-03-02"}],
		"EUR/USD": [{"rate": 0.25, "from": "2030-03-04", "through": "2030-03-05"}]}}`)
	_, err := fx.Compile(rules, nil)
	require.NoError(t, err)
	for day, want := range []int64{2, 1, 4, 4, 3, 3, 5, 5, 5} {
		rate := pick(t, fx.Set{Rules: rules}, "USD", "EUR", saturday.AddDate(0, 0, day)).Rate
		require.True(t, rate.Equal(money.Int(want)), "%s on day %d", rate, day)
	}
}

func TestDatedPinsNeedDaysOfTheirOwn(t *testing.T) {
	const pin = `{"rate": 1, "from": "2030-01-02"}`
	for rules, want := range map[string]string{
		`{"dated_pins": {"USD/EUR": [{"rate": 1}]}}`:                                   "needs from or through",
		`{"dated_pins": {"USD/EUR": [` + pin + `, ` + pin + `]}}`:                      "dated_pins.USD/EUR[1]: has the same days",
		`{"pins": {"EUR/USD": ` + pin + `}, "dated_pins": {"USD/EUR": [` + pin + `]}}`: "has the same days",
		`{"dated_pins": {"USD/USD": [` + pin + `]}}`:                                   "two different currencies",
		`{"dated_pins": {"USD/EUR": [{"rate": 0, "from": "2030-01-02"}]}}`:             "rate: must be from",
	} {
		_, err := fx.Compile(read[fx.Rules](t, rules), nil)
		require.ErrorContains(t, err, want)
	}
}

func TestASetAndASnapshotSurviveJSON(t *testing.T) {
	stored := func(value any) string {
		text, err := json.Marshal(value)
		require.NoError(t, err)
		return string(text)
	}
	set := read[fx.Set](t, `{"rules": {"expire_after": "5d", "pins": {"USD/TJS": {"rate": 10.920, "from": "2030-01-01"}}}, `+providers+`}`)
	var copied fx.Set
	require.NoError(t, json.Unmarshal([]byte(stored(set)), &copied))
	for _, from := range []money.Code{"TJS", "GBP", "IRR"} {
		original := stored(pick(t, set, from, "USD", saturday))
		require.Equal(t, original, stored(pick(t, copied, from, "USD", saturday)))
		require.Equal(t, original, stored(read[fx.Snapshot](t, original)))
	}
}

func TestCompileRefuses(t *testing.T) {
	for rules, want := range map[string]string{
		`{"pins": {"USD/EUR": {"rate": 0}}}`:                                                "pins.USD/EUR.rate: must be from",
		`{"pins": {"USD/EUR": {"rate": 1.0000000000001}}}`:                                  "at most 12 decimals",
		`{"pins": {"USD/USD": {"rate": 1}}}`:                                                "two different currencies",
		`{"pins": {"USD/EUR": {"rate": 1}, "EUR/USD": {"rate": 1}}}`:                        "also pinned as USD/EUR",
		`{"pins": {"USD/EUR": {"rate": 1, "from": "2030-01-02", "through": "2030-01-01"}}}`: "through: must not be before",
		`{"stale_after": "4d"}`:                                                             "stale_after: must be from 1h to expire_after, which is 3d",
		`{"expire_after": "31d"}`:                                                           "expire_after: must be from 1h to 30d",
	} {
		_, err := fx.Compile(read[fx.Rules](t, rules), nil)
		require.ErrorIs(t, err, fault.InvalidBook, rules)
		require.ErrorContains(t, err, want)
	}
	_, err := document.Unmarshal[fx.Rules]([]byte(`{"pins": {"USDEUR": {"rate": 1}}}`))
	require.ErrorContains(t, err, "such as USD/EUR")
}
