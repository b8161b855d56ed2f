package tariffquote_test

import (
	"fmt"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/ratecard/ratecard/functions/internal/testing/apitest"
	"github.com/ratecard/ratecard/infra/auth"
)

const route = "POST /v1/tariffs/t/quotes"

// publish gives the demo a tariff t with some members.
func publish(c apitest.Client, members string) apitest.Answer {
	c.T.Helper()
	return c.Patch(`{"tariffs": {"t": {"currency": "EUR", "time_zone": "UTC", ` + members + "}}}")
}

const perUnit = `"facts": {"n": {"type": "integer", "min": 0}}, "charges": [
	{"code": "many", "when": "n > 100", "refuse": "Up to 100"}, {"code": "units", "amount": "n * 2"}, {"code": "share", "amount": "100 / n"}]`

func TestAQuoteHoldsForItsTariffsLockTime(t *testing.T) {
	s := apitest.New(t)
	publish(s.Client, `"lock_time": "1h", `+perUnit).Is(201)
	first := s.Do(route, `{"facts": {"n": 4}}`, "Idempotency-Key", "k").Is(200, "data.quote.kind", "tariff", "data.quote.total", "33.00", "data.quote.expires_at", "2030-03-04T04:00:00Z")
	s.Do("POST /v1/tariffs/parcel/quotes", `{"facts": {"kg": 1}}`, "Idempotency-Key", "k").Is(200, "data.quote.expires_at", "2030-03-04T03:15:00Z")
	require.Equal(t, first.Body, s.Do(route, `{"facts": {"n": 4}}`, "Idempotency-Key", "k").Body)
	s.Do(route, `{"facts": {"n": 5}}`, "Idempotency-Key", "k").Is(409, "code", "IDEMPOTENCY_CONFLICT")

	s.Patch(`{"tariffs": {"t": null}}`).Is(201)
	s.Do(route, `{"facts": {"n": 4}}`).Is(404, "code", "TARIFF_NOT_FOUND")
	s.Wait(time.Hour)
	stored := "/v1/quotes/" + first.Get("data.quote.id")
	s.Do("GET "+stored, "").Is(200, "data.request", `{"tariff":"t","facts":{"n":4}}`)
	s.Do("POST "+stored+"/replay", "").Is(200, "data.identical", "true")
	s.Do("POST /v1/quotes/verify", fmt.Sprintf(`{"token": %q}`, first.Get("data.quote.token"))).Is(200, "data.valid", "true")
	s.Do("POST "+stored+"/redeem", `{"reference": "r"}`).Is(200, "data.quote.total", "33.00")
}

func TestARefusalStoresAndHoldsNothing(t *testing.T) {
	s := apitest.New(t)
	publish(s.Client, `"facts": {"n": {"type": "integer"}}, "promotions": {"ONE": {"percent": 50, "usage_cap": 1, "hold": true}}, "charges": [
		{"code": "base", "amount": 10}, {"code": "many", "late": true, "when": "n > 100", "refuse": "Up to 100"},
		{"code": "share", "amount": "100 / n"}, {"code": "box", "amount": "parcel_prices('near', n).price"}]`).Is(201)
	s.Relayed()
	s.Store.Calls()
	ask := func(facts string) apitest.Answer { return s.Do(route, `{"promo_code": "one", "facts": `+facts+"}") }
	ask(`{}`).Is(400, "errors.0.field", "facts.n")
	ask(`{"n": 1.5}`).Is(400, "errors.0.field", "facts.n")
	ask(`{"n": 1, "m": 1}`).Is(400, "errors.0.field", "facts.m")
	ask(`{"n": 101}`).Is(422, "code", "REFUSED_BY_RULE", "detail", "Up to 100", "rule", "many")
	ask(`{"n": 0}`).Is(422, "code", "FORMULA_FAILED", "rule", "share")
	ask(`{"n": -1}`).Is(422, "code", "FORMULA_FAILED", "rule", "share")
	ask(`{"n": 31}`).Is(422, "code", "NO_TABLE_ROW")
	require.NotContains(t, s.Store.Calls(), "commit")
	require.Empty(t, s.Relayed())
	ask(`{"n": 2}`).Is(200, "data.quote.total", "59.20")
}

