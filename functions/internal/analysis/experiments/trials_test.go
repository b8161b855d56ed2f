package experiments_test

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"sync/atomic"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/ratecard/ratecard/functions/internal/testing/apitest"
	"github.com/ratecard/ratecard/infra/auth"
	"github.com/ratecard/ratecard/infra/bus"
	"github.com/ratecard/ratecard/infra/host/local"
	"github.com/ratecard/ratecard/infra/store"
	"github.com/ratecard/ratecard/infra/store/storetest"
	"github.com/ratecard/ratecard/shared/experiment"
)

const (
	job     = "POST /v1/jobs/elasticity-refit"
	report  = "GET /v1/experiments/delivery/area_city_01"
	signals = "GET /admin/signals/area_city_01"
	counts  = "data.arms.#.[units,quotes,redeemed]"
	closed  = 16 * time.Minute
)

// user returns the nth user in an arm of a 50:50 experiment.
func user(salt string, arm, n int) string {
	for i := 0; ; i++ {
		if id := "u" + strconv.Itoa(i); experiment.Assign([]experiment.Arm{{Weight: 50}, {Weight: 50}}, salt, id) == arm {
			if n--; n < 0 {
				return id
			}
		}
	}
}

var control, dearer = user("dearer", 0, 0), user("dearer", 1, 0)

func request(user, order string, km int) (route, body string) {
	return "POST /api/v1/delivery-fee", fmt.Sprintf(`{"user_id": %q, "order_id": %q, "area_id": "area_city_01", "distance_km": %d}`, user, order, km)
}

func ask(s *apitest.Server, user, order string, km int) apitest.Answer {
	return s.Do(request(user, order, km)).Is(200)
}

func buy(s *apitest.Server, quoted apitest.Answer) {
	s.Do("POST /v1/quotes/"+quoted.Get("data.quote.id")+"/redeem", `{"reference": "r"}`).Is(200)
}

func TestAnOrderCountsOnceAndOnlyWhenItsQuoteHasRunOut(t *testing.T) {
	s := apitest.New(t)
	buy(s, ask(s, control, "bought", 1)) // 7000
	ask(s, control, "changed", 1)
	buy(s, ask(s, control, "changed", 2)) // 9000
	ask(s, dearer, "left", 1)
	ask(s, dearer, "came back", 1)

	s.Wait(10 * time.Minute)
	s.Do(job, "").Is(200, "data.quotes", "0")
	s.Do(report, "").Is(200, counts, "[[0,0,0],[0,0,0]]", "data.until", "2030-03-04T03:00:00Z")

	s.Wait(6 * time.Minute)
	require.NoError(t, s.Run("quote-expiry"))
	s.Do(job, "").Is(200, "data.quotes", "5")
	s.Do(report, "").Is(200, counts, "[[1,2,2],[1,2,0]]", "data.arms.0.revenue.0", `{"currency":"IDR","total":"16000","per_quote":{"value":"8000"}}`)

	ask(s, dearer, "came back", 2)
	buy(s, ask(s, dearer, "came back", 3)) // 14300
	s.Wait(closed)
	s.Do(job, "").Is(200, "data.quotes", "2")
	s.Do(job, "").Is(200, "data.quotes", "0")
	s.Do(report, "").Is(200, counts, "[[1,2,2],[1,2,1]]", "data.arms.1.conversion_change.value", "-0.5", "data.arms.1.revenue.0.per_quote_change.value", "-850")
	s.Do(signals, "").Is(200, "data.elasticity.[source,n,offered]", `["quotes",2,4]`, "data.cap_reason", "the book's cap holds: only 2 of the 30 observations needed")
	s.As("other", auth.Write).Do(report, "").Is(404, "code", "EXPERIMENT_NOT_FOUND")
}

// cursorless is a store that can refuse to move the job's cursor.
type cursorless struct {
	store.Store
	refuse *atomic.Bool
}

func (c cursorless) Commit(ctx context.Context, writes ...store.Write) error {
	if c.refuse.Load() && writes[0].Key.Table == "experiment_cursors" {
		return storetest.ErrInjected
	}
	return c.Store.Commit(ctx, writes...)
}

