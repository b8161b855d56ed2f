package orders

import (
	"context"
	"encoding/json"
	"errors"
	"time"

	"github.com/ratecard/ratecard/functions/internal/core/books"
	"github.com/ratecard/ratecard/functions/internal/core/quotes"
	"github.com/ratecard/ratecard/functions/internal/delivery/deliverykind"
	"github.com/ratecard/ratecard/shared/delivery"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/money"
	"github.com/ratecard/ratecard/shared/quote"
)

// OrderNotFound is the code of an order that was never quoted.
var OrderNotFound = fault.Code{Kind: fault.NotFound, Name: "ORDER_NOT_FOUND"}

// Lock is what an order would be charged now.
type Lock struct {
	OrderID   string       `json:"order_id"`
	LockedFee money.Number `json:"locked_fee"`
	LockedAt  time.Time    `json:"locked_at,omitzero"`
	// Locked is false once the lock has expired or been released. The fee is then a fresh one, held for nobody.
	Locked bool `json:"locked"`
	// Request is what was priced. Compare it with what is being bought.
	Request delivery.Request `json:"request"`
	Quote   quote.Quote      `json:"quote"`
}

// LookUp returns an order's locked fee, or prices its request afresh if the lock has lapsed.
func (s *Service) LookUp(ctx context.Context, tenant, orderID string) (Lock, error) {
	r, err := s.find(ctx, tenant, orderID)
	if err != nil {
		return Lock{}, err
	}
	lock := Lock{OrderID: orderID, LockedFee: r.Quote.Total.Number(), LockedAt: r.Quote.CreatedAt, Locked: true, Quote: r.Quote}
	if err := json.Unmarshal(r.Request, &lock.Request); err != nil || stands(r.Quote, s.Clock.Now()) {
		return lock, err
	}
	fresh, err := s.Fees.Preview(ctx, books.Ref{Tenant: tenant}, lock.Request)
	return Lock{OrderID: orderID, LockedFee: fresh.Record.Quote.Total.Number(), Request: lock.Request, Quote: fresh.Record.Quote}, err
}

func (s *Service) find(ctx context.Context, tenant, orderID string) (quotes.Record, error) {
	text, _ := s.Hot.Get(ctx, s.Clock.Now(), deliverykind.LockKey(tenant, orderID)) // without the copy, the store still knows
	if copied := parseCopy(text); copied != nil {
		switch row, err := s.Get(ctx, tenant, copied.Quote.ID); {
		case errors.Is(err, quotes.NotFound): // locked by a server that shares this Redis but not this store
			return *copied, nil
		case err != nil || stands(row.Value.Quote, s.Clock.Now()):
			return row.Value, err
		}
	}
	return s.Last(ctx, tenant, orderID)
}

// Last returns the last quote that an order was given, whatever has become of it.
func (s *Service) Last(ctx context.Context, tenant, orderID string) (quotes.Record, error) {
	_, held, err := s.current(ctx, tenant, orderID)
	if err == nil && !held.Found {
		err = OrderNotFound.At("order_id", "the order has not been quoted")
	}
	return held.Value, err
}
