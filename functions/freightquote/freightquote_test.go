package freightquote_test

import (
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/ratecard/ratecard/functions/internal/testing/apitest"
	"github.com/ratecard/ratecard/infra/auth"
)

const (
	one       = "POST /v1/freight/quotes"
	all       = "POST /v1/freight/quotes/all"
	toAirport = `"city_code": "hyd", "pickup_lat": 17.445, "pickup_lng": 78.38, "drop_lat": 17.24, "drop_lng": 78.43`
	road      = `"route": {"distance_m": 31200, "duration_s": 1000, "duration_in_traffic_s": 1220}`
	key       = "AIza-not-a-real-key"
)

func body(vehicle string, more ...string) string {
	return fmt.Sprintf(`{"vehicle_type": %q, %s}`, vehicle, strings.Join(append(more, toAirport), ", "))
}

// google stands in for the Routes API, and returns a function that takes the requests made so far.
func google(t *testing.T, status int, reply string) (asked func() []string) {
	var mu sync.Mutex
	var requests []string
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		text, _ := io.ReadAll(r.Body)
		mu.Lock()
		defer mu.Unlock()
		requests = append(requests, string(text))
		w.WriteHeader(status)
		_, _ = io.WriteString(w, reply)
	}))
	t.Cleanup(server.Close)
	t.Setenv("RATECARD_GOOGLE_ROUTES_URL", server.URL)
	t.Setenv("RATECARD_GOOGLE_ROUTES_KEY", key)
	return func() (taken []string) {
		mu.Lock()
		defer mu.Unlock()
		taken, requests = requests, nil
		return taken
	}
}

func TestAQuoteReplaysAfterTheBookAndTheHourHaveChanged(t *testing.T) {
	s := apitest.New(t)
	first := s.Do(one, body("tata_ace")).Is(200, "data.time_band", "morning", "data.route.source", "estimate", "data.quote.expires_at", "2030-03-04T03:15:00Z")
	s.Patch(`{"freight": {"cities": {"hyd": {"multiplier": 2, "estimate": {"detour": 2}}}}}`).Is(201)
	s.Wait(12 * time.Hour)
	path := "/v1/quotes/" + first.Get("data.quote.id")
	s.Do("POST "+path+"/replay", "").Is(200, "data.identical", "true")
	s.Do("GET "+path, "").Is(200, "data.quote.status", "expired", "data.inputs.route", first.Get("data.route"), "data.details.drop_zone", "shamshabad")
	s.Do(one, body("tata_ace", road)).Is(200, "data.time_band", "evening", "data.quote.total", "3540.00", "data.route.source", "request")
}

func TestEveryVehicleIsPricedOnOneLookUp(t *testing.T) {
	asked := google(t, 200, `{"routes": [{"distanceMeters": 31200, "duration": "1220s", "staticDuration": "1000s"}]}`)
	s := apitest.New(t)
	const evening = `"quote_time": "2030-03-05T19:00:00+05:30"`
	answer := s.Do(all, "{"+toAirport+","+evening+"}").Is(200, "data.quotes.#", "10", "data.quotes.0.vehicle_type", "two_wheeler", "data.quotes.9.vehicle_type", "canter_14ft")
	ace := `data.quotes.#(vehicle_type=="tata_ace").`
	answer.Is(200, ace+"quote.total", "1770.00", ace+"route.source", "google")
	s.Do(one, body("tata_ace", evening)).Is(200, "data.quote.total", "1770.00")
	require.Len(t, asked(), 1)
	s.Do("POST /v1/quotes/"+answer.Get(ace+"quote.id")+"/replay", "").Is(200, "data.identical", "true")
	s.Do("POST /v1/quotes/"+answer.Get(ace+"quote.id")+"/redeem", `{"reference": "order-1"}`).Is(200, "data.request.vehicle_type", "tata_ace")

	s.Do(one, body("zeppelin")).Is(422, "code", "UNKNOWN_VEHICLE")
	s.Do(one, body("eeco", road)).Is(200)
	require.Empty(t, asked())

	first := s.Do(one, body("scooter"), "Idempotency-Key", "k")
	s.Wait(3 * time.Hour)
	require.Equal(t, first.Body, s.Do(one, body("scooter"), "Idempotency-Key", "k").Body)
	requests := asked()
	require.Len(t, requests, 1)
	require.Contains(t, requests[0], "TWO_WHEELER")
}

