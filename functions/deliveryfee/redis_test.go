package deliveryfee_test

import (
	"strconv"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/ratecard/ratecard/functions/internal/testing/apitest"
	"github.com/ratecard/ratecard/infra/host/local"
	"github.com/ratecard/ratecard/infra/testenv"
)

func withRedis(url string) func(*local.Options) {
	return func(o *local.Options) { o.RedisURL = url }
}

func TestTwoServersAgree(t *testing.T) {
	for name, ownFolder := range map[string]bool{"on one data folder": false, "on Redis alone": true} {
		t.Run(name, func(t *testing.T) {
			a := apitest.New(t, withRedis(testenv.StartRedis(t).URL()), func(o *local.Options) { o.RateLimit = 20 })
			b := a.Twin(func(o *local.Options) {
				if ownFolder {
					o.Folder = t.TempDir()
				}
			})
			a.Fee("calm", "3.2").Is(200, "data.final_fee", "11400")
			b.Market(0, 9)
			a.Wait(5 * time.Minute)
			first := b.Fee("o", "3.2").Is(200, "data.multipliers.surge", "2.2642")
			a.Fee("p", "3.2").Is(200, "data.multipliers.surge", "2.2642")

			require.Equal(t, first.Body, a.Fee("o", "3.2").Body)
			id := a.Fee("o", "1").Is(200, "data.final_fee", "15849").Get("data.quote.id")
			b.Lock("o").Is(200, "data.locked_fee", "15849", "data.locked", "true")
			a.Do("POST /v1/quotes/"+id+"/release", "").Is(200)
			b.Lock("o").Is(200, "data.locked", "false")

			a.Wait(time.Minute)
			for range 10 {
				a.Lock("p").Is(200)
				b.Lock("p").Is(200)
			}
			require.Equal(t, "60", b.Lock("p").Is(429, "code", "RATE_LIMITED").Header.Get("Retry-After"))
		})
	}
}

func TestFeesAndLocksOutliveRedis(t *testing.T) {
	for name, hang := range map[string]bool{"stopped": false, "hung": true} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			redis := testenv.StartRedis(t)
			s := apitest.New(t, withRedis(redis.URL()), func(o *local.Options) { o.RedisTimeout = time.Second })
			s.Market(42, 78)
			s.Fee("kept", "3.2").Is(200, "data.final_fee", "13680")
			s.Fee("changed", "3.2").Is(200)

			if hang {
				redis.Signal(syscall.SIGSTOP)
			} else {
				redis.Kill()
			}
			for i := range 20 {
				s.Fee("new"+strconv.Itoa(i), "3.2").Is(200, "data.final_fee", "13680", "data.price_locked", "true",
					"data.signals.drivers_online", "42", "data.signals.degraded", `["drivers_online","pending_orders","weather"]`)
			}
			require.Contains(t, s.Log.Output(), "circuit breaker is open", "a failing Redis is left alone")
			s.Lock("kept").Is(200, "data.locked_fee", "13680", "data.locked", "true")
			s.Fee("changed", "5").Is(200, "data.final_fee", "18000")
			s.Do("POST /v1/events", apitest.Event("driver.offline", `{"area_id": "a", "driver_id": "d"}`)).Is(503, "code", "HOT_STATE_UNAVAILABLE")

			if hang {
				redis.Signal(syscall.SIGCONT) // with its copy of the price that was replaced
			} else {
				redis.Restart(t)
			}
			for deadline := time.Now().Add(time.Minute); s.Fee("", "1").Get("data.signals.degraded") != "[]"; time.Sleep(100 * time.Millisecond) {
				require.True(t, time.Now().Before(deadline), "Redis is not used again")
			}
			s.Lock("changed").Is(200, "data.locked_fee", "18000", "data.locked", "true")
			s.Fee("changed", "5").Is(200, "data.final_fee", "18000")
			s.Lock("kept").Is(200, "data.locked_fee", "13680", "data.locked", "true")
		})
	}
}
