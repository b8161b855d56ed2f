package bookingprice_test

import (
	"io"
	"net/http"
	"net/http/httptest"
	"testing"

	"github.com/stretchr/testify/require"
	"github.com/tidwall/gjson"

	"github.com/ratecard/ratecard/functions/internal/testing/apitest"
	"github.com/ratecard/ratecard/infra/auth"
	"github.com/ratecard/ratecard/infra/emulator"
)

const (
	calculate = "POST /pricing/calculate"
	newYear   = `{"product_id": 106, "booking_dates": ["2030-12-31"], "customer_breakdown": [{"customer_type": "adult", "count": 2}],
		"addons": [{"addon_id": "tokens-plan-a", "quantity": 2}]}`
)

func TestABookingIsLoggedAndNotStored(t *testing.T) {
	s := apitest.New(t)
	s.Store.Calls()
	s.Do(calculate, newYear).Is(200, "[base_price,addons_total,final_total]", "[576.00,200.00,1376.00]", "quote.[book_version,id]", `["1"]`)
	require.NotContains(t, s.Store.Calls(), "commit")

	for event, want := range map[string][2]string{
		"pricing.calculation.requested": {"[product_id,customer_count,addon_count]", "[106,2,1]"},
		"pricing.rules.loaded":          {"[product_id,rules_count]", "[106,6]"},
		"pricing.special_date.applied":  {"[date,rule_type,adjustment]", `["2030-12-31","special_date",600.00]`},
		"pricing.calculation.completed": {"[final_total]", "[1376.00]"},
	} {
		require.Equal(t, want[1], gjson.Get(s.Log.Output(), `..#(msg=="`+event+`").`+want[0]).Raw, event)
	}
	s.As("acme", auth.Read).Do(calculate, newYear).Is(404, "code", "PRODUCT_NOT_FOUND")
}

func TestMetricsReachACollector(t *testing.T) {
	received := new(emulator.Transcript)
	collector := httptest.NewServer(http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) { _, _ = io.Copy(received, r.Body) }))
	defer collector.Close()
	t.Setenv("OTEL_EXPORTER_OTLP_METRICS_ENDPOINT", collector.URL)
	t.Run("until the server closes", func(t *testing.T) { apitest.New(t).Do(calculate, newYear).Is(200) })
	for _, text := range []string{"pricing.calculations.count", "pricing.calculations.avg_time_ms", "pricing.addon.selection.count", "tokens-plan-a"} {
		require.Contains(t, received.Output(), text)
	}
}

func TestTheRules(t *testing.T) {
	s := apitest.New(t)
	s.Do("GET /pricing/rules/106", "").Is(200, "base_prices.adult", `{"weekday":288,"weekend":318,"holiday":318}`, "customer_rules", "[]",
		"special_dates.#.date", `["12-31","2030-02-03"]`, "package_tiers.#", "3", "available_addons.2.price", "400")
	s.Do("GET /pricing/rules/107", "").Is(404, "code", "PRODUCT_NOT_FOUND")
	s.Do("GET /pricing/rules/x", "").Is(400)
}