func TestRunsThatFailOrOverlapCountEveryQuoteOnce(t *testing.T) {
	refuse := new(atomic.Bool)
	s := apitest.New(t, func(o *local.Options) {
		o.Wrap = func(db store.Store, b bus.Publisher) (store.Store, bus.Publisher) { return cursorless{db, refuse}, b }
	})
	for batch := range 34 { // more than one stretch, all in one second
		s.Race(50, func(i int) (string, string) { return request(user("dearer", 0, i), fmt.Sprint(batch, "-", i), 1) })
	}
	s.Wait(closed)
	refuse.Store(true)
	s.Do(job, "").Is(503)
	refuse.Store(false)
	s.Race(3, func(int) (string, string) { return job, "" })

	s.Store.Calls()
	s.Do(report, "").Is(200, counts, "[[50,1700,0],[0,0,0]]", "data.sample_ratio.mismatch", "true")
	require.Equal(t, []string{"get experiment_tallies"}, s.Store.CallsBut("get book_heads", "get book_nodes"))
	s.Do(signals, "").Is(200, "data.elasticity.offered", "1700")
}

func TestASwitchbackAssignsWindowsAndKeepsAnOrderInItsFirst(t *testing.T) {
	s := apitest.New(t)
	s.Patch(`{"delivery": {"areas": {"area_city_01": {"experiment": {"switchback": "90s"}}}}}`).Is(422, "errors.0.field", "delivery.areas.area_city_01.experiment.switchback")
	s.Patch(`{"delivery": {"areas": {"area_city_01": {"experiment": {"switchback": "10m"}}}}}`).Is(201)
	var arms []string
	windows := map[string]int{}
	for w := range 30 {
		first := ask(s, control, fmt.Sprint("a", w), 1)
		s.Wait(10*time.Minute - time.Second)
		arm := first.Get("data.variant")
		ask(s, dearer, fmt.Sprint("b", w), 1).Is(200, "data.variant", arm)
		s.Do("POST /v1/quotes/"+first.Get("data.quote.id")+"/replay", "").Is(200, "data.identical", "true")
		s.Wait(time.Second)
		if arms, windows[arm] = append(arms, arm), windows[arm]+1; arm == "control" {
			buy(s, ask(s, control, fmt.Sprint("a", w), 2)) // in the next window, whichever arm that is
		}
	}
	require.Greater(t, len(slices.Compact(arms)), 8)
	s.Wait(closed)
	s.Do(job, "").Is(200)
	c, d := windows["control"], windows["dearer"]
	s.Do(report, "").Is(200, "data.[assignment,window]", `["switchback","10m"]`, counts, fmt.Sprintf("[[%d,%d,%d],[%d,%d,0]]", c, 2*c, c, d, 2*d))
}

func TestAChangedExperimentStartsAfreshAndTheOldOneStaysReadable(t *testing.T) {
	s := apitest.New(t)
	buy(s, ask(s, control, "", 1))
	s.Patch(`{"delivery": {"areas": {"area_jkt_02": {"per_km": 1}}}}`).Is(201)
	ask(s, control, "", 1)
	s.Patch(`{"delivery": {"areas": {"area_city_01": {"experiment": {"salt": "again"}}}}}`).Is(201)
	ask(s, user("again", 1, 0), "", 1)
	s.Patch(`{"delivery": {"areas": {"area_city_01": {"experiment": null}, "area_trial_01": null}}}`).Is(201)
	ask(s, control, "", 1)
	s.Wait(closed)
	s.Do(job, "").Is(200, "data.quotes", "4")

	s.Do(report, "").Is(404, "code", "EXPERIMENT_NOT_FOUND")
	s.Do(report+"?book_version=1", "").Is(200, counts, "[[1,2,1],[0,0,0]]")
	s.Do(report+"?book_version=3", "").Is(200, counts, "[[0,0,0],[1,1,0]]")
	s.Do(report+"?book_version=9", "").Is(404, "code", "BOOK_NOT_FOUND")
	s.Do("GET /v1/experiments", "").Is(200, "data", "[]")
	page := s.Do("GET /v1/experiments?book_version=1&limit=1", "").Is(200, "data.#.name", `["area_city_01"]`)
	s.Do("GET /v1/experiments?book_version=1&cursor="+page.Get("next_cursor"), "").Is(200, "data.#.name", `["area_trial_01"]`, "next_cursor", "")
}

