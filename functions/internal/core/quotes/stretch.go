package quotes

import (
	"context"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"

	"github.com/ratecard/ratecard/infra/store"
)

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
