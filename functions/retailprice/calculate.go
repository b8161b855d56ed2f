package retailprice

import (
	"context"
	"time"

	"github.com/ratecard/ratecard/functions/internal/core/books"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/money"
	"github.com/ratecard/ratecard/shared/promo"

	"github.com/ratecard/ratecard/functions/internal/core/kind"
	"github.com/ratecard/ratecard/functions/internal/core/outbox"
	"github.com/ratecard/ratecard/functions/internal/retail/catalog"
	"github.com/ratecard/ratecard/infra/httpapi"
	"github.com/ratecard/ratecard/infra/records"
	"github.com/ratecard/ratecard/infra/telemetry"
	"github.com/ratecard/ratecard/shared/quote"
	"github.com/ratecard/ratecard/shared/retail"
)

// Cart is a cart's price.
type Cart struct {
	Pricing Pricing     `json:"pricing"`
	Quote   quote.Quote `json:"quote"`
}

// Pricing is a cart's price, item by item.
type Pricing struct {
	retail.Pricing
	// ValidUntil is, for a preview, how long the cart would hold.
	ValidUntil time.Time `json:"validUntil"`
}

var priceCalculated = catalog.Topic[Calculation]{Type: "pricing.price.calculated", Name: "PriceCalculated"}

func (h handler) calculate(ctx context.Context, call httpapi.Call[retail.Request]) (Cart, error) {
	return h.quote(ctx, kind.AskOf(h.carts, call), call.Body)
}

func (h handler) quote(ctx context.Context, ask *kind.Ask, r retail.Request) (Cart, error) {
	start := time.Now()
	return kind.Commit(ctx, ask, func(b *records.Batch) (Cart, error) {
		o, err := h.carts.Quote(ctx, b, ask, r)
		q := o.Record.Quote
		if err == nil && !ask.Preview {
			meta := catalog.Metadata{CorrelationID: telemetry.RequestID(ctx), ProcessingTime: httpapi.Elapsed(start)}
			priceCalculated.Emit(b, outbox.About{Tenant: ask.Book.Tenant, Subject: q.ID, Time: ask.Now}, meta, calculationsOf(q, r, o.Details))
		}
		return Cart{Pricing{o.Details, ask.Now.Add(o.LockTime)}, q}, err
	})
}

// Verdict says what a cart's coupons would do.
type Verdict struct {
	// Valid says that every one applies. If not, Reason is that of the first that does not.
	Valid  bool         `json:"valid"`
	Reason promo.Reason `json:"reason,omitempty"`
	// DiscountAmount is what those that apply take off.
	DiscountAmount money.Number   `json:"discountAmount"`
	Pricing        retail.Pricing `json:"pricing"`
	Quote          quote.Quote    `json:"quote"`
}

func (h handler) validateDiscount(ctx context.Context, call httpapi.Call[retail.Request]) (Verdict, error) {
	if len(call.Body.Coupons()) == 0 {
		return Verdict{}, fault.InvalidRequest.At("couponCode", "is required")
	}
	o, err := h.carts.Preview(ctx, books.Ref{Tenant: call.Tenant}, call.Body)
	v := Verdict{Valid: true, Pricing: o.Details, Quote: o.Record.Quote}
	if rejected := o.Details.RejectedCoupons; len(rejected) > 0 {
		v.Valid, v.Reason = false, rejected[0].Reason
	}
	for _, coupon := range o.Details.AppliedCoupons {
		v.DiscountAmount = v.DiscountAmount.Add(coupon.Amount.Decimal).Number()
	}
	return v, err
}
