package retailprice_test

import (
	"fmt"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/ratecard/ratecard/functions/internal/testing/apitest"
	"github.com/ratecard/ratecard/functions/internal/testing/apitest/stores"
)

func withCoupon(code, customer string) string {
	return cart(fmt.Sprintf(`"couponCode": %q, "customerId": %q`, code, customer), "prod_124")
}

// race quotes n carts, and then redeems them all at once.
func race(s *apitest.Server, n int, body func(i int) string) map[string]int {
	ids := make([]string, n)
	for i := range ids {
		ids[i] = s.Do(calculate, body(i)).Is(200, "data.pricing.rejectedCoupons", "[]").Get("data.quote.id")
	}
	return apitest.Tally(s.Race(n, func(i int) (string, string) { return "POST /v1/quotes/" + ids[i] + "/redeem", `{"reference": "r"}` }), "code")
}

func TestFiftyRedemptionsAtOnceOfACouponCappedAtTen(t *testing.T) {
	for name, start := range stores.All {
		t.Run(name, func(t *testing.T) {
			s := start(t)
			s.Do("POST /v1/pricing/coupons", `{"id": "CAP", "percent": 10, "usageCap": 10}`).Is(201)
			require.Equal(t, map[string]int{"": 10, "PROMO_OVEROBLIGATION": 40}, race(s, 50, func(int) string { return withCoupon("cap", "c") }))
			s.Do("GET /v1/pricing/coupons/cap/usage", "").Is(200, "data.[uses,usageCap,spent]", "[10,10,50]")
			s.Do(calculate, withCoupon("CAP", "c")).Is(200, "data.pricing.rejectedCoupons.0.reason", "USAGE_CAP_REACHED")
		})
	}
}

func TestCustomersCapsAndBudgetsHoldUnderARace(t *testing.T) {
	s := apitest.New(t)
	s.Do("POST /v1/pricing/coupons", `{"id": "EACH", "percent": 10, "perCustomerCap": 1}`).Is(201)
	require.Equal(t, map[string]int{"": 3, "PROMO_OVEROBLIGATION": 9}, race(s, 12, func(i int) string { return withCoupon("EACH", fmt.Sprint(i%3)) }))
	s.Do(calculate, withCoupon("EACH", "0")).Is(200, "data.pricing.rejectedCoupons.0.reason", "CUSTOMER_CAP_REACHED")

	s.Do("POST /v1/pricing/coupons", `{"id": "POT", "amount": 7, "budget": 100, "currency": "USD"}`).Is(201)
	require.Equal(t, map[string]int{"": 14, "PROMO_OVEROBLIGATION": 16}, race(s, 30, func(int) string { return withCoupon("POT", "c") }))
}

func TestTheNewestCapHoldsAndCountsEarlierUses(t *testing.T) {
	s := apitest.New(t)
	ten := func(int) string { return withCoupon("TEN", "c") }
	require.Equal(t, map[string]int{"": 5}, race(s, 5, ten))
	uncapped := s.Do(calculate, ten(0)).Get("data.quote.id")
	s.Do("PUT /v1/pricing/coupons/TEN", `{"percent": 10, "usageCap": 5}`).Is(200)
	s.Do("POST /v1/quotes/"+uncapped+"/redeem", `{"reference": "r"}`).Is(409, "code", "PROMO_OVEROBLIGATION")
	s.Do("PUT /v1/pricing/coupons/TEN", `{"percent": 10, "usageCap": 8}`).Is(200)
	require.Equal(t, map[string]int{"": 3, "PROMO_OVEROBLIGATION": 7}, race(s, 10, ten))
}

func TestAPopularCouponWritesOneShardAUse(t *testing.T) {
	s := apitest.New(t)
	s.Do("PUT /v1/pricing/coupons/TEN", `{"percent": 10, "usageCap": 10000}`).Is(200)
	race(s, 1, func(int) string { return withCoupon("TEN", "c") })
	id := s.Do(calculate, withCoupon("TEN", "c")).Get("data.quote.id")
	s.Store.Calls()
	s.Do("POST /v1/quotes/"+id+"/redeem", `{"reference": "r"}`).Is(200)
	require.Equal(t, []string{"get quotes", "get promotion_uses", "commit"}, s.Store.CallsBut("get book_heads"))
}

func TestAHoldIsGivenBackOnce(t *testing.T) {
	s := apitest.New(t)
	s.Do("POST /v1/pricing/coupons", `{"id": "HELD", "percent": 10, "usageCap": 3, "hold": true}`).Is(201)
	quote := func(n int) (held []string) {
		for _, a := range s.Race(n, func(int) (string, string) { return calculate, withCoupon("HELD", "c") }) {
			if a.Is(200).Get("data.pricing.appliedCoupons.#") == "1" {
				held = append(held, "POST /v1/quotes/"+a.Get("data.quote.id"))
			}
		}
		return held
	}
	held := quote(20)
	require.Len(t, held, 3)
	s.Do(held[0]+"/redeem", `{"reference": "r"}`).Is(200)
	s.Race(5, func(int) (string, string) { return held[1] + "/release", "" })
	require.Len(t, quote(5), 1)

	s.Wait(31 * time.Minute)
	require.Len(t, append(quote(1), quote(5)...), 2, "holds that have lapsed do not wait for the sweep")
	s.Wait(31 * time.Minute)
	s.Race(4, func(int) (string, string) { return "POST /v1/jobs/quote-expiry", "" })
	s.Do(held[2]+"/release", "").Is(200, "data.quote.status", "expired")
	s.Do("GET /v1/pricing/coupons/HELD/usage", "").Is(200, "data.uses", "1")
}

func TestADisabledCouponKeepsItsLimits(t *testing.T) {
	s := apitest.New(t)
	open := s.Do(calculate, withCoupon("TEN", "c")).Get("data.quote.id")
	race(s, 1, func(int) string { return withCoupon("TEN", "c") })
	s.Do("PUT /v1/pricing/coupons/TEN", `{"percent": 10, "usageCap": 1, "disabled": true}`).Is(200)
	s.Do("POST /v1/quotes/"+open+"/redeem", `{"reference": "r"}`).Is(409, "code", "PROMO_OVEROBLIGATION")
}

func TestSpendingIsCountedByCurrency(t *testing.T) {
	s := apitest.New(t)
	dollars := func(int) string { return withCoupon("TEN", "c") }
	rials := func(int) string { return cart(`"couponCode": "TEN", "context": {"currency": "IRR"}`, "prod_124") }
	race(s, 1, rials)
	s.Do("GET /v1/pricing/coupons/TEN/usage", "").Is(200, "data.spentByCurrency", `{"IRR":211000}`)
	open := s.Do(calculate, rials(0)).Get("data.quote.id")

	s.Do("PUT /v1/pricing/coupons/TEN", `{"percent": 10, "budget": 12, "currency": "USD"}`).Is(200)
	require.Equal(t, map[string]int{"": 1}, race(s, 1, dollars))
	s.Do("POST /v1/quotes/"+open+"/redeem", `{"reference": "r"}`).Is(200)
	require.Equal(t, map[string]int{"": 1, "PROMO_OVEROBLIGATION": 4}, race(s, 5, dollars))
	s.Do("GET /v1/pricing/coupons/TEN/usage", "").Is(200, "data.[uses,spent,spentByCurrency]", `[4,10,{"IRR":422000,"USD":10}]`)
}
