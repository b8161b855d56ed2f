package retailprice_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
	"github.com/tidwall/gjson"

	"github.com/ratecard/ratecard/functions/internal/testing/apitest"
	"github.com/ratecard/ratecard/infra/auth"
	"github.com/ratecard/ratecard/infra/store/storetest"
)

const calculate = "POST /v1/pricing/calculate"

// cart is one unit of each product from WH001, with more members if given.
func cart(more string, products ...string) string {
	var items []string
	for _, id := range products {
		items = append(items, fmt.Sprintf(`{"productId": %q, "quantity": 1, "warehouseId": "WH001"}`, id))
	}
	return strings.Replace(fmt.Sprintf(`{"items": [%s], %s}`, strings.Join(items, ","), more), ", }", "}", 1)
}

func at(event, time string) string { return fmt.Sprintf(`{"time": %q, %s`, time, event[1:]) }

func TestACartIsStoredReplayedAndAnnounced(t *testing.T) {
	s := apitest.New(t)
	s.Relayed()
	body := cart(`"customerId": "cust_456", "couponCode": " ten"`, "prod_123", "prod_124")
	id := s.Do(calculate, body, "Idempotency-Key", "k").Is(200, "success", "true", "data.pricing.items.#.sku", `["LAPTOP-001","MOUSE-001"]`,
		"data.pricing.summary.totalDiscounts", "252", "data.quote.total", "1188.56", "data.pricing.validUntil", "2030-03-04T03:30:00Z").Get("data.quote.id")
	s.Do(calculate, body, "Idempotency-Key", "k").Is(200, "data.quote.id", id)
	s.Do(calculate, cart("", "prod_123"), "Idempotency-Key", "k").Is(409)

	var events []string
	for _, e := range s.Relayed() {
		events = append(events, e.Type+gjson.GetBytes(e.Data, "[eventType,data.sku,data.finalPrice,data.customerId]").Raw)
	}
	require.ElementsMatch(t, []string{
		"pricing.quote.created.v1[]",
		`pricing.price.calculated["PriceCalculated","LAPTOP-001",1052.99,"cust_456"]`,
		`pricing.price.calculated["PriceCalculated","MOUSE-001",44.99,"cust_456"]`,
	}, events)

	s.Do("DELETE /v1/pricing/coupons/TEN", "").Is(200)
	s.Send(apitest.Event("customer.tier.changed", `{"customerId": "cust_456", "tier": ""}`))
	s.Do("POST /v1/quotes/"+id+"/replay", "").Is(200, "data.identical", "true")
	s.Do("GET /v1/pricing/price-history/prod_124/calculations", "").Is(200, "data.#.quoteId", `["`+id+`"]`, "data.0.finalPrice", "44.99")
	s.Do(calculate, body).Is(200, "data.pricing.summary.totalDiscounts", "0", "data.pricing.rejectedCoupons.0.reason", "NOT_FOUND")
	s.As("acme", auth.Read).Do(calculate, body).Is(404, "code", "WAREHOUSE_NOT_FOUND")
}

func TestACartMakesOneLookUpAndReadsWriteNothing(t *testing.T) {
	s := apitest.New(t)
	var products []string
	for i := range 1000 {
		products = append(products, fmt.Sprint("p", i))
	}
	setPrices(s, "1", products...).Is(201, "data.created", "1000")
	s.Store.Calls()
	id := s.Do(calculate, cart("", products...)).Is(200, "data.pricing.summary.subtotal", "1000").Get("data.quote.id")
	require.Equal(t, []string{"get base_prices", "commit"}, s.Store.CallsBut("get book_heads"))

	s.Do("GET /v1/pricing/products/prod_123/price?customerTier=premium&quantity=2", "").Is(200, "data.pricing.finalPrice", "1119.99")
	s.Do("GET /v1/pricing/customer/cust_456/product/prod_123", "").Is(200, "data.pricing.finalPrice", "1169.99", "data.quote.id", "")
	s.Do("GET /v1/pricing/product/prod_123?quantity=x", "").Is(400, "errors.0.field", "quantity")
	s.Do("POST /v1/pricing/validate-discount", cart(`"couponCode": "ONCE"`, "prod_124")).Is(200, "data.valid", "true", "data.discountAmount", "5")
	s.Do("POST /v1/pricing/validate-discount", cart(`"couponCode": "SAVE20"`, "prod_124")).Is(200, "data.valid", "false", "data.reason", "MIN_SPEND_NOT_MET")
	require.NotContains(t, s.Store.Calls(), "commit")
	s.Do("POST /v1/quotes/"+id+"/replay", "").Is(200, "data.identical", "true")

	s.Store.Set(storetest.Down)
	s.Do(calculate, cart("", "prod_124")).Is(503)
}

