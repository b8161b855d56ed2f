package bench_test

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/ratecard/ratecard/functions/internal/analysis/backtest"
	"github.com/ratecard/ratecard/functions/internal/testing/apitest"
)

func mebibytes(n float64) string { return fmt.Sprintf("%.0f MiB", n) }

func peakMemory(b *testing.B, what string, s server, requests int, next traffic, limit float64) {
	s.repeat(b, requests, connections, func(int) request { return next(int(sent.Add(1))) })
	peak := s.peak(b)
	report(b, "Peak memory of "+what, mebibytes(peak), mebibytes(limit), peak/limit, target{most: 1})
}

func BenchmarkMemoryOnTheDemo(b *testing.B) {
	c := startCloud(b)
	for _, f := range quoting {
		peakMemory(b, f.name, c.function(b, f.name).start(b), 3000, f.next, 64)
	}
}

func BenchmarkMemoryAtRetailsLimits(b *testing.B) {
	c := startCloud(b)
	addRules(c.admin.Client, 10_000)
	retail := c.function(b, "retail-price").start(b)
	retail.addPrices(b, 20_000) // more facts than an instance keeps
	peakMemory(b, "retail-price, 10,000 rules", c.function(b, "retail-price").start(b), 2000, carts(20_000, 10_000), 256)
}

func BenchmarkMemoryAtFreightsLimits(b *testing.B) {
	c := startCloud(b)
	const zones, lot = 50_000, 10_000
	c.admin.Patch(town(lot)).Is(201)
	for first := lot; first < zones; first += lot {
		c.admin.Patch(`{"freight": {"cities": {"town": {"zones": {` + squares(first, first+lot) + "}}}}}").Is(201)
	}
	peakMemory(b, "freight-quote, 50,000 zones", c.function(b, "freight-quote").start(b), 2000, trips(zones), 256)
}

func BenchmarkMemoryAtStaysLimits(b *testing.B) {
	c := startCloud(b)
	addPlans(c.admin.Client, 196, 5000) // the demo has the other four
	peakMemory(b, "stay-quote, 200 plans of 5,000 rules", c.function(b, "stay-quote").start(b), 2000,
		func(n int) request { return stay(fmt.Sprint("hotel", n%20), rand.Int()) }, 256)
}

// addPlans spreads plans over 20 properties, with rules for short runs of nights in the next four years.
func addPlans(c apitest.Client, plans, rules int) {
	for n := range plans {
		var list strings.Builder
		for i := range rules - 1 {
			from := apitest.Start.AddDate(0, 0, rand.IntN(1500))
			fmt.Fprintf(&list, `, "r%d": {"from": %q, "through": %q, "base": %d}`, i, from.Format(time.DateOnly), from.AddDate(0, 0, 2).Format(time.DateOnly), 60+i%60)
		}
		c.Patch(fmt.Sprintf(`{"stays": {"properties": {"hotel%d": {"time_zone": "UTC", "room_types": {"rt_standard": {}}, "plans": {"plan%d": {"status": "published",
			"currency": "USD", "channel_scope": ["direct"], "refundability": {"percent": 0}, "rules": {"any": {"base": 100, "priority": -1}%s}}}}}}}`, n%20, n, &list)).Is(201)
	}
}

// BenchmarkAMillionQuotes compares a server that has made a million quotes with one that has made a tenth of that, and then backtests them.
func BenchmarkAMillionQuotes(b *testing.B) {
	var many server
	var memory []float64
	tenfold(b, "stored quotes", 100_000, func(s server, quotes int) traffic {
		s.repeat(b, quotes, connections, func(n int) request { return newOrder(-n) })
		s.settle(b)
		many, memory = s, append(memory, s.peak(b))
		return newOrder
	})
	report(b, "Peak memory after 1000000 quotes", mebibytes(memory[1]), "after 100000, "+mebibytes(memory[0]), memory[1]/memory[0], target{most: 1.1})

	ratecard, folder := func(args ...string) []byte {
		output, err := exec.CommandContext(b.Context(), many.cmd.Path, append(args, "--url", many.URL, "--token", many.Token)...).Output()
		require.NoError(b, err)
		return output
	}, filepath.Join(b.TempDir(), "book")
	ratecard("export", folder)
	many.Patch(`{"delivery": {"defaults": {"per_km": 2200}}}`).Is(201)
	before, start := many.peak(b), time.Now()
	var r backtest.Report
	require.NoError(b, json.Unmarshal(ratecard("backtest", folder, "--json"), &r))
	require.Equal(b, r.Quotes, r.Changed)
	after := many.peak(b)
	report(b, fmt.Sprintf("Peak memory after a backtest of %d in %.0f s", r.Quotes, time.Since(start).Seconds()), mebibytes(after), "before, "+mebibytes(before), after/before, target{})
}
