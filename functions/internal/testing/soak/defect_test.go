package soak

import (
	"bytes"
	"context"
	"net/http"
	"slices"
	"strings"
	"sync/atomic"

	"github.com/ratecard/ratecard/infra/store"
)

// Defect is a bug that can be planted in the servers. Unlike a fault, it cannot be survived.
type Defect string

// The defects.
const (
	Harmless           Defect = "none"
	ForgetsQuotes      Defect = "a freight quote is answered, but not stored"
	ForgetsRedemptions Defect = "a redeemed quote stays open"
	ForgetsCustomers   Defect = "a customer's uses are not counted"
	KeepsHolds         Defect = "a lapsed hold is not given back"
	DropsEvents        Defect = "a release has no event"
	MixesTenants       Defect = "a look-up is made as the tenant of the one before"
)

// defective leaves out of each commit what its defect says.
type defective struct {
	store.Store
	defect Defect
}

func (s defective) Commit(ctx context.Context, writes ...store.Write) error {
	without := func(table, whereAnyHas string) {
		if slices.ContainsFunc(writes, func(w store.Write) bool { return bytes.Contains(w.Value, []byte(whereAnyHas)) }) {
			writes = slices.DeleteFunc(slices.Clone(writes), func(w store.Write) bool { return w.Key.Table == table })
		}
	}
	switch s.defect {
	case ForgetsQuotes:
		without("quotes", `"kind":"freight"`)
	case ForgetsRedemptions:
		without("quotes", "pricing.quote.redeemed")
	case ForgetsCustomers:
		without("customer_uses", "")
	case KeepsHolds:
		without("promotion_uses", "pricing.quote.expired")
	case DropsEvents:
		without("outbox", "pricing.quote.released")
	default:
	}
	return s.Store.Commit(ctx, writes...)
}

func (d Defect) inHandler(next http.Handler) http.Handler {
	if d != MixesTenants {
		return next
	}
	var last atomic.Value
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if strings.HasSuffix(r.URL.Path, "/locked-price") {
			if before, ok := last.Swap(r.Header.Get("Authorization")).(string); ok {
				r.Header.Set("Authorization", before)
			}
		}
		next.ServeHTTP(w, r)
	})
}
