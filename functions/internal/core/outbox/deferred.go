package outbox

import (
	"context"
	"time"

	"github.com/ratecard/ratecard/infra/bus"
	"github.com/ratecard/ratecard/infra/records"
	"github.com/ratecard/ratecard/infra/store"
)

// deferred holds the events of changes that take effect by the clock. They are few, and share one partition.
const deferred records.Table[[]bus.Event] = "deferred_events"

func deferredRow(about About) records.Row[[]bus.Event] {
	return deferred.Ref("all", store.Ascending(about.Time)+store.Hash(about.Tenant)).Unread()
}

// Defer is [Add] for events that are to be relayed at a time. A tenant has one such record for each second.
func Defer(b *records.Batch, about About, events []bus.Event) {
	deferredRow(about).Save(b, events, records.Forever)
}

// Cancel undoes a [Defer].
func Cancel(b *records.Batch, about About) { deferredRow(about).Delete(b) }

// Release moves into the outbox the deferred events whose time has come.
func Release(ctx context.Context, db *records.DB, now time.Time) error {
	for page, err := range deferred.Pages(ctx, db, store.Range{Partition: "all", Before: store.Ascending(now.Add(time.Second)), Limit: 50}) {
		if err == nil {
			_, err = db.CommitEach(ctx, records.Each(page, func(row records.Row[[]bus.Event], b *records.Batch) {
				Add(b, row.Value)
				row.Delete(b)
			}))
		}
		if err != nil {
			return err
		}
	}
	return nil
}
