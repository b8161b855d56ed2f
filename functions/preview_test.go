package functions_test

import (
	"fmt"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/ratecard/ratecard/functions/internal/demo"
	"github.com/ratecard/ratecard/functions/internal/kinds"
	"github.com/ratecard/ratecard/functions/internal/testing/apitest"
	"github.com/ratecard/ratecard/infra/auth"
	"github.com/ratecard/ratecard/infra/function"
)

const tickets = `"product_id": 106, "booking_dates": ["2030-07-06"], "customer_breakdown": [{"customer_type": "adult", "count": 2}]`

// priced has a request of each kind, and a patch to the demo that changes its price.
var priced = map[string]struct{ route, body, patch string }{
	"delivery": {"POST /api/v1/delivery-fee", `{"order_id": "o", "user_id": "u", "area_id": "area_jkt_01", "distance_km": 3.2}`,
		`{"delivery": {"defaults": {"per_km": 2500}}}`},
	"freight": {"POST /v1/freight/quotes", `{"vehicle_type": "tata_ace", ` + trip + "}",
		`{"freight": {"cities": {"hyd": {"margin_percent": 40}}}}`},
	"stay": {"POST /v1/stays/quotes", `{"promoCode": "LAST3", "displayCurrency": "AFN", ` + stay + "}",
		`{"stays": {"fees": {"fee_cleaning": {"amount": 20}}}, "fx": {"pins": {"USD/AFN": {"rate": 50}}}}`},
	"retail": {"POST /v1/pricing/calculate", `{"couponCode": "ONCE", "customerId": "cust_456", "context": {"currency": "AFN"}, ` + items + "}",
		`{"fx": {"pins": {"USD/AFN": {"rate": 50}}}}`},
	"booking": {"POST /pricing/calculate", "{" + tickets + "}",
		`{"booking": {"products": {"106": {"prices": {"adult": {"weekend": 400}}}}}}`},
	"tariff": {"POST /v1/tariffs/parcel/quotes", `{"facts": {"kg": 3}, "promo_code": "SEND10"}`,
		`{"tables": {"parcel_prices": {"rows": [{"zone": "near", "kg": 5, "price": 7}]}}}`},
}

var ofAnIssuedQuote = regexp.MustCompile(`"id":"qte_\w+",|"status":"open",|,"(created_at|expires_at|token|lock_expires_at)":"[^"]+"`)

// unheld returns what an answer says of its price alone.
func unheld(a apitest.Answer) string {
	text, _, _ := strings.Cut(a.Body, `,"meta":`)
	return strings.ReplaceAll(ofAnIssuedQuote.ReplaceAllString(text, ""), `"price_locked":true`, `"price_locked":false`)
}

func TestAPreviewIsTheSameAnswerWithNothingIssued(t *testing.T) {
	s := apitest.New(t)
	s.Market(2, 5)
	s.Relayed()
	requests := [][2]string{
		{"POST /v1/freight/quotes/all", "{" + trip + "}"},
		{"POST /v1/pricing/bulk-calculate", `{"carts": [{` + items + `}, {"items": []}]}`},
	}
	for _, name := range kinds.All(function.Idle(), kinds.Config{}).Names() {
		require.Contains(t, priced, name)
		requests = append(requests, [2]string{priced[name].route, priced[name].body})
	}
	headers := []string{"Idempotency-Key", "k", "X-Request-Id", "r"}
	for _, r := range requests {
		s.Relayed()
		s.Store.Calls()
		preview := s.Do(r[0]+"?preview=true", r[1], headers...).Is(200)
		require.NotContains(t, s.Store.Calls(), "commit", r[0])
		require.Empty(t, s.Relayed(), r[0])
		require.NotRegexp(t, ofAnIssuedQuote, preview.Body)

		issued := s.Do(r[0]+"?preview=false", r[1], headers...).Is(200)
		require.Equal(t, strings.HasPrefix(r[0], "POST /pricing"), !strings.Contains(issued.Body, `"token"`), "only a booking has no token")
		require.Equal(t, unheld(issued), unheld(preview))
		require.Equal(t, preview.Get("data"), s.Do(r[0]+"?preview=true", r[1], headers...).Get("data"), "a key that has been used")
	}
}

func TestAPreviewThatIsMisspeltIssuesNothing(t *testing.T) {
	s := apitest.New(t)
	for _, query := range []string{"preview", "preview=", "preview=yes", "preview=1", "preview=false&preview=true"} {
		s.Do("POST /api/v1/delivery-fee?"+query, apitest.FeeRequest("", "1")).Is(400, "errors.0.field", "preview")
	}
	s.Do("GET /v1/quotes", "").Is(200, "data.#", "0")
}

func TestAPreviewOfAnOrderShowsWhatItWouldBeCharged(t *testing.T) {
	s := apitest.New(t)
	preview := func(order, km string) apitest.Answer {
		return s.Do("POST /api/v1/delivery-fee?preview=true", apitest.FeeRequest(order, km))
	}
	id := s.Fee("o", "3.2").Is(200, "data.final_fee", "11400").Get("data.quote.id")
	s.Patch(`{"delivery": {"defaults": {"per_km": 3000}}}`).Is(201)
	preview("o", "3.2").Is(200, "data.final_fee", "11400", "data.price_locked", "false", "data.quote.id", "", "data.quote.token", "")
	preview("o", "1").Is(200, "data.final_fee", "8000")
	preview("", "3.2").Is(200, "data.final_fee", "14600", "data.order_id", "")
	s.Lock("o").Is(200, "data.quote.id", id, "data.locked", "true")
	s.Do("POST /v1/quotes/"+id+"/redeem", `{"reference": "r"}`).Is(200)
	preview("o", "3.2").Is(409, "code", "QUOTE_ALREADY_REDEEMED")
}

