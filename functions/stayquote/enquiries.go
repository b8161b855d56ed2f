package stayquote

import (
	"context"
	"errors"

	"github.com/ratecard/ratecard/functions/internal/core/promotions"
	"github.com/ratecard/ratecard/functions/internal/stay/stayapi"
	"github.com/ratecard/ratecard/infra/records"
	"github.com/ratecard/ratecard/infra/store"
	"github.com/ratecard/ratecard/shared/quote"
)

// enquiries has the quotes of unsold offline prices that hold a promotion, by guest, for as long as they do.
const enquiries records.Table[string] = "stay_offline_enquiries"

// noteEnquiry lets the guest's sale find the quote.
func noteEnquiry(b *records.Batch, tenant string, price stayapi.OfflinePrice, q *quote.Quote) {
	if price.Reference == "" && price.Request.PromoCode != "" {
		enquiries.Ref(store.Hash(tenant, price.GuestKeys()[0]), q.ID).Unread().Save(b, q.ID, q.ExpiresAt)
	}
}

// issueBeforeEnquiries is issueOnce. While a sale's promotion has run out, it releases the guest's own enquiries, one at a time.
func (h handler) issueBeforeEnquiries(ctx context.Context, tenant string, price stayapi.OfflinePrice) (stayapi.Report, error) {
	report, err := h.issueOnce(ctx, tenant, price)
	if price.Reference == "" || !errors.Is(err, promotions.Overobligation) {
		return report, err
	}
	for _, guest := range price.GuestKeys() {
		for enquiry, readErr := range enquiries.Rows(ctx, h.DB, store.Range{Partition: store.Hash(tenant, guest), Limit: stayapi.MaxPush}) {
			if readErr != nil {
				return report, readErr
			}
			if _, err := h.Lapse(ctx, tenant, enquiry.Value, quote.Released); err != nil {
				return report, err
			}
			if report, err = h.issueOnce(ctx, tenant, price); !errors.Is(err, promotions.Overobligation) {
				return report, err
			}
		}
	}
	return report, err
}
