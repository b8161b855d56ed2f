package pricelock

import (
	"context"
	"fmt"

	"github.com/ratecard/ratecard/functions/internal/core/books"
	"github.com/ratecard/ratecard/functions/internal/core/kind"
	"github.com/ratecard/ratecard/functions/internal/core/quotes"
	"github.com/ratecard/ratecard/functions/internal/delivery/orders"
	"github.com/ratecard/ratecard/infra/auth"
	"github.com/ratecard/ratecard/infra/httpapi"
	"github.com/ratecard/ratecard/shared/charge"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/promo"
	"github.com/ratecard/ratecard/shared/quote"
)

func (h handler) lookUp(ctx context.Context, call httpapi.Bodiless) (orders.Lock, error) {
	return h.LookUp(ctx, call.Tenant, call.Query("order_id"))
}

func (h handler) byOrder(ctx context.Context, call httpapi.Bodiless) (quotes.Record, error) {
	r, err := h.Last(ctx, call.Tenant, call.Query("order_id"))
	r.Quote = r.Quote.At(h.Clock.Now())
	return r, err
}

func (h handler) recent(ctx context.Context, call httpapi.Bodiless) ([]quotes.Record, error) {
	return h.Recent(ctx, call.Tenant)
}

func (h handler) get(ctx context.Context, call httpapi.Bodiless) (quotes.Record, error) {
	row, err := h.Get(ctx, call.Tenant, call.Path("id"))
	row.Value.Quote = row.Value.Quote.At(h.Clock.Now())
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
	return h.Redeem(ctx, call.Tenant, call.Path("id"), call.Body.Reference)
}

func (h handler) release(ctx context.Context, call httpapi.Bodiless) (quotes.Record, error) {
	r, err := h.Release(ctx, call.Tenant, call.Path("id"))
	if err == nil && r.OrderID != "" && r.ReplacedBy == "" {
		h.Remember(ctx, call.Tenant, r)
	}
	return r, err
}

func (h handler) replay(ctx context.Context, call httpapi.Bodiless) (kind.Replay, error) {
	return h.priceAgain(ctx, call, nil)
}

// Explanation is a replay, with the steps that it took.
type Explanation struct {
	kind.Replay
	charge.Trace
}

func (h handler) explain(ctx context.Context, call httpapi.Bodiless) (Explanation, error) {
	trace := charge.Trace{Steps: []charge.Step{}}
	replay, err := h.priceAgain(ctx, call, &trace)
	return Explanation{replay, trace}, err
}

func (h handler) priceAgain(ctx context.Context, call httpapi.Bodiless, trace *charge.Trace) (kind.Replay, error) {
	r, err := h.get(ctx, call)
	if err != nil {
		return kind.Replay{}, err
	}
	k, err := h.kindOf(r.Quote.Kind)
	if err != nil {
		return kind.Replay{}, err
	}
	return k.Replay(ctx, books.Ref{Tenant: call.Tenant, Version: r.Quote.BookVersion}, r, trace)
}

// bind has a use counted under its promotion's limits as they are now.
func (h handler) bind(ctx context.Context, tenant string, name quote.Kind, use promo.Use) (promo.Use, error) {
	k, err := h.kindOf(name)
	if err != nil {
		return use, err
	}
	return k.Bind(ctx, tenant, use)
}

// kindOf drops the code of an unknown kind, since a stored quote's is not the caller's fault.
func (h handler) kindOf(name quote.Kind) (kind.Kind, error) {
	k, err := h.kinds.Find(name)
	if err != nil {
		return nil, fmt.Errorf("this release does not know quotes of kind %q", name)
	}
	return k, nil
}

// Token holds a quote's token.
type Token struct {
	Token string `json:"token"`
}

func (h handler) verify(_ context.Context, call httpapi.Call[Token]) (quotes.Verdict, error) {
	return h.Verify(call.Tenant, call.Body.Token), nil
}

// KeySet is a JSON Web Key Set.
type KeySet struct {
	Keys []auth.JWK `json:"keys"`
}

func (h handler) keys(context.Context, httpapi.Bodiless) (KeySet, error) {
	return KeySet{Keys: h.QuoteKeys.PublicKeys()}, nil
}
