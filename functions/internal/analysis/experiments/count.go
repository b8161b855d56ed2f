package experiments

import (
	"context"
	"errors"
	"slices"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/ratecard/ratecard/functions/internal/core/quotes"
	"github.com/ratecard/ratecard/functions/internal/delivery/market"
	"github.com/ratecard/ratecard/infra/records"
	"github.com/ratecard/ratecard/infra/store"
)

const (
	// settling allows for writes that are under way, and for clocks that differ.
	settling       = 30 * time.Second
	quotesPerShard = 100
	callsAtOnce    = 16
)

const cursors records.Table[cursor] = "experiment_cursors"

// cursor says how far a tenant's quotes have been read.
type cursor struct {
	// Until is a time before which all have been.
	Until time.Time `json:"until"`
	// Quote is the last one read, and BookVersion its version.
	Quote       string `json:"quote"`
	BookVersion string `json:"book_version"`
}

func cursorRef(tenant string) records.Ref[cursor] { return cursors.Ref(store.Hash(tenant), "") }

// count reads tenants' new quotes, a stretch of each tenant's in turn, until none
// are left or it is told to stop. It returns how many it read.
func (s *Service) count(ctx context.Context, tenants []string, stop func() bool) (read int, unfinished bool, err error) {
	horizon, queue := s.Now().Add(-settling), slices.Clone(tenants)
	for ; len(queue) > 0 && !stop(); queue = queue[1:] {
		n, more, failure := s.advance(ctx, queue[0], horizon)
		if read, err = read+n, errors.Join(err, failure); more && failure == nil {
			queue = append(queue, queue[0])
		}
	}
	return read, len(queue) > 0, err
}

// advance counts one stretch. The cursor moves last: each tally knows what it has had already.
func (s *Service) advance(ctx context.Context, tenant string, horizon time.Time) (read int, more bool, err error) {
	row, err := cursorRef(tenant).Get(ctx, s.DB)
	if err != nil || !row.Value.Until.Before(horizon) {
		return 0, false, err
	}
	list, next, more, err := s.closed(ctx, tenant, row.Value, horizon)
	if err == nil {
		err = s.tally(ctx, tenant, list)
	}
	if err != nil {
		return 0, false, err
	}
	var b records.Batch
	row.Save(&b, next, records.Forever)
	if err = s.DB.Commit(ctx, &b); errors.Is(err, store.ErrConflict) { // another run is at it
		return 0, false, nil
	}
	return len(list), more, err
}

// closed returns the next quotes whose outcomes are known, and the cursor after them.
// It waits for a quote's expiry even if it has been redeemed: buyers close their
// quotes sooner than the others, and counting them sooner would flatter conversion.
func (s *Service) closed(ctx context.Context, tenant string, at cursor, horizon time.Time) (list []quotes.Record, next cursor, more bool, err error) {
	experiments, version, err := s.List(ctx, tenant, "")
	// Once the quotes have reached a book with no experiments, the later ones need no reading.
	if err == nil && (len(experiments) > 0 || version != at.BookVersion) {
		list, more, err = s.Stretch(ctx, tenant, quotes.Period{Since: at.Until, Until: horizon}, at.Quote, quotesPerShard)
	}
	next = cursor{Until: horizon, Quote: at.Quote, BookVersion: at.BookVersion}
	if more {
		next.Until = list[len(list)-1].Quote.CreatedAt
	}
	if i := slices.IndexFunc(list, func(r quotes.Record) bool { return !r.Quote.ExpiresAt.Before(horizon) && s.mayCount(r) }); i >= 0 {
		list, next.Until, more = list[:i], list[i].Quote.CreatedAt, false
	}
	if len(list) > 0 {
		last := list[len(list)-1].Quote
		next.Quote, next.BookVersion = last.ID, last.BookVersion
	}
	return list, next, more, err
}

// tally adds closed quotes to their experiments' tallies and their areas' sales.
func (s *Service) tally(ctx context.Context, tenant string, list []quotes.Record) error {
	var calls errgroup.Group
	calls.SetLimit(callsAtOnce)
	outcomes := make([][]Outcome, len(list))
	for i, r := range list {
		calls.Go(func() (err error) {
			outcomes[i], err = s.outcomes(ctx, tenant, r)
			return err
		})
	}
	if err := calls.Wait(); err != nil {
		return err
	}
	byDesign, byArea := map[string][]Outcome{}, map[string][]market.Sale{}
	for _, o := range slices.Concat(outcomes...) {
		byDesign[o.Design.Fingerprint] = append(byDesign[o.Design.Fingerprint], o)
		if sale, ok := o.Sale(); ok {
			byArea[o.Design.Name] = append(byArea[o.Design.Name], sale)
		}
	}
	for _, some := range byDesign {
		calls.Go(func() error { return s.record(ctx, tenant, some) })
	}
	for area, sales := range byArea {
		calls.Go(func() error { return market.RecordSales(ctx, s.DB, tenant, area, sales) })
	}
	return calls.Wait()
}
