package admin_test

import (
	"fmt"
	"math"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/ratecard/ratecard/functions/internal/testing/apitest"
)

func backtest(s *apitest.Server, patch string) apitest.Answer {
	s.T.Helper()
	return s.Do("POST /v1/book/backtest", `{"patch": `+patch+"}").Is(200)
}

// traffic makes two quotes of each kind, and redeems the first delivery.
func traffic(s *apitest.Server) {
	s.Do("POST /v1/quotes/"+s.Fee("a", "3.2").Get("data.quote.id")+"/redeem", `{"reference": "r"}`).Is(200)
	s.Do("POST /api/v1/delivery-fee", `{"user_id": "u", "area_id": "area_remote_01", "distance_km": 10}`).Is(200)
	for _, vehicle := range []string{"tata_ace", "scooter"} {
		s.Do("POST /v1/freight/quotes", `{"city_code": "hyd", "vehicle_type": "`+vehicle+`", "pickup_lat": 17.445, "pickup_lng": 78.38, "drop_lat": 17.24, "drop_lng": 78.43}`).Is(200)
	}
	for _, more := range []string{`, "displayCurrency": "AFN"`, `, "promoCode": "WELCOME10"`} {
		s.Do("POST /v1/stays/quotes", `{"propertyId": "prop_kabul_01", "channel": "direct", "roomTypeIds": ["rt_standard"], "occupants": [{"adults": 2}],
			"stayWindow": {"start": "2030-03-11", "end": "2030-03-13"}`+more+"}").Is(200)
	}
	for _, more := range []string{`"couponCode": "TEN"`, `"context": {"currency": "EUR"}`} {
		s.Do("POST /v1/pricing/calculate", `{"items": [{"productId": "prod_124", "quantity": 2, "warehouseId": "WH001"}], `+more+"}").Is(200)
	}
}

func TestTheUnchangedBookChangesNothing(t *testing.T) {
	s := apitest.New(t)
	s.Market(2, 5)
	traffic(s)
	const counts = "data.[quotes,changed,refused,unknown,gaps,movers]"
	backtest(s, "{}").Is(200, counts, "[8,0,0,0,[],[]]", "data.revenue.#.currency", `["EUR","IDR","INR","USD"]`)
	s.Patch(`{"delivery": {"defaults": {"per_km": 9}}}`).Is(201)
	s.Wait(365 * time.Hour)
	backtest(s, "{}").Is(200, counts, "[8,0,0,0,[],[]]")
	s.Do("POST /v1/book/backtest", `{"patch": {}, "kind": "stay"}`).Is(200, "data.quotes", "2")
	s.Do("POST /v1/book/backtest", `{"patch": {}, "since": "2030-03-04T03:00:01Z"}`).Is(200, "data.quotes", "0")
	s.Do("POST /v1/book/backtest", `{"patch": {}, "kind": "booking"}`).Is(400)
}

func TestOneRateChangesJustTheQuotesThatUsedIt(t *testing.T) {
	s := apitest.New(t)
	traffic(s)
	const found = "data.[changed,groups.#.name,groups.#.change]"
	for patch, want := range map[string]string{
		// 3.2 km × 100, and 10 km × 100 × 1.2
		`{"delivery": {"defaults": {"per_km": 2100}}}`: `[2,["area_remote_01","area_jkt_01"],["1200","320"]]`,
		// 5 more, and 10% of VAT on it, for each stay
		`{"stays": {"fees": {"fee_cleaning": {"amount": 17}}}}`: `[2,["rate_flex"],["11.00"]]`,
		// 99.98 less 20.00 and not 10.00, with 6.60 of tax and not 7.42
		`{"retail": {"coupons": {"TEN": {"percent": 20}}}}`: `[1,["prod_124"],["-10.82"]]`,
		// 2 × 49.99 with 8.25 of tax, and not 2 × 45.99 with 7.59
		`{"fx": {"pins": {"USD/EUR": {"rate": 1}}}}`: `[1,["prod_124"],["8.66"]]`,
	} {
		backtest(s, patch).Is(200, found, want)
	}
	backtest(s, `{"delivery": {"defaults": {"per_km": 2100}}}`).Is(200, "data.spread", `[{"percent":3,"quotes":1},{"percent":4,"quotes":1}]`,
		"data.revenue.1.[quoted.change,redeemed.change,estimate]", `["1520","320"]`, "data.movers.#.percent", `["4","2.81"]`)
	backtest(s, `{"retail": {"coupons": {"TEN": null}}}`).Is(200, "data.movers.0.lines.1", `{"label":"TEN","before":"-10.00"}`)
}

