package fxrefresh_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/ratecard/ratecard/infra/auth"
)

// all follows a list's cursors, and gathers a path from each page.
func (w world) all(route, path string) (pages []string) {
	for cursor := ""; len(pages) == 0 || cursor != ""; {
		page := w.Do(route+"&cursor="+cursor, "").Is(200)
		pages, cursor = append(pages, page.Get(path)), page.Get("next_cursor")
	}
	return pages
}

func TestPinningAndUnpinning(t *testing.T) {
	w := newWorld(t)
	w.refresh()
	for range 2 {
		w.Do("PUT /v1/fx/pins/eur/gbp", `{"rate": "0.80"}`).Is(200, "data.pair", "EUR/GBP", "data.rate", "0.80")
	}
	require.Equal(t, 1, w.events("pricing.fx_pin.updated.v1"))
	w.Do("GET /v1/book/versions", "").Is(200, "data.#.message", `["Pin EUR/GBP","The demo"]`)
	w.rate("GBP/EUR").Is(200, "data.rate", "1.25", "data.pinned", "true", "data.provider", "tenant")
	w.As("acme", auth.Read).Do("GET /v1/fx/rates/EUR/GBP", "").Is(200, "data.rate", "0.87")

	w.Do("PUT /v1/fx/pins/GBP/EUR", `{"rate": 1.2, "through": "2030-03-04"}`).Is(200)
	require.Equal(t, []string{`["EUR/GBP","GBP/EUR","USD/AED","USD/AFN"]`, `["USD/EUR","USD/IRR","USD/TJS"]`}, w.all("GET /v1/fx/pins?limit=4", "data.#.pair"))
	w.rate("GBP/EUR").Is(200, "data.rate", "1.2")
	w.Wait(day)
	w.rate("GBP/EUR").Is(200, "data.rate", "1.25")

	w.Do("DELETE /v1/fx/pins/EUR/USD", "").Is(200, "data.pair", "USD/EUR")
	w.Do("DELETE /v1/fx/pins/EUR/USD", "").Is(404, "code", "RULE_NOT_FOUND")
	require.Equal(t, 1, w.events("pricing.fx_pin.removed.v1"))
	w.rate("USD/EUR").Is(200, "data.provider", "ecb")
}

func TestAPinThatComesWithABookIsAnnouncedToo(t *testing.T) {
	w := newWorld(t)
	w.Patch(`{"fx": {"pins": {"USD/AED": null, "USD/AFN": null, "AFN/USD": {"rate": 0.02}}}}`).Is(201)
	var told []string
	for _, e := range w.Relayed() {
		if strings.HasPrefix(e.Type, "pricing.fx_pin") {
			told = append(told, e.Type+" "+e.Subject)
		}
	}
	require.Equal(t, []string{"pricing.fx_pin.removed.v1 USD/AED", "pricing.fx_pin.updated.v1 AFN/USD"}, told)
}

func TestATenantWithNoBookCanPinAndUnpin(t *testing.T) {
	acme := newWorld(t).As("acme", auth.Write)
	acme.Do("GET /v1/fx/pins", "").Is(200, "data", "[]")
	acme.Do("PUT /v1/fx/pins/USD/CHF", `{"rate": 0.81}`).Is(200)
	acme.Do("GET /v1/fx/rates/USD/CHF?amount=-2", "").Is(200, "data.converted", "-1.62")
	acme.Patch(`{"currency_steps": {"CHF": "0.05"}}`).Is(201)
	acme.Do("GET /v1/fx/rates/USD/CHF?amount=2", "").Is(200, "data.converted", "1.60")
	acme.Do("DELETE /v1/fx/pins/USD/CHF", "").Is(200)
	acme.Do("GET /v1/fx/rates/USD/CHF", "").Is(422)
}

func TestListsOfRatesAndTheirHistory(t *testing.T) {
	w := newWorld(t)
	for i, rates := range []string{usual, "USD 1.17 CHF 0.93 TRY 50", "USD 1.17 GBP 0.88 TRY 50", "USD 1.17 GBP 0.89 TRY 50"} {
		w.ecb.says(ecbReply(fmt.Sprintf("2030-03-0%d", i+1), rates))
		w.refresh("status", "updated")
	}
	require.Equal(t, []string{`["USD/AED","USD/AFN","USD/CHF","USD/EUR","USD/GBP"]`, `["USD/IRR","USD/TJS","USD/TRY"]`}, w.all("GET /v1/fx/rates?limit=5", "data.#.pair"))
	w.Do("GET /v1/fx/rates?base=afn", "").Is(200, "data.#.pair", `["AFN/USD"]`)

	const history = "GET /v1/fx/rates/EUR/GBP/history"
	require.Equal(t, []string{`["0.89"]`, `["0.88"]`, `["0.87"]`}, w.all(history+"?limit=1", "data.#.rate"))
	require.Equal(t, []string{`["2030-03-03","2030-03-01"]`}, w.all(history+"?through=2030-03-03", "data.#.date"))
	w.Do(history, "").Is(200, "data.0.id", w.rate("EUR/GBP").Get("data.id"))
	w.Do("GET /v1/fx/rates/EUR/AFN/history", "").Is(200, "data", "[]")
}

func TestBadRequestsNameTheirField(t *testing.T) {
	w := newWorld(t)
	for _, c := range [][3]string{
		{"GET /v1/fx/rates/USD/XYZ", "", "quote"},
		{"GET /v1/fx/rates/USD/AFN?amount=1,5", "", "amount"},
		{"GET /v1/fx/rates/USD/AFN?amount=1e13", "", "amount"},
		{"GET /v1/fx/rates?base=dollar", "", "base"},
		{"GET /v1/fx/rates/USD/AFN/history?through=2030-02-30", "", "through"},
		{"PUT /v1/fx/pins/USD/USD", `{"rate": 1}`, "quote"},
		{"PUT /v1/fx/pins/USD/AFN", `{"rate": -70}`, "rate"},
		{"PUT /v1/fx/pins/USD/AFN", `{}`, "rate"},
	} {
		w.Do(c[0], c[1]).Is(400, "errors.0.field", c[2])
	}
	w.rate("USD/AFN").Is(200, "data.rate", "70.35")
}