func TestPromotionsAreCountedForEachTariffApart(t *testing.T) {
	s := apitest.New(t)
	const terms = `"promotions": {"HELD": {"percent": 10, "usage_cap": 3, "hold": true}, "ONCE": {"amount": 1, "per_customer_cap": 1}}`
	publish(s.Client, terms+`, "charges": [{"code": "c", "amount": 10}]`).Is(201)
	s.Patch(`{"tariffs": {"parcel": {` + terms + "}}}").Is(201)

	answers := s.Race(12, func(int) (string, string) { return route, `{"promo_code": "HELD"}` })
	require.Equal(t, map[string]int{"": 3, "PROMO_INVALID": 9}, apitest.Tally(answers, "code"))
	s.Do("POST /v1/tariffs/parcel/quotes", `{"promo_code": "HELD", "facts": {"kg": 1}}`).Is(200)
	s.Wait(16 * time.Minute)
	s.Do(route, `{"promo_code": "HELD"}`).Is(200, "data.quote.total", "9.00")

	const once = `{"promo_code": "ONCE", "customer_id": "c"}`
	first, second := s.Do(route, once).Is(200), s.Do(route, once).Is(200)
	s.Do("POST /v1/quotes/"+first.Get("data.quote.id")+"/redeem", `{"reference": "a"}`).Is(200)
	s.Do("POST /v1/quotes/"+second.Get("data.quote.id")+"/redeem", `{"reference": "b"}`).Is(409, "code", "PROMO_OVEROBLIGATION")
	require.Contains(t, s.Do(route, once).Is(422, "code", "PROMO_INVALID").Get("detail"), "CUSTOMER_CAP_REACHED")
	s.Do("POST /v1/quotes/"+first.Get("data.quote.id")+"/replay", "").Is(200, "data.identical", "true")

	s.Patch(`{"tariffs": {"t": {"promotions": {"ONCE": {"per_customer_cap": 2}}}}}`).Is(201)
	s.Do("POST /v1/quotes/"+second.Get("data.quote.id")+"/redeem", `{"reference": "b"}`).Is(200)
	s.Do("GET /v1/promotions", "").Is(200, "data.#.uses", "[0,0,0,1,2]",
		"data.4.[kind,code,rule,per_customer_cap,spent]", `["tariff","ONCE","tariffs.t.promotions.ONCE",2,{"EUR":"2"}]`)
}

func TestAnExplanationIsOfTheQuotesOwnVersion(t *testing.T) {
	s := apitest.New(t)
	publish(s.Client, perUnit).Is(201)
	id := s.Do(route, `{"facts": {"n": 3}}`).Get("data.quote.id")
	publish(s.Client, `"charges": [{"code": "flat", "amount": 1}]`).Is(201)
	s.Do("POST /v1/quotes/"+id+"/explain", "").Is(200, "data.identical", "true",
		"data.steps.#.code", `["many","units","share"]`, "data.steps.#.applied", "[false,true,true]",
		"data.steps.0.reason", "its condition does not hold", "data.steps.2.workings.0.filled", "100 / 3", "data.steps.2.amount", "33.33")
	s.As("other", auth.Write).Do("POST /v1/quotes/"+id+"/explain", "").Is(404)
	s.Do("POST /v1/quotes/"+s.Fee("", "1").Get("data.quote.id")+"/explain", "").Is(200, "data.steps", "[]")
}

func TestABacktestCountsANewFactAsAGap(t *testing.T) {
	s := apitest.New(t)
	publish(s.Client, perUnit).Is(201)
	for _, n := range []string{"1", "10", "50"} {
		s.Do(route, `{"facts": {"n": `+n+"}}").Is(200)
	}
	draft := func(members string) string { return `{"patch": {"tariffs": {"t": {` + members + "}}}}" }
	s.Do("POST /v1/book/backtest", draft(`"charges": [{"code": "many", "when": "n > 20", "refuse": "No"}, {"code": "units", "amount": "n * 3"}]`)).
		Is(200, "data.[quotes,changed,refused]", "[3,1,1]", "data.groups.0.[by,name]", `["tariff","t"]`)

	const needsKilos = `"facts": {"kg": {"type": "number"}}, "charges": [{"code": "units", "amount": "n * kg"}]`
	s.Do("POST /v1/book/backtest", draft(needsKilos)).
		Is(200, "data.[unknown,refused]", "[3,0]", "data.gaps.0.reason", "the draft needs facts.kg, which the request did not give")
	for _, asked := range []string{"POST /v1/book/check", "POST /v1/book/versions"} {
		require.Contains(t, s.Do(asked, draft(needsKilos)).Get(`data.warnings.#(field=="tariffs.t.facts.kg").message`), "callers must now send")
	}
}

func TestTheListsOfFacts(t *testing.T) {
	s := apitest.New(t)
	publish(s.Client, `"charges": [{"code": "c", "amount": 1}]`).Is(201)
	s.Patch(`{"delivery": {"facts": {"basket": {"type": "number"}}}, "retail": {"item_facts": {"kg": {"type": "number"}}}}`).Is(201)
	reader := s.As("demo", auth.Read)
	list := reader.Do("GET /v1/tariffs", "").Is(200, "data.#.id", `["parcel","t"]`, "data.0.facts.zone.one_of", `["near","far"]`, "data.0.lock_time", "15m", "data.1.facts", "{}")
	require.NotContains(t, list.Body, "SEND10")
	reader.Do("GET /v1/facts", "").Is(200, "data", `{"delivery":{"basket":{"type":"number"}},"retail_items":{"kg":{"type":"number"}}}`)

	stranger := s.As("other", auth.Read)
	stranger.Do("GET /v1/tariffs", "").Is(200, "data", "[]")
	stranger.Do("GET /v1/facts", "").Is(200, "data", "{}")
	stranger.Do(route, "{}").Is(404, "code", "TARIFF_NOT_FOUND")
}
