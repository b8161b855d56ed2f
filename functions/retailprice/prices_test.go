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
	"github.com/ratecard/ratecard/shared/calendar"
)

const basePrices = " /v1/pricing/base-prices"

func post(s *apitest.Server, prices ...string) apitest.Answer {
	s.T.Helper()
	return s.Do("POST"+basePrices, `{"prices": [{`+strings.Join(prices, "},{")+"}]}")
}

func setPrices(s *apitest.Server, price string, products ...string) apitest.Answer {
	var prices []string
	for _, id := range products {
		prices = append(prices, fmt.Sprintf(`"productId": %q, "warehouseId": "WH001", "basePrice": %s`, id, price))
	}
	return post(s, prices...)
}

func priceIs(s *apitest.Server, query, want string) {
	s.T.Helper()
	s.Do("GET /v1/pricing/product/p"+query, "").Is(200, "data.pricing.basePrice", want)
}

func TestTheNarrowestPriceWins(t *testing.T) {
	s := apitest.New(t)
	ids := post(s,
		`"productId": "p", "sku": "S", "warehouseId": "WH001", "basePrice": 0`, `"productId": "p", "sku": "S", "currency": "USD", "basePrice": 1`,
		`"productId": "p", "warehouseId": "WH001", "basePrice": 2`, `"productId": "p", "currency": "USD", "basePrice": 3`,
		`"productId": "p", "sku": "S", "currency": "EUR", "basePrice": 9`).Is(201)
	priceIs(s, "?sku=other", "2")
	priceIs(s, "?warehouseId=WH_DE", "9")
	for i := range 4 {
		priceIs(s, "?sku=S", fmt.Sprint(i))
		s.Do("DELETE"+basePrices+"/"+ids.Get(fmt.Sprintf("data.prices.%d.id", i)), "").Is(200, "data.status", "inactive")
	}
	s.Do("GET /v1/pricing/product/p?sku=S", "").Is(404, "code", "PRICE_NOT_FOUND")
	s.Do("GET"+basePrices+"?productId=p&status=active", "").Is(200, "data.#.currency", `["EUR"]`)
	s.As("acme", auth.Write).Do("GET"+basePrices+"/"+ids.Get("data.prices.0.id"), "").Is(404)
}

func TestABadPriceSetsNothing(t *testing.T) {
	s := apitest.New(t)
	const good = `"productId": "p", "warehouseId": "WH001", "basePrice": 1`
	for bad, field := range map[string]string{
		`"productId": "q", "warehouseId": "WH001", "basePrice": -1`:   ".basePrice",
		`"productId": "q", "warehouseId": "WH_JP", "basePrice": 10.5`: ".basePrice",
		`"productId": "q", "warehouseId": "WH002", "basePrice": 1`:    ".warehouseId",
		`"productId": "q", "basePrice": 1`:                            ".currency",
		good + `, "sku": "x", "currency": "EUR"`:                      ".currency",
		good + `, "sku": "x", "effectiveFrom": "soon"`:                ".effectiveFrom",
		good + `, "sku": "x", "effectiveTo": "2030-03-02"`:            ".effectiveTo",
		`"productId": "p", "warehouseId": "WH001", "basePrice": 2`:    "",
	} {
		post(s, good, bad).Is(400, "errors.0.field", "prices[1]"+field)
	}
	s.Do("POST"+basePrices, `{"dryRun": true, "prices": [{`+good+"}]}").Is(201, "data.created", "1")
	s.Do("GET /v1/pricing/product/p", "").Is(404)
}

func TestOldPricesAreKept(t *testing.T) {
	s := apitest.New(t)
	s.Relayed()
	id := setPrices(s, "100", "p").Is(201).Get("data.prices.0.id")
	s.Wait(9 * calendar.Day)
	setPrices(s, "100", "p").Is(201, "data.unchanged", "1")
	post(s, `"productId": "p", "warehouseId": "WH001", "basePrice": 90, "effectiveFrom": "2030-03-14", "effectiveTo": "2030-03-18"`).
		Is(201, "data.prices.0.[effectiveFrom,effectiveTo]", `["2030-03-14T05:00:00Z","2030-03-19T05:00:00Z"]`)
	priceIs(s, "", "100")
	s.Wait(22 * calendar.Day)
	s.Do("GET /v1/pricing/history/p", "").Is(200, "data.currentPrice", "100", "data.lowestPriorPrice", "")
	s.Do("PUT"+basePrices+"/"+id, `{"basePrice": 70}`).Is(200, "data.id", id)
	s.Do("PUT"+basePrices+"/"+id, `{"productId": "q"}`).Is(400)

	s.Wait(60 * calendar.Day)
	s.Do("GET /v1/pricing/price-history/p", "").Is(200, "data.prices.#.basePrice", "[70.00,100.00,90.00,100.00]", "data.lowestPriorPrice", "90")
	var changes []string
	for _, e := range s.Relayed() {
		changes = append(changes, e.Type+gjson.GetBytes(e.Data, "data.[oldPrice,newPrice,updatedBy]").Raw)
	}
	const event = "pricing.base_price.updated"
	require.ElementsMatch(t, []string{event + `[null,100.00,"tester"]`, event + `[100.00,90.00,"tester"]`, event + `[100.00,70.00,"tester"]`}, changes)
}

