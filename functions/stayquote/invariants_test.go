package stayquote_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/ratecard/ratecard/functions/internal/fx/fxstore"
	"github.com/ratecard/ratecard/functions/internal/testing/apitest"
	"github.com/ratecard/ratecard/functions/internal/testing/apitest/stores"
	"github.com/ratecard/ratecard/infra/auth"
	"github.com/ratecard/ratecard/infra/records"
	"github.com/ratecard/ratecard/shared/calendar"
	"github.com/ratecard/ratecard/shared/fx"
	"github.com/ratecard/ratecard/shared/money"
)

func TestNothingReachesAcrossTenants(t *testing.T) {
	s := apitest.New(t)
	suggest(s, "e1", "02:00", "2030-03-11")
	id, suggestion := quote(s.Client, `"tenantId": "demo"`).Is(200).Get("data.quote.id"), s.Do("GET /v1/stays/suggestions", "").Get("data.0.id")
	other := s.As("acme", auth.Scopes...)
	other.Patch(`{"stays": {"properties": {"own": {"time_zone": "UTC"}}}}`).Is(201)

	quote(other, `"tenantId": "demo"`).Is(403, "code", "CROSS_TENANT_REFERENCE")
	other.Do("POST "+plans, fmt.Sprintf(flexTerms, `, "tenantId": "demo"`)).Is(403, "code", "CROSS_TENANT_REFERENCE")
	other.Do("POST /v1/stays/sync/quotes", push(offline("a", "193.20", twoNights(`"tenantId": "demo"`)))).Is(403, "code", "CROSS_TENANT_REFERENCE")
	other.Do("POST /v1/events", apitest.Event("tenant.config_updated.v1", `{"tenantId": "demo", "billingCurrency": "AFN"}`)).Is(403, "code", "CROSS_TENANT_REFERENCE")

	quote(other).Is(404, "code", "PROPERTY_NOT_FOUND")
	other.Do("POST "+plans, fmt.Sprintf(flexTerms, "")).Is(404, "code", "PROPERTY_NOT_FOUND")
	other.Do("POST "+plans, strings.Replace(fmt.Sprintf(flexTerms, `, "taxRuleIds": ["tax_vat"]`), "prop_kabul_01", "own", 1)).Is(400, "errors.0.field", "taxRuleIds[0]")
	for _, route := range []string{
		"GET " + flex, "GET " + flex + "/rules", "POST " + flex + "/archive", "GET /v1/stays/promotions/LAST3", "GET /v1/quotes/" + id,
		"POST /v1/stays/suggestions/" + suggestion + "/accept", "GET /v1/stays/sync?propertyId=prop_kabul_01", "GET /v1/stays/properties/prop_kabul_01/calendar?month=2030-03",
	} {
		other.Do(route, "{}").Is(404)
	}
	other.Do("POST /v1/events", apitest.Event("inventory.allocation.failed.v1", `{"quoteId": "`+id+`"}`)).Is(202, "data.accepted", "0")
	s.Do("GET /v1/quotes/"+id, "").Is(200, "data.quote.status", "open")
}

