package quotes

import (
	"context"
	"iter"
	"slices"
	"strings"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/oklog/ulid/v2"

	"github.com/ratecard/ratecard/infra/httpapi"
	"github.com/ratecard/ratecard/infra/store"
	"github.com/ratecard/ratecard/shared/fault"
)

// Period selects the quotes made from Since up to, but not at, Until. A zero time is no bound.
type Period struct{ Since, Until time.Time }

// PeriodParams are the query parameters that give a [Period].
var PeriodParams = []httpapi.Param{
	{Name: "since", About: "The earliest time of making, in RFC 3339."},
	{Name: "until", About: "The time of making at which to stop, in RFC 3339."},
}

// Page returns the quotes that a call's [PeriodParams] ask for.
func (s Service) Page(ctx context.Context, call httpapi.Listing) (page httpapi.Page[Record], err error) {
	check := fault.NewCheck()
	period := Period{Since: httpapi.QueryAs[time.Time](call.Call, "since", check), Until: httpapi.QueryAs[time.Time](call.Call, "until", check)}
	if err := check.Err(fault.InvalidRequest); err != nil {
		return page, err
	}
	list, next, err := s.List(ctx, call.Tenant, period, call.After, call.Limit)
	return httpapi.NewPage(list, next), err
}

// List returns a tenant's quotes of a period, oldest first and as they stand now, from a position that
// an earlier call returned as next. They are as many as fit a page.
func (s Service) List(ctx context.Context, tenant string, period Period, position string, limit int) (list []Record, next string, err error) {
	list, more, err := s.Stretch(ctx, tenant, period, position, limit)
	if err != nil {
		return nil, "", err
	}
	for i := range list {
		list[i].Quote = list[i].Quote.At(s.Clock.Now())
	}
	if n := httpapi.Fitting(list, limit); more || n < len(list) {
		return list[:n], list[n-1].Quote.ID, nil
	}
	return list, "", nil
}

// Shard reads the quotes of a period in one of the [store.Shards], oldest first, from after an id.
func (s Service) Shard(ctx context.Context, tenant string, shard int, period Period, after string) iter.Seq2[[]Row, error] {
	const pageSize = 200
	return table.Pages(ctx, s.DB, period.in(tenant, store.Shards[shard], after, pageSize))
}

func (p Period) in(tenant, shard, after string, limit int) store.Range {
	r := store.Range{Partition: store.Join(tenant, shard), After: max(after, firstID(p.Since)), Limit: limit}
	if !p.Until.IsZero() {
		r.Before = firstID(p.Until)
	}
	return r
}

// firstID sorts just before every id made at or after a time.
func firstID(t time.Time) string {
	const timeDigits = 10
	return idPrefix + ulid.MustNew(timestamp(t), nil).String()[:timeDigits]
}

// Stretch returns the next of a tenant's quotes of a period, oldest first and with
// none left out. It reads up to perShard from each shard, and returns nearly all of them.
func (s Service) Stretch(ctx context.Context, tenant string, period Period, position string, perShard int) (list []Record, more bool, err error) {
	shards, ends := make([][]Record, len(store.Shards)), make([]string, len(store.Shards))
	var reads errgroup.Group
	for i, shard := range store.Shards {
		r := period.in(tenant, shard, position, perShard)
		reads.Go(func() (err error) {
			if r.After < r.Bounded().Before {
				shards[i], ends[i], err = table.List(ctx, s.DB, r)
			}
			return err
		})
	}
	err = reads.Wait()
	list = slices.Concat(shards...)
	for _, end := range ends {
		if end != "" { // past it, this shard has quotes that were not read
			list, more = slices.DeleteFunc(list, func(r Record) bool { return r.Quote.ID > end }), true
		}
	}
	slices.SortFunc(list, func(a, b Record) int { return strings.Compare(a.Quote.ID, b.Quote.ID) })
	return list, more, err
}
