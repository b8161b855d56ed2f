package clouds_test

import (
	"context"
	"fmt"
	"math"
	"os"
	"strings"
	"testing"
	"time"

	pb "cloud.google.com/go/pubsub/v2/apiv1/pubsubpb"
	"github.com/stretchr/testify/require"
	"github.com/tidwall/gjson"

	"github.com/ratecard/ratecard/functions/internal/testing/apitest"
	"github.com/ratecard/ratecard/functions/internal/testing/clouds"
	"github.com/ratecard/ratecard/infra/emulator"
	"github.com/ratecard/ratecard/infra/testenv"
)

// cloud is what the scenario needs of a stack besides its front.
type cloud interface {
	RunSchedule(ctx context.Context, name string) error
	// publish puts messages on the inbound topic.
	publish(t *testing.T, messages ...string)
	// receive returns some of what a subscriber to the outbound topic has been sent.
	receive(t *testing.T) []string
}

func newStack(t *testing.T) *clouds.Stack {
	t.Helper()
	if os.Getenv("RATECARD_DIST") == "" {
		t.Skip("RATECARD_DIST does not name the output of make package")
	}
	log := new(emulator.Transcript)
	s, err := clouds.New(t.Context(), os.Getenv("RATECARD_DIST"), log)
	t.Cleanup(func() {
		if s.Close(); t.Failed() {
			t.Log(log.Output())
		}
	})
	testenv.Require(t, err)
	return s
}

func until(t *testing.T, what string, done func() bool) {
	t.Helper()
	for deadline := time.Now().Add(2 * time.Minute); !done(); time.Sleep(100 * time.Millisecond) {
		require.True(t, time.Now().Before(deadline), "still waiting for %s", what)
	}
}

func event(eventType, data string, args ...any) string {
	return `{"tenantid": "demo", ` + apitest.Event(eventType, fmt.Sprintf(`{"area_id": "area_jkt_01", `+data+`}`, args...))[1:]
}

func scenario(t *testing.T, s *clouds.Stack, c cloud) apitest.Client {
	api := apitest.Client{T: t, URL: s.URL, Token: s.Token}
	signals := func() apitest.Answer { return api.Do("GET /admin/signals/area_jkt_01", "").Is(200) }
	apitest.Client{T: t, URL: s.URL}.Fee("o", "1").Is(401)
	apitest.Client{T: t, URL: s.URL}.Do("POST /v1/jobs/quote-expiry", "").Is(401)
	api.Do("GET /openapi.json", "").Is(200, "openapi", "3.1.0")

	var demand []string
	for price := 8000.0; price < 18000; price += 250 {
		demand = append(demand, event("demand.observed", `"price": %v, "demand": %v`, price, 5000*math.Pow(price/1e4, -2)))
	}
	c.publish(t, event("driver.heartbeat", `"driver_id": "d"`), "poison", event("order.status.changed", `"order_id": "a", "status": "pending"`),
		event("order.status.changed", `"order_id": "b", "status": "pending"`), event("driver.heartbeat", `"driver_id": 7`), "["+strings.Join(demand, ",")+"]")
	until(t, "the signals", func() bool { return signals().Get("data.signals.[drivers_online,pending_orders]") == "[1,2]" })
	until(t, "the dead letter", func() bool { return api.Do("GET /v1/events/dead-letters", "").Get("data.#") == "1" })

	id := api.Fee("a/b c", "3.2").Is(200, "data.final_fee", "17100", "data.price_locked", "true", "data.signals.degraded", "[]").Get("data.quote.id")
	api.Lock("a%2Fb+c").Is(200, "data.locked_fee", "17100", "data.locked", "true")
	api.Do("POST /v1/quotes/"+id+"/redeem", `{"reference": "r"}`).Is(200)
	api.Do("POST /v1/quotes/"+id+"/redeem", `{"reference": "s"}`).Is(409)
	api.Do("POST /v1/quotes/"+id+"/replay", "").Is(200, "data.identical", "true")

	cart := api.Do("POST /v1/pricing/calculate", `{"items": [{"productId": "prod_124", "quantity": 1, "warehouseId": "WH001"}], "couponCode": "ONCE"}`).
		Is(200, "data.pricing.appliedCoupons.0.code", "ONCE").Get("data.quote.id")
	api.Do("POST /v1/quotes/"+cart+"/redeem", `{"reference": "r"}`).Is(200)
	api.Do("GET /v1/pricing/history/prod_124", "").Is(200, "data.currentPrice", "49.99")
	quotesTheOtherKinds(api)
	api.Do("GET /pricing/rules/106", "").Is(200, "base_prices.adult.weekend", "318")
	api.Do("GET /v1/fx/rates/USD/EUR", "").Is(200, "data.rate", "0.92")

	api.Patch(`{"delivery": {"lock_time": "1s"}}`).Is(201)
	var brief apitest.Answer
	until(t, "the new book", func() bool { brief = api.Fee("", "1"); return brief.Get("data.quote.book_version") == "2" })
	until(t, "the sweep", func() bool {
		require.NoError(t, c.RunSchedule(t.Context(), "quote-expiry"))
		return api.Do("GET /v1/quotes/"+brief.Get("data.quote.id"), "").Get("data.closed_at") != ""
	})
	until(t, "the refit", func() bool {
		require.NoError(t, c.RunSchedule(t.Context(), "elasticity-refit"))
		return signals().Get("data.[surge_cap,elasticity.n]") == "[1.5,40]"
	})

	// The relay's schedule has not run, so these come by its change trigger.
	awaited := map[string]bool{
		"pricing.quote.created.v1 " + id: true, "pricing.quote.redeemed.v1 " + id: true, "pricing.quote.expired.v1 " + brief.Get("data.quote.id"): true,
		"pricing.book.published.v1 2": true, "pricing.elasticity.refitted.v1 area_jkt_01": true,
	}
	until(t, "the events", func() bool {
		for _, text := range c.receive(t) {
			delete(awaited, gjson.Get(text, "type").String()+" "+gjson.Get(text, "subject").String())
		}
		return len(awaited) == 0
	})
	require.NoError(t, c.RunSchedule(t.Context(), "event-relay"))

	addressesAnyID(api)
	carriesALargeBook(t, api)
	return api
}

