package retailprice

import (
	"context"
	"errors"
	"time"

	"go.opentelemetry.io/otel/attribute"

	"github.com/ratecard/ratecard/functions/internal/core/idempotency"
	"github.com/ratecard/ratecard/functions/internal/core/outbox"
	"github.com/ratecard/ratecard/functions/internal/core/promotions"
	"github.com/ratecard/ratecard/functions/internal/core/quotes"
	"github.com/ratecard/ratecard/functions/internal/retail/catalog"
	"github.com/ratecard/ratecard/infra/httpapi"
	"github.com/ratecard/ratecard/infra/records"
	"github.com/ratecard/ratecard/infra/store"
	"github.com/ratecard/ratecard/infra/telemetry"
	"github.com/ratecard/ratecard/shared/promo"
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
	ValidUntil time.Time `json:"validUntil"`
}

var priceCalculated = catalog.Topic[Calculation]{Type: "pricing.price.calculated", Name: "PriceCalculated"}

func (h handler) calculate(ctx context.Context, call httpapi.Call[retail.Request]) (Cart, error) {
	key, err := idempotency.KeyOf(call)
	if err != nil {
		return Cart{}, err
	}
	return h.hold(ctx, call.Tenant, call.Body, key)
}

// hold prices a cart and stores its quote. If a promotion runs out meanwhile, it prices the cart again without.
func (h handler) hold(ctx context.Context, tenant string, r retail.Request, key idempotency.Key) (Cart, error) {
	start, now, known := time.Now(), h.Now(), map[string]promo.Usage{}
	cart, err := idempotency.Update(ctx, h.Platform, key, func(b *records.Batch) (Cart, error) {
		p, err := h.price(ctx, tenant, r, now, known)
		if err != nil {
			return Cart{}, err
		}
		if p.heldOut && h.Reclaim(ctx) {
			return Cart{}, store.ErrConflict
		}
		record, err := quotes.NewRecord(r, p.inputs, p.Pricing)
		if record.Uses = p.Uses; err == nil {
			record.Quote, err = h.Open(tenant, "", p.quote, now, p.lockTime)
		}
		if err == nil {
			err = h.Hold(ctx, b, tenant, record)
		}
		if refusal, ok := errors.AsType[*promotions.Refusal](err); ok {
			known[refusal.Key], err = refusal.Usage, store.ErrConflict
		}
		h.Issue(b, tenant, record)
		meta := catalog.Metadata{CorrelationID: telemetry.RequestID(ctx), ProcessingTime: elapsed(start)}
		priceCalculated.Emit(b, outbox.About{Tenant: tenant, Subject: record.Quote.ID, Time: now}, meta, calculationsOf(record.Quote, r, p.Pricing))
		return Cart{Pricing{p.Pricing, record.Quote.ExpiresAt}, record.Quote}, err
	})
	if err == nil {
		h.quoted.Add(ctx, 1, attribute.String("kind", string(retail.Kind)), attribute.Bool("stored", true))
	}
	return cart, err
}
