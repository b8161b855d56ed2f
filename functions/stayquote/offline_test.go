package stayquote_test

import (
	"encoding/json"
	"errors"
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/ratecard/ratecard/functions/internal/cli/client"
	"github.com/ratecard/ratecard/functions/internal/cli/replica"
	"github.com/ratecard/ratecard/functions/internal/stay/stayapi"
	"github.com/ratecard/ratecard/functions/internal/testing/apitest"
	"github.com/ratecard/ratecard/infra/auth"
	"github.com/ratecard/ratecard/shared/calendar"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/money"
	"github.com/ratecard/ratecard/shared/stay"
)

const pushRoute = "POST /v1/stays/sync/quotes"

func offline(id, total, request string) string {
	return fmt.Sprintf(`{"id": %q, "total": %q, "request": %s, "pricedAt": "2030-03-04T03:00:00Z", "bookVersion": "1"}`, id, total, request)
}

func push(prices ...string) string { return `{"quotes": [` + strings.Join(prices, ",") + `]}` }

func TestSyncHasOnlyWhatIsOnSale(t *testing.T) {
	s := apitest.New(t)
	s.Do("POST "+plans, fmt.Sprintf(flexTerms, `, "id": "rate_secret"`)).Is(201)
	s.Do("POST /v1/stays/promotions/DEEP60/deactivate", "").Is(200)
	s.Do("POST "+plans+"/rate_halal/archive", "").Is(200)
	first := s.Do("GET /v1/stays/sync", "").Is(200, "data.rateRules.@keys", `["rate_dubai","rate_flex"]`, "data.definitions.fx.rules.pins.USD/AFN.rate", "70.35")
	require.NotRegexp(t, "rate_secret|DEEP60|rate_halal", first.Body)

	quote(s.Client, `"promoCode": "LAST3"`).Is(200)
	s.Wait(time.Hour)
	require.Empty(t, s.Do("GET /v1/stays/sync", "", "If-None-Match", first.Header.Get("ETag")).Is(304).Body)
	s.Do("PUT "+flex+"/rules/rru_std", `{"base": 81}`).Is(200)
	s.Do("GET /v1/stays/sync", "", "If-None-Match", first.Header.Get("ETag")).Is(200)
	s.Do("GET /v1/stays/sync?propertyId=prop_dubai_01", "").Is(200, "data.rateRules.@keys", `["rate_dubai"]`)
	s.Do("GET /v1/stays/sync?cursor=1.-1", "").Is(400)
}

func TestPushingIssuesEachPriceOnceAndReportsWhatDiffers(t *testing.T) {
	s := apitest.New(t)
	s.Wait(time.Hour)
	s.Do("PUT "+flex+"/rules/rru_std", `{"base": 90}`).Is(200)
	s.Do("PUT /v1/stays/promotions/LAST3", `{"percent": 20, "usageCap": 1}`).Is(200)
	s.Wait(7*calendar.Day - time.Hour) // by now the stay is a last-minute one
	coded := twoNights(`"promoCode": "LAST3"`)
	batch := push(sale(offline("a", "158.00", coded)), offline("b", "158.00", coded), sale(offline("c", "1.00", twoNights())))
	desk := s.As("demo", auth.Redeem)
	answer := desk.Do(pushRoute, batch).Is(200,
		"data.results.#.outcome", `["confirmed","refused","price_differs"]`, "data.results.#.quote.status", `["redeemed","open"]`,
		"data.results.1.code", "PROMO_OVEROBLIGATION", "data.results.1.totalWithoutPromo", "193.20",
		"data.results.2.quote.total", "193.20", "data.results.2.currentTotal", "215.20")
	require.JSONEq(t, answer.Body, desk.Do(pushRoute, batch).Body)
	require.Equal(t, "1", uses(s.Client, "LAST3"))
	s.Do("GET /v1/quotes", "").Is(200, "data.#", "2")
	s.Do("POST /v1/quotes/"+answer.Get("data.results.0.quote.id")+"/replay", "").Is(200, "data.identical", "true")
	desk.Do(pushRoute, push(offline("a", "193.20", twoNights()))).Is(200, "data.results.0.code", "IDEMPOTENCY_CONFLICT")

	s.Wait(time.Second)
	desk.Do(pushRoute, push(offline("d", "193.20", twoNights()))).Is(200, "data.results.0.code", "OFFLINE_PRICE_UNTIMELY")
}

