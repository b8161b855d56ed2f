package stayquote_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/ratecard/ratecard/functions/internal/testing/apitest"
	"github.com/ratecard/ratecard/shared/calendar"
)

func TestSuggestions(t *testing.T) {
	s := apitest.New(t)
	const list = "GET /v1/stays/suggestions"
	suggest(s, "first", "01:00", "2030-03-20")
	suggest(s, "second", "02:00", "2030-03-20")
	suggest(s, "second", "02:00", "2030-03-20")
	suggest(s, "late", "01:30", "2030-03-20")
	suggest(s, "soon", "01:00", "2030-03-05")
	suggest(s, "other", "01:00", "2030-03-21")
	s.Do(list+"?status=superseded", "").Is(200, "data.#.provenance.traceId", `["first"]`)
	pending := s.Do(list+"?status=pending", "").Is(200, "data.#.provenance.traceId", `["soon","second","other"]`)
	page := s.Do(list+"?status=pending&from=2030-03-20&limit=1", "").Is(200, "data.#.provenance.traceId", `["second"]`)
	s.Do(list+"?status=pending&cursor="+page.Get("next_cursor"), "").Is(200, "data.#.provenance.traceId", `["other"]`, "next_cursor", "")
	decide := func(i int, verb, body string) apitest.Answer {
		return s.Do(fmt.Sprintf("POST /v1/stays/suggestions/%s/%s", pending.Get(fmt.Sprint("data.", i, ".id")), verb), body)
	}
	require.Len(t, told(s), 5, "four generated and one superseded")

	decide(1, "accept", `{"ratePlanId": "rate_dubai"}`).Is(422, "code", "NO_RATE_PLAN")
	decide(1, "accept", `{"rate": 100.001}`).Is(422, "code", "RATE_OUT_OF_RANGE")
	rule := decide(1, "accept", "").Is(200, "data.status", "accepted", "data.decision.by", "tester", "data.decision.rate", "95").Get("data.decision.ruleId")
	require.Equal(t, []string{"dynamic_suggestion.accepted " + pending.Get("data.1.id"), "rate_plan.updated rate_flex", "rate_rule.created " + rule}, told(s))
	s.Do("GET "+flex+"/rules/"+rule, "").Is(200, "data.source", "ai_accepted", "data.priority", "21")
	s.Do("POST /v1/stays/quotes", strings.NewReplacer("03-11", "03-19", "03-13", "03-22").Replace(twoNights())).Is(200, "data.nightly.#.base", `["125.00","95.00","125.00"]`)

	decide(2, "reject", `{"reason": "too low"}`).Is(200, "data.status", "rejected", "data.decision.reason", "too low")
	decide(2, "accept", "{}").Is(409, "code", "SUGGESTION_NOT_PENDING")
	s.Wait(3 * calendar.Day)
	decide(0, "accept", "{}").Is(409, "detail", "the suggestion is expired")
}

func TestAFailedAllocationMakesAQuoteStale(t *testing.T) {
	s := apitest.New(t)
	open, sold := quote(s.Client, `"promoCode": "LAST3"`).Get("data.quote.id"), quote(s.Client, `"promoCode": "LAST3"`).Get("data.quote.id")
	s.Do("POST /v1/quotes/"+sold+"/redeem", `{"reference": "r"}`).Is(200)
	failed := func(id string) string {
		return apitest.Event("inventory.allocation.failed.v1", `{"quoteId": "`+id+`", "reason": "sold out"}`)
	}
	told(s)
	s.Do("POST /v1/events", "["+strings.Join([]string{failed("qte_none"), failed(open), failed(open), failed(sold)}, ",")+"]").Is(202, "data.accepted", "3", "data.rejected.#.index", "[0]")
	require.Equal(t, []string{"quote.stale " + open}, told(s))
	s.Do("POST /v1/quotes/"+open+"/redeem", `{"reference": "r"}`).Is(409, "code", "QUOTE_NOT_OPEN")
	s.Do("GET /v1/events/dead-letters", "").Is(200, "data.#.reason", `["there is no quote \"qte_none\""]`)

	s.Wait(time.Hour)
	require.NoError(t, s.Run("quote-expiry"))
	require.Equal(t, "1", uses(s.Client, "LAST3"))
}

func TestRoomTypeEvents(t *testing.T) {
	s := apitest.New(t)
	room := func(id, clock, more string) string {
		return event(id, clock, "room_type.updated.v1", `{"propertyId": "prop_kabul_01", "roomTypeId": "rt_standard", `+more+`}`)
	}
	s.Send(room("off", "02:00", `"active": false`), room("older", "01:00", `"active": true`))
	quote(s.Client).Is(422, "detail", "roomTypeIds[0]: the room type rt_standard is off sale")
	s.Send(room("on", "02:00", `"active": true, "maxOccupancy": 1`), room("off", "02:00", `"active": false`))
	quote(s.Client).Is(422, "detail", "occupants[0]: the room type rt_standard takes 1 guests, not 2")
	s.Do("POST /v1/events", room("bad", "02:30", `"maxOccupancy": -1`)).Is(202, "data.rejected.#", "1")

	s.Do("POST /v1/events", apitest.Event("room_type.updated.v1", `{"propertyId": "new", "roomTypeId": "r"}`)).Is(202, "data.rejected.#", "1")
	s.Send(apitest.Event("room_type.updated.v1", `{"propertyId": "new", "roomTypeId": "r", "timeZone": "Asia/Dushanbe", "country": "TJ"}`))
	s.Do("GET /v1/stays/properties", "").Is(200, "data.0", `{"id":"new","timeZone":"Asia/Dushanbe","country":"TJ","roomTypes":[{"id":"r"}]}`)
}

func TestTenantEvents(t *testing.T) {
	s := apitest.New(t)
	config := event("c", "02:00", "tenant.config_updated.v1", `{"tenantId": "demo", "locale": "ps", "billingCurrency": "AFN", "shariaOnly": true,
		"taxRules": [{"id": "tax_vat", "country": "AF", "percent": 20, "scope": ["room", "fee"]}], "fxPins": {"USD/AFN": {"rate": 80}}}`)
	s.Send(config, event("older", "01:00", "tenant.config_updated.v1", `{"billingCurrency": "IRR"}`))
	require.Equal(t, []string{"fx_pin.updated USD/AFN", "tax_rule.updated tax_vat"}, told(s))
	quote(s.Client).Is(200, "data.ratePlanId", "rate_halal", "data.quote.total", "222.40", "data.display.total", "17792")
	quote(s.Client, `"displayCurrency": "USD"`).Is(200, "data.display", "")

	s.Do("PUT /v1/fx/pins/USD/AFN", `{"rate": 50}`).Is(200)
	s.Send(config)
	quote(s.Client).Is(200, "data.display.total", "11120")

	s.Do("POST "+plans, fmt.Sprintf(flexTerms, `, "id": "new"`)).Is(201)
	s.Do("POST "+plans+"/new/rules", `{"base": 50}`).Is(201)
	s.Do("POST "+plans+"/new/publish", "").Is(422, "code", "SHARIA_VIOLATION")
}
