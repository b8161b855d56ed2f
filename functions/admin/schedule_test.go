package admin_test

import (
	"fmt"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/ratecard/ratecard/functions/internal/core/books"
	"github.com/ratecard/ratecard/functions/internal/testing/apitest"
)

const dearer = `{"delivery": {"defaults": {"per_km": 3000}}}`

func schedule(s *apitest.Server, patch string) apitest.Answer {
	return s.Do("POST /v1/book/versions", `{"effective_at": "2030-03-04T04:00:00Z", "patch": `+patch+"}")
}

func relayed(s *apitest.Server) (types []string) {
	for _, event := range s.Relayed() {
		types = append(types, event.Type)
	}
	return types
}

func TestAVersionTakesEffectByTheClockAndUndoesNothing(t *testing.T) {
	s := apitest.New(t)
	other := s.Twin()
	schedule(s, dearer).Is(201, "data.version", "2")
	schedule(s, `{"delivery": {"defaults": {"per_km": 1}}}`).Is(409, "code", "BOOK_SCHEDULED")
	s.Patch(`{"delivery": {"defaults": {"per_km": 1}}}`).Is(409, "code", "BOOK_SCHEDULED")
	s.Do("DELETE /v1/pricing/coupons/TEN", "").Is(200)
	s.Do("GET /v1/book/scheduled", "").Is(200, "data.version", "4")

	s.Wait(time.Hour - time.Second)
	early := other.Fee("", "1").Is(200, "data.final_fee", "7000", "data.quote.book_version", "3").Get("data.quote.id")
	s.Wait(time.Second)
	other.Fee("", "1").Is(200, "data.final_fee", "8000", "data.quote.book_version", "4")
	s.Do("GET /v1/pricing/coupons/TEN", "").Is(404)
	s.Do("POST /v1/quotes/"+early+"/replay", "").Is(200, "data.identical", "true")
	s.Do("DELETE /v1/book/scheduled", "").Is(404, "code", "NOTHING_SCHEDULED")
	schedule(s, dearer).Is(400, "errors.0.field", "effective_at")
	s.Wait(time.Hour)
	s.Patch(`{"delivery": {"defaults": {"base_fee": 6000}}}`).Is(201, "data.version", "5")
	s.Fee("", "1").Is(200, "data.final_fee", "9000")

	for version, want := range map[string]string{"1": "03:00 03:00", "3": "03:00 04:00", "4": "04:00 05:00"} {
		from, until, err := books.InForce(t.Context(), s.Platform().DB, "demo", version)
		require.NoError(t, err)
		require.Equal(t, want, from.Format("15:04 ")+until.Format("15:04"), version)
	}
}

func TestAScheduledVersionsEventsWaitWithIt(t *testing.T) {
	s := apitest.New(t)
	s.Relayed()
	schedule(s, `{"stays": {"fees": {"fee_cleaning": {"amount": 17}}}}`).Is(201)
	require.Equal(t, []string{"pricing.book.published.v1"}, relayed(s))
	s.Wait(time.Hour)
	require.Equal(t, []string{"pricing.fee_rule.updated.v1", "pricing.book.effective.v1"}, relayed(s))
	require.Empty(t, relayed(s))
}

func TestAVersionCanBeCalledOffOrBroughtForward(t *testing.T) {
	s := apitest.New(t)
	schedule(s, `{"delivery": null}`).Is(201)
	s.Do("DELETE /v1/book/scheduled", "").Is(200, "data.[version,rollback_of]", `["3","1"]`)
	schedule(s, dearer).Is(201)
	s.Patch(dearer).Is(201, "data.version", "5")
	s.Do("GET /v1/book/scheduled", "").Is(404)
	s.Wait(2 * time.Hour)
	s.Fee("", "1").Is(200, "data.final_fee", "8000", "data.quote.book_version", "5")
	require.NotContains(t, relayed(s), "pricing.book.effective.v1")
}

func scheduleIn(s *apitest.Server, hours int, patch string) apitest.Answer {
	at := apitest.Start.Add(time.Duration(hours) * time.Hour).Format(time.RFC3339)
	return s.Do(publish, fmt.Sprintf(`{"effective_at": %q, "patch": %s}`, at, patch))
}

func inFlex(patch string) string {
	return `{"stays": {"properties": {"prop_kabul_01": {"plans": {"rate_flex": ` + patch + `}}}}}`
}

