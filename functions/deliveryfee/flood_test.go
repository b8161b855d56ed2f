package deliveryfee_test

import (
	"strconv"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/ratecard/ratecard/functions/internal/core/inbox"
	"github.com/ratecard/ratecard/functions/internal/delivery/market"
	"github.com/ratecard/ratecard/functions/internal/testing/apitest"
	"github.com/ratecard/ratecard/infra/hot"
)

func TestAFloodOfOrdersEvictsNoDriverAndIsReported(t *testing.T) {
	s := apitest.New(t)
	flood := func(tenant string, orders int) {
		now := s.Platform().Now()
		facts := make([]hot.Fact, orders)
		for i := range facts {
			id := strconv.Itoa(i)
			facts[i] = market.OrderStatus{AreaID: "area_jkt_02", OrderID: id, Status: "pending"}.Fact(inbox.Origin{Tenant: tenant, ID: tenant + id, At: now, Received: now})
		}
		require.NoError(t, s.Platform().Hot.Record(t.Context(), now, facts...))
	}
	const signals = "GET /admin/signals/area_jkt_01"
	s.Market(10, 9)
	fee := s.Fee("", "3").Is(200).Get("data.quote.total")
	flood("acme", 500_000)
	s.Wait(time.Minute)
	s.Do(signals, "").Is(200, "data.signals.[drivers_online,pending_orders,degraded]", "[10,9,[]]")
	s.Fee("", "3").Is(200, "data.quote.total", fee)

	flood("demo", 110_000)
	s.Do(signals, "").Is(200, "data.signals.[drivers_online,degraded]", `[10,["pending_orders"]]`)
	s.Wait(time.Hour + time.Second)
	s.Do(signals, "").Is(200, "data.signals.degraded", "[]")
}
