package eventingest_test

import (
	"encoding/json"
	"fmt"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/ratecard/ratecard/functions/internal/core/books"
	"github.com/ratecard/ratecard/functions/internal/testing/apitest"
	"github.com/ratecard/ratecard/infra/records"
	"github.com/ratecard/ratecard/infra/store"
)

const (
	tenantConfig = "tenant.config_updated.v1"
	roomType     = "room_type.updated.v1"
)

// at returns an event of an hour and minute of the demo's first day, which is at 03:00.
func at(clock, eventType, data string) string {
	return with(apitest.Event(eventType, data), fmt.Sprintf(`"time": "2030-03-04T%s:00Z"`, clock))
}

func tax(id string, percent int) string {
	return fmt.Sprintf(`{"id": %q, "country": "AF", "percent": %d, "scope": ["room"]}`, id, percent)
}

// requireBook requires paths of the book in force, and their values in turn.
func requireBook(s *apitest.Server, pathsAndValues ...string) {
	s.T.Helper()
	_, book, err := books.Read(s.T.Context(), s.Platform().DB, "demo", books.Latest, nil)
	require.NoError(s.T, err)
	for i := 0; i < len(pathsAndValues); i += 2 {
		require.Equal(s.T, pathsAndValues[i+1], apitest.Answer{Body: string(book.Content.JSON())}.Get(pathsAndValues[i]), pathsAndValues[i])
	}
}

func stored(table, partition, sort string) records.Ref[json.RawMessage] {
	return records.Table[json.RawMessage](table).Ref(partition, sort)
}

func plant(s *apitest.Server, ref records.Ref[json.RawMessage], record string) {
	s.T.Helper()
	var b records.Batch
	ref.Unread().Save(&b, json.RawMessage(record), s.Platform().Now().Add(time.Hour))
	require.NoError(s.T, s.Platform().DB.Commit(s.T.Context(), &b))
}

func TestTenantEventsAreOrderedFieldByField(t *testing.T) {
	s := apitest.New(t)
	s.Send(at("02:00", tenantConfig, `{"region": "new", "taxRules": [`+tax("a", 2)+`], "fxPins": {"USD/AFN": {"rate": 72}}}`))
	s.Send(at("01:00", tenantConfig, `{"region": "old", "billingCurrency": "AFN", "taxRules": [`+tax("a", 1)+`, `+tax("b", 1)+`],
		"fxPins": {"AFN/USD": {"rate": 0.014}, "USD/TJS": {"rate": 11}}}`))
	s.Send(at("01:00", tenantConfig, `{"fxPins": {"USD/AFN": {"rate": 71, "from": "2030-03-05", "through": "2030-03-05"}}}`))
	requireBook(s, "stays.region", "new", "stays.billing_currency", "AFN", "stays.taxes.a.percent", "2", "stays.taxes.b.percent", "1",
		"fx.pins.USD/AFN.rate", "72", "fx.pins.USD/TJS.rate", "11", "fx.dated_pins.USD/AFN.#.rate", `["71"]`)

	s.Send(at("02:50", tenantConfig, `{"fxPins": {"USD/AFN": {"rate": 74, "from": "2030-03-04"}}}`), at("02:40", tenantConfig, `{"fxPins": {"USD/AFN": {"rate": 73}}}`))
	s.Do("GET /v1/fx/rates/USD/AFN", "").Is(200, "data.rate", "74")
}

func TestALatePinWithNoLastDayHidesNoLaterOne(t *testing.T) {
	for _, days := range []string{"", `, "from": "2030-03-05"`} {
		s := apitest.New(t)
		s.Wait(48 * time.Hour)
		pinByEvent(s, "USD/AFN", "72"+days).Is(202, "data.accepted", "1")
		s.Send(at("01:00", tenantConfig, `{"fxPins": {"USD/AFN": {"rate": 71, "from": "2030-03-05"}}}`))
		s.Do("GET /v1/fx/rates/USD/AFN", "").Is(200, "data.rate", "72")
	}
}

func TestRoomTypeEventsAreOrderedFieldByField(t *testing.T) {
	s := apitest.New(t)
	room := func(clock, id, fields string) string {
		return at(clock, roomType, fmt.Sprintf(`{"propertyId": "prop_kabul_01", "roomTypeId": %q, %s}`, id, fields))
	}
	s.Send(room("02:00", "rt_standard", `"name": "New", "region": "new"`), room("01:00", "rt_standard", `"name": "Old", "active": false`))
	s.Send(room("01:30", "rt_suite", `"maxOccupancy": 7, "region": "old"`))
	const p = "stays.properties.prop_kabul_01."
	requireBook(s, p+"region", "new", p+"room_types.rt_standard.name", "New", p+"room_types.rt_standard.disabled", "true", p+"room_types.rt_suite.max_occupancy", "7")

	s.Send(room("02:00", "gone", `"name": "Gone"`))
	s.Patch(`{"stays": {"properties": {"prop_kabul_01": {"room_types": {"gone": null}}}}}`).Is(201)
	s.Send(room("01:00", "gone", `"maxOccupancy": 2`))
	requireBook(s, p+"room_types.gone", "")
}

func TestRetailEventsAreOrderedFieldByField(t *testing.T) {
	s := apitest.New(t)
	requireRecord := func(table, id, path, want string) {
		row, err := stored(table, store.Hash("demo", id), "").Get(t.Context(), s.Platform().DB)
		require.NoError(t, err)
		require.Equal(t, want, apitest.Answer{Body: string(row.Value)}.Get(path))
	}
	demand := func(clock, figures string) string {
		return at(clock, "product.demand.updated", `{"productId": "p", `+figures+`}`)
	}
	plant(s, stored("products", store.Hash("demo", "p"), ""), `{"demand": {"at": "2030-03-04T00:30:00Z", "value": {"productId": "p", "conversionRate": "0.5"}}}`)
	s.Send(demand("00:10", `"conversionRate": 0.9`), demand("02:00", `"viewCount24h": 2000`))
	requireRecord("products", "p", "demand.value.[viewCount24h,conversionRate]", `["2000","0.5"]`)
	s.Send(demand("01:00", `"viewCount24h": 1, "conversionRate": 0.06`))
	requireRecord("products", "p", "demand.value.[viewCount24h,conversionRate]", `["2000","0.06"]`)

	s.Send(at("02:00", "customer.tier.changed", `{"customerId": "c", "tier": "new"}`), at("01:00", "customer.tier.changed", `{"customerId": "c", "tier": "old", "segments": ["b2b"]}`))
	requireRecord("customers", "c", "[tier.value,segments.value]", `["new",["b2b"]]`)
}

func TestATimeStoredForAWholeMatterHoldsForEachOfItsFields(t *testing.T) {
	s := apitest.New(t)
	plant(s, stored("stay_events_heard", store.Hash("demo", "the tenant's settings"), ""), `{"at": "2030-03-04T01:00:00Z", "value": false}`)
	s.Send(at("02:00", tenantConfig, `{"country": "TJ"}`), at("00:59", tenantConfig, `{"region": "older"}`), at("01:01", tenantConfig, `{"billingCurrency": "AFN"}`))
	requireBook(s, "stays.country", "TJ", "stays.region", "", "stays.billing_currency", "AFN")
}
