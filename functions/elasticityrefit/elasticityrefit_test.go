package elasticityrefit_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/ratecard/ratecard/functions/internal/testing/apitest"
	"github.com/ratecard/ratecard/infra/store"
)

const (
	job     = "POST /v1/jobs/elasticity-refit"
	signals = "GET /admin/signals/area_jkt_01"
)

func demand(n int, beta float64) (events []string) {
	for i := range n {
		price := float64(8000 + 250*(i%40))
		events = append(events, apitest.Event("demand.observed", fmt.Sprintf(`{"area_id": "area_jkt_01", "price": %v, "demand": %v}`, price, 5000*math.Pow(price/1e4, beta))))
	}
	return events
}

func TestTheCapFollowsTheLatestObservations(t *testing.T) {
	s := apitest.New(t)
	s.Market(0, 9)
	s.Send(apitest.Event("weather.observed", `{"area_id": "area_jkt_01", "multiplier": 1.5}`))

	few := demand(20, -2)
	s.Send(append(few, few...)...)
	s.Send(few...)
	s.Do(job, "").Is(200, "data", `{"quotes":0,"areas":1,"caps_changed":0,"unfinished":false}`)
	s.Do(signals, "").Is(200, "data.surge_cap", "3", "data.elasticity.reason", "only 20 of the 30 observations needed")

	s.Send(demand(20, -2)...)
	s.Do(job, "").Is(200, "data.caps_changed", "1")
	s.Do(job, "").Is(200, "data.areas", "0")
	s.Do(signals, "").Is(200, "data.surge_cap", "1.5", "data.elasticity_beta", "-2")
	s.Fee("", "3.2").Is(200, "data.final_fee", "17100")

	s.Send(demand(500, -0.2)...)
	require.NoError(t, s.Run("elasticity-refit"))
	s.Do(signals, "").Is(200, "data.surge_cap", "5", "data.elasticity_beta", "-0.2", "data.elasticity.n", "500")
	s.Fee("", "3.2").Is(200, "data.multipliers.total", "4.5")
	kept, err := s.Store.Scan(t.Context(), store.Range{Table: "demand_observations", Partition: store.Hash("demo", "area_jkt_01"), Limit: 1000})
	require.NoError(t, err)
	require.Len(t, kept, 500)

	s.Patch(`{"delivery": {"defaults": {"cap_limit": 2}}}`).Is(201)
	s.Fee("", "3.2").Is(200, "data.multipliers.total", "2", `data.quote.lines.#(code=="cap").rule`, "delivery.defaults.cap_limit")
}