// quotesTheOtherKinds asks about a Tuesday in next year's March, since the functions go by the real clock.
func quotesTheOtherKinds(api apitest.Client) {
	march := time.Date(time.Now().Year()+1, time.March, 1, 0, 0, 0, 0, time.UTC)
	day := func(after int) string { return march.AddDate(0, 0, 9-int(march.Weekday())+after).Format(time.DateOnly) }
	freight := api.Do("POST /v1/freight/quotes", `{"city_code": "hyd", "vehicle_type": "tata_ace", "pickup_lat": 17.445, "pickup_lng": 78.38, "drop_lat": 17.24,
		"drop_lng": 78.43, "quote_time": "`+day(0)+`T19:00:00+05:30", "route": {"distance_m": 31200, "duration_s": 2700, "duration_in_traffic_s": 3300}}`).
		Is(200, "data.quote.total", "1770.00")
	room := api.Do("POST /v1/stays/quotes", `{"propertyId": "prop_dubai_01", "channel": "walk_in", "roomTypeIds": ["rt_standard"], "occupants": [{"adults": 1}],
		"stayWindow": {"start": "`+day(0)+`", "end": "`+day(1)+`"}}`).Is(200, "data.quote.total", "425.60")
	parcel := api.Do("POST /v1/tariffs/parcel/quotes", `{"facts": {"kg": 3}}`).Is(200, "data.quote.total", "10.00")
	api.Do("GET /v1/tariffs", "").Is(200, "data.0.id", "parcel")
	for _, quote := range []apitest.Answer{freight, room, parcel} {
		api.Do("POST /v1/quotes/"+quote.Get("data.quote.id")+"/replay", "").Is(200, "data.identical", "true")
	}
	api.Do("POST /pricing/calculate", `{"product_id": 106, "booking_dates": ["`+day(0)+`"], "customer_breakdown": [{"customer_type": "adult", "count": 2}]}`).
		Is(200, "quote.total", "576.00")
}

type gcp struct{ *clouds.GCP }

func TestScenarioOnGoogleCloud(t *testing.T) {
	s := newStack(t)
	g, err := clouds.StartGCP(t.Context(), s, "127.0.0.1:0")
	testenv.Require(t, err)
	scenario(t, s, gcp{g})
}

func (g gcp) publish(t *testing.T, messages ...string) {
	request := &pb.PublishRequest{Topic: clouds.InboundTopic}
	for _, text := range messages {
		request.Messages = append(request.Messages, &pb.PubsubMessage{Data: []byte(text)})
	}
	_, err := g.Topics.Publish(t.Context(), request)
	require.NoError(t, err)
}

func (g gcp) receive(t *testing.T) (texts []string) {
	reply, err := g.Subscriptions.Pull(t.Context(), &pb.PullRequest{Subscription: clouds.Subscription, MaxMessages: 1000})
	require.NoError(t, err)
	for _, received := range reply.GetReceivedMessages() {
		require.Equal(t, "demo", received.GetMessage().GetAttributes()["tenantid"])
		texts = append(texts, string(received.GetMessage().GetData()))
	}
	return texts
}
