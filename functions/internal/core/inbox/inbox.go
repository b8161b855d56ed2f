// Package inbox applies an event that changes stored records once, however often it is delivered.
package inbox

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/ratecard/ratecard/infra/records"
	"github.com/ratecard/ratecard/infra/store"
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

// Happened returns the event's time, or that of its arrival if the sender's clock is ahead.
func (o Origin) Happened() time.Time {
	if o.At.After(o.Received) {
		return o.Received
	}
	return o.At
}

func (o Origin) ref() records.Ref[struct{}] { return seen.Ref(o.ID, "") }

func (o Origin) mark(b *records.Batch, row records.Row[struct{}]) {
	row.Save(b, struct{}{}, o.Received.Add(seenLifetime))
}

// Once makes a batch conflict if the event has been applied before.
func (o Origin) Once(b *records.Batch) { o.mark(b, o.ref().Absent()) }

// Update is [records.DB.Update], except that fill is not called for an event that has been applied before.
func (o Origin) Update(ctx context.Context, db *records.DB, fill func(*records.Batch) error) error {
	return db.Update(ctx, func(b *records.Batch) error { return o.attempt(ctx, db, b, fill) })
}

// Try fails as [Origin.Update] would, and commits nothing.
func (o Origin) Try(ctx context.Context, db *records.DB, fill func(*records.Batch) error) error {
	return db.Update(ctx, func(*records.Batch) error { return o.attempt(ctx, db, new(records.Batch), fill) })
}

func (o Origin) attempt(ctx context.Context, db *records.DB, b *records.Batch, fill func(*records.Batch) error) error {
	row, err := o.ref().Get(ctx, db)
	if err != nil || row.Found {
		return err
	}
	o.mark(b, row)
	return fill(b)
}

// Change is what one event does to one record.
type Change[T any] struct {
	Origin Origin
	Ref    records.Ref[T]
	Apply  func(*T)
}

// Apply makes changes in order, each once, and many to a commit.
func Apply[T any](ctx context.Context, db *records.DB, changes []Change[T]) error {
	for some := range slices.Chunk(changes, store.MaxWrites/2) {
		if err := db.Update(ctx, func(b *records.Batch) error { return fill(ctx, db, b, some) }); err != nil {
			return err
		}
	}
	return nil
}

func fill[T any](ctx context.Context, db *records.DB, b *records.Batch, changes []Change[T]) error {
	markRefs, refs := make([]records.Ref[struct{}], len(changes)), make([]records.Ref[T], len(changes))
	for i, c := range changes {
		markRefs[i], refs[i] = c.Origin.ref(), c.Ref
	}
	marks, marksErr := seen.GetMany(ctx, db, markRefs...)
	rows, rowsErr := records.Table[T](refs[0].Key.Table).GetMany(ctx, db, refs...)
	if err := errors.Join(marksErr, rowsErr); err != nil {
		return err
	}
	applied, changed := map[string]bool{}, map[store.Key]*records.Row[T]{}
	for i, c := range changes {
		if marks[i].Found || applied[c.Origin.ID] {
			continue
		}
		if changed[c.Ref.Key] == nil {
			changed[c.Ref.Key] = &rows[i]
		}
		c.Apply(&changed[c.Ref.Key].Value)
		c.Origin.mark(b, marks[i])
		applied[c.Origin.ID] = true
	}
	for _, row := range changed {
		row.Save(b, row.Value, records.Forever)
	}
	return nil
}
