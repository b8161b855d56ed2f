package stayquote_test

import (
	"fmt"
	"io"
	"math/rand/v2"
	"net/http"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/ratecard/ratecard/functions/internal/testing/apitest"
	"github.com/ratecard/ratecard/functions/internal/testing/apitest/stores"
	"github.com/ratecard/ratecard/infra/auth"
	"github.com/ratecard/ratecard/infra/host/local"
	"github.com/ratecard/ratecard/shared/calendar"
)

// bigPlan returns a published plan with a rule for any night, and the rest for short runs of nights in the next years.
func bigPlan(random *rand.Rand, priority, rules int) string {
	var plan strings.Builder
	fmt.Fprintf(&plan, `{"status": "published", "currency": "USD", "channel_scope": ["direct"], "refundability": {"percent": 0}, "base_priority": %d,
		"rules": {"rru_any": {"base": 100, "priority": -1}`, priority)
	for i := range rules - 1 {
		from := calendar.DateOf(apitest.Start).AddDays(random.IntN(1500))
		fmt.Fprintf(&plan, `, "rru_%026d": {"room_type_id": %q, "from": "%s", "through": "%s", "priority": %d, "base": "%d.%02d", "multiplier": "1.%02d"}`,
			i, []string{"rt_standard", "rt_suite"}[i%2], from, from.AddDays(random.IntN(4)), random.IntN(5), 60+random.IntN(60), random.IntN(100), random.IntN(30))
	}
	return plan.String() + "}}"
}

// addPlans gives a property plans, five to a version. Unless they are tied, each has a priority of its own.
func addPlans(c apitest.Client, property string, count, rules int, tied bool) {
	c.T.Helper()
	random, all := rand.New(rand.NewPCG(uint64(len(property)), uint64(property[len(property)-1]))), make([]string, count)
	c.Patch(fmt.Sprintf(`{"stays": {"properties": {%q: {"time_zone": "UTC", "room_types": {"rt_standard": {}, "rt_suite": {}}}}}}`, property)).Is(201)
	for i := range all {
		all[i] = fmt.Sprintf(`"%s_%03d": %s`, property, i, bigPlan(random, map[bool]int{false: i}[tied], rules))
	}
	for some := range slices.Chunk(all, max(1, 25_000/rules)) {
		c.Patch(fmt.Sprintf(`{"stays": {"properties": {%q: {"plans": {%s}}}}}`, property, strings.Join(some, ","))).Is(201)
	}
}

func TestTheLimitsAreRefusedClearly(t *testing.T) {
	s := apitest.New(t)
	addPlans(s.Client, "many", 196, 1, false)
	addPlans(s.Client, "deep", 1, 5000, false)
	s.Do("POST "+plans, fmt.Sprintf(flexTerms, "")).Is(422, "detail", "stays.properties: a tenant may have at most 200 rate plans that are not archived, not 201; archive or delete some")
	s.Do("POST "+plans+"/many_000/archive", "").Is(200)
	s.Do("POST "+plans, fmt.Sprintf(flexTerms, "")).Is(201)

	s.Do("POST "+plans+"/deep_000/rules", `{"base": 1}`).Is(422, "detail", "stays.properties.deep.plans.deep_000.rules: may have at most 5000 entries, not 5001")
	s.Do("DELETE "+plans+"/deep_000/rules/rru_any", "").Is(200)
	s.Do("POST "+plans+"/deep_000/rules", `{"base": 1}`).Is(201)

	const calendar = "GET /v1/stays/properties/many/calendar?month=2030-03"
	next := s.Do(calendar, "").Is(200, "data.#", "10", "data.0.ratePlanId", "many_195").Get("next_cursor")
	s.Do(calendar+"&cursor="+next, "").Is(200, "data.0.ratePlanId", "many_185")
}

func TestAColdInstanceReadsOnlyTheRulesThatCouldWin(t *testing.T) {
	s := apitest.New(t)
	addPlans(s.Client, "prop_a", 3, 1000, false)
	reads := func(c *apitest.Server, route, body string) (n int) {
		c.Store.Calls()
		require.Less(t, c.Do(route, body).Status, 300)
		return len(slices.DeleteFunc(c.Store.Calls(), func(call string) bool { return call != "get book_nodes" }))
	}
	stay := strings.Replace(twoNights(), "prop_kabul_01", "prop_a", 1)
	alone := reads(s.Twin(), "POST /v1/stays/quotes", stay)
	addPlans(s.Client, "prop_b", 5, 1000, true)
	cold := s.Twin()
	require.Equal(t, alone, reads(cold, "POST /v1/stays/quotes", stay), "another property's plans cost nothing")
	require.Zero(t, reads(cold, "POST /v1/stays/quotes", stay))
	require.Equal(t, 2, reads(cold, "POST /v1/stays/quotes", strings.Replace(stay, "{", `{"ratePlanHint": "prop_a_000", `, 1)), "a lower plan is read when it is asked for")
	require.Equal(t, 1, reads(cold, "POST /v1/stays/quotes", strings.ReplaceAll(stay, "2030-03", "2031-08")), "and so is another season")

	cold.Do("PUT /v1/stays/tax-rules/tax_vat", `{"percent": 1}`).Is(200)
	require.Equal(t, alone-2, reads(cold, "POST /v1/stays/quotes", stay), "rules that did not change are not read again")
}