func TestADeskCannotPickItsVersionOrItsRate(t *testing.T) {
	s := apitest.New(t)
	s.Do("PUT "+flex+"/rules/rru_std", `{"base": 90}`).Is(200)
	s.Wait(7*calendar.Day + time.Hour)
	s.Do("PUT "+flex+"/rules/rru_std", `{"base": 70}`).Is(200)
	refuses := func(code, at, version, request string, more ...string) {
		t.Helper()
		price := strings.NewReplacer("2030-03-04T03:00", at, `"1"}`, `"`+version+`"`+strings.Join(more, "")+"}").Replace(offline("a", "1", request))
		s.Do(pushRoute, push(price)).Is(200, "data.results.0.outcome", "refused", "data.results.0.code", code)
	}
	refuses("OFFLINE_PRICE_UNTIMELY", "2030-03-11T04:00", "1", twoNights())
	refuses("OFFLINE_PRICE_UNTIMELY", "2030-03-10T04:00", "3", twoNights())
	refuses("OFFLINE_PRICE_UNTIMELY", "2030-03-11T05:00", "3", twoNights())
	refuses("BOOK_NOT_FOUND", "2030-03-11T04:00", "4", twoNights())
	refuses("FX_RATE_UNAVAILABLE", "2030-03-11T04:00", "3", twoNights(`"displayCurrency": "AFN"`), `, "fxSnapshot": {"id": "fxs_1", "pair": "USD/AFN", "rate": "1",
		"ratio": {"base": "1", "quote": "1"}, "date": "2030-03-11", "captured_at": "2030-03-11T04:00:00Z", "provider": "tenant", "stale": false, "pinned": true}`)
	s.Do("GET /v1/quotes", "").Is(200, "data.#", "0")
}

func TestAnOfflinePriceEqualsTheServers(t *testing.T) {
	s, random := apitest.New(t), rand.New(rand.NewPCG(1, 2))
	for _, id := range []string{"tied_a", "tied_b", "tied_c"} { // more rules than one page has
		patchPlan(s.Client, id, bigPlan(random, 10, 5000)).Is(201)
	}
	s.Patch(`{"currency_steps": {"AED": 0.25}, "stays": {"taxes": {"dated": {"percent": 3.5, "inclusive": true, "scope": ["room", "fee"], "from": "2030-03-20"}},
		"fees": {"service": {"percent": 7.5}}, "promotions": {"FLAT": {"amount": 33, "currency": "USD", "room_type_ids": ["rt_suite"]}}}}`).Is(201)
	var bands strings.Builder // more than one record holds
	for cents := 100; cents < 6_000_000; cents += 100 + random.IntN(100) {
		fmt.Fprintf(&bands, `%d.%02d,0.0%d\n`, cents/100, cents%100, random.IntN(999))
	}
	s.Patch(`{"tables": {"levy": {"keys": [{"name": "price", "match": "up_to"}], "csv": "price,rate\n` + bands.String() + `"}},
		"stays": {"properties": {"prop_kabul_01": {"charges": [{"code": "short", "when": "nights == 3", "refuse": "Not three nights"},
			{"code": "levy", "kind": "tax", "per": "room_night", "amount": "price * levy(price).rate + adults", "currency": "any"}]}}}}`).Is(201)
	require.Equal(t, `["levy"]`, s.Do("GET /v1/stays/sync", "").Get("data.definitions.tables.@keys"), "a desk gets only the tables of stays")
	desk, err := replica.Open(t.Context(), filepath.Join(t.TempDir(), "desk.db"), true)
	require.NoError(t, err)
	defer desk.Close()
	api := client.Client{URL: s.URL, Token: s.As("demo", auth.Read, auth.Redeem).Token}
	_, err = desk.Pull(t.Context(), api, "")
	require.NoError(t, err)

	outcomes := map[string]int{}
	for range 120 {
		s.Wait(time.Duration(random.IntN(3600)) * time.Second)
		request := randomStay(random, calendar.DateOf(s.Options.Held.Now()))
		result, price, err := desk.Price(t.Context(), request, s.Options.Held.Now(), nil)
		online := s.Do("POST /v1/stays/quotes", asJSON(t, request))
		if refusal, refused := errors.AsType[*fault.Error](err); refused {
			require.Equal(t, refusal.Code.Name, online.Get("code"))
			outcomes[refusal.Code.Name]++
			continue
		}
		require.NoError(t, errors.Join(err, desk.Keep(t.Context(), price)))
		online.Is(200, "data.quote.lines", asJSON(t, result.Lines), "data.quote.total", result.Total.String())
		s.Do("GET /v1/quotes/"+online.Get("data.quote.id"), "").Is(200, "data.details", asJSON(t, result.Derivation))
		outcomes[result.Derivation.RatePlanID]++
		outcomes["priced"]++
	}
	require.Positive(t, outcomes["REFUSED_BY_RULE"])
	require.Greater(t, len(outcomes), 7, "the stays are too much alike: %v", outcomes)
	require.NoError(t, desk.Push(t.Context(), api, func(pushed replica.Settled) {
		require.Equal(t, stayapi.Confirmed, pushed.Report.Outcome, pushed.Report.Detail)
		outcomes["priced"]--
	}))
	require.Zero(t, outcomes["priced"])
}

