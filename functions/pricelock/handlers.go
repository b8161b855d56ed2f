package pricelock

import (
	"context"
	"fmt"

	"github.com/ratecard/ratecard/functions/internal/core/quotes"
	"github.com/ratecard/ratecard/functions/internal/delivery/orders"
	"github.com/ratecard/ratecard/infra/auth"
	"github.com/ratecard/ratecard/infra/httpapi"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/quote"
)

type bodiless = httpapi.Call[httpapi.None]

func (h handler) lookUp(ctx context.Context, call bodiless) (orders.Lock, error) {
	check := fault.NewCheck()
	check.At("order_id").ID(call.Query("order_id"))
	if err := check.Err(fault.InvalidRequest); err != nil {
		return orders.Lock{}, err
	}
	return h.locks.LookUp(ctx, call.Tenant, call.Query("order_id"))
}

func (h handler) list(ctx context.Context, call bodiless) (httpapi.Page[quotes.Record], error) {
	return quotes.Page(ctx, h.service, call)
}

func (h handler) get(ctx context.Context, call bodiless) (quotes.Record, error) {
	row, err := h.service.Get(ctx, call.Tenant, call.Path("id"))
	row.Value.Quote = row.Value.Quote.At(h.service.Clock.Now())
	return row.Value, err
}

// Redemption asks to use a quote.
type Redemption struct {
	// Reference names what the quote pays for, such as an order. Sending the same one again is safe.
	Reference string `json:"reference"`
}

// Validate checks the reference.
func (r Redemption) Validate(check fault.Check) { check.At("reference").ID(r.Reference) }

func (h handler) redeem(ctx context.Context, call httpapi.Call[Redemption]) (quotes.Record, error) {
	return h.service.Redeem(ctx, call.Tenant, call.Path("id"), call.Body.Reference)
}

func (h handler) release(ctx context.Context, call bodiless) (quotes.Record, error) {
	r, err := h.service.Release(ctx, call.Tenant, call.Path("id"))
	if err == nil && r.OrderID != "" && r.ReplacedBy == "" {
		h.locks.Remember(ctx, call.Tenant, r)
	}
	return r, err
}

// Replay is a quote priced again.
type Replay struct {
	// Identical is true if every line and the total came out the same.
	Identical bool `json:"identical"`
	// Quote has the lines and the total of the replay.
	Quote quote.Quote `json:"quote"`
}

func (h handler) replay(ctx context.Context, call bodiless) (Replay, error) {
	r, err := h.get(ctx, call)
	if err != nil {
		return Replay{}, err
	}
	replay, known := h.replayers[r.Quote.Kind]
	if !known {
		return Replay{}, fmt.Errorf("this release cannot replay a quote of kind %q", r.Quote.Kind)
	}
	again := r.Quote
	again.Price, err = replay(ctx, call.Tenant, r)
	return Replay{Identical: again.Equal(r.Quote.Price), Quote: again}, err
}

// Token holds a quote's token.
type Token struct {
	Token string `json:"token"`
}

func (h handler) verify(_ context.Context, call httpapi.Call[Token]) (quotes.Verdict, error) {
	return h.service.Verify(call.Tenant, call.Body.Token), nil
}

// KeySet is a JSON Web Key Set.
type KeySet struct {
	Keys []auth.JWK `json:"keys"`
}

func (h handler) keys(context.Context, bodiless) (KeySet, error) {
	return KeySet{Keys: h.service.QuoteKeys.PublicKeys()}, nil
}
