package fxrefresh_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/ratecard/ratecard/infra/auth"
)

// pin takes days of March 2030, of which 0 is none.
func (w world) pin(pair, rate string, from, through int) {
	w.T.Helper()
	body := `{"rate": ` + rate
	for name, day := range map[string]int{"from": from, "through": through} {
		if day > 0 {
			body += fmt.Sprintf(`, %q: "2030-03-%02d"`, name, day)
		}
	}
	w.Do("PUT /v1/fx/pins/"+pair, body+"}").Is(200, "data.pair", pair, "data.rate", rate)
}

func (w world) pinEvents() (told []string) {
	for _, e := range w.Relayed() {
		if verb, ok := strings.CutPrefix(e.Type, "pricing.fx_pin."); ok {
			told = append(told, verb+" "+string(e.Data))
		}
	}
	return told
}

const afghanis = `data.#(pair%"*AFN*")#.rate`

func TestAPairKeepsDatedPinsBesideItsOpenOne(t *testing.T) {
	w := newWorld(t)
	w.pin("USD/AFN", "71", 5, 5)
	w.pin("AFN/USD", "0.0125", 5, 7)
	w.pin("USD/AFN", "73", 7, 7)
	w.Relayed()
	w.pin("USD/AFN", "72", 5, 5)
	w.pin("USD/AFN", "70", 0, 0)
	require.Equal(t, []string{
		`updated.v1 {"pair":"USD/AFN","rate":"72","from":"2030-03-05","through":"2030-03-05"}`, `updated.v1 {"pair":"USD/AFN","rate":"70"}`,
	}, w.pinEvents())
	require.Equal(t, []string{`["0.0125","70"]`, `["72","73"]`, `[]`}, w.all("GET /v1/fx/pins?limit=3", afghanis))
	for _, want := range []string{"7000", "7200", "8000", "7300", "7000"} {
		w.Do("GET /v1/fx/rates/USD/AFN?amount=100", "").Is(200, "data.converted", want)
		w.Wait(day)
	}
}

func TestTodaysPinOutlivesTomorrowsWithNoOpenOne(t *testing.T) {
	w := newWorld(t)
	w.pin("USD/NOK", "10", 4, 4)
	w.pin("USD/NOK", "11", 5, 5)
	w.rate("USD/NOK").Is(200, "data.rate", "10")
	w.pin("NOK/USD", "0.125", 0, 0)
	w.rate("USD/NOK").Is(200, "data.rate", "10")
	w.Do("DELETE /v1/fx/pins/USD/NOK?open=true", "").Is(200, "data.rate", "0.125")
	w.Do("GET /v1/fx/rates?base=NOK", "").Is(200, "data.#.pair", `["NOK/USD"]`)
	w.Wait(2 * day)
	w.rate("USD/NOK").Is(422)
}

func TestRemovingOnePinOrAll(t *testing.T) {
	w := newWorld(t)
	w.pin("USD/AFN", "71", 4, 4)
	w.pin("USD/AFN", "72", 5, 0)
	w.Relayed()
	for _, query := range []string{"from=", "open=false", "from=soon", "open=true&from=2030-03-05"} {
		w.Do("DELETE /v1/fx/pins/USD/AFN?"+query, "").Is(400)
	}
	w.Do("DELETE /v1/fx/pins/USD/AFN?from=2030-03-04", "").Is(404)
	w.Do("DELETE /v1/fx/pins/AFN/USD?from=2030-03-04&through=2030-03-04", "").Is(200, "data.rate", "71")
	require.Equal(t, []string{`removed.v1 {"pair":"USD/AFN","rate":"71","from":"2030-03-04","through":"2030-03-04"}`}, w.pinEvents())
	w.rate("USD/AFN").Is(200, "data.rate", "70.35")
	w.Do("DELETE /v1/fx/pins/AFN/USD", "").Is(200, "data.rate", "70.35")
	require.Len(t, w.pinEvents(), 2)
	w.Do("GET /v1/fx/pins", "").Is(200, afghanis, "[]")
}

func TestNoNewPinIsHiddenForGoodAndOldOnesGo(t *testing.T) {
	w := newWorld(t)
	w.pin("USD/AFN", "71", 1, 0)
	w.pin("USD/AFN", "74", 9, 0)
	w.pin("USD/AFN", "72", 0, 0)
	w.rate("USD/AFN").Is(200, "data.rate", "72")

	w.pin("USD/AFN", "73", 5, 5)
	w.pin("USD/AFN", "75", 10, 0)
	w.Wait(40 * day)
	w.Do("PUT /v1/fx/pins/USD/AFN", `{"rate": 76, "from": "2030-05-01"}`).Is(200)
	w.Do("GET /v1/fx/pins", "").Is(200, afghanis, `["72","75","76"]`)
}

func TestEachTenantHasItsOwnAllowanceOfRefreshes(t *testing.T) {
	t.Setenv("RATECARD_FX_REFRESH_LIMIT", "2")
	w := newWorld(t)
	w.refresh()
	w.refresh()
	w.ecb.says(ecbReply("2030-03-04", usual))
	refused := w.Twin().Do("POST /v1/jobs/fx-refresh", "").Is(429, "code", "RATE_LIMITED")
	require.Equal(t, "21600", refused.Header.Get("Retry-After"))
	w.rate("EUR/GBP").Is(200, "data.date", "2030-03-01")

	w.As("acme", auth.Write).Do("POST /v1/jobs/fx-refresh", "").Is(200, "data.providers.0.date", "2030-03-04")
	require.NoError(t, w.Run("fx-refresh"))
	w.Wait(day / 4)
	w.refresh()
}
