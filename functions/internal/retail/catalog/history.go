package catalog

import (
	"cmp"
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
	// What was in force at the time counts, though a back-dated price has taken its place in the list.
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

	turns := prices.turns(now)
	h := History{ProductID: item.ProductID, SKU: prices.sku, WarehouseID: item.WarehouseID, Currency: currency.Code(), Prices: spans(prices.at, turns, now)}
	if len(h.Prices) > 0 && h.Prices[0].EffectiveTo == nil {
		charged := spans(prices.charged, turns, h.Prices[0].EffectiveFrom)
		h.CurrentPrice, h.LowestPriorPrice = new(h.Prices[0].BasePrice), lowestPrior(h.Prices, charged)
	}
	h.Prices = h.Prices[:min(len(h.Prices), maxSpans)]
	return h, errors.Join(errs[:]...)
}

// spans goes back through turns for at least maxSpans, and at least as far as [lowestPrior] looks from a time.
func spans(at func(time.Time) priceRevision, turns []time.Time, from time.Time) []Span {
	spans, end := []Span{}, (*time.Time)(nil)
	for _, start := range slices.Backward(turns) {
		last, found := len(spans)-1, at(start)
		switch {
		case found.revision == nil:
		case last >= 0 && spans[last].EffectiveFrom.Equal(*end) && spans[last].BasePrice.Equal(found.Price):
			spans[last].EffectiveFrom = start
		case last >= maxSpans && spans[0].EffectiveFrom.Sub(*end) > priorPeriod && from.Sub(*end) > priorPeriod:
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
			times = append(times, r.From, r.To, r.Since, r.Until, r.CreatedAt)
		}
	}
	times = slices.DeleteFunc(times, func(t time.Time) bool { return t.IsZero() || t.After(now) })
	slices.SortFunc(times, time.Time.Compare)
	return slices.CompactFunc(times, time.Time.Equal)
}

// charged is [prices.at] without hindsight. It leaves out the prices that were created later,
// unless there was no other: then the first request to give one for that time counts.
func (p prices) charged(t time.Time) priceRevision {
	var first *revision
	var inForce [2][]revision
	for i, s := range []priceRecord{p.here, p.anywhere} {
		for j := range s.Revisions {
			r := &s.Revisions[j]
			if r.Currency != p.currency || r.SKU != p.sku && r.SKU != "" || !r.inForce(t) {
				continue
			}
			if inForce[i] = append(inForce[i], *r); first == nil || first.createdAfter(r) {
				first = r
			}
		}
	}
	later := func(r revision) bool { return r.CreatedAt.After(t) && r.createdAfter(first) }
	p.here.Revisions, p.anywhere.Revisions = slices.DeleteFunc(inForce[0], later), slices.DeleteFunc(inForce[1], later)
	return p.at(t)
}

func (r *revision) createdAfter(other *revision) bool {
	return cmp.Or(r.CreatedAt.Compare(other.CreatedAt), cmp.Compare(r.Request, other.Request)) > 0
}

// lowestPrior looks at the history both as it is stated and as it was charged, so back-dating
// cannot raise the result. A reduction that was back-dated has two starts, and both count.
func lowestPrior(stated, charged []Span) (lowest *money.Number) {
	reduced := func(s []Span) bool { return len(s) > 1 && s[0].BasePrice.Less(s[1].BasePrice.Decimal) }
	statedStart, chargedStart := stated[0].EffectiveFrom, charged[0].EffectiveFrom
	chargedSince := !chargedStart.Before(statedStart)
	if !reduced(stated) && (!chargedSince || !reduced(charged)) {
		return nil
	}
	for _, s := range slices.Concat(stated[1:], charged) {
		if (s.precedes(statedStart) || chargedSince && s.precedes(chargedStart)) && (lowest == nil || s.BasePrice.Less(lowest.Decimal)) {
			lowest = &s.BasePrice
		}
	}
	return lowest
}

// precedes reports whether a span has a part in the 30 days before a time.
func (s Span) precedes(t time.Time) bool {
	return s.EffectiveFrom.Before(t) && (s.EffectiveTo == nil || t.Sub(*s.EffectiveTo) < priorPeriod)
}
