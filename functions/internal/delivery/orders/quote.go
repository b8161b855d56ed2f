package orders

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"time"

	"go.opentelemetry.io/otel/attribute"

	"github.com/ratecard/ratecard/functions/internal/core/idempotency"
	"github.com/ratecard/ratecard/functions/internal/core/quotes"
	"github.com/ratecard/ratecard/infra/records"
	"github.com/ratecard/ratecard/shared/delivery"
	"github.com/ratecard/ratecard/shared/money"
	"github.com/ratecard/ratecard/shared/quote"
)

// Fee is an order's fee.
type Fee struct {
	OrderID  string       `json:"order_id"`
	FinalFee money.Number `json:"final_fee"`
	Details
	// PriceLocked is false if the quote could not be stored. Its token still states the price.
	PriceLocked   bool        `json:"price_locked"`
	LockExpiresAt time.Time   `json:"lock_expires_at,omitzero"`
	Quote         quote.Quote `json:"quote"`
}

func lockedFee(r quotes.Record, details Details) Fee {
	return Fee{OrderID: r.OrderID, FinalFee: r.Quote.Total.Number(), Details: details, PriceLocked: true, LockExpiresAt: r.Quote.ExpiresAt, Quote: r.Quote}
}

// Quote returns an order's fee: the locked one if the request is the same, and
// otherwise a new one, which it locks in place of the old.
func (s *Service) Quote(ctx context.Context, tenant string, request delivery.Request, key idempotency.Key) (Fee, error) {
	now := s.Now()
	if request.OrderID == "" {
		request.OrderID = quotes.NewID("ord_", now)
	}
	o := s.offer(ctx, tenant, request, now)
	fee, err := idempotency.Update(ctx, s.Platform, key, func(b *records.Batch) (Fee, error) { return s.lock(ctx, b, o) })
	switch {
	case errors.Is(err, records.Unavailable) && o.err == nil:
		s.Log.ErrorContext(ctx, "fee given without a lock", "order_id", request.OrderID, "error", err)
		fee = lockedFee(o.record, o.details)
		fee.PriceLocked, fee.LockExpiresAt = false, time.Time{}
	case err != nil:
		return Fee{}, err
	case fee.Quote.ID == o.record.Quote.ID:
		s.Remember(ctx, tenant, o.record)
	}
	s.quoted.Add(ctx, 1, attribute.String("kind", string(delivery.Kind)), attribute.Bool("stored", fee.PriceLocked))
	return fee, nil
}

// offer is the quote that an order gets unless it has a lock already. Its err
// waits until that is known: a lock holds even if its area has left the book.
type offer struct {
	priced
	tenant  string
	request delivery.Request
	record  quotes.Record
	err     error
	// seemsNew lets the first attempt write without reading; it conflicts if that was wrong.
	seemsNew bool
}

func (s *Service) offer(ctx context.Context, tenant string, request delivery.Request, now time.Time) *offer {
	o := &offer{tenant: tenant, request: request}
	if o.priced, o.err = s.price(ctx, tenant, request, now); o.err != nil {
		return o
	}
	if o.record, o.err = quotes.NewRecord(request, o.inputs, o.details); o.err == nil {
		o.record.OrderID = request.OrderID
		o.record.Quote, o.err = s.Open(tenant, request.OrderID, o.quote, now, o.lockTime)
	}
	o.seemsNew = o.err == nil && o.copied == nil
	return o
}

// lock is one attempt to settle an order's fee.
func (s *Service) lock(ctx context.Context, b *records.Batch, o *offer) (_ Fee, err error) {
	row, held := orderRef(o.tenant, o.request.OrderID).Absent(), quotes.Row{}
	if !o.seemsNew {
		if row, held, err = s.current(ctx, o.tenant, o.request.OrderID); err != nil {
			return Fee{}, err
		}
	}
	o.seemsNew = false

	standing := held.Value
	if !held.Found && o.copied != nil { // locked by a server that shares this Redis but not this store
		standing = *o.copied
	}
	switch status := standing.Quote.At(s.Clock.Now()).Status; {
	case status == quote.Redeemed:
		return Fee{}, quotes.AlreadyRedeemed.At("order_id", "the order's fee has been redeemed, and cannot be priced again")
	case status == quote.Open && asks(standing, o.request):
		var details Details
		err := json.Unmarshal(standing.Details, &details)
		return lockedFee(standing, details), err
	case o.err != nil:
		return Fee{}, o.err
	}

	o.record.FirstQuote = cmp.Or(held.Value.FirstQuote, held.Value.Quote.ID)
	if held.Found {
		held.Value.ReplacedBy = o.record.Quote.ID
		if _, err := s.GiveUp(ctx, b, o.tenant, held); err != nil {
			return Fee{}, err
		}
	}
	s.Issue(b, o.tenant, o.record)
	row.Save(b, order{QuoteID: o.record.Quote.ID}, s.KeepUntil(o.record.Quote))
	return lockedFee(o.record, o.details), nil
}

func asks(r quotes.Record, request delivery.Request) bool {
	var stored delivery.Request
	return json.Unmarshal(r.Request, &stored) == nil && stored.Equal(request)
}
