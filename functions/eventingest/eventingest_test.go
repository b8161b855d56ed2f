package eventingest_test

import (
	"fmt"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/ratecard/ratecard/functions/internal/testing/apitest"
	"github.com/ratecard/ratecard/infra/auth"
	"github.com/ratecard/ratecard/infra/bus"
)

const route = "POST /v1/events"

func heartbeat(driver string) string {
	return apitest.Event("driver.heartbeat", fmt.Sprintf(`{"area_id": "area_jkt_01", "driver_id": %q}`, driver))
}

func with(event, attributes string) string { return "{" + attributes + ", " + event[1:] }

func requireDrivers(s *apitest.Server, want string) {
	s.T.Helper()
	s.Do("GET /admin/signals/area_jkt_01", "").Is(200, "data.signals.drivers_online", want)
}

func TestAMalformedEventDoesNotBlockTheRest(t *testing.T) {
	s := apitest.New(t)
	batch := []string{heartbeat("a"), "7", heartbeat(""), apitest.Event("driver.hartbeat", "{}"), with(heartbeat("b"), `"time": "noon"`), heartbeat("c")}
	receipt := s.Do(route, "["+strings.Join(batch, ",")+"]").Is(202, "data.accepted", "2", "data.rejected.#.index", "[1,2,3,4]")
	require.Contains(t, receipt.Get("data.rejected.2.reason"), `did you mean "driver.heartbeat"?`)
	requireDrivers(s, "2")

	letters := s.Do("GET /v1/events/dead-letters", "").Is(200, "data.#", "4")
	require.Contains(t, letters.Get("data.#.reason"), "data.driver_id: must not be empty")
	s.As("acme", auth.Write).Do("GET /v1/events/dead-letters", "").Is(200, "data", "[]")

	s.Do(route, apitest.Event("weather.observed", `{"area_id": "a", "multiplier": 9}`)).Is(400, "errors.0.field", "data.multiplier")
	s.Do(route, "[").Is(400)
}

func TestRepeatsAndOlderEventsChangeNothing(t *testing.T) {
	s := apitest.New(t)
	online, offline := heartbeat("a"), apitest.Event("driver.offline", `{"area_id": "area_jkt_01", "driver_id": "a"}`)
	s.Send(online, offline, online, with(heartbeat("a"), `"time": "2030-03-04T09:59:59+07:00"`))
	requireDrivers(s, "0")
	s.Send(heartbeat("a"))
	requireDrivers(s, "1")
}

func TestTenantsAreKeptApart(t *testing.T) {
	s := apitest.New(t)
	s.As("acme", auth.Events).Send(heartbeat("a"))
	s.Do(route, "["+heartbeat("b")+","+with(heartbeat("c"), `"tenantid": "acme"`)+"]").Is(403, "code", "CROSS_TENANT_REFERENCE")
	requireDrivers(s, "0")
}

func TestEveryFormOfCloudEvent(t *testing.T) {
	s := apitest.New(t)
	s.Do(route, with(heartbeat("a"), `"traceparent": "x", "subject": "a"`), "Content-Type", "application/cloudevents+json").Is(202)
	s.Do(route, `{"area_id": "area_jkt_01", "driver_id": "b"}`, "ce-specversion", "1.0", "ce-id", "1", "ce-source", "a%20b", "ce-type", "driver.heartbeat").Is(202)
	s.Do(route, `{"specversion": "1.0", "id": "2", "source": "s", "type": "driver.heartbeat",
		"data_base64": "eyJhcmVhX2lkIjoiYXJlYV9qa3RfMDEiLCJkcml2ZXJfaWQiOiJjIn0="}`).Is(202)
	requireDrivers(s, "3")
}

func TestMessagesNameTheirTenant(t *testing.T) {
	s := apitest.New(t)
	for _, body := range []string{with(heartbeat("a"), `"tenantid": "demo"`), heartbeat("b"), "\xff poison"} {
		require.NoError(t, s.Local.Triggers["event-ingest"].Messages(t.Context(), bus.Message{Body: []byte(body)}))
	}
	requireDrivers(s, "1")
	s.As("_unknown", auth.Write).Do("GET /v1/events/dead-letters", "").Is(200, "data.#", "2")
}

func TestTheModeGoesByTheContentType(t *testing.T) {
	s := apitest.New(t)
	data := func(driver string) string { return `{"area_id": "area_jkt_01", "driver_id": "` + driver + `"}` }
	for i, c := range []struct{ contentType, body string }{
		{"application/json", data("binary")},
		{"Application/CloudEvents+JSON; charset=utf-8", apitest.Event("driver.heartbeat", data("structured"))},
		{"application/cloudevents-batch+json", "[" + apitest.Event("driver.heartbeat", data("batched")) + "]"},
		{"application/cloudevents+json", data("mislabelled")},
	} {
		s.Do("POST /v1/events", c.body, "Content-Type", c.contentType, "Ce-Specversion", "1.0", "Ce-Id", c.contentType, "Ce-Source", "s", "Ce-Type", "driver.heartbeat").
			Is(202, "data.accepted", "1")
		s.Do("GET /admin/signals/area_jkt_01", "").Is(200, "data.signals.drivers_online", strconv.Itoa(i+1))
	}
}