func TestSeveralVersionsTakeEffectInOrderOfTime(t *testing.T) {
	s := apitest.New(t)
	other := s.Twin()
	scheduleIn(s, 72, `{"delivery": {"defaults": {"per_km": 2000}}}`).Is(201, "data.version", "2") // ends the next one
	scheduleIn(s, 24, dearer).Is(201, "data.version", "3")
	scheduleIn(s, 48, `{"delivery": {"defaults": {"per_km": 9000}}}`).Is(201, "data.version", "5")
	s.Patch(`{"delivery": {"defaults": {"base_fee": 6000}}}`).Is(201, "data.version", "7")
	s.Do("GET /v1/book/schedule", "").Is(200, "data.in_force", "7", "data.waiting.#.[version,scheduled_as]", `[["8","3"],["9","5"],["10","2"]]`)
	s.Do("GET /v1/book/versions", "").Is(200, "data.0.@keys", `["version","digest","author","created_at","effective_at"]`) // a released command reads no others
	s.Do("DELETE /v1/book/scheduled/5", "").Is(200, "data.version", "11")
	s.Do("DELETE /v1/book/scheduled/9", "").Is(404, "code", "NOTHING_SCHEDULED")

	var quotes []string
	for _, fee := range []string{"8000", "9000", "9000", "8000"} {
		quotes = append(quotes, other.Fee("", "1").Is(200, "data.final_fee", fee).Get("data.quote.id"))
		s.Wait(24 * time.Hour)
	}
	for _, id := range quotes {
		s.Do("POST /v1/quotes/"+id+"/replay", "").Is(200, "data.identical", "true")
	}
}

func TestOnlyTheSameValuesConflict(t *testing.T) {
	s := apitest.New(t)
	schedule(s, `{"currency_steps": {"CHF": 0.05}, "booking": {"products": {"106": {"prices": {"adult": {"weekday": "288.0"}}}}},
		"retail": {"promotions": {"a": {"percent": 1}}, "coupons": {"TEN": {"percent": 11}, "FREE": null}},
		"stays": {"taxes": {"tax_vat": {"percent": 12}}}}`).Is(201)
	s.Patch(`{"retail": {"promotions": {"b": {"percent": 2}}}}`).Is(201)
	s.Patch(`{"retail": {"promotions": {"a": {"amount": 1, "currency": "USD"}}}}`).Is(409)
	s.Patch(`{"retail": {"coupons": {"TEN": null}}}`).Is(409)
	s.Patch(`{"retail": {"coupons": {"FREE": {"usage_cap": 1}}}}`).Is(409)
	s.Patch(`{"retail": {"coupons": {"TEN": {"percent": "11.00", "usage_cap": 5}}}}`).Is(201)
	s.Patch(`{"booking": {"products": {"106": {"prices": {"adult": {"weekday": 9}}}}}}`).Is(201)
	s.Patch(`{"stays": {"taxes": {"tax_vat": {"percent": "10.0"}}}}`).Is(201)
	s.Patch(`{"currency_steps": {"IDR": 100}}`).Is(201)
	s.Send(apitest.Event("tenant.config_updated.v1", `{"taxRules": [{"id": "tax_new", "country": "AF", "percent": 1}]}`))
	s.Do("GET /v1/events/dead-letters", "").Is(200, "data.#", "0")
	s.Wait(time.Hour)
	s.Do(latest, "").Is(200, "data.book.retail.promotions.@keys", `["a","b"]`, "data.book.retail.coupons.[TEN.usage_cap,FREE]", "[5]",
		"data.book.stays.taxes.[tax_vat.percent,tax_new.percent]", `["12","1"]`, "data.book.currency_steps.@keys", `["CHF","IDR"]`,
		"data.book.booking.products.106.prices.adult.weekday", "9")
}

func TestWhatCouldNotTakeEffectIsRefusedAtOnce(t *testing.T) {
	for name, c := range map[string]struct{ waiting, route, body string }{
		"invalid together": {`{"delivery": {"defaults": {"floor": 70000}}}`, publish, `{"patch": {"delivery": {"defaults": {"ceiling": 60000}}}}`},
		"invalid by an earlier one": {
			`{"delivery": {"defaults": {"floor": 70000}}}`, publish, `{"effective_at": "2030-03-04T03:30:00Z", "patch": {"delivery": {"defaults": {"ceiling": 60000}}}}`,
		},
		"archived first":      {inFlex(`{"rules": {"rru_std": {"base": 1}}}`), "POST /v1/stays/rate-plans/rate_flex/archive", ""},
		"names what has gone": {inFlex(`{"tax_rule_ids": ["tax_vat"]}`), "DELETE /v1/stays/tax-rules/tax_vat", ""},
		"room type goes": {
			`{"stays": {"properties": {"prop_kabul_01": {"room_types": {"rt_suite": null}, "plans": {"rate_flex": {"rules": {"rru_suite": null}}}}}}}`,
			"POST /v1/stays/rate-plans/rate_halal/rules", `{"roomTypeId": "rt_suite", "base": 1}`,
		},
	} {
		t.Run(name, func(t *testing.T) {
			s := apitest.New(t)
			schedule(s, c.waiting).Is(201)
			require.Contains(t, s.Do(c.route, c.body).Is(409, "code", "BOOK_SCHEDULED").Get("detail"), "version 2, which waits for 2030-03-04T04:00:00Z, could not take effect")
			s.Do("GET /v1/book/versions", "").Is(200, "data.#", "2")
		})
	}
}

