package deliveryfee_test

import (
	"fmt"
	"net/url"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/ratecard/ratecard/functions/internal/testing/apitest"
	"github.com/ratecard/ratecard/infra/store/storetest"
)

const route = "POST /api/v1/delivery-fee"

func TestAFeeExplainsItself(t *testing.T) {
	s := apitest.New(t)
	s.Market(42, 78)
	s.Fee("ord_1", "3.2").Is(200,
		"data.final_fee", "13680",
		"data.multipliers", `{"base":1,"surge":1.2,"weather":1,"total":1.2}`,
		"data.signals", `{"drivers_online":42,"pending_orders":78,"load_ratio":1.86,"weather":1,"time_factor":1,"degraded":[]}`,
		"data.price_locked", "true",
		"data.lock_expires_at", "2030-03-04T03:15:00Z",
		"data.quote.book_version", "1",
		"data.quote.lines.#.label", `["Base fee","3.2 km at 2000","Light surge x1.2"]`)
	s.Wait(2 * time.Hour)
	s.Fee("ord_2", "3.2").Is(200, "data.signals.time_factor", "1.2", "data.multipliers.total", "1.0001")
	s.Do(route, `{"user_id": "usr_15", "area_id": "area_trial_01", "distance_km": 3.2}`).Is(200, "data.final_fee", "10760", "data.variant", "treatment")
}

func TestBadInputNamesTheFieldAndStoresNothing(t *testing.T) {
	s := apitest.New(t)
	s.Store.Calls()
	for body, field := range map[string]string{
		`{"user_id": "u", "area_id": "area_jkt_01"}`:                                   "distance_km",
		`{"user_id": 7, "area_id": "area_jkt_01", "distance_km": 1}`:                   "user_id",
		`{"user_id": "u", "area_id": "area_jkt_01", "distance_km": 1, "base_fee": -1}`: "base_fee",
		`{"user_id": "u", "area_id": "area_jkt_01", "distance_km": 1, "tip": 5}`:       "tip",
		apitest.FeeRequest("o", "1000.01"):                                             "distance_km",
		apitest.FeeRequest("o", "1e999999999"):                                         "distance_km",
		apitest.FeeRequest("o", `"far"`):                                               "distance_km",
		apitest.FeeRequest("a\nb", "1"):                                                "order_id",
		apitest.FeeRequest(strings.Repeat("o", 257), "1"):                              "order_id",
	} {
		s.Do(route, body).Is(400, "code", "INVALID_REQUEST", "errors.0.field", field)
	}
	s.Do(route, `{"user_id": "u", "area_id": "area_jkt_1", "distance_km": 1}`).Is(404, "code", "AREA_NOT_FOUND")
	s.Do(route, strings.Repeat(" ", 1<<20+1)).Is(413, "code", "BODY_TOO_LARGE")
	require.NotContains(t, s.Store.Calls(), "commit")
}

func TestAnOrderHasOneLock(t *testing.T) {
	s := apitest.New(t)
	const order = "a/b:ü ?&=#%"
	first := s.Fee(order, "3.2").Is(200)
	s.Send(apitest.Event("weather.observed", `{"area_id": "area_jkt_01", "multiplier": 1.5}`))
	s.Wait(15 * time.Minute)
	require.Equal(t, first.Body, s.Fee(order, "3.20").Body, "the same request, at the last moment")

	second := s.Fee(order, "5").Is(200, "data.final_fee", "22500").Get("data.quote.id")
	s.Do("GET /v1/quotes/"+first.Get("data.quote.id"), "").Is(200, "data.quote.status", "released", "data.replaced_by", second)
	s.Do(route, strings.Replace(apitest.FeeRequest(order, "5"), "area_jkt_01", "nowhere", 1)).Is(404)
	s.Lock(url.QueryEscape(order)).Is(200, "data.locked_fee", "22500", "data.locked", "true", "data.request.distance_km", "5")

	s.Do("POST /v1/quotes/"+second+"/redeem", `{"reference": "r"}`).Is(200)
	s.Wait(48 * time.Hour)
	s.Fee(order, "5").Is(409, "code", "QUOTE_ALREADY_REDEEMED")
	s.Lock(url.QueryEscape(order)).Is(200, "data.locked_fee", "22500", "data.locked", "true")
}

