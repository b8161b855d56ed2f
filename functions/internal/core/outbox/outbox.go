// Package outbox makes an event part of the same atomic write as the change
// that it tells of, and later relays it at least once.
package outbox

import (
	"cmp"
	"context"
	"encoding/json"
	"time"

	"github.com/oklog/ulid/v2"

	"github.com/ratecard/ratecard/infra/bus"
	"github.com/ratecard/ratecard/infra/records"
	"github.com/ratecard/ratecard/infra/store"
)

// Table holds the events that have yet to be relayed. A sort key is a ULID of the real time of writing.
const Table records.Table[[]bus.Event] = "outbox"

// NewSweeper returns a sweeper of the [Table], which goes by the real time.
func NewSweeper() *records.Sweeper[[]bus.Event] {
	return records.NewSweeper(Table, func(t time.Time) string { return ulid.MustNew(ulid.Timestamp(t), nil).String() })
}

// Type is the type of an event whose data is a T.
type Type[T any] string

// About says what an event concerns.
type About struct {
	Tenant, Subject string
	Time            time.Time
}

// Emit adds to a batch one outbox record, which becomes an event for each of data.
func (t Type[T]) Emit(b *records.Batch, about About, data ...T) {
	events := make([]bus.Event, len(data))
	for i := range data {
		events[i] = t.Event(b, about, data[i])
	}
	Add(b, events)
}

// Event makes an event for [Add]. If it cannot, the batch fails.
func (t Type[T]) Event(b *records.Batch, about About, data T) bus.Event {
	body, err := json.Marshal(data)
	b.Fail(err)
	return bus.Event{
		SpecVersion: bus.SpecVersion, ID: "evt_" + ulid.Make().String(), Source: "ratecard", Type: string(t),
		Subject: about.Subject, Time: about.Time, Tenant: about.Tenant, DataContentType: "application/json", Data: body,
	}
}

// Add adds to a batch one outbox record for events of any types and subjects, if there are any.
func Add(b *records.Batch, events []bus.Event) {
	if len(events) > 0 {
		id := ulid.Make().String()
		Table.Ref(store.Shard(cmp.Or(events[0].Subject, id)), id).Unread().Save(b, events, records.Forever)
	}
}

// deferred holds the events of changes that take effect by the clock. They are few, and share one partition.
const deferred records.Table[[]bus.Event] = "deferred_events"

func deferredRow(about About, slot string) records.Row[[]bus.Event] {
	return deferred.Ref("all", store.Ascending(about.Time)+store.Hash(about.Tenant)+slot).Unread()
}

// Defer is [Add] for events that are to be relayed at a time. They replace any that the tenant has in that slot of that second.
func Defer(b *records.Batch, about About, slot string, events []bus.Event) {
	deferredRow(about, slot).Save(b, events, records.Forever)
}

// Cancel undoes a [Defer].
func Cancel(b *records.Batch, about About, slot string) { deferredRow(about, slot).Delete(b) }

// Release moves into the outbox the deferred events whose time has come.
func Release(ctx context.Context, db *records.DB, now time.Time) error {
	due := store.Range{Partition: "all", Before: store.Ascending(now.Add(time.Second)), Limit: 50}
	return deferred.Drain(ctx, db, due, func(row records.Row[[]bus.Event], b *records.Batch) {
		Add(b, row.Value)
		row.Delete(b)
	})
}
