package deliveryfee_test

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/ratecard/ratecard/functions/internal/testing/apitest"
	"github.com/ratecard/ratecard/infra/host/local"
	"github.com/ratecard/ratecard/infra/store/storetest"
	"github.com/ratecard/ratecard/infra/testenv"
)

const (
	signals = "GET /admin/signals/area_jkt_01"
	located = `{"delivery": {"areas": {"area_jkt_01": {"location": {"lat": -6.2, "lng": 106.8}}}}}`
)

func TestSurgeIsTheSameForOneQuoteOrAThousand(t *testing.T) {
	for _, quotes := range []int{1, 1000} {
		s := apitest.New(t, func(o *local.Options) { o.RateLimit = 0 })
		s.Fee("", "3.2")
		s.Market(0, 9)
		var last apitest.Answer
		for range quotes {
			s.Wait(5 * time.Minute / time.Duration(quotes))
			last = s.Fee("", "3.2")
		}
		last.Is(200, "data.multipliers.surge", "2.2642", "data.final_fee", "25812") // 1 + 2(1 − 1/e)
	}
}

func TestTheAdminRouteOnlyReads(t *testing.T) {
	s := apitest.New(t)
	s.Do(signals, "").Is(200, "data.current_surge", "1", "data.surge_cap", "3", "data.elasticity_beta", "")
	s.Market(0, 9)
	s.Fee("", "3.2").Is(200, "data.multipliers.surge", "3")
	s.Do("GET /admin/signals/nowhere", "").Is(404, "code", "AREA_NOT_FOUND")
}

func TestSignalsAgeOut(t *testing.T) {
	s := apitest.New(t)
	s.Market(2, 3)
	s.Send(
		apitest.Event("driver.heartbeat", `{"area_id": "area_jkt_02", "driver_id": "d0", "lat": 1}`),
		apitest.Event("order.status.changed", `{"area_id": "area_jkt_01", "order_id": "o0", "status": "assigned"}`),
		apitest.Event("weather.observed", `{"area_id": "area_jkt_01", "multiplier": "1.25"}`))
	const seen = "data.signals.[drivers_online,pending_orders,weather]"
	for _, step := range []struct {
		at   time.Duration
		want string
	}{{5 * time.Minute, "[1,2,1.25]"}, {30 * time.Minute, "[0,2,1.25]"}, {time.Hour, "[0,2,1]"}, {time.Hour + time.Second, "[0,0,1]"}} {
		s.Options.Held.MoveTo(apitest.Start.Add(step.at))
		s.Do(signals, "").Is(200, seen, step.want)
	}
}

func weatherFeed(t *testing.T, answer http.HandlerFunc) *atomic.Int64 {
	var calls atomic.Int64
	feed := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		calls.Add(1)
		answer(w, r)
	}))
	t.Cleanup(feed.Close)
	t.Setenv("RATECARD_WEATHER_URL", feed.URL)
	return &calls
}

func TestTheWeatherFeedIsCachedAcrossInstances(t *testing.T) {
	t.Setenv("RATECARD_SIGNAL_TIMEOUT", "5s")
	calls := weatherFeed(t, func(w http.ResponseWriter, _ *http.Request) { fmt.Fprint(w, `{"current": {"weather_code": 63}}`) })
	a := apitest.New(t, withRedis(testenv.StartRedis(t).URL()))
	a.Patch(located).Is(201)
	id := a.Fee("", "3.2").Is(200, "data.multipliers.weather", "1.2").Get("data.quote.id")
	a.Twin().Fee("", "3.2").Is(200, "data.multipliers.weather", "1.2")
	require.EqualValues(t, 1, calls.Load())
	a.Do("GET /v1/quotes/"+id, "").Is(200, "data.inputs.weather_code", "63")

	a.Wait(11 * time.Minute)
	a.Fee("", "3.2").Is(200)
	require.EqualValues(t, 2, calls.Load())
	a.Send(apitest.Event("weather.observed", `{"area_id": "area_jkt_01", "multiplier": 1}`))
	a.Fee("", "3.2").Is(200, "data.multipliers.weather", "1")
}

func TestAHungWeatherFeedFallsBackAlone(t *testing.T) {
	calls := weatherFeed(t, func(_ http.ResponseWriter, r *http.Request) { <-r.Context().Done() })
	s := apitest.New(t)
	s.Patch(located).Is(201)
	s.Market(42, 78)
	for range 10 {
		s.Fee("", "3.2").Is(200, "data.final_fee", "13680", "data.signals.degraded", `["weather"]`)
	}
	require.EqualValues(t, 2, calls.Load())
}

func TestAnUnreadableCapFallsBackToTheDefault(t *testing.T) {
	s := apitest.New(t)
	s.Do(route, strings.Replace(apitest.FeeRequest("", "1"), "area_jkt_01", "x", 1)).Is(404) // loads the book, and no caps
	s.Store.Set(storetest.Down)
	s.Fee("", "3.2").Is(200, "data.final_fee", "11400", "data.signals.degraded", `["elasticity"]`)
}
