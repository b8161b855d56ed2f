package functions_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/ratecard/ratecard/functions/internal/testing/apitest"
	"github.com/ratecard/ratecard/infra/store/storetest"
)

func TestAnOrderThatChangesKeepsItsHeldCode(t *testing.T) {
	s := apitest.New(t)
	s.Patch(`{"delivery": {"promotions": {"ONE": {"percent": 50, "min_spend": 9000, "usage_cap": 1, "per_customer_cap": 1, "budget": 8000, "hold": true}}}}`).Is(201)
	fee := func(order, km string, query ...string) apitest.Answer {
		return s.Do("POST /api/v1/delivery-fee"+strings.Join(query, ""), `{"promo_code": "one", `+apitest.FeeRequest(order, km)[1:])
	}
	first := fee("o", "3").Is(200, "data.final_fee", "5500").Get("data.quote.id")
	fee("o", "3").Is(200, "data.quote.id", first)
	fee("other", "3").Is(422, "code", "PROMO_INVALID")

	fee("o", "1").Is(422, "code", "PROMO_INVALID") // under the minimum
	fee("o", "9").Is(422, "code", "PROMO_INVALID") // over the budget
	fee("o", "4", "?preview=true").Is(200, "data.final_fee", "6500")
	s.Lock("o").Is(200, "data.quote.id", first, "data.locked", "true")

	second := fee("o", "4").Is(200, "data.final_fee", "6500", "data.price_locked", "true").Get("data.quote.id")
	s.Do("GET /v1/quotes/"+first, "").Is(200, "data.quote.status", "released")
	s.Do("POST /v1/quotes/"+second+"/replay", "").Is(200, "data.identical", "true")
	fee("other", "3").Is(422, "code", "PROMO_INVALID")

	s.Fee("o", "4").Is(200, "data.final_fee", "13000")
	answers := s.Race(8, func(i int) (string, string) {
		return "POST /api/v1/delivery-fee", `{"promo_code": "one", ` + apitest.FeeRequest(fmt.Sprint("race", i), "3")[1:]
	})
	require.Equal(t, map[string]int{"": 1, "PROMO_INVALID": 7}, apitest.Tally(answers, "code"))
}

func TestWithoutTheStoreOnlyACodeWithoutLimitsIsGiven(t *testing.T) {
	s := apitest.New(t)
	s.Patch(`{"delivery": {"promotions": {"ANY": {"percent": 50}, "FEW": {"percent": 50, "usage_cap": 9}}}}`).Is(201)
	fee := func(code string) apitest.Answer {
		return s.Do("POST /api/v1/delivery-fee", `{"promo_code": "`+code+`", `+apitest.FeeRequest("", "3")[1:])
	}
	fee("FEW").Is(200)
	s.Store.Set(storetest.Down)
	fee("ANY").Is(200, "data.final_fee", "5500", "data.price_locked", "false")
	fee("FEW").Is(503)
	s.Store.Set(storetest.Healthy)
}

func TestAChoiceOfVehiclesListsTheRefusedAndUsesACodeOnce(t *testing.T) {
	s := apitest.New(t)
	s.Patch(`{"freight": {"facts": {"kg": {"type": "number"}}, "promotions": {"ONE": {"percent": 10, "usage_cap": 1, "hold": true}}, "cities": {"hyd": {"charges": [
		{"code": "too_heavy", "when": "kg > (vehicle == 'two_wheeler' ? 20 : 5000)", "refuse": "Too heavy"}]}}}}`).Is(201)
	all := func(facts string, headers ...string) apitest.Answer {
		return s.Do("POST /v1/freight/quotes/all", `{"promo_code": "ONE", "facts": `+facts+", "+trip+"}", headers...)
	}
	all("{}").Is(400, "errors.0.field", "facts.kg")
	all(`{"kg": 9000}`).Is(422, "code", "REFUSED_BY_RULE")
	choice := all(`{"kg": 50}`, "Idempotency-Key", "k").
		Is(200, "data.refused", `[{"vehicle_type":"two_wheeler","code":"REFUSED_BY_RULE","detail":"Too heavy","rule":"too_heavy"}]`)
	require.Equal(t, choice.Body, all(`{"kg": 50}`, "Idempotency-Key", "k").Body)
	require.Equal(t, choice.Get("data.quotes.#"), choice.Get(`data.quotes.#.quote.lines.#(code=="promotion")|#`))

	s.Do("POST /v1/quotes/"+choice.Get("data.quotes.1.quote.id")+"/redeem", `{"reference": "a"}`).Is(200)
	s.Do("POST /v1/quotes/"+choice.Get("data.quotes.0.quote.id")+"/redeem", `{"reference": "b"}`).Is(409, "code", "PROMO_OVEROBLIGATION")
	s.Do("POST /v1/quotes/"+choice.Get("data.quotes.1.quote.id")+"/replay", "").Is(200, "data.identical", "true")
	s.Do("POST /v1/freight/quotes", `{"vehicle_type": "tata_ace", "promo_code": "ONE", "facts": {"kg": 1}, `+trip+"}").Is(422, "code", "PROMO_INVALID")
}
