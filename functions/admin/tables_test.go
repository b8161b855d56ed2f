package admin_test

import (
	"fmt"
	"runtime"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/ratecard/ratecard/functions/internal/testing/apitest"
	"github.com/ratecard/ratecard/shared/money"
)

// postcodes returns the patch of a table with a price for each of so many postcodes.
func postcodes(name string, rows int, price string) string {
	var csv strings.Builder
	for i := range rows {
		fmt.Fprintf(&csv, `%05d,%s\n`, i, price)
	}
	return fmt.Sprintf(`{"tables": {%q: {"keys": [{"name": "postcode"}], "csv": "postcode,price\n%s"}}}`, name, &csv)
}

func TestEverySectionPricesWithATableOfItsOwnVersion(t *testing.T) {
	s := apitest.New(t)
	s.Patch(postcodes("zips", 20_000, "1")).Is(201)
	const charges = `"charges": [{"code": "remote", "amount": "zips('01234').price"}]`
	s.Patch(`{"delivery": {"defaults": {` + charges + `}}, "freight": {"cities": {"hyd": {` + charges + `}}},
		"stays": {"properties": {"prop_dubai_01": {` + charges + `}}}, "retail": {"warehouses": {"WH001": {` + charges + `}}},
		"booking": {"products": {"106": {` + charges + `}}}, "tariffs": {"parcel": {` + charges + "}}}").Is(201)
	requests := map[string]string{
		"POST /api/v1/delivery-fee": apitest.FeeRequest("", "1"),
		"POST /v1/freight/quotes":   `{"city_code": "hyd", "vehicle_type": "tata_ace", "pickup_lat": 17.445, "pickup_lng": 78.38, "drop_lat": 17.24, "drop_lng": 78.43}`,
		"POST /v1/stays/quotes": `{"propertyId": "prop_dubai_01", "channel": "direct", "roomTypeIds": ["rt_standard"], "occupants": [{"adults": 1}],
			"stayWindow": {"start": "2030-03-05", "end": "2030-03-06"}}`,
		"POST /v1/pricing/calculate":     `{"items": [{"productId": "prod_124", "quantity": 1, "warehouseId": "WH001"}]}`,
		"POST /pricing/calculate":        `{"product_id": 106, "booking_dates": ["2030-07-06"], "customer_breakdown": [{"customer_type": "adult", "count": 2}]}`,
		"POST /v1/tariffs/parcel/quotes": `{"facts": {"kg": 1}}`,
	}
	var stored []string
	for _, price := range []int64{2, 3} {
		s.Patch(postcodes("zips", 20_000, fmt.Sprint(price))).Is(201)
		for route, body := range requests {
			a := s.Do(route, body).Is(200)
			require.True(t, money.Int(price).Equal(money.MustParse(a.Get(`[data.quote,quote].0.lines.#(code=="remote").amount`))), a.Body)
			if id := a.Get("data.quote.id"); id != "" {
				stored = append(stored, id)
			}
		}
	}
	for _, id := range stored {
		s.Do("POST /v1/quotes/"+id+"/replay", "").Is(200, "data.identical", "true")
	}

	s.Patch(`{"tables": {"zips": null}}`).Is(422, "errors.#", "6", "errors.0.character", "1")
	s.Do("GET /v1/areas", "").Is(200)
	s.Do("GET /v1/experiments", "").Is(200)
	s.Do("POST /v1/jobs/elasticity-refit", "").Is(200)
	require.NoError(t, s.Run("market-history"))
	s.Do("POST /v1/pricing/coupons", `{"id": "A", "percent": 5, "when": "has(zips(region))"}`).Is(201)
	s.Do("POST /v1/stays/fee-rules", `{"id": "a", "percent": 5, "when": "parcel_prices(channel, nights).price > 5"}`).Is(201)
	s.Do("POST /v1/pricing/coupons", `{"id": "B", "percent": 5, "when": "has(zip(region))"}`).
		Is(400, "errors.0.field", "when", "errors.0.message", `there is no table "zip"; did you mean "zips"?`)
	require.Less(t, len(s.Do("GET /v1/book/versions/5/changes", "").Is(200, "data.changes.0.path", "tables.zips.csv").Body), 2000, "only the first rows that differ")
}

func TestAFunctionReadsOnlyTheTablesThatItsSectionUses(t *testing.T) {
	s := apitest.New(t)
	s.Patch(postcodes("zips", 20_000, "7")).Is(201)
	reads := func(charge string) (n int) {
		s.Patch(`{"tariffs": {"parcel": {"charges": [{"code": "c", "amount": "` + charge + `"}]}}}`).Is(201)
		runtime.GC() // an index that nothing prices with is let go
		s.Store.Calls()
		s.Do("POST /v1/tariffs/parcel/quotes?preview=true", `{"facts": {"kg": 1}}`).Is(200, "data.quote.total", "7.00")
		return strings.Count(strings.Join(s.Store.Calls(), " "), "book_nodes")
	}
	without, with := reads("7"), reads("zips('00001').price")
	require.Less(t, without, with)
	require.Less(t, reads("zips('00002').price"), with, "a table that has not changed is not read again")
}

func TestAHotelThatIsDroppedTakesItsFormulasWithIt(t *testing.T) {
	s := apitest.New(t)
	s.Patch(`{"stays": {"facts": {"pets": {"type": "integer", "default": 1}},
		"properties": {"prop_dubai_01": {"charges": [{"code": "c", "amount": "parcel_prices('near', pets).price"}]}}}}`).Is(201)
	for _, fee := range []string{"1", "2"} {
		s.Do("POST /v1/book/versions", `{"force": true, "book": {"delivery": {"currency": "EUR", "time_zone": "UTC", "defaults": {"per_km": 1, "base_fee": `+fee+"}}}}").Is(201)
		s.Do("GET /v1/stays/rate-plans/rate_dubai", "").Is(200, "data.status", "archived")
	}
	s.Do("POST /v1/book/rollback", `{"version": "2"}`).Is(201)
	s.Do("GET /v1/book/versions/latest", "").Is(200, "data.book.stays.properties.prop_dubai_01.charges.#", "1")
}
