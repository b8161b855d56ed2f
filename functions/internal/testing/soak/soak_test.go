package soak

import (
	"flag"
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/ratecard/ratecard/infra/testenv"
)

var (
	seeds      = flag.String("seeds", "1", "the seed of each run, separated by commas")
	operations = flag.Int("operations", 600, "the least number of operations in a run")
)

func TestMain(m *testing.M) {
	if !IsServer() {
		os.Exit(m.Run())
	}
	if err := Serve(); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

func run(t *testing.T, o Options) *History {
	o.Folder = t.TempDir()
	h, err := Run(t.Context(), o)
	testenv.Require(t, err)
	return h
}

func TestSoak(t *testing.T) {
	for text := range strings.SplitSeq(*seeds, ",") {
		for name, o := range map[string]Options{"SQLite": {Servers: 2}, "Firestore": {Servers: 3, Firestore: true}} {
			t.Run(name+"/"+text, func(t *testing.T) {
				_, err := fmt.Sscan(text, &o.Seed)
				require.NoError(t, err)
				o.Operations = *operations
				h := run(t, o)
				for guarantee, breaches := range h.Check() {
					t.Errorf("it is not so that %s; %d breaches, such as:\n%s", guarantee, len(breaches), strings.Join(breaches[:min(len(breaches), 5)], "\n"))
				}
				seen := tally(h)
				t.Logf("%d operations, %d requests, %d events\nfaults: %v\nseen: %v", h.Operations, len(h.Exchanges), len(h.Events), h.Faults, seen)
				for _, want := range []string{"delivery", "freight", "retail", "stay", "redeemed", "released", "expired", "no firm answer", "PROMO_OVEROBLIGATION"} {
					assert.Positive(t, seen[want], "a run without any %s proves little", want)
				}
			})
		}
	}
}

func tally(h *History) map[string]int {
	seen := map[string]int{}
	for _, l := range h.Tenants {
		seen["versions"] += len(l.Versions)
		for _, r := range l.Quotes {
			seen[string(r.Quote.Kind)]++
			seen[string(r.Quote.Status)]++
		}
	}
	for _, e := range h.Exchanges {
		switch {
		case !e.Firm():
			seen["no firm answer"]++
		case !e.OK():
			seen[e.Get("code").String()]++
		case e.Get("data.price_locked").Raw == "false":
			seen["unlocked"]++
		}
	}
	return seen
}