func TestABookWithNoExperimentsCostsNoScan(t *testing.T) {
	s := apitest.New(t)
	s.Patch(`{"delivery": {"areas": {"area_city_01": {"experiment": null}, "area_trial_01": null}}}`).Is(201)
	for _, read := range []string{"1", "0"} {
		ask(s, control, "", 1)
		s.Wait(closed)
		s.Store.Calls()
		s.Do(job, "").Is(200, "data.quotes", read)
	}
	require.NotContains(t, s.Store.Calls(), "scan quotes")
}

func TestRetailExperiments(t *testing.T) {
	s := apitest.New(t)
	s.Patch(`{"retail": {"experiments": {"up": {"variants": [{"name": "same", "weight": 50}, {"name": "more", "weight": 50, "percent": 10}]}}}}`).Is(201)
	cart := func(customer string) apitest.Answer {
		return s.Do("POST /v1/pricing/calculate", fmt.Sprintf(`{"customerId": %q, "items": [{"productId": "prod_124", "quantity": 1, "warehouseId": "WH001"}]}`, customer)).Is(200)
	}
	cart("")
	cart(user("up", 0, 0))
	for n := range 40 {
		if quoted := cart(user("up", 1, n)); n%4 == 0 {
			buy(s, quoted)
		}
	}
	s.Wait(31 * time.Minute)
	s.Do(job, "").Is(200, "data.quotes", "42")
	more := s.Do("GET /v1/experiments/retail/up", "").Is(200, counts, "[[1,1,0],[40,40,10]]", "data.arms.1.conversion.value", "0.25", "data.arms.1.revenue.0.currency", "USD")
	low, err := strconv.ParseFloat(more.Get("data.arms.1.conversion.low"), 64)
	require.NoError(t, err)
	require.InDelta(t, 0.25-2.03*0.0693, low, 0.03) // as if each user were a group
	s.Do("GET /v1/experiments/freight/up", "").Is(404, "errors.0.field", "kind")
}

func TestAWeakInstrumentMovesNoCapAndLeavesEventsTheirSay(t *testing.T) {
	s := apitest.New(t)
	s.Patch(`{"delivery": {"areas": {"area_city_01": {"experiment": {"switchback": "30m",
		"variants": [{"name": "control", "weight": 50}, {"name": "dearer", "weight": 50, "per_km": 2002}]}}}}}`).Is(201)
	for w := range 40 {
		s.Send(apitest.Event("weather.observed", fmt.Sprintf(`{"area_id": "area_city_01", "multiplier": 1.%d}`, w%5)))
		ask(s, control, "", 1)
		if quoted := ask(s, dearer, "", 1); quoted.Get("data.variant") == "control" || w%2 == 0 {
			buy(s, quoted)
		}
		s.Wait(30 * time.Minute)
	}
	s.Do(job, "").Is(200, "data.caps_changed", "0")
	require.Contains(t, s.Do(signals, "").Is(200, "data.surge_cap", "3", "data.elasticity.n", "40").Get("data.cap_reason"), "the instrument is weak")

	for price := 1; price <= 30; price++ {
		s.Send(apitest.Event("demand.observed", fmt.Sprintf(`{"area_id": "area_city_01", "price": %d, "demand": %v}`, price, 1/float64(price*price))))
	}
	s.Do(job, "").Is(200, "data.caps_changed", "1")
	s.Patch(`{"delivery": {"defaults": {"cap_limit": 1.2}}}`).Is(201)
	require.Contains(t, s.Do(signals, "").Is(200, "data.elasticity.source", "events").Get("data.cap_reason"), "cap_limit holds, in place of the learned 1.5")
}