func TestALapsedLockIsPricedAfresh(t *testing.T) {
	s := apitest.New(t)
	s.Lock("o").Is(404, "code", "ORDER_NOT_FOUND")
	old := s.Fee("o", "3.2").Get("data.quote.id")
	s.Patch(`{"delivery": {"defaults": {"per_km": 1000}}}`).Is(201)
	s.Lock("o").Is(200, "data.locked_fee", "11400", "data.locked", "true")
	s.Wait(15*time.Minute + time.Millisecond)
	s.Lock("o").Is(200, "data.locked_fee", "8200", "data.locked", "false", "data.quote.id", "")
	s.Fee("o", "3.2").Is(200, "data.final_fee", "8200")
	s.Do("GET /v1/quotes/"+old, "").Is(200, "data.quote.status", "expired")
}

func TestALockOutlivesItsArea(t *testing.T) {
	s := apitest.New(t)
	first := s.Fee("o", "3.2")
	s.Patch(`{"delivery": {"areas": {"area_jkt_01": null}}}`).Is(201)
	require.Equal(t, first.Body, s.Fee("o", "3.2").Body)
	s.Fee("p", "3.2").Is(404)
}

func TestRacesLeaveOneOpenQuote(t *testing.T) {
	s := apitest.New(t)
	same := s.Race(12, func(int) (string, string) { return route, apitest.FeeRequest("o", "3.2") })
	require.Len(t, apitest.Tally(same, "data.quote.id"), 1)

	changed := s.Race(12, func(i int) (string, string) { return route, apitest.FeeRequest("o", strconv.Itoa(i)) })
	require.Equal(t, map[string]int{"true": 12}, apitest.Tally(changed, "data.price_locked"))
	open := s.Do("GET /v1/quotes", "").Is(200, "data.#", "13").Get(`data.#(quote.status=="open")#.quote.id`)
	require.Equal(t, fmt.Sprintf("[%q]", s.Lock("o").Get("data.quote.id")), open)
}

func TestIdempotencyKey(t *testing.T) {
	s := apitest.New(t)
	key := []string{"Idempotency-Key", "k/1"}
	answers := s.Race(8, func(int) (string, string) { return route, apitest.FeeRequest("", "3.2") }, key...)
	require.Len(t, apitest.Tally(answers, "data"), 1)
	s.Do("GET /v1/quotes", "").Is(200, "data.#", "1")

	s.Wait(24 * time.Hour)
	require.Equal(t, answers[0].Body, s.Do(route, `{"distance_km":3.2,"area_id":"area_jkt_01","user_id":"u"}`, key...).Body)
	s.Fee("", "4", key...).Is(409, "code", "IDEMPOTENCY_CONFLICT")
	s.Wait(time.Second)
	s.Fee("", "4", key...).Is(200, "data.final_fee", "13000")
}

func TestWithTheStoreDownAFeeComesUnlocked(t *testing.T) {
	s := apitest.New(t)
	s.Fee("before", "1").Is(200)
	s.Store.Set(storetest.Down)
	token := s.Fee("o", "3.2", "Idempotency-Key", "k").Is(200, "data.final_fee", "11400", "data.price_locked", "false", "data.lock_expires_at", "").Get("data.quote.token")
	s.Do("POST /v1/quotes/verify", `{"token": "`+token+`"}`).Is(200, "data.valid", "true", "data.total", "11400", "data.order_id", "o")
	s.Lock("before").Is(503, "code", "STORE_UNAVAILABLE")

	s.Store.Set(storetest.LosesAck)
	id := s.Fee("p", "3.2").Is(200, "data.price_locked", "false").Get("data.quote.id")
	s.Store.Set(storetest.Healthy)
	s.Fee("p", "3.2").Is(200, "data.price_locked", "true", "data.quote.id", id)
	s.Lock("before").Is(200, "data.locked", "true")
	s.Lock("o").Is(404)
}
