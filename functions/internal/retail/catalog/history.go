package catalog

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/ratecard/ratecard/shared/calendar"
	"github.com/ratecard/ratecard/shared/money"
	"github.com/ratecard/ratecard/shared/retail"
)

const (
	priorPeriod = 30 * calendar.Day
	maxSpans    = 1000
)

// History is what one product has cost at one warehouse.
type History struct {
	ProductID   string     `json:"productId"`
	SKU         string     `json:"sku,omitempty"`
	WarehouseID string     `json:"warehouseId"`
	Currency    money.Code `json:"currency"`
	// CurrentPrice is null if no price is in force.
	CurrentPrice *money.Number `json:"currentPrice" jsonschema:"nullable"`
	// LowestPriorPrice is the lowest of the 30 days before the current price began, if that was a reduction.
	LowestPriorPrice *money.Number `json:"lowestPriorPrice" jsonschema:"nullable"`
	// Prices are the last 1,000 up to now, newest first.
	Prices []Span `json:"prices"`
}

// Span is a time through which the base price stayed the same.
type Span struct {
	BasePrice     money.Number `json:"basePrice"`
	EffectiveFrom time.Time    `json:"effectiveFrom"`
	// EffectiveTo is null for the current price.
	EffectiveTo *time.Time `json:"effectiveTo" jsonschema:"nullable"`
}

// History returns that of an item, whose quantity is of no account.
func (c Catalog) History(ctx context.Context, p *retail.Pricer, item retail.Item) (History, error) {
	currency, _, err := p.Warehouse(item.WarehouseID)
	if err != nil {
		return History{}, err
	}
	l, now := c.DB.NewLookup(), c.Clock.Now()
	rows := c.line(l, item)
	if err := l.Run(ctx); err != nil {
		return History{}, err
	}
	prices := rows.prices(item.SKU, currency.Code(), now)
	if prices.here.Count+prices.anywhere.Count == 0 {
		return History{}, retail.PriceNotFound.Errorf("product %q has never had a price at %s", item.ProductID, item.WarehouseID)
	}
	var errs [2]error
	prices.here, errs[0] = c.whole(ctx, prices.here)
	prices.anywhere, errs[1] = c.whole(ctx, prices.anywhere)

	h := History{ProductID: item.ProductID, SKU: prices.sku, WarehouseID: item.WarehouseID, Currency: currency.Code(), Prices: prices.spans(now)}
	if len(h.Prices) > 0 && h.Prices[0].EffectiveTo == nil {
		h.CurrentPrice, h.LowestPriorPrice = new(h.Prices[0].BasePrice), lowestPrior(h.Prices[0], h.Prices[1:])
	}
	h.Prices = h.Prices[:min(len(h.Prices), maxSpans)]
	return h, errors.Join(errs[:]...)
}

// spans goes back from now, for at least maxSpans and at least as far as [lowestPrior] looks.
func (p prices) spans(now time.Time) []Span {
	spans, end := []Span{}, (*time.Time)(nil)
	for _, start := range slices.Backward(p.turns(now)) {
		last, found := len(spans)-1, p.at(start)
		switch {
		case found.revision == nil:
		case last >= 0 && spans[last].EffectiveFrom.Equal(*end) && spans[last].BasePrice.Equal(found.Price):
			spans[last].EffectiveFrom = start
		case last >= maxSpans && spans[0].EffectiveFrom.Sub(*end) > priorPeriod:
			return spans
		default:
			spans = append(spans, Span{found.Price.Number(), start, end})
		}
		end = &start
	}
	return spans
}

// turns returns, in order, the times up to now at which the price may have changed.
func (p prices) turns(now time.Time) (times []time.Time) {
	for _, r := range slices.Concat(p.here.Revisions, p.anywhere.Revisions) {
		if r.SKU == p.sku || r.SKU == "" {
			times = append(times, r.From, r.To, r.Since, r.Until)
		}
	}
	times = slices.DeleteFunc(times, func(t time.Time) bool { return t.IsZero() || t.After(now) })
	slices.SortFunc(times, time.Time.Compare)
	return slices.CompactFunc(times, time.Time.Equal)
}

func lowestPrior(current Span, earlier []Span) (lowest *money.Number) {
	if len(earlier) == 0 || !current.BasePrice.Less(earlier[0].BasePrice.Decimal) {
		return nil
	}
	for _, s := range earlier {
		if current.EffectiveFrom.Sub(*s.EffectiveTo) < priorPeriod && (lowest == nil || s.BasePrice.Less(lowest.Decimal)) {
			lowest = &s.BasePrice
		}
	}
	return lowest
}
