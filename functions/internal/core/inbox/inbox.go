// Package inbox applies an event that changes stored records once, however often it is delivered.
package inbox

import (
	"context"
	"time"

	"github.com/ratecard/ratecard/infra/records"
)

// seenLifetime is the longest that Pub/Sub keeps a message, and so can repeat it.
const seenLifetime = 31 * 24 * time.Hour

const seen records.Table[struct{}] = "seen_events"

// Origin says where an event came from, and when.
type Origin struct {
	Tenant string
	// ID is the same for a repeat of the event, and for nothing else. It is safe in a key.
	ID           string
	At, Received time.Time
}

func (o Origin) ref() records.Ref[struct{}] { return seen.Ref(o.ID, "") }

func (o Origin) mark(b *records.Batch, row records.Row[struct{}]) {
	row.Save(b, struct{}{}, o.Received.Add(seenLifetime))
}

// Once makes a batch conflict if the event has been applied before.
func (o Origin) Once(b *records.Batch) { o.mark(b, o.ref().Absent()) }

// Update is [records.DB.Update], except that fill is not called for an event that has been applied before.
func (o Origin) Update(ctx context.Context, db *records.DB, fill func(*records.Batch) error) error {
	return db.Update(ctx, func(b *records.Batch) error {
		row, err := o.ref().Get(ctx, db)
		if err != nil || row.Found {
			return err
		}
		o.mark(b, row)
		return fill(b)
	})
}
