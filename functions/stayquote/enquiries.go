package stayquote

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/ratecard/ratecard/functions/internal/core/promotions"
	"github.com/ratecard/ratecard/functions/internal/stay/stayapi"
	"github.com/ratecard/ratecard/infra/records"
	"github.com/ratecard/ratecard/infra/store"
	"github.com/ratecard/ratecard/shared/quote"
)

// claims has, by guest, the offline prices that have taken a use of a promotion.
const claims records.Table[claim] = "stay_offline_claims"

type claim struct {
	QuoteID  string    `json:"quote_id"`
	PricedAt time.Time `json:"priced_at"`
	Sold     bool      `json:"sold,omitempty"`
}

// noteClaim keeps an enquiry for as long as it holds, and a sale for as long as an earlier enquiry can be pushed.
func noteClaim(b *records.Batch, tenant string, price stayapi.OfflinePrice, q *quote.Quote) {
	c, until := claim{q.ID, price.PricedAt, price.Reference != ""}, q.ExpiresAt
	if c.Sold {
		until = price.PricedAt.Add(stayapi.MaxDelay)
	}
	for _, guest := range price.GuestKeys() {
		claims.Ref(store.Hash(tenant, guest), q.ID).Unread().Save(b, c, until)
	}
}

// rivals returns the guest's own enquiries for a sale, and their own sales for an enquiry.
func (h handler) rivals(ctx context.Context, tenant string, price stayapi.OfflinePrice) (found []claim, _ error) {
	for _, guest := range price.GuestKeys() {
		for row, err := range claims.Rows(ctx, h.DB, store.Range{Partition: store.Hash(tenant, guest), Limit: stayapi.MaxPush}) {
			if err != nil {
				return nil, err
			}
			if row.Value.Sold == (price.Reference == "") {
				found = append(found, row.Value)
			}
		}
	}
	return found, nil
}

// issueSale releases the enquiries that led up to the sale, and any later ones if its promotion has run out.
func (h handler) issueSale(ctx context.Context, tenant string, price stayapi.OfflinePrice, enquiries []claim) (stayapi.Report, error) {
	report, err := h.issueOnce(ctx, tenant, price)
	for _, enquiry := range enquiries {
		ranOut := errors.Is(err, promotions.Overobligation)
		if ranOut || err == nil && !enquiry.PricedAt.After(price.PricedAt) {
			if _, err := h.Lapse(ctx, tenant, enquiry.QuoteID, quote.Released); err != nil {
				return report, err
			}
		}
		if ranOut {
			report, err = h.issueOnce(ctx, tenant, price)
		}
	}
	return report, err
}

// issueEnquiry releases the quote at once if it led up to one of the sales.
func (h handler) issueEnquiry(ctx context.Context, tenant string, price stayapi.OfflinePrice, sales []claim) (stayapi.Report, error) {
	report, err := h.issueOnce(ctx, tenant, price)
	if err != nil || !slices.ContainsFunc(sales, func(sale claim) bool { return !price.PricedAt.After(sale.PricedAt) }) {
		return report, err
	}
	released, err := h.Lapse(ctx, tenant, report.Quote.ID, quote.Released)
	if err == nil {
		report.Quote = &released.Quote
	}
	return report, err
}
