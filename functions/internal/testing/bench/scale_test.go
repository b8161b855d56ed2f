package bench_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/ratecard/ratecard/functions/internal/testing/apitest"
)

// tenfold compares two servers on SQLite, of which prepare gives the second ten times the size.
func tenfold(b *testing.B, what string, size int, prepare func(s server, size int) traffic) {
	usual, large := serveDemo(b), serveDemo(b)
	first, second := alternate(rounds, usual.throughput(b, prepare(usual, size)), large.throughput(b, prepare(large, 10*size)))
	report(b, fmt.Sprintf("A quote among %d %s", 10*size, what), micros(1e9/second), fmt.Sprintf("among %d, %s", size, micros(1e9/first)), first/second, target{most: 1.5})
}

func BenchmarkTenTimesTheZones(b *testing.B) {
	tenfold(b, "zones", 500, func(s server, zones int) traffic {
		s.Patch(town(zones)).Is(201)
		return trips(zones)
	})
}

func trips(zones int) traffic {
	return func(int) request {
		return request{route: "POST /v1/freight/quotes", body: trip(rand.IntN(zones), rand.IntN(zones), 9000)}
	}
}

func BenchmarkTenTimesTheRules(b *testing.B) {
	tenfold(b, "rules and coupons", 1000, func(s server, rules int) traffic {
		addRules(s.Client, rules)
		s.addPrices(b, 100_000)
		return carts(100_000, rules)
	})
}

func BenchmarkTenTimesTheProducts(b *testing.B) {
	tenfold(b, "base prices", 100_000, func(s server, products int) traffic {
		addRules(s.Client, 10_000)
		s.addPrices(b, products)
		return carts(products, 10_000)
	})
}

func addRules(c apitest.Client, n int) {
	var coupons, promotions strings.Builder
	for i := range n / 2 {
		fmt.Fprintf(&coupons, `%s"C%d": {"percent": 10}`, comma(i), i)
		fmt.Fprintf(&promotions, `%s"r%d": {"percent": 5, "products": ["p%[2]d"]}`, comma(i), i)
	}
	c.Patch(fmt.Sprintf(`{"retail": {"coupons": {%s}, "promotions": {%s}}}`, &coupons, &promotions)).Is(201)
}

func (s server) addPrices(b *testing.B, n int) {
	const lot = 5000
	s.repeat(b, n/lot, 2, func(nth int) request {
		var prices strings.Builder
		for i := range lot {
			fmt.Fprintf(&prices, `%s{"productId": "p%d", "warehouseId": "WH001", "basePrice": 9.99}`, comma(i), nth*lot+i)
		}
		return request{route: "POST /v1/pricing/base-prices", body: `{"prices": [` + prices.String() + "]}"}
	})
	s.settle(b)
}

// carts have ten products drawn at random, so that few of their facts are at hand.
func carts(products, rules int) traffic {
	return func(int) request {
		var items strings.Builder
		for i := range 10 {
			fmt.Fprintf(&items, `%s{"productId": "p%d", "quantity": 2, "warehouseId": "WH001"}`, comma(i), rand.IntN(products))
		}
		return request{route: "POST /v1/pricing/calculate", body: fmt.Sprintf(`{"couponCode": "C%d", "items": [%s]}`, rand.IntN(rules/2), &items)}
	}
}

func BenchmarkTenTimesTheTenants(b *testing.B) {
	const book = `{"book": {"delivery": {"currency": "IDR", "time_zone": "UTC", "defaults": {"base_fee": 5000, "per_km": 2000}, "areas": {"area_jkt_01": {}}}}}`
	tenfold(b, "tenants", 100, func(s server, tenants int) traffic {
		tokens := make([]string, tenants)
		for i := range tokens {
			tokens[i] = token(b, fmt.Sprint("tenant-", i))
		}
		s.repeat(b, tenants, connections, func(i int) request { return request{"POST /v1/book/versions", book, tokens[i]} })
		return func(n int) request {
			r := newOrder(n)
			r.token = tokens[rand.IntN(tenants)]
			return r
		}
	})
}