func TestAPublishedPlanIsLockedByEveryWayIn(t *testing.T) {
	s := apitest.New(t)
	terms := fmt.Sprintf(flexTerms, "")
	for field, changed := range map[string]string{
		"channelScope":    strings.Replace(terms, `, "ota"`, "", 1),
		"refundability":   strings.Replace(terms, `"daysBefore": 2`, `"daysBefore": 3`, 1),
		"shariaCompliant": fmt.Sprintf(flexTerms, `, "shariaCompliant": true`),
		"propertyId":      strings.Replace(terms, "kabul", "dubai", 1),
		"currency":        strings.Replace(terms, "USD", "EUR", 1),
	} {
		s.Do("PUT "+flex, changed).Is(409, "code", "RATE_PLAN_LOCKED", "errors.0.field", field)
	}
	for _, patch := range []string{`{"currency": "IRR"}`, `{"channel_scope": ["direct"]}`, `{"refundability": {"percent": 0}}`, `{"sharia_compliant": true}`, `{"status": "draft"}`} {
		patchPlan(s.Client, "rate_flex", patch).Is(409, "code", "RATE_PLAN_LOCKED")
	}
	whole := strings.Replace(s.Do("GET /v1/book/versions/1", "").Get("data.book"), `"currency":"AED"`, `"currency":"EUR"`, 1)
	s.Do("POST /v1/book/check", `{"book": `+whole+`}`).Is(409, "code", "RATE_PLAN_LOCKED")
	s.Do("POST /v1/book/versions", `{"force": true, "book": `+whole+`}`).Is(409, "code", "RATE_PLAN_LOCKED")
	s.Do("DELETE "+flex, "").Is(409, "code", "RATE_PLAN_LOCKED")
	s.Do("GET /v1/book/versions/latest", "").Is(200, "data.version", "1")

	s.Do("PUT "+flex, strings.Replace(fmt.Sprintf(flexTerms, `, "name": "New"`), `"direct", "walk_in"`, `"walk_in", "direct"`, 1)).Is(200, "data.name", "New")

	// Dropping the plan and making it again is no way round.
	s.Patch(`{"stays": null}`).Is(201)
	s.Do("GET "+flex, "").Is(200, "data.status", "archived")
	patchPlan(s.Client, "rate_flex", `{"currency": "EUR"}`).Is(409, "code", "RATE_PLAN_LOCKED")
	s.Do("POST "+flex+"/publish", "").Is(409, "code", "RATE_PLAN_LOCKED")
	s.Do("POST "+flex+"/rules", `{"base": 1}`).Is(409, "code", "RATE_PLAN_LOCKED")
	quote(s.Client, `"ratePlanHint": "rate_flex"`).Is(422, "detail", "ratePlanHint: the status of rate_flex is archived, so it is not on sale")
}

func TestAPromotionNeverPassesItsCap(t *testing.T) {
	for name, start := range stores.All {
		t.Run(name, func(t *testing.T) {
			s := start(t)
			race := func() map[string]int {
				return apitest.Tally(s.Race(8, func(int) (string, string) { return "POST /v1/stays/quotes", twoNights(`"promoCode": " last3"`) }), "code")
			}
			id := quote(s.Client, `"promoCode": "LAST3"`).Is(200).Get("data.quote.id")
			require.Equal(t, map[string]int{"": 2, "PROMO_OVEROBLIGATION": 6}, race())

			s.Race(4, func(int) (string, string) { return "POST /v1/quotes/" + id + "/release", "" })
			kept := quote(s.Client, `"promoCode": "LAST3"`).Is(200).Get("data.quote.id")
			quote(s.Client, `"promoCode": "LAST3"`).Is(409, "code", "PROMO_OVEROBLIGATION")
			s.Do("POST /v1/quotes/"+kept+"/redeem", `{"reference": "r"}`).Is(200)

			s.Wait(31 * time.Minute)
			s.Race(3, func(int) (string, string) { return "POST /v1/jobs/quote-expiry", "" })
			require.Equal(t, map[string]int{"": 2, "PROMO_OVEROBLIGATION": 6}, race())
		})
	}
}

func TestNoNightGoesBelowTheFloor(t *testing.T) {
	s := apitest.New(t)
	s.Do("POST "+flex+"/discounts", `{"id": "flat", "kind": "length_of_stay", "nights": 2, "amount": 80}`).Is(201)
	quote(s.Client).Is(200, "data.nightly.#.amount", `["40.00","40.00"]`)
	told(s)
	for _, more := range []string{`"loyaltyTier": "gold"`, `"promoCode": "LAST3"`} {
		require.Contains(t, quote(s.Client, more).Is(422, "code", "DERIVATION_FAILED").Get("detail"), "discount_overflow")
	}
	require.Empty(t, told(s), "a refused quote stores nothing")
	require.Equal(t, "0", uses(s.Client, "LAST3"), "and holds nothing")

	s.Do("PUT "+flex, fmt.Sprintf(flexTerms, `, "clampToFloor": true`)).Is(200)
	quote(s.Client, `"promoCode": "DEEP60"`).Is(200, "data.nightly.#.amount", `["40.00","40.00"]`, "data.discounts.#.amount", `["-80.00","-48.00","48.00"]`)
}

