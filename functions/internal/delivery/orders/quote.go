package orders

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"time"

	"github.com/ratecard/ratecard/functions/internal/core/kind"
	"github.com/ratecard/ratecard/functions/internal/core/quotes"
	"github.com/ratecard/ratecard/functions/internal/delivery/deliverykind"
	"github.com/ratecard/ratecard/infra/records"
	"github.com/ratecard/ratecard/shared/delivery"
	"github.com/ratecard/ratecard/shared/money"
	"github.com/ratecard/ratecard/shared/quote"
)

// Fee is an order's fee.
type Fee struct {
	OrderID  string       `json:"order_id"`
	FinalFee money.Number `json:"final_fee"`
	deliverykind.Details
	// PriceLocked is false for a preview, and for a quote that could not be stored, whose token still states the price.
	PriceLocked   bool        `json:"price_locked"`
	LockExpiresAt time.Time   `json:"lock_expires_at,omitzero"`
	Quote         quote.Quote `json:"quote"`
}

func newFee(r quotes.Record, details deliverykind.Details, locked bool) Fee {
	fee := Fee{OrderID: r.OrderID, FinalFee: r.Quote.Total.Number(), Details: details, PriceLocked: locked, Quote: r.Quote}
	if locked {
		fee.LockExpiresAt = r.Quote.ExpiresAt
	}
	return fee
}

// Quote returns an order's fee: the locked one if the request is the same, and
// otherwise a new one, which it locks in place of the old.
func (s *Service) Quote(ctx context.Context, ask *kind.Ask, request delivery.Request) (Fee, error) {
	if request.OrderID == "" && !ask.Preview {
		request.OrderID = quotes.NewID("ord_", ask.Now)
	}
	o := &offer{request: request}
	s.price(ctx, ask, o)
	o.seemsNew = request.OrderID == "" || o.err == nil && o.copied == nil && !ask.Preview

	fee, err := kind.Commit(ctx, ask, func(b *records.Batch) (Fee, error) { return s.lock(ctx, b, ask, o) })
	switch {
	case errors.Is(err, records.Unavailable) && o.err == nil && !o.isLimited():
		s.Log.ErrorContext(ctx, "fee given without a lock", "order_id", request.OrderID, "error", err)
		err = s.Fees.IssueUnstored(ctx, ask, &o.Offer)
		fee = newFee(o.Record, o.Details, false)
	case fee.PriceLocked && err == nil && fee.Quote.ID == o.Record.Quote.ID:
		s.Remember(ctx, ask.Book.Tenant, o.Record)
	}
	return fee, err
}

// offer is the quote that an order gets unless it has a lock already. Its err
// waits until that is known: a lock holds even if its area has left the book.
type offer struct {
	kind.Offer[delivery.Request, deliverykind.Inputs, deliverykind.Details]
	request delivery.Request
	err     error
	// copied is the hot state's copy of the order's lock.
	copied *quotes.Record
	// seemsNew lets the first attempt write without reading; it conflicts if that was wrong.
	seemsNew bool
	// attempted says that its promotion's usage may have changed since it was read.
	attempted bool
}

func (s *Service) price(ctx context.Context, ask *kind.Ask, o *offer) {
	o.Offer, o.err = s.Fees.Offer(ctx, ask, o.request)
	o.Record.OrderID, o.copied = o.request.OrderID, parseCopy(o.Inputs.LockCopy)
}

// lock is one attempt to settle an order's fee.
func (s *Service) lock(ctx context.Context, b *records.Batch, ask *kind.Ask, o *offer) (_ Fee, err error) {
	if o.attempted && o.request.PromoCode != "" {
		s.price(ctx, ask, o)
	}
	o.attempted = true
	tenant := ask.Book.Tenant
	row, held := orderRef(tenant, o.request.OrderID).Absent(), quotes.Row{}
	if !o.seemsNew {
		if row, held, err = s.current(ctx, tenant, o.request.OrderID); err != nil {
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
		return standingFee(standing, ask.Preview)
	case heldFor(held.Value, o.request) != nil:
		return s.passHoldOn(ctx, ask, o, held.Value)
	case o.err != nil:
		return Fee{}, o.err
	}

	o.Record.FirstQuote = cmp.Or(held.Value.FirstQuote, held.Value.Quote.ID)
	if err := s.Fees.Issue(ctx, b, ask, &o.Offer); err != nil {
		return Fee{}, err
	}
	if held.Found {
		held.Value.ReplacedBy = o.Record.Quote.ID
		_, err = s.GiveUp(ctx, b, tenant, held)
	}
	row.Save(b, order{QuoteID: o.Record.Quote.ID}, s.KeepUntil(o.Record.Quote))
	return newFee(o.Record, o.Details, !ask.Preview), err
}

func standingFee(r quotes.Record, preview bool) (Fee, error) {
	if q := r.Quote; preview {
		r.Quote = quote.Quote{Kind: q.Kind, Price: q.Price, BookVersion: q.BookVersion}
	}
	var details deliverykind.Details
	err := json.Unmarshal(r.Details, &details)
	return newFee(r, details, !preview), err
}

func asks(r quotes.Record, request delivery.Request) bool {
	var stored delivery.Request
	return json.Unmarshal(r.Request, &stored) == nil && stored.Equal(request)
}
