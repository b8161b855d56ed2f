package bench_test

import (
	"fmt"
	"os"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/ratecard/ratecard/functions/internal/testing/apitest"
	"github.com/ratecard/ratecard/functions/internal/testing/apitest/stores"
	"github.com/ratecard/ratecard/infra/emulator"
	"github.com/ratecard/ratecard/infra/host/cloudrun"
	"github.com/ratecard/ratecard/infra/host/local"
	"github.com/ratecard/ratecard/infra/testenv"
)

// cloud is Redis and Firestore's emulator with the demo loaded.
type cloud struct {
	// admin changes what the functions read.
	admin       *apitest.Server
	environment []string
}

func startCloud(b *testing.B) cloud {
	admin := apitest.New(b, stores.On(stores.Firestore(b)), func(o *local.Options) { o.RateLimit = 0 })
	return cloud{admin, []string{
		"FIRESTORE_EMULATOR_HOST=" + os.Getenv("FIRESTORE_EMULATOR_HOST"), "RATECARD_PROJECT=" + emulator.Project, "RATECARD_DATABASE=" + emulator.Database,
		"RATECARD_REDIS_URL=" + testenv.StartRedis(b).URL(), "FUNCTION_TARGET=" + cloudrun.Routes,
	}}
}

func (c cloud) function(b *testing.B, name string) server {
	return command(b, c.environment, buildFunction(b, name))
}

func stay(property string, n int) request {
	arrival := apitest.Start.AddDate(0, 0, 1+n%1400)
	return request{route: "POST /v1/stays/quotes", body: fmt.Sprintf(
		`{"propertyId": %q, "roomTypeIds": ["rt_standard"], "occupants": [{"adults": 2}], "channel": "direct", "stayWindow": {"start": %q, "end": %q}}`,
		property, arrival.Format(time.DateOnly), arrival.AddDate(0, 0, 3).Format(time.DateOnly))}
}

// quoting has a request for each function that prices.
var quoting = []struct {
	name string
	next traffic
}{
	{"delivery-fee", newOrder},
	{"freight-quote", always("POST /v1/freight/quotes", `{"city_code": "hyd", "vehicle_type": "tata_ace", "pickup_lat": 17.445, "pickup_lng": 78.38, "drop_lat": 17.24, "drop_lng": 78.43}`)},
	{"stay-quote", func(n int) request { return stay("prop_kabul_01", n%200) }},
	{"retail-price", always("POST /v1/pricing/calculate", `{"items": [{"productId": "prod_123", "quantity": 2, "warehouseId": "WH001"}], "customerId": "cust_456", "couponCode": "TEN"}`)},
	{"booking-price", booking},
	{"tariff-quote", always("POST /v1/tariffs/parcel/quotes", `{"facts": {"kg": 3}}`)},
}

// firstAnswer returns the milliseconds from starting a program to its first answer.
func (s server) firstAnswer(b *testing.B, r request) float64 {
	start := time.Now()
	require.NoError(b, s.cmd.Start())
	defer func() { _ = s.cmd.Process.Kill(); _ = s.cmd.Wait() }() // it is meant to end so
	c, err := s.dial(b.Context())
	for ; err != nil && time.Since(start) < time.Minute; c, err = s.dial(b.Context()) {
		time.Sleep(200 * time.Microsecond)
	}
	require.NoError(b, err)
	defer c.Close()
	require.NoError(b, c.do(s, r))
	return time.Since(start).Seconds() * 1000
}

func BenchmarkColdStart(b *testing.B) {
	c, empty := startCloud(b), build(b, "empty", "./empty")
	c.function(b, "delivery-fee").start(b).repeat(b, 5000, connections, func(n int) request { return newOrder(-n) }) // warms the emulator's JVM
	measure := func(name string, next traffic) {
		ours, reference := alternate(21,
			func() float64 { return c.function(b, name).firstAnswer(b, next(int(sent.Add(1)))) },
			func() float64 { return command(b, c.environment, empty).firstAnswer(b, request{route: "GET /"}) })
		report(b, "Cold start of "+name, fmt.Sprintf("%.1f ms", ours), fmt.Sprintf("empty function, %.1f ms", reference), ours/reference, target{most: 1.3})
	}
	for _, f := range quoting {
		measure(f.name, f.next)
	}
	ours, writing := alternate(21,
		func() float64 { return c.function(b, "delivery-fee").firstAnswer(b, newOrder(int(sent.Add(1)))) },
		func() float64 { return command(b, c.environment, empty).firstAnswer(b, request{route: "POST /"}) })
	report(b, "Cold start of delivery-fee", fmt.Sprintf("%.1f ms", ours), fmt.Sprintf("empty function that also commits, %.1f ms", writing), ours/writing, target{})
	measure("price-lock", always("GET /v1/quotes/"+c.admin.Fee("", "1").Get("data.quote.id"), ""))
	measure("event-ingest", always("POST /v1/events", apitest.Event("driver.heartbeat", `{"area_id": "area_jkt_01", "driver_id": "d"}`)))
	measure("admin", always("GET /v1/areas", ""))
}
