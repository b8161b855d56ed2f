package stayquote_test

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ratecard/ratecard/functions/internal/testing/apitest"
)

const (
	plans = "/v1/stays/rate-plans"
	flex  = plans + "/rate_flex"

	// flexTerms are the demo's rate_flex, with a hole for more.
	flexTerms = `{"propertyId": "prop_kabul_01", "currency": "USD", "channelScope": ["direct", "walk_in", "ota"],
		"refundability": {"percent": 100, "daysBefore": 2}, "basePriority": 10, "floor": 40%s}`
)

// twoNights is a standard room in Kabul for a Monday and a Tuesday, which costs 193.20, with more members.
func twoNights(more ...string) string {
	return `{"propertyId": "prop_kabul_01", "roomTypeIds": ["rt_standard"], "stayWindow": {"start": "2030-03-11", "end": "2030-03-13"},
		"occupants": [{"adults": 2}], ` + strings.Join(append(more, `"channel": "direct"`), ", ") + "}"
}

func quote(c apitest.Client, more ...string) apitest.Answer {
	c.T.Helper()
	return c.Do("POST /v1/stays/quotes", twoNights(more...))
}

func patchPlan(c apitest.Client, id, patch string) apitest.Answer {
	c.T.Helper()
	return c.Patch(fmt.Sprintf(`{"stays": {"properties": {"prop_kabul_01": {"plans": {%q: %s}}}}}`, id, patch))
}

func uses(c apitest.Client, promotion string) string {
	c.T.Helper()
	return c.Do("GET /v1/stays/promotions/"+promotion+"/usage", "").Is(200).Get("data.uses")
}

// told returns, in order, the events since it was last asked, other than those of the book as a whole and of the demo's products.
func told(s *apitest.Server) (events []string) {
	for _, e := range s.Relayed() {
		if name := strings.TrimSuffix(strings.TrimPrefix(e.Type, "pricing."), ".v1"); name != "book.published" && name != "base_price.updated" {
			events = append(events, name+" "+e.Subject)
		}
	}
	slices.Sort(events)
	return events
}

// event returns a CloudEvent with an id, at a time of day on the first of the clock's days.
func event(id, clock, eventType, data string) string {
	return fmt.Sprintf(`{"specversion": "1.0", "source": "test", "id": %q, "time": "2030-03-04T%s:00Z", "type": %q, "data": %s}`, id, clock, eventType, data)
}

func suggest(s *apitest.Server, id, clock, night string) {
	s.T.Helper()
	s.Send(event(id, clock, "ai.suggestion.dynamic_pricing.v1", fmt.Sprintf(`{"propertyId": "prop_kabul_01", "roomTypeId": "rt_standard", "date": %q,
		"ratePlanId": "rate_flex", "currency": "USD", "minRate": 90, "maxRate": 110, "suggestedRate": 95, "provenance": {"model": "demand", "traceId": %q}}`, night, id)))
}
