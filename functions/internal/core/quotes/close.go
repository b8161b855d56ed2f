package quotes

import (
	"cmp"
	"context"
	"errors"
	"time"

	"github.com/ratecard/ratecard/functions/internal/core/promotions"
	"github.com/ratecard/ratecard/infra/records"
	"github.com/ratecard/ratecard/infra/store"
	"github.com/ratecard/ratecard/shared/quote"
)

// Redeem uses a quote, once. The same reference again is no error. One that has lapsed is closed
// before it is refused, so that neither a slower clock nor a commit still on its way can redeem it after.
func (s Service) Redeem(ctx context.Context, tenant, id, reference string) (Record, error) {
	r, err := s.change(ctx, tenant, id, func(b *records.Batch, row Row) (Record, error) {
		switch q := row.Value.Quote.At(s.Clock.Now()); q.Status {
		case quote.Open:
			row.Value.Reference = reference
			return s.close(b, tenant, row, quote.Redeemed), s.countUses(ctx, b, tenant, row.Value)
		case quote.Redeemed:
			if row.Value.Reference == reference {
				return row.Value, nil
			}
			return Record{}, AlreadyRedeemed.Errorf("the quote has been redeemed with another reference")
		case quote.Expired:
			return s.abandon(ctx, b, tenant, row, quote.Expired)
		default:
			return Record{}, NotOpen.Errorf("the quote is %s; ask for a new one", q.Status)
		}
	})
	if err == nil && r.Quote.Status == quote.Expired {
		return Record{}, Expired.Errorf("the quote expired at %s; ask for a new one", r.Quote.ExpiresAt.Format(time.RFC3339))
	}
	return r, err
}

// Release gives a quote up. Repeating it is no error.
func (s Service) Release(ctx context.Context, tenant, id string) (Record, error) {
	return s.change(ctx, tenant, id, func(b *records.Batch, row Row) (Record, error) {
		if row.Value.Quote.Status == quote.Redeemed {
			return Record{}, AlreadyRedeemed.Errorf("the quote has been redeemed, and cannot be released")
		}
		return s.GiveUp(ctx, b, tenant, row)
	})
}

// Lapse closes a quote unredeemed, as stale or expired. One that is not open stays as it is.
func (s Service) Lapse(ctx context.Context, tenant, id string, status quote.Status) (Record, error) {
	return s.change(ctx, tenant, id, func(b *records.Batch, row Row) (Record, error) {
		return s.abandon(ctx, b, tenant, row, status)
	})
}

// GiveUp adds to a batch the release of a quote, if it is still stored as open.
func (s Service) GiveUp(ctx context.Context, b *records.Batch, tenant string, row Row) (Record, error) {
	return s.abandon(ctx, b, tenant, row, quote.Released)
}

// abandon closes an open quote unredeemed, as expired if its time has passed, and gives back what it holds.
func (s Service) abandon(ctx context.Context, b *records.Batch, tenant string, row Row, status quote.Status) (Record, error) {
	switch q := row.Value.Quote; {
	case q.Status != quote.Open:
		return row.Value, nil
	case q.At(s.Clock.Now()).Status == quote.Expired:
		status = quote.Expired
	}
	return s.close(b, tenant, row, status), s.giveBack(ctx, b, tenant, row.Value)
}

func (s Service) change(ctx context.Context, tenant, id string, decide func(*records.Batch, Row) (Record, error)) (r Record, err error) {
	err = s.DB.Update(ctx, func(b *records.Batch) error {
		row, err := s.Get(ctx, tenant, id)
		if err == nil {
			r, err = decide(b, row)
		}
		if errors.Is(err, promotions.Overobligation) {
			return cmp.Or(s.stillOpen(ctx, tenant, id), err)
		}
		return err
	})
	return r, err
}

// stillOpen conflicts if a quote has been closed since it was read: the use that left no room for it may be its own.
func (s Service) stillOpen(ctx context.Context, tenant, id string) error {
	row, err := s.Get(ctx, tenant, id)
	if err == nil && row.Value.Quote.Status != quote.Open {
		return store.ErrConflict
	}
	return err
}

// close is the one way out of being open. Its write conflicts if another got there first.
func (s Service) close(b *records.Batch, tenant string, row Row, status quote.Status) Record {
	r := row.Value
	r.Quote.Status, r.ClosedAt = status, s.Now()
	row.Save(b, r, row.Expires)
	dueRef(r.Quote).Unread().Delete(b)
	emit(b, tenant, r, r.ClosedAt)
	return r
}