func TestALongHistoryMovesAsideAndStaysKnown(t *testing.T) {
	s := apitest.New(t)
	var prices []string
	for i := range 2500 {
		from := apitest.Start.Add(time.Duration(i-2500) * time.Minute).Format(time.RFC3339)
		prices = append(prices, fmt.Sprintf(`"productId": "p", "warehouseId": "WH001", "basePrice": %d, "effectiveFrom": %q`, (i+1)%2500+10, from))
	}
	post(s, prices...).Is(201, "data.created", "2500")
	require.Len(t, listAll(s, "&productId=p"), 1000)
	s.Do("GET /v1/pricing/history/p", "").Is(200, "data.currentPrice", "10", "data.lowestPriorPrice", "11", "data.prices.#", "1000")
}

func listAll(s *apitest.Server, query string) (ids []string) {
	for cursor := ""; ; {
		page := s.Do("GET"+basePrices+"?limit=97&cursor="+cursor+query, "").Is(200)
		for _, id := range gjson.Get(page.Body, "data.#.id").Array() {
			ids = append(ids, id.String())
		}
		if cursor = page.Get("meta.nextCursor"); cursor == "" {
			return ids
		}
	}
}

func TestPagesGiveEachPriceOnce(t *testing.T) {
	s := apitest.New(t)
	want := listAll(s, "")
	var prices []string
	for i := range 3000 {
		prices = append(prices, fmt.Sprintf(`"productId": "p%d", "sku": "s%d", "warehouseId": %q, "basePrice": 1`, i/6, i%3, []string{"WH001", "WH_DE"}[i%2]))
	}
	for _, id := range gjson.Get(post(s, prices...).Is(201).Body, "data.prices.#.id").Array() {
		want = append(want, id.String())
	}
	require.ElementsMatch(t, want, listAll(s, ""))
	require.Len(t, listAll(s, "&sku=s1&warehouseId=WH_DE"), 500)
	s.Do("GET"+basePrices+"?cursor=YWJj", "").Is(400)
}

func TestAProductWithoutRoomSetsNothing(t *testing.T) {
	s := apitest.New(t)
	skus := func(first, count int) (prices []string) {
		for i := range count {
			prices = append(prices, fmt.Sprintf(`%s, "sku": "s%d"`, from(1, 0), first+i))
		}
		return prices
	}
	post(s, skus(0, 5001)...).Is(400)
	post(s, skus(0, 5000)...).Is(201)
	post(s, skus(5000, 5000)...).Is(201)
	crowd := skus(10_000, 1)
	for i := range 200 {
		crowd = append(crowd, fmt.Sprintf(`"productId": "q%d", "currency": "USD", "sku": "q", "basePrice": 1`, i))
	}
	post(s, crowd...).Is(422, "code", "TOO_MANY_PRICES")
	require.Empty(t, listAll(s, "&sku=q"))
}

func TestAPriceMayBeSentAsADatabaseHasIt(t *testing.T) {
	s := apitest.New(t)
	const row = `"product_id": "p", "warehouse_id": "WH001", "base_price": 5, "effective_from": "2030-03-01", "effective_to": "2030-03-31"`
	one := basePrices + "/" + post(s, row+`, "status": "inactive"`).Is(201, "data.prices.0.status", "inactive").Get("data.prices.0.id")
	s.Do("GET /v1/pricing/product/p", "").Is(404)
	post(s, row+`, "status": "active"`).Is(201, "data.updated", "1")
	s.Do("PUT"+one, `{"base_price": 6}`).Is(200, "data.effectiveTo", "2030-04-01T05:00:00Z")
	priceIs(s, "", "6")
	for _, open := range []string{`"effectiveTo": null`, `"effective_to": null`, `"effectiveTo": ""`, `"effectiveTo": "9999-12-31"`} {
		s.Do("PUT"+one, `{"effectiveTo": "2030-03-31"}`).Is(200)
		s.Do("PUT"+one, "{"+open+"}").Is(200, "data.effectiveTo", "")
	}
	s.Do("PUT"+one, `{"status": "inactive"}`).Is(200, "data.status", "inactive")
	s.Do("PUT"+one, `{"status": "paused"}`).Is(400)
	s.Do("PUT"+one, `{"base_price": 6, "basePrice": 7}`).Is(400)

	reader := s.As("demo", auth.Read)
	reader.Do("GET"+basePrices+"?product_id=p", "").Is(200, "data.#.basePrice", "[6.00]")
	reader.Do("GET"+one, "").Is(200)
	reader.Do("PUT"+one, `{"basePrice": 1}`).Is(403)
}

func TestADayWithoutAMidnightStartsWhenTheClocksJump(t *testing.T) {
	s := apitest.New(t)
	s.Do("POST /v1/book/versions", `{"patch": {"retail": {"warehouses": {"CL": {"currency": "CLP", "time_zone": "America/Santiago"}}}}}`).Is(201)
	const price = `"productId": "p", "warehouseId": "CL", "basePrice": 1, `
	post(s, price+`"effectiveFrom": "2030-09-08", "effectiveTo": "2030-09-08"`, price+`"effectiveTo": "2030-09-07"`).Is(201,
		"data.prices.0.effectiveFrom", "2030-09-08T04:00:00Z", "data.prices.#.effectiveTo", `["2030-09-09T03:00:00Z","2030-09-08T04:00:00Z"]`)
}
