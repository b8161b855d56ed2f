package retailprice

import (
	"context"
	"time"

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
