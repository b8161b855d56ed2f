package retailprice_test

import (
	"fmt"
	"testing"
	"time"

	"github.com/ratecard/ratecard/functions/internal/testing/apitest"
	"github.com/ratecard/ratecard/shared/calendar"
)

// from is a price of p that began so many days before the test did.
func from(price, daysAgo int) string {
	start := apitest.Start.Add(-time.Duration(daysAgo) * calendar.Day).Format(time.RFC3339)
	return fmt.Sprintf(`"productId": "p", "warehouseId": "WH001", "basePrice": %d, "effectiveFrom": %q`, price, start)
}

func TestHindsightNeverRaisesTheLowestPriorPrice(t *testing.T) {
	const anywhere = `"productId": "p", "currency": "USD", "basePrice": 50, "effectiveFrom": "2029-01-01"`
	for name, c := range map[string]struct {
		requests [][]string
		want     string
	}{
		"a dear price is back-dated":            {[][]string{{from(50, 400)}, {from(200, 60)}, {from(60, 0)}}, "50"},
		"with the reduction":                    {[][]string{{from(50, 400)}, {from(200, 90), from(60, 40)}}, "50"},
		"over a wider price":                    {[][]string{{anywhere}, {from(200, 60)}, {from(60, 0)}}, "50"},
		"over a price that goes on":             {[][]string{{from(50, 400)}, {from(200, 60) + `, "effectiveTo": "2030-03-01"`}}, "50"},
		"a reduction is back-dated past a sale": {[][]string{{from(100, 400), from(30, 20), from(100, 10)}, {from(70, 5)}}, "30"},
		"a cheap price is back-dated":           {[][]string{{from(50, 400)}, {from(10, 20) + `, "effectiveTo": "2030-03-01"`}, {from(40, 0)}}, "10"},
		"one request tells a whole history":     {[][]string{{anywhere, from(55, 400), from(200, 60), from(60, 0)}}, "200"},
		"a rise is no reduction":                {[][]string{{from(50, 400)}, {from(60, 10)}}, ""},
	} {
		for _, pause := range []time.Duration{0, time.Hour} {
			t.Run(fmt.Sprint(name, " ", pause), func(t *testing.T) {
				s := apitest.New(t)
				for _, prices := range c.requests {
					post(s, prices...).Is(201)
					s.Wait(pause)
				}
				s.Do("GET /v1/pricing/history/p", "").Is(200, "data.lowestPriorPrice", c.want)
			})
		}
	}
}

func TestAPriceThatWasChargedCountsWhateverBecomesOfIt(t *testing.T) {
	for _, change := range [][2]string{
		{"PUT", `{"basePrice": 200}`}, {"PUT", `{"effectiveTo": "2030-01-01"}`}, {"PUT", `{"effectiveFrom": "2031-01-01"}`}, {"PUT", `{"sku": "other"}`}, {"DELETE", ""},
	} {
		s := apitest.New(t)
		id := post(s, from(200, 400), from(50, 100)).Is(201).Get("data.prices.1.id")
		s.Do(change[0]+basePrices+"/"+id, change[1]).Is(200)
		s.Wait(calendar.Day)
		setPrices(s, "60", "p").Is(201)
		s.Do("GET /v1/pricing/history/p", "").Is(200, "data.lowestPriorPrice", "50")
	}
}

func TestAnArchivedPriceCannotBeWrittenOver(t *testing.T) {
	s := apitest.New(t)
	prices := []string{from(50, 20), from(200, 10)}
	for i := range 2100 {
		prices = append(prices, fmt.Sprintf(`%s, "sku": "s%d"`, from(1, 5), i))
	}
	id := post(s, prices...).Is(201).Get("data.prices.0.id")
	s.Do("GET"+basePrices+"/"+id, "").Is(404)
	post(s, from(200, 20), from(60, 0)).Is(201)
	s.Do("GET /v1/pricing/history/p", "").Is(200, "data.prices.#.basePrice", "[60.00,200.00]", "data.lowestPriorPrice", "50")
}