func asJSON[T any](t *testing.T, value T) string {
	text, err := json.Marshal(value)
	require.NoError(t, err)
	return string(text)
}

func randomStay(random *rand.Rand, today calendar.Date) stay.Request {
	pick := func(among ...string) string { return among[random.IntN(len(among))] }
	start := today.AddDays(random.IntN(45))
	r := stay.Request{
		PropertyID: pick("prop_kabul_01", "prop_kabul_01", "prop_kabul_01", "prop_dubai_01"), StayWindow: stay.Window{Start: start, End: start.AddDays(random.IntN(12))},
		Channel: pick("direct", "direct", "ota"), RatePlanHint: pick("", "", "", "", "", "rate_flex", "rate_halal"), LoyaltyTier: pick("", "gold"),
		PromoCode: pick("", "", "", "welcome10", "welcome10", "DEEP60", "FLAT"), DisplayCurrency: money.Code(pick("", "", "", "USD", "AED", "IRR")),
	}
	for range 1 + random.IntN(3) {
		r.RoomTypeIDs = append(r.RoomTypeIDs, pick("rt_standard", "rt_standard", "rt_standard", "rt_suite"))
		r.Occupants = append(r.Occupants, stay.Occupants{Adults: 1 + random.IntN(2), Children: random.IntN(3)})
	}
	return r
}

func sale(price string) string { return strings.Replace(price, "{", `{"reference": "b-1", `, 1) }

func TestADeskKnowsOnlyVersionsThatHaveBeenInForce(t *testing.T) {
	s := apitest.New(t)
	desk := s.As("demo", auth.Read, auth.Redeem)
	hidden := func(version string) {
		t.Helper()
		unknown := fmt.Sprintf("the price book has no version %q", version)
		desk.Do("GET /v1/stays/sync?cursor="+version+".0", "").Is(404, "detail", unknown)
		price := strings.NewReplacer("2030-03-04T03:00:00Z", s.Options.Held.Now().Format(time.RFC3339), `"1"}`, `"`+version+`"}`).Replace(offline("a", "1", twoNights()))
		desk.Do(pushRoute, push(sale(price))).Is(200, "data.results.0.[outcome,code]", `["refused","BOOK_NOT_FOUND"]`, "data.results.0.detail", unknown)
	}
	const soon = `{"effective_at": "2030-03-04T03:10:00Z", "patch": {"stays": {"fees": {"fee_cleaning": {"amount": 1}}}}}`
	s.Do("POST /v1/book/versions", soon).Is(201, "data.version", "2")
	hidden("2") // though it is within a desk's clock's error
	s.Do("DELETE /v1/book/scheduled", "").Is(200)
	s.Do("POST /v1/book/versions", soon).Is(201, "data.version", "4")
	s.Do("PUT "+flex+"/rules/rru_std", `{"base": 90}`).Is(200)
	s.Wait(time.Hour)
	for _, version := range []string{"2", "02", "4", "7"} {
		hidden(version)
	}
	for _, version := range []string{"1", "3", "5", "6"} {
		desk.Do("GET /v1/stays/sync?cursor="+version+".0", "").Is(200, "data.bookVersion", version)
	}
}