func TestTheMostVehiclesFitInOneWrite(t *testing.T) {
	s := apitest.New(t)
	add := func(n int) apitest.Answer {
		vehicles := make([]string, n)
		for i := range vehicles {
			vehicles[i] = fmt.Sprintf(`"v%d": {"category": "mid", "rates": {"any": {"base_fare": 1, "per_km": 1}}}`, i)
		}
		return s.Patch(`{"freight": {"cities": {"hyd": {"vehicles": {` + strings.Join(vehicles, ",") + `}}}}}`)
	}
	add(23).Is(422, "errors.0.field", "freight.cities.hyd.vehicles")
	add(22).Is(201)
	s.Do(all, "{"+toAirport+"}", "Idempotency-Key", "k").Is(200, "data.quotes.#", "32")
	s.Do("GET /v1/quotes", "").Is(200, "data.#", "32")
}

func TestNoRouteIsRefusedAndAnOutageIsEstimated(t *testing.T) {
	google(t, 200, `{}`)
	apitest.New(t).Do(one, body("tata_ace")).Is(422, "code", "NO_ROUTE")

	google(t, 403, `{"error": {"status": "PERMISSION_DENIED", "message": "api_key:`+key+` has been suspended"}}`)
	s := apitest.New(t)
	s.Do(one, body("tata_ace")).Is(200, "data.route.source", "estimate")
	require.Contains(t, s.Log.Output(), "PERMISSION_DENIED")
	require.NotContains(t, s.Log.Output(), key)
}

func TestBadRequests(t *testing.T) {
	s := apitest.New(t)
	for _, c := range []struct{ old, new, field string }{
		{"17.445", "91", "pickup_lat"},
		{"78.43", `"78.43"`, "drop_lng"},
		{`"drop_lat": 17.24,`, "", "drop_lat"},
		{"31200", "-1", "route.distance_m"},
		{`"city_code"`, `"item_value": "-1", "city_code"`, "item_value"},
		{`"city_code"`, `"quote_time": "9999-12-31T23:00:00-05:00", "city_code"`, "quote_time"},
	} {
		s.Do(one, strings.Replace(body("eeco", road), c.old, c.new, 1)).Is(400, "errors.0.field", c.field)
	}
	s.Do(one, strings.Replace(body("eeco"), "17.24", "19", 1)).Is(422, "code", "OUT_OF_SERVICE_AREA")
	s.As("acme", auth.Read).Do(one, body("eeco")).Is(404, "code", "CITY_NOT_FOUND")
	outside := s.Do(one, strings.Replace(body("eeco"), "17.24", "17.62", 1))
	require.Contains(t, outside.Body, `"drop_zone":null`)
}

func TestCitiesAndTheirZones(t *testing.T) {
	s := apitest.New(t)
	s.Patch(`{"freight": {"cities": {"suva / nadi": {"currency": "FJD", "time_zone": "Pacific/Fiji", "service_area": {"lat": [-19, -16], "lng": [177, -179]},
		"vehicles": {"van": {"category": "mid", "rates": {"any": {"base_fare": 10, "per_km": 1}}}}}}}}`).Is(201)
	first := s.Do("GET /v1/freight/cities?limit=1", "").Is(200, "data.#", "1", "data.0.name", "Hyderabad", "data.0.vehicles.#", "10")
	s.Do("GET /v1/freight/cities?limit=1&cursor="+first.Get("next_cursor"), "").Is(200, "data.0.currency", "FJD", "next_cursor", "")
	s.Do("GET /v1/freight/cities?cursor=eHg", "").Is(400)
	s.As("acme", auth.Read).Do("GET /v1/freight/cities", "").Is(200, "data", "[]")

	s.Do("GET /v1/freight/cities/hyd/zones", "").Is(200, "type", "FeatureCollection", "features.#", "11", "features.10.id", "financial_district",
		"features.0.geometry.coordinates", "[[[[78.28,17.35],[78.36,17.35],[78.36,17.5],[78.28,17.5],[78.28,17.35]]]]")
	s.Do("GET /v1/freight/cities/suva%20%2F%20nadi/zones", "").Is(200, "features", "[]", "service_area.coordinates.#", "2")
	s.Do("GET /v1/freight/cities/blr/zones", "").Is(404, "code", "CITY_NOT_FOUND")
}

func TestARouteBetweenOtherPlacesIsNotCharged(t *testing.T) {
	estimated := apitest.New(t).Do(one, body("tata_ace")).Is(200).Get("data.quote.total")
	google(t, 200, `{"routes": [{"distanceMeters": 900, "duration": "90s"}]}`)
	apitest.New(t).Do(one, body("tata_ace")).Is(200, "data.route.source", "estimate", "data.quote.total", estimated)
}
