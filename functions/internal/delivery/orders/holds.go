package orders

import (
	"cmp"
	"context"
	"encoding/json"
	"slices"

	"github.com/ratecard/ratecard/functions/internal/core/kind"
	"github.com/ratecard/ratecard/functions/internal/core/quotes"
	"github.com/ratecard/ratecard/infra/store"
	"github.com/ratecard/ratecard/shared/delivery"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/promo"
	"github.com/ratecard/ratecard/shared/quote"
)

// isLimited reports whether the offer has a promotion whose uses must be counted, which cannot be without the store.
func (o *offer) isLimited() bool {
	return slices.ContainsFunc(o.Record.Uses, func(use promo.Use) bool { return use.Limits.Any() })
}

// heldFor returns the use that a quote holds of a request's own promotion, if it holds one.
func heldFor(r quotes.Record, request delivery.Request) *promo.Use {
	if r.Quote.Status != quote.Open || len(r.Uses) == 0 || !r.Uses[0].Held {
		return nil
	}
	var stored delivery.Request
	if json.Unmarshal(r.Request, &stored) != nil || promo.Code(stored.PromoCode) != promo.Code(request.PromoCode) {
		return nil
	}
	return &r.Uses[0]
}

// passHoldOn is for an order that changes and keeps its code, so that its old quote's hold does not stand in its own way.
// If the new request has a price once that use is free, it releases the old quote and asks for another attempt.
func (s *Service) passHoldOn(ctx context.Context, ask *kind.Ask, o *offer, old quotes.Record) (Fee, error) {
	if _, refused := fault.AsRefusal(o.err); o.err != nil && !refused {
		return Fee{}, o.err
	}
	edition, err := s.Fees.Load(ctx, ask.Book, o.request)
	if err != nil {
		return Fee{}, err
	}
	use, in := heldFor(old, o.request), o.Inputs
	in.Usage.Uses, in.Usage.Spent = in.Usage.Uses-1, in.Usage.Spent.Sub(use.Discount)
	if use.Customer == o.request.UserID {
		in.Usage.CustomerUses--
	}
	freed, err := s.Fees.Price(edition, o.request, in, ask.Now)
	if freed.Record.OrderID = o.request.OrderID; err != nil || ask.Preview {
		return newFee(freed.Record, freed.Details, false), err
	}
	_, err = s.Release(ctx, ask.Book.Tenant, old.Quote.ID)
	return Fee{}, cmp.Or(err, store.ErrConflict)
}