func TestACorridorsRateMovesOnlyItsTrips(t *testing.T) {
	s := apitest.New(t)
	const town = `{"freight": {"cities": {"town": {"currency": "INR", "time_zone": "UTC", "service_area": {"lat": [0, 2], "lng": [0, 1]},
		"guardrail": {"margin_percent": 0, "gateway_percent": 0, "support_cost": 0, "maps_cost": 0},
		"vehicles": {"van": {"category": "mid", "rates": {"any": {"base_fare": 300, "per_km": 30}}}},
		"zones": {"a": {"type": "industrial", "lat": [0, 1], "lng": [0, 1]}, "b": {"type": "industrial", "lat": [1, 2], "lng": [0, 1]}},
		"corridors": [{"from": "a", "to": "b", "rates": {"van": {"any": {"base_fare": 200, "per_km": %d}}}}]}}}}`
	s.Patch(fmt.Sprintf(town, 20)).Is(201)
	for _, ends := range []string{`"pickup_lat": 0.5, "drop_lat": 1.5`, `"pickup_lat": 1.5, "drop_lat": 0.5`} {
		s.Do("POST /v1/freight/quotes", `{"city_code": "town", "vehicle_type": "van", "pickup_lng": 0.5, "drop_lng": 0.5, "route": {"distance_m": 11000}, `+ends+"}").Is(200)
	}
	backtest(s, fmt.Sprintf(town, 25)).Is(200, "data.[quotes,changed]", "[2,1]", "data.groups.0.[name,before,after]", `["town/a","400.00","450.00"]`)
}

func TestABacktestSaysWhatItCannotKnow(t *testing.T) {
	s := apitest.New(t)
	s.Market(2, 5)
	traffic(s)
	backtest(s, `{"delivery": {"areas": {"area_remote_01": null}}, "freight": null}`).
		Is(200, "data.refused", "3", "data.refusals.#.code", `["AREA_NOT_FOUND","CITY_NOT_FOUND"]`)
	backtest(s, `{"fx": null, "delivery": {"currency": "EUR"}}`).Is(200, "data.[changed,unknown,gaps.#.priced]", "[0,3,[false,false]]")
	backtest(s, `{"retail": {"coupons": {"TEN": {"usage_cap": 1}}}}`).Is(200, "data.[changed,gaps.0.quotes,gaps.0.priced]", "[0,1,true]")
	backtest(s, `{"delivery": {"defaults": {"surge": {"tiers": [{"from": 2, "multiplier": 2}]}}}}`).
		Is(200, "data.[changed,gaps.0.quotes]", "[1,1]", "data.movers.0.[before,after]", `["17100","22800"]`)
}

func TestAnEstimateAllowsForAKnownElasticity(t *testing.T) {
	s := apitest.New(t)
	traffic(s)
	for price := 8000.0; price < 18000; price += 250 {
		s.Send(apitest.Event("demand.observed", fmt.Sprintf(`{"area_id": "area_jkt_01", "price": %v, "demand": %v}`, price, 5000*math.Pow(price/1e4, -2))))
	}
	require.NoError(t, s.Run("elasticity-refit"))
	backtest(s, `{"delivery": {"defaults": {"base_fee": 16400}}}`). // twice the price, and so a quarter of the customers
									Is(200, "data.revenue.1.redeemed.after", "22800", "data.revenue.1.estimate.after", "5700")
}

func TestPagesAddUpToTheSameReport(t *testing.T) {
	s := apitest.New(t)
	s.Race(300, func(i int) (string, string) {
		return "POST /api/v1/delivery-fee", apitest.FeeRequest("", fmt.Sprint(i%40))
	})
	const patch = `{"delivery": {"defaults": {"per_km": 2500}}}`
	want := backtest(s, patch).Get("data")

	t.Setenv("RATECARD_BACKTEST_BUDGET", "0s")
	hurried := s.Twin()
	page, pages := backtest(hurried, patch), 1
	first := `{"patch": ` + patch + `, "so_far": ` + page.Get("data") + "}"
	s.Wait(time.Second)
	s.Fee("later", "1")
	for ; page.Get("data.next") != ""; pages++ {
		page = hurried.Do("POST /v1/book/backtest", `{"patch": `+patch+`, "so_far": `+page.Get("data")+"}").Is(200)
	}
	require.Equal(t, want, page.Get("data"))
	require.GreaterOrEqual(t, pages, 16)

	s.Patch(patch).Is(201)
	hurried.Do("POST /v1/book/backtest", first).Is(409, "code", "BOOK_CONFLICT")
}
