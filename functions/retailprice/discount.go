package retailprice

import (
	"context"

	"github.com/ratecard/ratecard/functions/internal/core/books"
	"github.com/ratecard/ratecard/infra/httpapi"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/money"
	"github.com/ratecard/ratecard/shared/promo"
	"github.com/ratecard/ratecard/shared/quote"
	"github.com/ratecard/ratecard/shared/retail"
)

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