func TestOneBadCartDoesNotFailTheRest(t *testing.T) {
	s := apitest.New(t)
	body := `{"carts": [` + strings.Join([]string{cart("", "prod_124"), cart("", "nothing"), `{"items": 3}`, cart("", "prod_123")}, ",") + "]}"
	first := s.Do("POST /v1/pricing/bulk-calculate", body, "Idempotency-Key", "k").Is(200, "data.succeeded", "2", "data.failed", "2",
		"data.results.#.error.code", `["PRICE_NOT_FOUND","INVALID_REQUEST"]`, "data.results.3.data.quote.total", "1407.24")
	s.Do("POST /v1/pricing/bulk-calculate", body, "Idempotency-Key", "k").Is(200, "data.results.#.data.quote.id", first.Get("data.results.#.data.quote.id"))
	s.Do("POST /v1/pricing/bulk-calculate", `{"carts": []}`).Is(400)
}

func TestAnotherCurrencySaysItsRate(t *testing.T) {
	s := apitest.New(t)
	id := s.Do(calculate, cart(`"context": {"currency": "EUR"}`, "prod_124")).
		Is(200, "data.quote.[total,currency]", `["49.78","EUR"]`, "data.pricing.conversions.0.[from,to,rate]", `["USD","EUR",0.92]`).Get("data.quote.id")
	s.Do("DELETE /v1/fx/pins/USD/EUR", "").Is(200)
	s.Do("POST /v1/quotes/"+id+"/replay", "").Is(200, "data.identical", "true")
	s.Do("GET /v1/pricing/product/prod_124?currency=EUR", "").Is(422, "code", "FX_RATE_UNAVAILABLE")
}

func TestEventsMayRepeatAndReorder(t *testing.T) {
	s := apitest.New(t)
	is := func(price string) {
		t.Helper()
		s.Do("GET /v1/pricing/product/prod_124", "").Is(200, "data.pricing.finalPrice", price)
	}
	stock := func(level int) string {
		return apitest.Event("inventory.stock.updated", fmt.Sprintf(`{"productId": "prod_124", "sku": "MOUSE-001", "warehouseId": "WH001", "stockLevel": %d}`, level))
	}
	is("49.99")
	low := stock(9)
	s.Send(low, at(stock(500), "2030-03-04T02:59:59Z"))
	is("52.49")
	s.Send(stock(10), low, low)
	is("49.99")
	s.Do("POST /v1/events", at(stock(1), "2030-03-06T00:00:00Z")).Is(400)

	s.Wait(time.Minute)
	s.Send(apitest.Event("product.demand.updated", `{"productId": "prod_124", "viewCount24h": 1001, "conversionRate": 0.06}`),
		apitest.Event("catalog.product.created", `{"productId": "prod_124", "sku": "MOUSE-001", "category": "laptops", "brand": "b", "colour": "red"}`))
	is("51.49")
	s.Do("POST /v1/pricing/customer-tiers", `{"segments": ["staff"], "brands": ["b"], "percent": 50}`).Is(201)
	s.Send(apitest.Event("customer.tier.changed", `{"customerId": "c", "tier": "basic", "segments": ["staff"]}`),
		apitest.Event("customer.tier.changed", `{"customerId": "c", "tier": "premium"}`))
	s.Do("GET /v1/pricing/customer/c/product/prod_124", "").Is(200, "data.pricing.finalPrice", "25.74")
}
