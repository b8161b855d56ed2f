package stayquote_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/ratecard/ratecard/functions/internal/testing/apitest"
	"github.com/ratecard/ratecard/infra/store/storetest"
)

func TestAPlanThroughItsLife(t *testing.T) {
	s := apitest.New(t)
	terms := strings.Replace(fmt.Sprintf(flexTerms, `, "inclusions": ["spa"]`), `"basePriority": 10`, `"basePriority": 11`, 1)
	id := s.Do("POST "+plans, terms, "Idempotency-Key", "k").Is(201, "data.status", "draft").Get("data.id")
	s.Do("POST "+plans, terms, "Idempotency-Key", "k").Is(201, "data.id", id)
	require.Regexp(t, "^rate_", id)
	plan := plans + "/" + id
	s.Do("POST "+plan+"/publish", "").Is(400, "detail", "rules: a plan needs a rule before it is published")
	s.Do("POST "+plan+"/rules", `{"base": 50, "roomTypeId": "rt_standart"}`).Is(400, "detail", `roomTypeId: there is no room type "rt_standart"; did you mean "rt_standard"?`)
	s.Do("POST "+plan+"/rules", `{"id": "r", "base": 50}`).Is(201)
	s.Do("POST "+plan+"/rules", `{"id": "r", "base": 60}`).Is(409, "code", "RULE_EXISTS")
	quote(s.Client).Is(200, "data.ratePlanId", "rate_flex")
	s.Do("PUT "+plan, strings.Replace(terms, "100", "25", 1)).Is(200, "data.refundability.percent", "25")
	s.Do("PUT "+plan, fmt.Sprintf(flexTerms, `, "status": "published"`)).Is(400, "errors.0.field", "status")
	require.Subset(t, told(s), []string{"rate_plan.created " + id, "rate_plan.updated " + id, "rate_rule.created r"})

	s.Do("POST "+plan+"/publish", "").Is(200, "data.status", "published")
	s.Do("POST "+plan+"/publish", "").Is(200)
	require.Equal(t, []string{"rate_plan.published " + id}, told(s))
	old := quote(s.Client).Is(200, "data.ratePlanId", id, "data.quote.total", "127.20", "data.inclusions", `["spa"]`, "data.refundability.amount", "31.80")
	s.Do("GET "+plans+"?status=published&propertyId=prop_kabul_01&limit=2", "").Is(200, "data.#.id", `["`+id+`","rate_flex"]`)
	told(s)

	s.Do("PUT "+plan+"/rules/r", `{"base": 60}`).Is(200)
	s.Do("POST "+plan+"/archive", "").Is(200, "data.status", "archived")
	require.Equal(t, []string{"rate_plan.archived " + id, "rate_plan.updated " + id, "rate_rule.updated r"}, told(s))
	s.Do("GET "+plan+"/rules", "").Is(200, "data", `[{"id":"r","base":"60"}]`)
	quote(s.Client).Is(200, "data.ratePlanId", "rate_flex")
	s.Do("POST /v1/quotes/"+old.Get("data.quote.id")+"/replay", "").Is(200, "data.identical", "true")
}

func TestADraftCanBeDeleted(t *testing.T) {
	s := apitest.New(t)
	s.Do("POST "+plans, fmt.Sprintf(flexTerms, `, "id": "rate_dubai"`)).Is(409, "code", "RULE_EXISTS")
	s.Do("POST "+plans, fmt.Sprintf(flexTerms, `, "id": "d"`)).Is(201)
	s.Do("DELETE "+plans+"/d", "").Is(200)
	s.Do("POST "+plans+"/d/discounts", `{"kind": "loyalty", "tier": "x", "percent": 1}`).Is(404, "code", "RATE_PLAN_NOT_FOUND")
	require.Equal(t, []string{"rate_plan.created d", "rate_plan.deleted d"}, told(s))
}

func TestRollingBackArchivesWhatWasPublishedSince(t *testing.T) {
	s := apitest.New(t)
	s.Do("POST "+plans, strings.Replace(fmt.Sprintf(flexTerms, `, "id": "new"`), "USD", "EUR", 1)).Is(201)
	s.Do("POST "+plans+"/new/rules", `{"base": 50}`).Is(201)
	require.Contains(t, s.Do("POST "+plans+"/new/publish", "").Is(400).Get("detail"), "the fee fee_cleaning applies to this plan, but has no amount in EUR")
	patchPlan(s.Client, "new", `{"currency": "USD", "status": "published"}`).Is(201)
	s.Do("PUT "+flex+"/rules/rru_std", `{"base": 99}`).Is(200)
	told(s)

	s.Do("POST /v1/book/rollback", `{"version": "3"}`).Is(201, "data.not_restored", `["stays.properties.prop_kabul_01.plans.new"]`)
	require.Equal(t, []string{"rate_plan.archived new", "rate_plan.updated rate_flex", "rate_rule.updated rru_std"}, told(s))
	s.Do("POST /v1/book/rollback", `{"version": "1"}`).Is(201)
	s.Do("GET "+plans+"/new", "").Is(200, "data.status", "archived", "data.currency", "USD")
	quote(s.Client).Is(200, "data.quote.total", "193.20")
}