func TestSalesGoFirstAndAnEnquiryGivesWayToItsGuests(t *testing.T) {
	const ana, bo = `, "guestId": "ana"`, `, "guestId": "bo"`
	for name, c := range map[string]struct {
		limit, enquirer, buyer string
		together               bool
		outcome                string // of whichever is settled last
		enquiry                string
	}{
		"in one push":               {`"usage_cap": 1`, bo, ana, true, "refused", ""},
		"with uses to spare":        {`"usage_cap": 9`, ana, ana, true, "confirmed", "released"},
		"with uses to spare, later": {`"usage_cap": 9`, ana, ana, false, "confirmed", "released"},
		"the guest's own":           {`"usage_cap": 1`, ana, ana, false, "confirmed", "released"},
		"a cap for each guest":      {`"per_customer_cap": 1`, ana, ana, false, "confirmed", "released"},
		"the same stay":             {`"usage_cap": 1`, "", "", false, "confirmed", "released"},
		"named only when sold":      {`"usage_cap": 1`, "", ana, false, "confirmed", "released"},
		"another guest's stays":     {`"usage_cap": 1`, bo, ana, false, "refused", "open"},
	} {
		t.Run(name, func(t *testing.T) {
			s := apitest.New(t)
			s.Patch(`{"stays": {"promotions": {"LAST3": {` + c.limit + `}}}}`).Is(201)
			price := func(id, guest string) string {
				return strings.Replace(offline(id, "158.00", twoNights(`"promoCode": "last3"`+guest)), `"1"}`, `"2"}`, 1)
			}
			enquiry, sold := price("e", c.enquirer), sale(price("s", c.buyer))
			if c.together {
				s.Do(pushRoute, push(enquiry, sold)).Is(200, "data.results.#.id", `["e","s"]`,
					"data.results.0.outcome", c.outcome, "data.results.0.quote.status", c.enquiry, "data.results.1.quote.status", "redeemed")
			} else {
				id := s.Do(pushRoute, push(enquiry)).Is(200, "data.results.0.quote.status", "open").Get("data.results.0.quote.id")
				s.Do(pushRoute, push(sold)).Is(200, "data.results.0.outcome", c.outcome)
				s.Do("GET /v1/quotes/"+id, "").Is(200, "data.quote.status", c.enquiry)
			}
			require.Equal(t, "1", uses(s.Client, "LAST3"))
		})
	}
}

func TestASaleAtAnotherPriceWaitsForAPerson(t *testing.T) {
	s := apitest.New(t)
	a := s.Do(pushRoute, push(sale(offline("a", "190.00", twoNights())))).Is(200, "data.results.0.[outcome,code]", `["price_differs","SALE_NOT_REDEEMED"]`)
	require.Contains(t, a.Get("data.results.0.detail"), "b-1 was sold at 190.00, but comes to 193.20 USD; by 2030-03-11T03:00:00Z, redeem qte_")
	s.Wait(6 * calendar.Day)
	require.NoError(t, s.Run("quote-expiry"))
	s.Do("POST /v1/quotes/"+a.Get("data.results.0.quote.id")+"/redeem", `{"reference": "b-1"}`).Is(200)
}