func TestAVersionThatAnotherNeedsCannotBeCalledOffFirst(t *testing.T) {
	s := apitest.New(t)
	scheduleIn(s, 1, `{"retail": {"coupons": {"NEW": {"percent": 5, "usage_cap": 1}}}}`).Is(201)
	scheduleIn(s, 2, `{"retail": {"coupons": {"NEW": {"percent": 50}}}}`).Is(201)
	require.Contains(t, s.Do("DELETE /v1/book/scheduled", "").Is(409).Get("detail"), "changes retail.coupons.NEW, which would not be there")
	s.Do("DELETE /v1/book/scheduled/3", "").Is(200)
	s.Do("DELETE /v1/book/scheduled", "").Is(200)
	s.Do("GET /v1/book/schedule", "").Is(200, "data.waiting", "[]")
}

func TestEventsFollowWhatAVersionChangesInTheEnd(t *testing.T) {
	s := apitest.New(t)
	const fee = `{"stays": {"fees": {"fee_cleaning": {"amount": 17}}}}`
	scheduleIn(s, 1, fee).Is(201)
	scheduleIn(s, 2, fee).Is(201)
	scheduleIn(s, 2, `{"fx": {"pins": {"USD/EUR": {"rate": 0.9}}}}`).Is(201)
	s.Do("DELETE /v1/book/scheduled", "").Is(200)
	s.Relayed()
	s.Wait(time.Hour)
	require.Empty(t, relayed(s))
	s.Wait(time.Hour)
	require.ElementsMatch(t, []string{"pricing.fee_rule.updated.v1", "pricing.fx_pin.updated.v1", "pricing.book.effective.v1", "pricing.book.effective.v1"}, relayed(s))
}

func TestAsManyAsCanWaitAreAllMadeAgain(t *testing.T) {
	s := apitest.New(t)
	for hour := 21; hour > 1; hour-- {
		scheduleIn(s, hour, fmt.Sprintf(`{"stays": {"fees": {"fee_cleaning": {"amount": %d}}}}`, hour)).Is(201)
	}
	scheduleIn(s, 1, dearer).Is(409, "code", "BOOK_SCHEDULED")
	s.Patch(dearer).Is(201)
	s.Do("DELETE /v1/book/scheduled", "").Is(200)
	s.Wait(7 * time.Hour)
	s.Do(latest, "").Is(200, "data.book.stays.fees.fee_cleaning.amount", "7", "data.book.delivery.defaults.per_km", "3000")
}

func TestRulesThatStayUnreadAreMergedAndCheckedToo(t *testing.T) {
	s, direct := apitest.New(t), apitest.New(t)
	inPlan := func(id, patch string) string {
		return fmt.Sprintf(`{"stays": {"properties": {"p": {"plans": {%q: %s}}}}}`, id, patch)
	}
	later := []string{inPlan("a", `{"rules": {"r0": {"base": 70}}}`), inPlan("b", `{"rules": {"r1": {"room_type_id": "spare"}}}`)}
	for _, server := range []*apitest.Server{s, direct} {
		server.Do(publish, `{"force": true, "book": `+hotel(plan("a", "published", 600, 90), plan("b", "published", 600, 90))+"}").Is(201)
		server.Patch(`{"stays": {"properties": {"p": {"room_types": {"spare": {}}}}}}`).Is(201)
	}
	for i, patch := range later {
		scheduleIn(s, 2-i, patch).Is(201)
		direct.Patch(patch).Is(201)
	}
	s.Do("POST /v1/book/rollback", `{"version": "2"}`).Is(409, "code", "BOOK_SCHEDULED") // which has no spare
	for _, server := range []*apitest.Server{s, direct} {
		server.Do("PUT /v1/stays/rate-plans/a/rules/r5", `{"base": 55}`).Is(200)
		server.Patch(inPlan("b", `{"rules": {"r9": null}}`)).Is(201)
		server.Wait(2 * time.Hour)
	}
	s.Twin().Do(latest, "").Is(200, "data.digest", direct.Do(latest, "").Get("data.digest"))
}

func TestEqualNumbersAreNoChange(t *testing.T) {
	s := apitest.New(t)
	s.Patch(inFlex(`{"name": "1.1"}`)).Is(201)
	s.Do("POST /v1/book/check", `{"patch": `+inFlex(`{"name": "1.10", "floor": 40.0, "rules": {"rru_std": {"base": "80.00"}}}`)+"}").
		Is(200, "data.changes.#.to", `["1.10"]`)
}