func TestAPromotionThroughItsLife(t *testing.T) {
	s := apitest.New(t)
	const promotions, code = "/v1/stays/promotions", `"promoCode": "eid"`
	s.Do("POST "+promotions, `{"code": "welcome10", "percent": 5}`).Is(400, "errors.0.field", "code")
	id := s.Do("POST "+promotions, `{"code": "Eid", "amount": 20, "currency": "USD", "perCustomerCap": 1}`).Is(201).Get("data.id")
	require.Regexp(t, "^prm_", id)
	s.Do("POST "+promotions+"/"+id+"/deactivate", "").Is(200, "data.disabled", "true")
	quote(s.Client, code, `"guestId": "g"`).Is(422, "code", "PROMO_INVALID")
	s.Do("POST "+promotions+"/"+id+"/activate", "").Is(200)
	require.Equal(t, []string{"promotion.activated " + id, "promotion.created " + id, "promotion.deactivated " + id}, told(s))

	quote(s.Client, code).Is(422, "detail", `promoCode: "EID" needs a guestId (CUSTOMER_REQUIRED)`)
	quote(s.Client, code, `"guestId": "g"`).Is(200, "data.promoApplied.discount", "20.00")
	quote(s.Client, code, `"guestId": "g"`).Is(409, "code", "PROMO_OVEROBLIGATION")
	quote(s.Client, code, `"guestId": "h"`).Is(200)
	require.Equal(t, "2", uses(s.Client, id))
	told(s)

	s.Do("POST "+promotions+"/"+id+"/expire", "").Is(200, "data.effectiveTo", "2030-03-04T03:00:00Z")
	s.Wait(time.Minute)
	s.Do("POST "+promotions+"/"+id+"/expire", "").Is(200, "data.effectiveTo", "2030-03-04T03:00:00Z")
	require.Equal(t, []string{"promotion.expired " + id}, told(s))
	quote(s.Client, code, `"guestId": "i"`).Is(422, "detail", `promoCode: "EID" has expired (EXPIRED)`)
}

func TestTaxesAndFeesByJurisdiction(t *testing.T) {
	s := apitest.New(t)
	s.Do("POST /v1/stays/tax-rules", `{"id": "herat", "country": "AF", "region": "Herat", "percent": 1}`).Is(201)
	s.Do("POST /v1/stays/fee-rules", `{"id": "spa", "ratePlanCategory": "spa", "amount": 5, "currency": "USD", "per": "guest_night"}`).Is(201)
	s.Do("POST /v1/stays/fee-rules", `{"amount": 5, "currency": "USD", "per": "stay"}`).Is(422, "code", "INVALID_BOOK") // the plan in dirhams
	s.Do("DELETE /v1/stays/tax-rules/tax_tourism", "").Is(200)
	require.Equal(t, []string{"fee_rule.created spa", "tax_rule.created herat", "tax_rule.deleted tax_tourism"}, told(s))
	quote(s.Client).Is(200, "data.quote.total", "189.20")

	s.Patch(`{"stays": {"properties": {"prop_kabul_01": {"region": "Herat", "plans": {"rate_flex": {"category": "spa"}}}}}}`).Is(201)
	quote(s.Client).Is(200, "data.fees.#.amount", `["12.00","6.00","20.00"]`, "data.taxes.#.amount", `["1.54","19.20"]`)
}

func TestARepeatedQuoteHoldsOneUse(t *testing.T) {
	s := apitest.New(t)
	send := func() apitest.Answer {
		return s.Do("POST /v1/stays/quotes", twoNights(`"promoCode": "LAST3"`), "Idempotency-Key", "k")
	}
	s.Store.Set(storetest.LosesAck)
	send().Is(503)
	s.Store.Set(storetest.Healthy)
	first := send().Is(200)
	s.Do("POST /v1/stays/promotions/LAST3/deactivate", "").Is(200)
	require.JSONEq(t, first.Body, send().Is(200).Body)
	require.Equal(t, "1", uses(s.Client, "LAST3"))
}

func TestTheCalendarStoresNothing(t *testing.T) {
	s := apitest.New(t)
	const calendar = "GET /v1/stays/properties/prop_kabul_01/calendar?month="
	s.Do("GET /v1/stays/properties", "").Is(200, "data.1.roomTypes.#.id", `["rt_standard","rt_suite"]`)
	s.Store.Calls()
	s.Do(calendar+"2030-03", "").Is(200, "data.#.ratePlanId", `["rate_flex","rate_halal"]`, "data.0.roomTypes.rt_standard.#", "31",
		"data.0.roomTypes.rt_standard.18", `{"date":"2030-03-19","amount":"125.00","ruleId":"rru_nowruz"}`, "data.1.roomTypes.rt_suite", "")
	require.NotContains(t, s.Store.Calls(), "commit")
	s.Do(calendar+"2032-02&ratePlanId=rate_halal", "").Is(200, "data.#", "1", "data.0.roomTypes.rt_standard.#", "29")
	s.Do(calendar+"2030-03&ratePlanId=rate_dubai", "").Is(404, "code", "RATE_PLAN_NOT_FOUND")
	s.Do(calendar+"March", "").Is(400, "errors.0.field", "month")
}

func TestTheLargestStayIsStoredAndReplayed(t *testing.T) {
	s := apitest.New(t)
	stay := func(rooms int, end string) string {
		return fmt.Sprintf(`{"propertyId": "prop_kabul_01", "channel": "ota", "promoCode": "WELCOME10", "stayWindow": {"start": "2030-05-01", "end": %q},
			"roomTypeIds": [%s"rt_suite"], "occupants": [%s{"adults": 1}]}`, end, strings.Repeat(`"rt_standard",`, rooms-1), strings.Repeat(`{"adults": 2},`, rooms-1))
	}
	id := s.Do("POST /v1/stays/quotes", stay(30, "2031-05-01"), "Idempotency-Key", "k").Is(200, "data.nightly.#", "10950").Get("data.quote.id")
	s.Do("POST /v1/quotes/"+id+"/replay", "").Is(200, "data.identical", "true")
	s.Do("POST /v1/stays/quotes", stay(30, "2031-05-02")).Is(422, "code", "INVALID_STAY_WINDOW")
	s.Do("POST /v1/stays/quotes", stay(31, "2030-05-02")).Is(400, "errors.0.field", "roomTypeIds")
}
