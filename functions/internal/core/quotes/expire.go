package quotes

import (
	"context"
	"slices"

	"github.com/ratecard/ratecard/infra/function"
	"github.com/ratecard/ratecard/infra/records"
	"github.com/ratecard/ratecard/infra/store"
	"github.com/ratecard/ratecard/shared/quote"
)

// expiriesPerPage is as many as fit one commit, at three writes each.
const expiriesPerPage = store.MaxWrites / 3

func newSweeper() *records.Sweeper[due] { return records.NewSweeper(expiry, store.Ascending) }

// ExpireDue closes the open quotes whose time has passed, and counts them.
func (s Service) ExpireDue(ctx context.Context, run function.Run) (int, error) {
	sweeper := s.sweeper
	if !run.CoversAll() { // it leaves other tenants' entries behind, so it must not move the marks
		sweeper = newSweeper()
	}
	now := s.Clock.Now()
	past := store.Range{Before: store.Ascending(now), Limit: expiriesPerPage}
	return sweeper.Sweep(ctx, s.DB, now, past, run.OutOfTime, func(page []records.Row[due]) (int, error) {
		return s.expire(ctx, slices.DeleteFunc(page, func(entry records.Row[due]) bool { return !run.Covers(entry.Value.Tenant) }))
	})
}

func (s Service) expire(ctx context.Context, entries []records.Row[due]) (closed int, _ error) {
	refs := make([]records.Ref[Record], len(entries))
	for i, entry := range entries {
		refs[i] = ref(entry.Value.Tenant, entry.Value.ID)
	}
	for rows, err := range table.GetPages(ctx, s.DB, refs...) {
		if err != nil {
			return closed, err
		}
		some, err := s.expireRows(ctx, entries[:len(rows)], rows)
		if closed, entries = closed+some, entries[len(rows):]; err != nil {
			return closed, err
		}
	}
	return closed, nil
}

func (s Service) expireRows(ctx context.Context, entries []records.Row[due], rows []Row) (closed int, _ error) {
	var closing []*records.Batch
	var leftovers []records.Row[due]
	for i, row := range rows {
		switch entry := entries[i].Value; {
		case row.Value.Quote.Status != quote.Open: // closed since the scan, or past its retention
			leftovers = append(leftovers, entries[i])
		case row.Value.holds(): // by itself, since two in one commit might write the same counter
			if _, err := s.Lapse(ctx, entry.Tenant, entry.ID, quote.Expired); err != nil {
				return closed, err
			}
			closed++
		default:
			closing = append(closing, new(records.Batch))
			s.close(closing[len(closing)-1], entry.Tenant, row, quote.Expired)
		}
	}
	if _, err := s.DB.CommitEach(ctx, records.Each(leftovers, records.Row[due].Discard)); err != nil {
		return closed, err
	}
	together, err := s.DB.CommitEach(ctx, closing)
	return closed + together, err
}
