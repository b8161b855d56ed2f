package experiments_test

import (
	"fmt"
	"testing"

	"github.com/ratecard/ratecard/functions/internal/testing/apitest"
	"github.com/ratecard/ratecard/infra/host/local"
)

// Every quote is a new user's, which is the dearest case.
func BenchmarkCounting(b *testing.B) {
	const quotes, atOnce = 5000, 50
	s, users := apitest.New(b, func(o *local.Options) { o.RateLimit = 2 * quotes }), 0
	for b.Loop() {
		b.StopTimer()
		for range quotes / atOnce {
			s.Race(atOnce, func(int) (string, string) { users++; return request(fmt.Sprint("u", users), "", 1) })
		}
		s.Wait(closed)
		b.StartTimer()
		s.Do(job, "").Is(200, "data.quotes", fmt.Sprint(quotes))
	}
	b.ReportMetric(float64(users)/b.Elapsed().Seconds(), "quotes/s")
}
