package soak

import (
	"encoding/json"
	"maps"
	"net/http"
	"slices"
	"sync"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/ratecard/ratecard/functions/internal/core/quotes"
	"github.com/ratecard/ratecard/shared/money"
	"github.com/ratecard/ratecard/shared/promo"
	"github.com/ratecard/ratecard/shared/quote"
)

func small(defect Defect) Options {
	return Options{Seed: 1, Operations: 400, Servers: 1, Defect: defect}
}

func TestAPlantedDefectIsFound(t *testing.T) {
	var wg sync.WaitGroup // the runs mostly wait, so they need not keep to the number of cores
	defer wg.Wait()
	for defect, broken := range map[Defect]Guarantee{
		ForgetsQuotes: Locked, ForgetsRedemptions: Once, ForgetsCustomers: Limited,
		KeepsHolds: NoLeak, DropsEvents: Told, MixesTenants: Apart,
	} {
		wg.Go(func() {
			t.Run(string(defect), func(t *testing.T) { require.NotEmpty(t, run(t, small(defect)).Check()[broken], broken) })
		})
	}
}

// redeemed changes the first redeemed quote that has a use.
func redeemed(l *Ledger, change func(*quotes.Record)) {
	for _, id := range slices.Sorted(maps.Keys(l.Quotes)) {
		if r := l.Quotes[id]; r.Quote.Status == quote.Redeemed && r.Quote.Kind == "retail" && len(r.Uses) > 0 {
			change(&r)
			l.Quotes[id] = r
			return
		}
	}
}

func TestAForgedHistoryIsFound(t *testing.T) {
	sound, err := json.Marshal(run(t, small(Harmless)))
	require.NoError(t, err)
	for name, c := range map[string]struct {
		broken Guarantee
		forge  func(*History, *Ledger)
	}{
		"nothing": {"", func(*History, *Ledger) {}},
		"another price": {Locked, func(_ *History, l *Ledger) {
			redeemed(l, func(r *quotes.Record) { r.Quote.Total = money.Int(1) })
		}},
		"another replay": {Locked, func(_ *History, l *Ledger) {
			redeemed(l, func(r *quotes.Record) { l.Identical[r.Quote.ID] = false })
		}},
		"another reference": {Once, func(_ *History, l *Ledger) { redeemed(l, func(r *quotes.Record) { r.Reference = "other" }) }},
		"a passed budget": {Limited, func(_ *History, l *Ledger) {
			redeemed(l, func(r *quotes.Record) { r.Uses[0].Discount = money.Int(19) })
		}},
		"a passed cap": {Limited, func(_ *History, l *Ledger) {
			redeemed(l, func(r *quotes.Record) {
				for _, customer := range []string{"a", "b", "c", "d", "e"} {
					r.Uses = append(r.Uses, promo.Use{Key: r.Uses[0].Key, Customer: customer})
				}
			})
		}},
		"an event without its change": {Told, func(_ *History, l *Ledger) { l.Versions = l.Versions[1:] }},
		"a version made twice":        {Repeated, func(_ *History, l *Ledger) { l.Versions[0].Message = l.Versions[1].Message }},
		"a quote made twice": {Repeated, func(_ *History, l *Ledger) {
			redeemed(l, func(r *quotes.Record) { l.Quotes["qte_twin"] = *r })
		}},
		"an older message": {Repeated, func(_ *History, l *Ledger) { l.Stock += "0" }},
		"a server's error": {Answered, func(h *History, _ *Ledger) { h.Exchanges[0].Status = http.StatusInternalServerError }},
	} {
		t.Run(name, func(t *testing.T) {
			h := new(History)
			require.NoError(t, json.Unmarshal(sound, h))
			if c.forge(h, h.Tenants["tenant-ash"]); c.broken == "" {
				require.Empty(t, h.Check())
			} else {
				require.NotEmpty(t, h.Check()[c.broken])
			}
		})
	}
}
