package catalog

import (
	"context"
	"time"

	"github.com/oklog/ulid/v2"

	"github.com/ratecard/ratecard/functions/internal/core/outbox"
	"github.com/ratecard/ratecard/infra/records"
	"github.com/ratecard/ratecard/infra/telemetry"
	"github.com/ratecard/ratecard/shared/money"
)

// Notice is the data of one of retail's two events.
type Notice[T any] struct {
	EventID   string    `json:"eventId"`
	EventType string    `json:"eventType"`
	Version   string    `json:"version"`
	Timestamp time.Time `json:"timestamp"`
	Source    string    `json:"source"`
	Data      T         `json:"data"`
	Metadata  Metadata  `json:"metadata"`
}

// Metadata tells of the request behind an event.
type Metadata struct {
	CorrelationID  string `json:"correlationId,omitempty"`
	ProcessingTime string `json:"processingTime,omitempty"`
}

// Topic is one of retail's events.
type Topic[T any] struct {
	Type outbox.Type[Notice[T]]
	Name string
}

// Emit adds to a batch one outbox record, which becomes an event for each of data.
func (t Topic[T]) Emit(b *records.Batch, about outbox.About, meta Metadata, data []T) {
	notices := make([]Notice[T], len(data))
	for i := range data {
		notices[i] = Notice[T]{"evt_" + ulid.Make().String(), t.Name, "1.0", about.Time, "pricing-service", data[i], meta}
	}
	t.Type.Emit(b, about, notices...)
}

var basePriceUpdated = Topic[Change]{"pricing.base_price.updated", "BasePriceUpdated"}

// Change tells of a base price that was set, changed or withdrawn.
type Change struct {
	PriceID     string `json:"priceId"`
	ProductID   string `json:"productId"`
	SKU         string `json:"sku"`
	WarehouseID string `json:"warehouseId"`
	// OldPrice is null for a first price, and NewPrice for one that was withdrawn.
	OldPrice      *money.Number `json:"oldPrice"`
	NewPrice      *money.Number `json:"newPrice"`
	Currency      money.Code    `json:"currency"`
	EffectiveFrom time.Time     `json:"effectiveFrom"`
	EffectiveTo   *time.Time    `json:"effectiveTo"`
	UpdatedBy     string        `json:"updatedBy"`
}

// last describes the revision that was just added, in place of another or of none.
func (s priceRecord) last(before *revision) (Price, Change) {
	p := s.with(&s.Revisions[len(s.Revisions)-1]).price()
	c := Change{
		PriceID: p.ID, ProductID: p.ProductID, SKU: p.SKU, WarehouseID: p.WarehouseID,
		Currency: p.Currency, EffectiveFrom: p.EffectiveFrom, EffectiveTo: p.EffectiveTo, UpdatedBy: p.UpdatedBy,
	}
	if before != nil && !before.Withdrawn {
		c.OldPrice = new(before.Price.Number())
	}
	if p.Status == Active {
		c.NewPrice = new(p.BasePrice)
	}
	return p, c
}

func (e editor) announce(ctx context.Context, b *records.Batch, changes []Change) {
	if len(changes) > 0 {
		basePriceUpdated.Emit(b, outbox.About{Tenant: e.Tenant, Time: e.now}, Metadata{CorrelationID: telemetry.RequestID(ctx)}, changes)
	}
}