func TestPreviewsMoveNoSurgeAndCountInNoExperiment(t *testing.T) {
	fee := func(previews int) string {
		s := apitest.New(t)
		s.Fee("", "3.2").Is(200)
		s.Market(1, 9)
		for range previews {
			s.Wait(time.Second)
			s.Do("POST /api/v1/delivery-fee?preview=true", apitest.FeeRequest("", "3.2")).Is(200)
			s.Do("POST /api/v1/delivery-fee?preview=true", `{"user_id": "u", "area_id": "area_trial_01", "distance_km": 1}`).Is(200)
		}
		s.Wait(time.Duration(60-previews) * time.Second)
		s.Market(20, 0)
		total := s.Fee("", "3.2").Is(200).Get("data.final_fee")
		s.Wait(time.Hour)
		s.Do("POST /v1/jobs/elasticity-refit", "").Is(200, "data.quotes", "2")
		return total
	}
	require.Equal(t, fee(0), fee(30))
}

func TestAPreviewHoldsNoPromotionButSeesOneRunOut(t *testing.T) {
	s := apitest.New(t)
	s.Patch(`{"retail": {"coupons": {"ONCE": {"hold": true}}}}`).Is(201)
	room, cart := priced["stay"], priced["retail"]
	for range 5 {
		s.Do(room.route+"?preview=true", room.body).Is(200)
		s.Do(cart.route+"?preview=true", cart.body).Is(200, "data.pricing.appliedCoupons.#", "1")
	}
	for range 3 {
		s.Do(room.route, room.body).Is(200)
	}
	s.Do(cart.route, cart.body).Is(200, "data.pricing.appliedCoupons.#", "1")
	s.Do(room.route+"?preview=true", room.body).Is(409, "code", "PROMO_OVEROBLIGATION")
	s.Do(cart.route+"?preview=true", cart.body).Is(200, "data.pricing.rejectedCoupons.0.reason", "USAGE_CAP_REACHED")

	s.Wait(time.Hour)
	s.Store.Calls()
	s.Do(cart.route+"?preview=true", cart.body).Is(200)
	require.NotContains(t, s.Store.Calls(), "commit", "it leaves a lapsed hold to the sweep")
}

func TestADraftPreviewsThePriceThatPublishingItGives(t *testing.T) {
	for name, c := range priced {
		s := apitest.New(t)
		s.Market(2, 5)
		quoteOf := func(a apitest.Answer) string {
			return a.Is(200).Get("[data.quote,quote].0.{currency,total,lines,included}")
		}
		before, request := quoteOf(s.Do(c.route+"?preview=true", c.body)), fmt.Sprintf(`{"kind": %q, "request": %s, "patch": %s}`, name, c.body, c.patch)
		if name == "tariff" {
			request = `{"tariff": "parcel", ` + request[1:]
		}
		s.Store.Calls()
		draft := s.Do("POST /v1/book/preview", request).Is(200, "data.quote.kind", name, "data.quote.id", "", "data.quote.book_version", "")
		require.NotContains(t, s.Store.Calls(), "commit")
		require.NotEqual(t, before, quoteOf(draft), name)
		require.Equal(t, before, quoteOf(s.Do(c.route+"?preview=true", c.body)), "the draft is not in force")

		s.As(demo.Tenant, auth.Read).Do("POST /v1/book/preview", request).Is(403)
		s.Patch(c.patch).Is(201)
		after := s.Do(c.route, c.body)
		require.Equal(t, quoteOf(after), quoteOf(draft), name)
		require.Equal(t, after.Get("data.display"), draft.Get("data.details.display"))
	}
}

func TestADraftsPreviewSaysWhatIsWrong(t *testing.T) {
	s := apitest.New(t)
	preview := func(kind, request, patch string) apitest.Answer {
		return s.Do("POST /v1/book/preview", fmt.Sprintf(`{"kind": %q, "request": %s, "patch": %s}`, kind, request, patch))
	}
	fee := priced["delivery"].body
	preview("taxi", fee, "{}").Is(400, "errors.0.field", "kind")
	preview("delivery", "[]", "{}").Is(400, "errors.0.field", "request")
	preview("delivery", strings.Replace(fee, "3.2", "-1", 1), "{}").Is(400, "errors.0.field", "request.distance_km")
	preview("delivery", fee, `{"delivery": {"defaults": {"per_km": -1}}}`).Is(422, "code", "INVALID_BOOK")
	preview("delivery", fee, `{"delivery": null}`).Is(404, "code", "AREA_NOT_FOUND")
	preview("stay", "{"+stay+"}", `{"stays": null}`).Is(422, "code", "NO_RATE_PLAN")
	s.As("new", auth.Write).Do("POST /v1/book/preview", `{"kind": "delivery", "request": `+fee+`, "files": {"a.yaml":
		"delivery: {currency: EUR, time_zone: UTC, defaults: {base_fee: 1, per_km: 1}, areas: {area_jkt_01: {}}}"}}`).Is(200, "data.quote.total", "4.20")
}
