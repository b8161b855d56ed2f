// Package orders holds a delivery order's fee for its lock time.
//
// The store is the one authority: a record for each order names its current
// quote, and the write that replaces a quote also closes the old one. The copy
// in the hot state saves a read of the store, but it is believed only once the
// quote that it names is found to stand. So a copy that is lost, late or
// restored from a backup can cost a read, and never a wrong price.
package orders

import (
	"context"
	"encoding/json"
	"errors"
	"time"

	"github.com/ratecard/ratecard/functions/internal/core/quotes"
	"github.com/ratecard/ratecard/functions/internal/delivery/deliverykind"
	"github.com/ratecard/ratecard/functions/internal/delivery/market"
	"github.com/ratecard/ratecard/infra/function"
	"github.com/ratecard/ratecard/infra/records"
	"github.com/ratecard/ratecard/infra/store"
	"github.com/ratecard/ratecard/shared/quote"
)

// Service prices delivery orders and holds their fees.
type Service struct {
	quotes.Service
	Fees *deliverykind.Service
}

// New returns the service.
func New(p function.Platform, c market.Config) *Service {
	return &Service{quotes.New(p), deliverykind.New(p, c)}
}

type order struct {
	QuoteID string `json:"quote_id"`
}

const orders records.Table[order] = "orders"

func orderRef(tenant, orderID string) records.Ref[order] {
	return orders.Ref(store.Hash(tenant, orderID), "")
}

// current reads an order and its quote. Neither is found for an order never quoted.
func (s *Service) current(ctx context.Context, tenant, orderID string) (o records.Row[order], held quotes.Row, err error) {
	o, err = orderRef(tenant, orderID).Get(ctx, s.DB)
	// A quote turns out to have been replaced only if that happens between the two reads.
	for id := o.Value.QuoteID; id != "" && err == nil; id = held.Value.ReplacedBy {
		held, err = s.Get(ctx, tenant, id)
	}
	if errors.Is(err, quotes.NotFound) {
		err = nil
	}
	return o, held, err
}

// stands reports whether a quote still fixes its order's fee.
func stands(q quote.Quote, now time.Time) bool {
	status := q.At(now).Status
	return status == quote.Open || status == quote.Redeemed
}

// parseCopy returns nil for a copy that is absent or unreadable.
func parseCopy(text string) (r *quotes.Record) {
	if text == "" || json.Unmarshal([]byte(text), &r) != nil {
		return nil
	}
	return r
}

// Remember brings the copy of a quote's lock up to date, if it can.
func (s *Service) Remember(ctx context.Context, tenant string, r quotes.Record) {
	text, err := json.Marshal(r)
	if err == nil {
		err = s.Hot.Put(ctx, s.Clock.Now(), deliverykind.LockKey(tenant, r.OrderID), string(text), r.Quote.ExpiresAt)
	}
	if err != nil {
		s.Log.WarnContext(ctx, "lock not copied", "order_id", r.OrderID, "error", err)
	}
}