func TestEditsKeepTheRulesThatTheyDidNotRead(t *testing.T) {
	s := apitest.New(t)
	addPlans(s.Client, "p", 3, 100, false)
	rulesKept := func() {
		t.Helper()
		s.Do("GET /v1/book/versions/latest", "").Is(200, "data.book.stays.properties.p.plans.@values.#.rules.@keys.#", "[100,100,100]")
	}
	s.Do("PUT "+plans+"/p_000/rules/rru_any", `{"base": 5}`).Is(200)
	s.Do("PUT /v1/fx/pins/USD/CHF", `{"rate": 1}`).Is(200)
	s.Patch(`{"delivery": null, "stays": {"properties": {"p": {"plans": {"p_001": {"name": "x"}, "p_002": null}}}}}`).Is(201)
	s.Send(apitest.Event("room_type.updated.v1", `{"propertyId": "p", "roomTypeId": "rt_new"}`))
	rulesKept()
	s.Patch(`{"stays": {"properties": {"p": {"room_types": {"rt_suite": null}}}}}`).Is(422, "code", "INVALID_BOOK")
	s.Patch(`{"stays": {"properties": {"p": null}}}`).Is(201)
	rulesKept()
}

// BenchmarkQuoteAtTheLimits quotes a week in two rooms over HTTP on the Firestore emulator, for tenants that have
// 200 plans of 5,000 rules. A cold quote is the first that an instance serves. Run it with -benchtime 1x.
func BenchmarkQuoteAtTheLimits(b *testing.B) {
	s := apitest.New(b, stores.On(stores.Firestore(b)), func(o *local.Options) { o.RateLimit = 0 })
	chain, resort := s.As("chain", auth.Write), s.As("resort", auth.Write)
	for i := range 20 {
		addPlans(chain, fmt.Sprintf("prop_%c", 'a'+i), 10, 5000, i == 1)
	}
	addPlans(resort, "prop_a", 200, 5000, true)
	for _, c := range []struct {
		name, property string
		client         apitest.Client
	}{{"10 plans in the property", "prop_a", chain}, {"10 of one priority", "prop_b", chain}, {"200 of one priority", "prop_a", resort}} {
		b.Run(c.name+"/warm", func(b *testing.B) {
			timeQuote(b, c.client, c.property, 0)
			measure(b, 1000, func(i int) time.Duration { return timeQuote(b, c.client, c.property, i) })
		})
		b.Run(c.name+"/cold", func(b *testing.B) {
			measure(b, 20, func(i int) time.Duration {
				cold := c.client
				cold.URL = s.Twin().URL
				return timeQuote(b, cold, c.property, i)
			})
		})
	}
	b.Run("changing a rule", func(b *testing.B) {
		measure(b, 10, func(i int) time.Duration {
			start := time.Now()
			chain.Do("PUT "+plans+"/prop_a_000/rules/rru_any", fmt.Sprintf(`{"base": %d}`, rand.IntN(1000)+i)).Is(200)
			return time.Since(start)
		})
	})
}

func measure(b *testing.B, samples int, once func(i int) time.Duration) {
	var times []time.Duration
	for b.Loop() {
		for i := range samples {
			times = append(times, once(i))
		}
	}
	slices.Sort(times)
	b.ReportMetric(0, "ns/op")
	for unit, percent := range map[string]int{"p50-ms": 50, "p99-ms": 99} {
		b.ReportMetric(times[len(times)*percent/100].Seconds()*1000, unit)
	}
}

// timeQuote leaves out the test client, which holds each answer against the OpenAPI document.
func timeQuote(b *testing.B, c apitest.Client, property string, day int) time.Duration {
	arrival := calendar.DateOf(apitest.Start).AddDays(day)
	request, err := http.NewRequestWithContext(b.Context(), http.MethodPost, c.URL+"/v1/stays/quotes", strings.NewReader(fmt.Sprintf(
		`{"propertyId": %q, "roomTypeIds": ["rt_standard", "rt_suite"], "occupants": [{"adults": 2}, {"adults": 2}], "channel": "direct",
		"stayWindow": {"start": "%s", "end": "%s"}}`, property, arrival, arrival.AddDays(7))))
	require.NoError(b, err)
	request.Header.Set("Authorization", "Bearer "+c.Token)
	start := time.Now()
	response, err := http.DefaultClient.Do(request)
	require.NoError(b, err)
	defer response.Body.Close()
	body, err := io.ReadAll(response.Body)
	took := time.Since(start)
	require.NoError(b, err)
	require.Equal(b, http.StatusOK, response.StatusCode, "%s", body)
	return took
}
