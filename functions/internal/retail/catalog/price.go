package catalog

import (
	"cmp"
	"errors"
	"time"

	"github.com/ratecard/ratecard/infra/store"
	"github.com/ratecard/ratecard/shared/calendar"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/money"
	"github.com/ratecard/ratecard/shared/retail"
)

// Draft is a base price to be set.
type Draft struct {
	ProductID string `json:"productId"`
	// SKU is left out of a price for every SKU of the product.
	SKU string `json:"sku,omitempty"`
	// WarehouseID is left out of a price for every warehouse that sells in its currency.
	WarehouseID string       `json:"warehouseId,omitempty"`
	BasePrice   money.Number `json:"basePrice"`
	// Currency is the warehouse's unless set.
	Currency money.Code `json:"currency,omitempty"`
	// EffectiveFrom is a time, or a day at the warehouse. It is now unless set.
	EffectiveFrom When `json:"effectiveFrom,omitempty"`
	// EffectiveTo is the time at which the price ends, or its last day at the warehouse. Null and 9999-12-31 are no end.
	EffectiveTo When `json:"effectiveTo,omitempty" jsonschema:"nullable"`
	// Status is active unless set. An inactive price is kept, but never charged.
	Status string `json:"status,omitempty"`
}

// When is an RFC 3339 time, or a date.
type When string

// lastDay is how other systems write that there is no end.
const lastDay When = "9999-12-31"

// resolve gives a date's start in a zone, so many days on.
func (w When) resolve(zone calendar.Zone, days int, check fault.Check) time.Time {
	if w == "" || w == lastDay && days > 0 {
		return time.Time{}
	}
	t, err := time.Parse(time.RFC3339, string(w))
	if day, notDate := calendar.ParseDate(string(w)); notDate == nil {
		t, err = day.AddDays(days).Start(zone), nil
	}
	if t = t.UTC(); err != nil || t.Year() < 1900 || t.Year() > 9999 {
		check.Failf("must be a time such as 2030-03-04T09:30:00Z or a date, in the years 1900 to 9999")
	}
	return t
}

// Period returns when a draft begins and ends at a warehouse in a zone. Each is zero if it is left open.
func (d Draft) Period(zone calendar.Zone, check fault.Check) (from, to time.Time) {
	return d.EffectiveFrom.resolve(zone, 0, check.At("effectiveFrom")), d.EffectiveTo.resolve(zone, 1, check.At("effectiveTo"))
}

// terms validates a draft against the book. Their From is zero if the draft leaves it open.
func (d Draft) terms(p *retail.Pricer, now time.Time, check fault.Check) terms {
	check.At("productId").ID(d.ProductID)
	check.At("sku").OptionalID(d.SKU)
	check.At("basePrice").Amount(d.BasePrice.Decimal)
	if d.Status != "" && d.Status != Active && d.Status != Inactive {
		check.At("status").Failf("must be %s or %s", Active, Inactive)
	}
	currency, zone := d.SellsIn(p, check)
	if currency.Code() == "" {
		return terms{}
	}
	t := terms{SKU: d.SKU, Price: currency.Round(d.BasePrice.Decimal), Currency: currency.Code(), Withdrawn: d.Status == Inactive}
	t.From, t.To = d.Period(zone, check)
	if !t.Price.Equal(d.BasePrice.Decimal) {
		check.At("basePrice").Failf("must be a multiple of %s %s, not %s", currency.Step(), t.Currency, d.BasePrice)
	}
	if !t.To.IsZero() && !t.To.After(cmp.Or(t.From, now)) {
		check.At("effectiveTo").Failf("must be after the price begins")
	}
	return t
}

// Check validates a draft in all that does not depend on the time. Drafts of
// one identity set the same price, and agree if their terms are equal too.
func (d Draft) Check(p *retail.Pricer) (identity, terms string, err error) {
	check := fault.NewCheck()
	t := d.terms(p, time.Time{}, check)
	identity = store.Join(d.ProductID, d.WarehouseID, t.SKU, string(t.Currency), t.From.Format(time.RFC3339Nano))
	return identity, t.Price.String() + t.To.Format(time.RFC3339Nano), check.Err(fault.InvalidRequest)
}

// SellsIn returns the currency and the zone of a draft's warehouse, or its own currency and UTC.
func (d Draft) SellsIn(p *retail.Pricer, check fault.Check) (currency money.Currency, zone calendar.Zone) {
	var err error
	if d.WarehouseID == "" {
		if currency, err = p.Currency(d.Currency); err != nil {
			check.At("currency").Failf("is required of a price for no one warehouse")
		}
		return currency, zone
	}
	currency, zone, err = p.Warehouse(d.WarehouseID)
	if unknown, ok := errors.AsType[*fault.Error](err); ok {
		check.At("warehouseId").Failf("%s", unknown.Fields[0].Message)
	} else if d.Currency != "" && d.Currency != currency.Code() {
		check.At("currency").Failf("must be %s, which %s sells in", currency.Code(), d.WarehouseID)
	}
	return currency, zone
}

// The statuses of a [Price].
const (
	Active   = "active"
	Inactive = "inactive"
)

// Price is a base price that has been set.
type Price struct {
	ID            string       `json:"id"`
	ProductID     string       `json:"productId"`
	SKU           string       `json:"sku,omitempty"`
	WarehouseID   string       `json:"warehouseId,omitempty"`
	BasePrice     money.Number `json:"basePrice"`
	Currency      money.Code   `json:"currency"`
	EffectiveFrom time.Time    `json:"effectiveFrom"`
	// EffectiveTo is the first moment at which the price no longer holds.
	EffectiveTo *time.Time `json:"effectiveTo" jsonschema:"nullable"`
	// Status is active, or inactive once the price has been deleted.
	Status    string    `json:"status"`
	CreatedAt time.Time `json:"createdAt"`
	UpdatedAt time.Time `json:"updatedAt"`
	UpdatedBy string    `json:"updatedBy"`
}

func (s priceRevision) price() Price {
	p := Price{
		ID: s.id(), ProductID: s.productID, SKU: s.SKU, WarehouseID: s.warehouseID, BasePrice: s.Price.Number(), Currency: s.Currency,
		EffectiveFrom: s.From, Status: Active, CreatedAt: s.CreatedAt, UpdatedAt: cmp.Or(s.Since, s.CreatedAt), UpdatedBy: s.By,
	}
	if !s.To.IsZero() {
		p.EffectiveTo = new(s.To)
	}
	if s.Withdrawn {
		p.Status = Inactive
	}
	return p
}

// Draft returns what would set the price as it is.
func (p Price) Draft() Draft {
	d := Draft{
		ProductID: p.ProductID, SKU: p.SKU, WarehouseID: p.WarehouseID, BasePrice: p.BasePrice, Currency: p.Currency,
		EffectiveFrom: When(p.EffectiveFrom.Format(time.RFC3339Nano)),
	}
	if p.EffectiveTo != nil {
		d.EffectiveTo = When(p.EffectiveTo.Format(time.RFC3339Nano))
	}
	return d
}