func TestNoTaxEntersAnothersBase(t *testing.T) {
	s := apitest.New(t)
	s.Do("POST /v1/stays/tax-rules", `{"id": "a", "percent": 50, "scope": ["room", "fee"]}`).Is(201)
	s.Do("POST /v1/stays/tax-rules", `{"id": "z", "percent": 50, "scope": ["room", "fee"]}`).Is(201)
	quote(s.Client).Is(200, "data.taxes.#.base", `["172.00","172.00","172.00"]`, "data.taxes.#.amount", `["86.00","4.00","17.20","86.00"]`)

	s.Do("POST /v1/stays/tax-rules", `{"percent": 5, "compound": true}`).Is(400, "errors.0.field", "compound")
	s.Do("POST /v1/stays/tax-rules", `{"percent": 5, "scope": ["tax"]}`).Is(400, "errors.0.field", "scope")
	s.Do("PUT /v1/stays/tax-rules/z", `{"percent": 50, "scope": ["room", "room"]}`).Is(200)
	s.Do("PUT /v1/stays/tax-rules/a", `{"percent": 100, "scope": ["room", "fee"], "inclusive": true}`).Is(200)
	quote(s.Client).Is(200, "data.taxes.#.base", `["86.00","86.00","77.00"]`, "data.quote.total", "223.10")
}

func TestAnOldRateIsFlaggedAndThenRefused(t *testing.T) {
	s := apitest.New(t)
	var b records.Batch
	table := fx.Table{Provider: "ecb", Date: calendar.DateOf(apitest.Start), CapturedAt: apitest.Start, Base: "USD", Rates: map[money.Code]money.Decimal{"CHF": money.Int(2)}}
	fxstore.Current.Unread().Save(&b, []fx.Table{table}, records.Forever)
	require.NoError(t, s.Platform().DB.Commit(t.Context(), &b))

	const inFrancs = `"displayCurrency": "CHF", "promoCode": "LAST3"`
	s.Wait(24 * time.Hour)
	quote(s.Client, `"displayCurrency": "CHF"`).Is(200, "data.display.total", "386.40", "data.fxSnapshot.stale", "false")
	s.Wait(48 * time.Hour)
	id := quote(s.Client, `"displayCurrency": "CHF"`).Is(200, "data.fxSnapshot.stale", "true", "data.fxSnapshot.capturedAt", "2030-03-04T03:00:00Z").Get("data.quote.id")
	s.Wait(time.Second)
	quote(s.Client, inFrancs).Is(409, "code", "FX_SNAPSHOT_STALE")
	require.Equal(t, "0", uses(s.Client, "LAST3"))
	s.Do("POST /v1/quotes/"+id+"/replay", "").Is(200, "data.identical", "true")

	s.Do("PUT /v1/fx/pins/CHF/USD", `{"rate": "0.25"}`).Is(200)
	quote(s.Client, inFrancs).Is(200, "data.fxSnapshot.rate", "4", "data.fxSnapshot.stale", "false")
}

func TestAnExpiredQuoteStaysExpired(t *testing.T) {
	s := apitest.New(t)
	last, late := quote(s.Client).Get("data.quote.id"), quote(s.Client).Get("data.quote.id")
	s.Wait(30 * time.Minute)
	s.Do("POST /v1/quotes/"+last+"/redeem", `{"reference": "r"}`).Is(200)
	s.Wait(time.Second)
	for _, try := range []func(){
		func() {},
		func() { s.Patch(`{"stays": {"lock_time": "2h"}}`).Is(201) },
		func() { s.Send(apitest.Event("inventory.allocation.failed.v1", `{"quoteId": "`+late+`"}`)) },
		func() { s.Do("POST /v1/quotes/"+late+"/release", "").Is(200) },
		func() { require.NoError(t, s.Run("quote-expiry")) },
	} {
		try()
		s.Do("POST /v1/quotes/"+late+"/redeem", `{"reference": "r"}`).Is(410, "code", "QUOTE_EXPIRED")
		s.Do("GET /v1/quotes/"+late, "").Is(200, "data.quote.status", "expired", "data.quote.total", "193.20")
	}
}

