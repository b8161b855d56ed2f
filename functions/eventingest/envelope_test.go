package eventingest_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/ratecard/ratecard/functions/internal/testing/apitest"
	"github.com/ratecard/ratecard/infra/auth"
	"github.com/ratecard/ratecard/infra/bus"
	"github.com/ratecard/ratecard/infra/store"
)

func envelope(id, eventType, clock, data string) string {
	return fmt.Sprintf(`{"eventId": %q, "eventType": %q, "version": "1.0", "timestamp": "2030-03-04T%s:00Z", "source": "shop", "data": %s}`, id, eventType, clock, data)
}

func TestRetailsEnvelopeOnTheRoute(t *testing.T) {
	s := apitest.New(t)
	tier := func(id, clock, name string) string {
		return envelope(id, "CustomerTierChanged", clock, `{"customerId": "c", "tier": "`+name+`"}`)
	}
	requireTier := func(want string) {
		t.Helper()
		row, err := stored("customers", store.Hash("demo", "c"), "").Get(t.Context(), s.Platform().DB)
		require.NoError(t, err)
		require.Equal(t, want, apitest.Answer{Body: string(row.Value)}.Get("tier.value"))
	}
	s.As("demo", auth.CatalogEvents).Do(route, with(tier("1", "01:00", "gold"), `"metadata": {"correlationId": "x"}`)).Is(202, "data.accepted", "1")
	s.Send(tier("1", "02:00", "repeated"), tier("2", "00:30", "older"), apitest.Event("customer.tier.changed", tier("3", "00:30", "older")),
		envelope("4", "ProductCreated", "01:00", `{"productId": "p"}`),
		envelope("5", "InventoryUpdated", "01:00", `{"productId": "p", "warehouseId": "w", "stockLevel": 1}`))
	requireTier("gold")
	s.Send(apitest.Event("customer.tier.changed", tier("6", "02:00", "enclosed")))
	requireTier("enclosed")

	s.Do(route, envelope("7", "ProductCreatd", "01:00", "{}")).Is(400, "errors.0.field", "eventType")
	s.Do(route, `{"eventType": "ProductCreated"}`).Is(400, "errors.#.field", `["eventId","data"]`)
	s.Do(route, with(tier("8", "02:30", "foreign"), `"metadata": {"tenantId": "acme"}`)).Is(403, "code", "CROSS_TENANT_REFERENCE")
}

func TestRetailsEnvelopeAndPrefixedTypesOnATopic(t *testing.T) {
	s := apitest.New(t)
	publish := func(body, tenant string) {
		m := bus.Message{Body: []byte(body), Attributes: map[string]string{"tenantid": tenant}}
		require.NoError(t, s.Local.Triggers["event-ingest"].Messages(t.Context(), m))
	}
	online := func(driver string) string {
		return envelope(driver, "melmastoon.driver.heartbeat", "03:00", `{"area_id": "area_jkt_01", "driver_id": "`+driver+`"}`)
	}
	publish(online("a"), "demo")
	publish(with(online("b"), `"tenantId": "demo"`), "")
	publish(with(online("c"), `"metadata": {"tenantId": "demo"}`), "demo")
	publish(heartbeat("d"), "demo")
	publish(online("nobody's"), "")
	publish(with(online("both's"), `"tenantId": "demo"`), "acme")
	requireDrivers(s, "4")
	s.As("_unknown", auth.Write).Do(letters, "").Is(200, "data.#", "1")
	s.As("acme", auth.Write).Do(resendAll, "").Is(200, "data.#.accepted", "[false]")
}
