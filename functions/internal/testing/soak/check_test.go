package soak_test

import (
	"encoding/json"
	"maps"
	"net/http"
	"slices"
	"sync"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/ratecard/ratecard/functions/internal/core/quotes"
	"github.com/ratecard/ratecard/functions/internal/testing/soak"
	"github.com/ratecard/ratecard/shared/money"
	"github.com/ratecard/ratecard/shared/promo"
	"github.com/ratecard/ratecard/shared/quote"
)

func small(defect soak.Defect) soak.Options {
	return soak.Options{Seed: 1, Operations: 400, Servers: 1, Defect: defect}
}

func TestAPlantedDefectIsFound(t *testing.T) {
	var wg sync.WaitGroup // the runs mostly wait, so they need not keep to the number of cores
	defer wg.Wait()
	for defect, broken := range map[soak.Defect]soak.Guarantee{
		soak.ForgetsQuotes: soak.Locked, soak.ForgetsRedemptions: soak.Once, soak.ForgetsCustomers: soak.Limited,
		soak.KeepsHolds: soak.NoLeak, soak.DropsEvents: soak.Told, soak.MixesTenants: soak.Apart,
	} {
		wg.Go(func() {
			t.Run(string(defect), func(t *testing.T) { require.NotEmpty(t, run(t, small(defect)).Check()[broken], broken) })
		})
	}
}

// redeemed changes the first redeemed quote that has a use.
func redeemed(l *soak.Ledger, change func(*quotes.Record)) {
	for _, id := range slices.Sorted(maps.Keys(l.Quotes)) {
		if r := l.Quotes[id]; r.Quote.Status == quote.Redeemed && r.Quote.Kind == "retail" && len(r.Uses) > 0 {
			change(&r)
			l.Quotes[id] = r
			return
		}
	}
}

func TestAForgedHistoryIsFound(t *testing.T) {
	sound, err := json.Marshal(run(t, small(soak.Harmless)))
	require.NoError(t, err)
	for name, c := range map[string]struct {
		broken soak.Guarantee
		forge  func(*soak.History, *soak.Ledger)
	}{
		"nothing": {"", func(*soak.History, *soak.Ledger) {}},
		"another price": {soak.Locked, func(_ *soak.History, l *soak.Ledger) {
			redeemed(l, func(r *quotes.Record) { r.Quote.Total = money.Int(1) })
		}},
		"another replay": {soak.Locked, func(_ *soak.History, l *soak.Ledger) {
			redeemed(l, func(r *quotes.Record) { l.Identical[r.Quote.ID] = false })
		}},
		"another reference": {soak.Once, func(_ *soak.History, l *soak.Ledger) { redeemed(l, func(r *quotes.Record) { r.Reference = "other" }) }},
		"a passed budget": {soak.Limited, func(_ *soak.History, l *soak.Ledger) {
			redeemed(l, func(r *quotes.Record) { r.Uses[0].Discount = money.Int(19) })
		}},
		"a passed cap": {soak.Limited, func(_ *soak.History, l *soak.Ledger) {
			redeemed(l, func(r *quotes.Record) {
				for _, customer := range []string{"a", "b", "c", "d", "e"} {
					r.Uses = append(r.Uses, promo.Use{Key: r.Uses[0].Key, Customer: customer})
				}
			})
		}},
		"an event without its change": {soak.Told, func(_ *soak.History, l *soak.Ledger) { l.Versions = l.Versions[1:] }},
		"a version made twice":        {soak.Repeated, func(_ *soak.History, l *soak.Ledger) { l.Versions[0].Message = l.Versions[1].Message }},
		"a quote made twice": {soak.Repeated, func(_ *soak.History, l *soak.Ledger) {
			redeemed(l, func(r *quotes.Record) { l.Quotes["qte_twin"] = *r })
		}},
		"an older message": {soak.Repeated, func(_ *soak.History, l *soak.Ledger) { l.Stock += "0" }},
		"a server's error": {soak.Answered, func(h *soak.History, _ *soak.Ledger) { h.Exchanges[0].Status = http.StatusInternalServerError }},
	} {
		t.Run(name, func(t *testing.T) {
			h := new(soak.History)
			require.NoError(t, json.Unmarshal(sound, h))
			if c.forge(h, h.Tenants["tenant-ash"]); c.broken == "" {
				require.Empty(t, h.Check())
			} else {
				require.NotEmpty(t, h.Check()[c.broken])
			}
		})
	}
}
