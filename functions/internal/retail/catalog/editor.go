package catalog

import (
	"cmp"
	"context"
	"time"

	"github.com/oklog/ulid/v2"

	"github.com/ratecard/ratecard/infra/records"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/money"
	"github.com/ratecard/ratecard/shared/retail"
)

// Unknown is the code of an id that names no price.
var Unknown = fault.Code{Kind: fault.NotFound, Name: "BASE_PRICE_NOT_FOUND"}

// editor changes price records for one person at one time.
type editor struct {
	Catalog
	by      string
	now     time.Time
	request string
}

func (c Catalog) editor(by string) editor { return editor{c, by, c.Now(), ulid.Make().String()} }

type effect uint8

const (
	unchanged effect = iota
	created
	updated
)

// put adds a price to a price record, or revises the one with the same start.
func (e editor) put(s *priceRecord, t terms) (Price, Change, effect) {
	if t.From.IsZero() {
		t.From = e.startOf(*s, t)
	}
	switch same := s.starting(t); {
	case same == nil:
		before := s.at(t, t.From)
		s.Count++
		r := revision{Number: s.Count, terms: t, CreatedAt: e.now, By: e.by}
		if t.From.Before(e.now) {
			r.Request = e.request
		}
		s.Revisions = append(s.Revisions, r)
		price, change := s.last(before)
		return price, change, created
	case same.equal(t):
		return s.with(same).price(), Change{}, unchanged
	default:
		price, change := e.revise(s, same, t)
		return price, change, updated
	}
}

// startOf returns the start of the price that terms without one repeat, or else now.
func (e editor) startOf(s priceRecord, t terms) time.Time {
	repeats := func(r *revision) bool { return r != nil && r.rivals(t) && r.Price.Equal(t.Price) && r.To.Equal(t.To) }
	r := s.at(t, e.now)
	if t.Withdrawn && !repeats(r) {
		r = s.find(func(r *revision) bool { return r.Withdrawn && repeats(r) })
	}
	if repeats(r) {
		return r.From
	}
	return e.now
}

func (e editor) revise(s *priceRecord, old *revision, t terms) (Price, Change) {
	old.Until = e.now
	s.Revisions = append(s.Revisions, revision{Number: old.Number, terms: t, CreatedAt: old.CreatedAt, Since: e.now, By: e.by})
	return s.last(old)
}

// Amendment changes a base price. What it leaves out stays as it is.
type Amendment struct {
	// ProductID and WarehouseID cannot be changed.
	ProductID     string        `json:"productId,omitempty"`
	WarehouseID   string        `json:"warehouseId,omitempty"`
	SKU           string        `json:"sku,omitempty"`
	BasePrice     *money.Number `json:"basePrice,omitempty"`
	Currency      money.Code    `json:"currency,omitempty"`
	EffectiveFrom When          `json:"effectiveFrom,omitempty"`
	// EffectiveTo is null or the empty string to have the price never end.
	EffectiveTo *When `json:"effectiveTo,omitempty" jsonschema:"nullable"`
	// Status is active unless set, even for a price that was not.
	Status string `json:"status,omitempty"`
}

func (a Amendment) of(d Draft, check fault.Check) Draft {
	if cmp.Or(a.ProductID, d.ProductID) != d.ProductID || cmp.Or(a.WarehouseID, d.WarehouseID) != d.WarehouseID {
		check.Failf("a price cannot move to another product or warehouse; set a new one")
	}
	d.SKU, d.Currency, d.EffectiveFrom = cmp.Or(a.SKU, d.SKU), cmp.Or(a.Currency, d.Currency), cmp.Or(a.EffectiveFrom, d.EffectiveFrom)
	d.BasePrice, d.EffectiveTo = *cmp.Or(a.BasePrice, &d.BasePrice), *cmp.Or(a.EffectiveTo, &d.EffectiveTo)
	d.Status = a.Status
	return d
}

// Amend changes a price from now on, and makes it active unless told otherwise.
func (c Catalog) Amend(ctx context.Context, p *retail.Pricer, id string, a Amendment, by string) (Price, error) {
	e := c.editor(by)
	return e.change(ctx, id, func(s priceRecord, old *revision) (terms, error) {
		check := fault.NewCheck()
		t := a.of(s.with(old).price().Draft(), check).terms(p, e.now, check)
		if s.find(func(r *revision) bool { return r != old && !r.Withdrawn && r.rivals(t) && r.From.Equal(t.From) }) != nil {
			check.At("effectiveFrom").Failf("another price of the same SKU begins then")
		}
		return t, check.Err(fault.InvalidRequest)
	})
}

// Withdraw takes a price out of force from now on. Repeating it is no error.
func (c Catalog) Withdraw(ctx context.Context, id, by string) (Price, error) {
	return c.editor(by).change(ctx, id, func(_ priceRecord, old *revision) (terms, error) {
		t := old.terms
		t.Withdrawn = true
		return t, nil
	})
}

func (e editor) change(ctx context.Context, id string, decide func(priceRecord, *revision) (terms, error)) (price Price, err error) {
	err = e.DB.Update(ctx, func(b *records.Batch) error {
		row, old, err := e.read(ctx, id)
		if err != nil {
			return err
		}
		t, err := decide(row.Value, old)
		if price = row.Value.with(old).price(); err != nil || old.equal(t) {
			return err
		}
		var change Change
		price, change = e.revise(&row.Value, old, t)
		e.save(b, row)
		e.announce(ctx, b, []Change{change})
		return nil
	})
	return price, err
}

func (c Catalog) read(ctx context.Context, id string) (row records.Row[priceRecord], found *revision, err error) {
	if at, number, ok := parseID(id); ok {
		row, err = c.recordRef(at).Get(ctx, c.DB)
		found = row.Value.find(func(r *revision) bool { return r.Number == number })
	}
	if err == nil && found == nil {
		err = Unknown.Errorf("there is no base price %.60q", id)
	}
	return row, found, err
}
