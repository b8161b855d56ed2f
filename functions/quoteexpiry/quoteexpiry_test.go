package quoteexpiry_test

import (
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/ratecard/ratecard/functions/internal/testing/apitest"
	"github.com/ratecard/ratecard/infra/auth"
	"github.com/ratecard/ratecard/shared/calendar"
)

const job = "POST /v1/jobs/quote-expiry"

func TestOverlappingSweepsExpireEachQuoteOnce(t *testing.T) {
	s := apitest.New(t)
	s.Race(600, func(int) (string, string) { return "POST /api/v1/delivery-fee", apitest.FeeRequest("", "1") })
	s.Do("POST /v1/quotes/"+s.Fee("", "1").Get("data.quote.id")+"/redeem", `{"reference": "r"}`).Is(200)
	s.Wait(15 * time.Minute)
	s.Do(job, "").Is(200, "data.expired", "0")
	s.Fee("live", "1")
	s.Wait(time.Second)
	s.As("acme", auth.Write).Do(job, "").Is(200, "data.expired", "0")
	s.Relayed()

	var wg sync.WaitGroup
	for range 3 {
		wg.Go(func() { assert.NoError(t, s.Run("quote-expiry")) })
	}
	wg.Wait()
	expired := map[string]bool{}
	for _, event := range s.Relayed() {
		require.Equal(t, "pricing.quote.expired.v1", event.Type)
		require.NotContains(t, expired, event.Subject)
		expired[event.Subject] = true
	}
	require.Len(t, expired, 600)
}

func TestASweepOutOfTimeLeavesTheRestForTheNext(t *testing.T) {
	s := apitest.New(t)
	s.Fee("", "1")
	s.Wait(time.Hour)
	t.Setenv("RATECARD_EXPIRY_BUDGET", "0s")
	s.Twin().Do(job, "").Is(200, "data.expired", "0", "data.unfinished", "true")
	s.Do(job, "").Is(200, "data.expired", "1", "data.unfinished", "false")
}

func TestRetention(t *testing.T) {
	s := apitest.New(t)
	s.Wait(32 * calendar.Day)
	s.Do(job, "").Is(200) // removes the marks of the demo's own events
	q := "GET /v1/quotes/" + s.Fee("o", "1").Get("data.quote.id")
	s.Wait(90 * calendar.Day)
	s.Do(job, "").Is(200, "data.expired", "1", "data.removed", "0")
	s.Do(q, "").Is(200)
	s.Wait(time.Second)
	s.Do(q, "").Is(404)
	s.Lock("o").Is(404)
	s.Do(job, "").Is(200, "data.removed", "2")
	s.Fee("o", "1").Is(200)
}