func TestASuggestionChangesNothingWithoutAPerson(t *testing.T) {
	s := apitest.New(t)
	s.Send(apitest.Event("ai.suggestion.dynamic_pricing.v1", `{"propertyId": "prop_kabul_01", "roomTypeId": "rt_standard", "date": "2030-03-11", "currency": "USD",
		"ratePlanId": "rate_flex", "minRate": 90, "maxRate": 110, "provenance": {"model": "m"}, "status": "accepted", "decision": {"by": "m", "rate": 900}}`))
	path := "POST /v1/stays/suggestions/" + s.Do("GET /v1/stays/suggestions", "").Is(200, "data.0.status", "pending").Get("data.0.id")
	for _, scope := range []auth.Scope{auth.Read, auth.Events, auth.Write} {
		s.As("demo", scope).Do(path+"/accept", `{"rate": 100}`).Is(403, "code", "HITL_REQUIRED")
	}
	s.Do("POST "+flex+"/rules", `{"base": 100, "source": "ai_accepted"}`).Is(403, "code", "HITL_REQUIRED")
	person := s.As("demo", auth.Approve)
	person.Do(path+"/accept", `{"rate": 110.01}`).Is(422, "code", "RATE_OUT_OF_RANGE")
	person.Do(path+"/accept", `{"rate": 89.99}`).Is(422, "code", "RATE_OUT_OF_RANGE")
	quote(s.Client).Is(200, "data.quote.total", "193.20", "data.quote.book_version", "1")

	answers := person.Race(4, func(i int) (string, string) { return path + "/accept", fmt.Sprintf(`{"rate": %d}`, 100+i) })
	require.Equal(t, map[string]int{"": 1, "SUGGESTION_NOT_PENDING": 3}, apitest.Tally(answers, "code"))
	quote(s.Client).Is(200, "data.quote.book_version", "2")
}

func TestAShariaPlanIsGuardedAtPublishingAndAtQuoting(t *testing.T) {
	s := apitest.New(t)
	const halal, hint = plans + "/rate_halal", `"ratePlanHint": "rate_halal"`
	s.Do("POST "+plans, fmt.Sprintf(flexTerms, `, "id": "new", "shariaCompliant": true, "deposit": {"percent": 10, "compounding": true}`)).Is(201)
	s.Do("POST "+plans+"/new/rules", `{"base": 50}`).Is(201)
	s.Do("POST "+plans+"/new/publish", "").Is(422, "code", "SHARIA_VIOLATION", "detail", "new is Sharia-compliant, but its deposit compounds")
	patchPlan(s.Client, "new", `{"status": "published"}`).Is(422, "code", "SHARIA_VIOLATION")
	patchPlan(s.Client, "rate_halal", `{"deposit": {"late_interest_percent": 1}}`).Is(422, "code", "SHARIA_VIOLATION")
	s.Do("POST "+halal+"/discounts", `{"kind": "last_minute", "days": 2, "percent": 5, "name": "Late INTEREST"}`).Is(422, "code", "SHARIA_VIOLATION")
	s.Do("POST "+halal+"/rules", `{"base": 50, "surcharge": 5, "label": "riba"}`).Is(422, "code", "SHARIA_VIOLATION")

	s.Do("POST /v1/stays/fee-rules", `{"id": "credit", "percent": 2, "category": "Riba", "from": "2030-03-12"}`).Is(201)
	quote(s.Client, hint).Is(422, "code", "SHARIA_VIOLATION", "detail", "rate_halal is Sharia-compliant, but the fee credit is named as interest; if it is none, give it riba: false")
	quote(s.Client).Is(200, "data.ratePlanId", "rate_flex")
	patchPlan(s.Client, "new", `{"status": "published", "deposit": null}`).Is(422, "code", "SHARIA_VIOLATION")

	s.Do("PUT /v1/stays/fee-rules/credit", `{"percent": 2, "category": "riba", "from": "2030-03-13"}`).Is(200)
	quote(s.Client, hint).Is(200, "data.quote.total", "204.20", "data.shariaCompliant", "true")
}
