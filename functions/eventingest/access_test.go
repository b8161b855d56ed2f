package eventingest_test

import (
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/ratecard/ratecard/functions/internal/testing/apitest"
	"github.com/ratecard/ratecard/infra/auth"
	"github.com/ratecard/ratecard/shared/calendar"
)

func TestEachNarrowScopeSendsOnlyItsOwnTypes(t *testing.T) {
	s := apitest.New(t)
	for needs, names := range map[auth.Scope][]string{
		"pricing:events:market":      {"driver.heartbeat", "driver.offline", "order.status.changed", "weather.observed", "demand.observed"},
		"pricing:events:catalog":     {"catalog.product.created", "product.demand.updated", "inventory.stock.updated", "CustomerTierChanged", "inventory.allocation.failed.v1"},
		"pricing:events:suggestions": {"ai.suggestion.dynamic_pricing.v1"},
		"pricing:events:tenant":      {tenantConfig, "melmastoon." + tenantConfig, roomType},
	} {
		for _, name := range names {
			for _, held := range append(auth.Events.Parts(), auth.Events, auth.Write) {
				want := http.StatusForbidden
				if held == needs || held == auth.Events || held == auth.Write {
					want = http.StatusBadRequest
				}
				require.Equal(t, want, s.As("demo", held).Do(route, apitest.Event(name, "7")).Status, "%s with %s", name, held)
			}
		}
		s.As("demo", needs).Do(letters, "").Is(403)
		s.As("demo", needs).Do(resendAll, "").Is(403)
	}
}

func TestAForbiddenEventChangesNothingAndIsNotKept(t *testing.T) {
	s := apitest.New(t)
	drivers := s.As("demo", auth.MarketEvents)
	taxes := apitest.Event(tenantConfig, `{"taxRules": [`+tax("a", 1)+`]}`)
	for _, event := range []string{taxes, with(taxes, `"time": "noon"`)} {
		refused := drivers.Do(route, "["+heartbeat("a")+", 7, "+event+"]").Is(403, "code", "SCOPE_MISSING")
		require.Contains(t, refused.Get("detail"), "pricing:events:tenant")
	}
	requireDrivers(s, "0")
	requireBook(s, "stays.taxes.a", "")
	s.Do(letters, "").Is(200, "data", "[]")
	drivers.Send(heartbeat("a"))
	requireDrivers(s, "1")
}

func pinByEvent(s *apitest.Server, pair, pin string) apitest.Answer {
	s.T.Helper()
	return s.Do(route, apitest.Event(tenantConfig, fmt.Sprintf(`{"fxPins": {%q: {"rate": %s}}}`, pair, pin))).Is(202)
}

func TestAPinByEventStaysNearTheLastKnownRate(t *testing.T) {
	ecb := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		_, _ = io.WriteString(w, `<Envelope><Cube><Cube time="2030-03-04"><Cube currency="USD" rate="1.25"/><Cube currency="GBP" rate="1"/></Cube></Cube></Envelope>`)
	}))
	defer ecb.Close()
	t.Setenv("RATECARD_FX_ECB_URL", ecb.URL)
	s := apitest.New(t)
	require.NoError(t, s.Run("fx-refresh"))
	const tomorrow = `, "from": "2030-03-05", "through": "2030-03-05"`
	for _, c := range []struct{ known, pair, pin, accepted string }{
		{"100", "USD/NOK", "125", "1"},
		{"100", "USD/SEK", "125.01", "0"},
		{"100", "USD/DKK", "75", "1"},
		{"100", "USD/ISK", "74.99", "0"},
		{"100", "PLN/USD", "0.008", "1"},
		{"100", "CZK/USD", "0.0079", "0"},
		{"100", "HUF/USD", "100", "0"},
		{"100", "USD/RON", "126" + tomorrow, "0"},
		{"100" + tomorrow, "USD/CHF", "1", "0"},
		{`100, "through": "2030-03-01"`, "USD/CAD", "1", "0"},
		{"", "USD/GBP", "0.00001", "0"},
		{"", "GBP/USD", "1.3", "1"},
		{"", "USD/JPY", "150", "1"},
	} {
		if other := c.pair[:3] + c.pair[4:]; c.known != "" {
			s.Do("PUT /v1/fx/pins/USD/"+strings.Replace(other, "USD", "", 1), `{"rate": `+c.known+`}`).Is(200)
		}
		require.Equal(t, c.accepted, pinByEvent(s, c.pair, c.pin).Get("data.accepted"), c)
	}
	s.Do(letters, "").Is(200, "data.#", "8")

	refused := s.Do(route, apitest.Event(tenantConfig, `{"taxRules": [`+tax("a", 1)+`], "fxPins": {"USD/AFN": {"rate": 71}, "USD/EUR": {"rate": 0.00001}}}`))
	require.Contains(t, refused.Is(202).Get("data.rejected.0.reason"), "the pin of USD/EUR at 0.00001 is over 25% from the last known rate")
	requireBook(s, "stays.taxes.a", "", "fx.pins.USD/AFN.rate", "70.35")
}

func TestSmallStepsOfAPinCountTogether(t *testing.T) {
	s := apitest.New(t)
	step := func(pin, accepted string) {
		t.Helper()
		pinByEvent(s, "USD/NOK", pin).Is(202, "data.accepted", accepted)
	}
	step("100", "1")
	step("85", "1")
	step("75", "1")
	step("70", "0")
	step(`70, "from": "2030-03-05"`, "0")
	s.Wait(7*calendar.Day - 1)
	step("70", "0")
	s.Wait(1)
	step("60", "1")
	step("55", "0")
	s.Do("PUT /v1/fx/pins/USD/NOK", `{"rate": 50}`).Is(200)
	step("40", "1")
}
