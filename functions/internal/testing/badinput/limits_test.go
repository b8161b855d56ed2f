package badinput_test

import (
	"crypto/rand"
	"encoding/json"
	"fmt"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/ratecard/ratecard/functions/internal/testing/apitest"
	"github.com/ratecard/ratecard/infra/zip"
)

const (
	mebibyte = 1 << 20
	fee      = "POST /api/v1/delivery-fee"
	bulk     = "POST /v1/pricing/bulk-calculate"
	check    = "POST /v1/book/check"
)

func list(item string, n int) string { return "[" + strings.Repeat(item+",", n-1) + item + "]" }

// books returns a draft of so many files.
func books(n int, text func(i int) string) string {
	files := map[string]string{}
	for i := range n {
		files[fmt.Sprint(i, ".yaml")] = text(i)
	}
	draft, _ := json.Marshal(map[string]any{"files": files})
	return string(draft)
}

// aliases makes 10^depth values of a few hundred bytes, under a name.
func aliases(name, depth int) string {
	text := fmt.Sprintf("n%d:\n  - &a0 x\n", name)
	for i := range depth {
		text += fmt.Sprintf("  - &a%d %s\n", i+1, list(fmt.Sprintf("*a%d ", i), 10))
	}
	return text
}

func TestInputPastALimitIsRefusedInBoundedMemory(t *testing.T) {
	s := apitest.New(t)
	s.Fee("first", "1").Is(200) // loads what every request shares
	for name, c := range map[string]struct {
		route, body string
		zipped      bool
		says        string
	}{
		"a large body":         {fee, strings.Repeat(" ", 20*mebibyte), false, "at most 1 MiB"},
		"deep nesting":         {fee, strings.Repeat("[", 100_000), false, "nested more than 32"},
		"a huge exponent":      {fee, apitest.FeeRequest("o", "1e999999999"), false, "distance_km"},
		"a long number":        {fee, apitest.FeeRequest("o", strings.Repeat("9", mebibyte/2)), false, "distance_km"},
		"a gzip bomb":          {bulk, strings.Repeat(" ", 100*mebibyte), true, "at most 32 MiB"},
		"gzip of many values":  {bulk, `{"carts": ` + list("0", 15_000_000) + "}", true, "values"},
		"the same as a book":   {check, `{"book": ` + list("0", 15_000_000) + "}", true, "values"},
		"the same as YAML":     {check, books(1, func(int) string { return strings.Repeat("- 0\n", 5_000_000) }), true, "values"},
		"many wrong carts":     {bulk, `{"carts": ` + list("0", 140_000) + "}", false, "100 carts"},
		"many events":          {"POST /v1/events", list("0", 10_001), false, "at most 10000"},
		"an alias bomb":        {check, books(1, func(int) string { return aliases(0, 12) }), false, "aliases"},
		"many small ones":      {check, books(300, func(i int) string { return aliases(i, 4) }), false, "aliases"},
		"one behind a comment": {check, books(1, func(int) string { return "#" + strings.Repeat(" ", 3*mebibyte) + "\n" + aliases(0, 12) }), false, "aliases"},
		"aliases of a long text": {check, books(1, func(int) string {
			return "a: &a " + strings.Repeat("x", mebibyte) + "\nb: " + list("*a ", 10_000)
		}), false, "aliases"},
		"deep YAML": {check, books(1, func(int) string { return "a: " + strings.Repeat("[", 100_000) }), false, "YAML"},
	} {
		t.Run(name, func(t *testing.T) {
			var headers []string
			if c.zipped {
				c.body, headers = string(zip.Pack([]byte(c.body))), []string{"Content-Encoding", "gzip"}
			}
			var before, after runtime.MemStats
			runtime.ReadMemStats(&before)
			answer, err := s.Try(c.route, c.body, headers...)
			runtime.ReadMemStats(&after)
			require.NoError(t, err)
			assert.Equal(t, 4, answer.Status/100)
			assert.Contains(t, answer.Body[:min(len(answer.Body), 500)], c.says)
			assert.Less(t, (after.TotalAlloc-before.TotalAlloc)/mebibyte, uint64(160), "MiB allocated in all")
		})
	}
}

// Ids that are long and do not compress make the largest records.
func TestTheLargestCartFitsTheStore(t *testing.T) {
	s := apitest.New(t)
	var prices, items []string
	for range 1000 {
		var ids [2]string
		for i := range 18 {
			ids[i%2] += rand.Text()
		}
		line := fmt.Sprintf(`{"productId": %q, "sku": %q, "warehouseId": "WH001", `, ids[0], ids[1])
		prices, items = append(prices, line+`"basePrice": 1}`), append(items, line+`"quantity": 1}`)
	}
	s.Do("POST /v1/pricing/base-prices", `{"prices": [`+strings.Join(prices, ",")+"]}").Is(201)
	cart := s.Do("POST /v1/pricing/calculate", `{"couponCode": "TEN", "items": [`+strings.Join(items, ",")+"]}", "Idempotency-Key", "k").Is(200)
	s.Do("POST /v1/quotes/"+cart.Get("data.quote.id")+"/redeem", `{"reference": "r"}`).Is(200)
}

func TestAProductsStockIsKeptForItsNewestSKUs(t *testing.T) {
	s := apitest.New(t)
	stock := func(sku string) string {
		return apitest.Event("inventory.stock.updated", fmt.Sprintf(`{"productId": "prod_123", "warehouseId": "WH001", "sku": %q, "stockLevel": 4}`, sku))
	}
	level := func() string {
		cart := s.Do("POST /v1/pricing/calculate", `{"items": [{"productId": "prod_123", "sku": "LAPTOP-001", "quantity": 1, "warehouseId": "WH001"}]}`).Is(200)
		return s.Do("GET /v1/quotes/"+cart.Get("data.quote.id"), "").Get("data.inputs.items.0.stock_level")
	}
	s.Send(stock("LAPTOP-001"))
	s.Wait(time.Second)
	var others []string
	for i := range 2000 {
		others = append(others, stock(fmt.Sprint(i)))
	}
	s.Send(others[1:]...)
	require.Equal(t, "4", level())
	s.Send(others[0])
	require.Empty(t, level())
}
