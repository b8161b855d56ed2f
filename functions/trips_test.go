package functions_test

import (
	"cmp"
	"crypto/rand"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/ratecard/ratecard/functions/internal/testing/apitest"
	"github.com/ratecard/ratecard/infra/host/local"
	"github.com/ratecard/ratecard/infra/testenv"
)

const (
	trip = `"city_code": "hyd", "pickup_lat": 17.445, "pickup_lng": 78.38, "drop_lat": 17.24, "drop_lng": 78.43`
	stay = `"propertyId": "prop_kabul_01", "channel": "direct", "roomTypeIds": ["rt_standard"], "occupants": [{"adults": 2}],
		"stayWindow": {"start": "2030-03-11", "end": "2030-03-13"}`
	items = `"items": [{"productId": "prod_123", "quantity": 2, "warehouseId": "WH001"}, {"productId": "prod_124", "quantity": 1, "warehouseId": "WH001"}]`
)

// Every request with a token makes one round trip to Redis, for the rate limit.
func TestRoundTripsOfWarmRequests(t *testing.T) {
	url, trips := testenv.StartRedis(t).Counted(t)
	s := apitest.New(t, func(o *local.Options) { o.RedisURL = url })
	for _, c := range []struct{ route, body, want string }{
		{"POST /api/v1/delivery-fee", apitest.FeeRequest("new-ORDER", "3.2"), "redis 3, commit"},
		{"POST /api/v1/delivery-fee", apitest.FeeRequest("ORDER", "1"), "redis 2, get orders, get quotes"},
		{"POST /api/v1/delivery-fee?preview=true", apitest.FeeRequest("", "3.2"), "redis 2"},
		{"POST /v1/pricing/calculate?preview=true", `{"couponCode": "ONCE", ` + items + "}", "redis 1"},
		{"GET /api/v1/locked-price?order_id=ORDER", "", "redis 2, get quotes"},
		{"POST /v1/freight/quotes", `{"vehicle_type": "tata_ace", ` + trip + "}", "redis 1, commit"},
		{"POST /v1/freight/quotes/all", "{" + trip + "}", "redis 1, commit"},
		{"POST /v1/stays/quotes", `{"displayCurrency": "AFN", ` + stay + "}", "redis 1, commit"},
		{"POST /v1/stays/quotes", `{"promoCode": "WELCOME10", ` + stay + "}", "redis 1, get promotion_uses, commit"},
		{"POST /v1/pricing/calculate", `{"couponCode": "ONCE", ` + items + "}", "redis 1, commit"},
		{"POST /v1/pricing/calculate", `{"customerId": "ORDER", ` + items + "}", "redis 1, get customers, commit"},
		{"GET /v1/pricing/product/prod_123", "", "redis 1"},
		{"POST /pricing/calculate", `{"product_id": 106, "booking_dates": ["2030-07-06"], "customer_breakdown": [{"customer_type": "adult", "count": 2}]}`, "redis 1"},
		{"POST /v1/tariffs/parcel/quotes", `{"facts": {"kg": 3}, "promo_code": "SEND10"}`, "redis 1, commit"},
		{"GET /v1/quotes/QUOTE", "", "redis 1, get quotes"},
		{"POST /v1/quotes/QUOTE/replay", "", "redis 1, get quotes"},
		{"POST /v1/quotes/QUOTE/redeem", `{"reference": "r"}`, "redis 1, get quotes, commit"},
		{"POST /v1/quotes/QUOTE/release", "", "redis 2, get quotes, commit"},
		{"POST /v1/quotes/verify", `{"token": "x"}`, "redis 1"},
		{"POST /v1/events", apitest.Event("driver.heartbeat", `{"area_id": "area_jkt_01", "driver_id": "ORDER"}`), "redis 2"},
	} {
		// The first attempt warms up. Every few seconds one checks for a new book or new facts, but not all that follow can.
		var counts []string
		for range 4 {
			order := rand.Text()
			fill := strings.NewReplacer("ORDER", order, "QUOTE", s.Fee(order, "1").Get("data.quote.id"))
			trips.Store(0)
			s.Store.Calls()
			require.Less(t, s.Do(fill.Replace(c.route), fill.Replace(c.body)).Status, 300, c.route)
			counts = append(counts, strings.Join(append([]string{fmt.Sprint("redis ", trips.Load())}, s.Store.Calls()...), ", "))
		}
		require.Equal(t, c.want, slices.MinFunc(counts, func(a, b string) int { return cmp.Or(len(a)-len(b), cmp.Compare(a, b)) }), "%s %s", c.route, c.body)
	}
}
