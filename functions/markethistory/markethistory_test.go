package markethistory_test

import (
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/ratecard/ratecard/functions/internal/testing/apitest"
	"github.com/ratecard/ratecard/infra/auth"
	"github.com/ratecard/ratecard/infra/host/local"
	"github.com/ratecard/ratecard/infra/testenv"
	"github.com/ratecard/ratecard/shared/calendar"
)

const (
	job     = "POST /v1/jobs/market-history"
	history = "GET /v1/areas/area_jkt_01/history"
	figures = "data.points.#.[drivers_online,pending_orders,surge,cap]"
)

func TestTheHistoryFollowsTheMarketForAWeek(t *testing.T) {
	s := apitest.New(t)
	s.Do(history, "").Is(200, "data.points", "[]")
	s.Do(job, "").Is(200, "data.areas", "6")
	s.Market(2, 4)
	s.Do(job, "").Is(200) // takes the place of the point before
	s.Wait(time.Hour - time.Second)
	s.Market(1, 6)
	require.NoError(t, s.Run("market-history"))
	s.Wait(time.Minute)
	require.NoError(t, s.Run("market-history"))

	s.Do(history, "").Is(200, figures, "[[2,4,1.5,3],[1,6,3,3],[1,6,3,3]]")
	s.Do(history+"?since=2030-03-04T10:00:01%2B07:00&until=2030-03-04T03:59:59Z", "").Is(200, "data.points.#.time", `["2030-03-04T03:59:59Z"]`)
	s.Do("GET /v1/areas?limit=2", "").Is(200, "data.#.[area_id,market.surge]", `[["area_city_01",1],["area_jkt_01",3]]`)
	s.Fee("", "1").Is(200, "data.multipliers.surge", "3") // still the area's first sample

	s.Wait(7 * calendar.Day)
	s.Do(history+"?since=2020-01-01T00:00:00Z", "").Is(200, "data.points.#", "1")
}

func TestAnOutageOfRedisLeavesAGapAndNoFalseZeros(t *testing.T) {
	redis := testenv.StartRedis(t)
	s := apitest.New(t, func(o *local.Options) { o.RedisURL = redis.URL() })
	s.Market(2, 4)
	require.NoError(t, s.Run("market-history"))
	redis.Kill()
	s.Wait(5 * time.Minute)
	require.Error(t, s.Run("market-history"))
	s.Do(history, "").Is(200, figures, "[[2,4,1.5,3]]")
	s.Do(job, "").Is(503, "code", "HOT_STATE_UNAVAILABLE")
	s.Do("GET /v1/areas?limit=1", "").Is(200, "data", `[{"area_id":"area_city_01"}]`)
}

func TestBadQuestions(t *testing.T) {
	s := apitest.New(t)
	s.Do("GET /v1/areas/nowhere/history", "").Is(404, "code", "AREA_NOT_FOUND")
	s.Do(history+"?since=yesterday", "").Is(400, "errors.0.field", "since")
	s.Do(history+"?since=2031-01-01T00:00:00Z", "").Is(400, "errors.0.field", "since")
	s.Do(history+"?since=0001-01-01T00:00:01Z&until=9999-12-31T23:59:59Z", "").Is(200)
	s.Do("GET /v1/areas?cursor=LTE", "").Is(400, "errors.0.field", "cursor")
	s.As("other", auth.Write).Do("GET /v1/areas", "").Is(200, "data", "[]")
	s.As("other", auth.Write).Do(job, "").Is(200, "data.areas", "0")
}
