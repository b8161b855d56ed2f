package demo_test

import (
	"testing"
	"time"

	"github.com/stretchr/testify/require"
	"github.com/tidwall/gjson"

	"github.com/ratecard/ratecard/functions/internal/demo"
	"github.com/ratecard/ratecard/functions/internal/testing/apitest"
)

func TestThePastGivesEveryViewSomethingToShow(t *testing.T) {
	s := apitest.New(t)
	require.NoError(t, demo.LoadPast(t.Context(), s.Platform()))
	s.Wait(time.Minute)
	s.Do("POST /v1/jobs/elasticity-refit", "").Is(200)

	history := s.Do("GET /v1/areas/area_city_01/history", "").Is(200, "data.points.#", "95")
	require.NotEmpty(t, history.Get("data.points.#(surge>2).time"))
	report := s.Do("GET /v1/experiments/delivery/area_city_01", "").Is(200, "data.sample_ratio.mismatch", "false")
	require.Negative(t, gjson.Get(report.Body, "data.arms.1.conversion_change.value").Float())
	fit := s.Do("GET /admin/signals/area_city_01", "").Is(200, "data.elasticity.offered", "700", "data.signals.pending_orders", "0")
	require.InDelta(t, -1, gjson.Get(fit.Body, "data.elasticity_beta").Float(), 0.7)
	first := s.Do("GET /v1/quotes?limit=1", "").Is(200).Get("data.0.quote.id")
	s.Do("POST /v1/quotes/"+first+"/replay", "").Is(200, "data.identical", "true")
}
