package records

import (
	"context"
	"time"

	"github.com/ratecard/ratecard/infra/store"
)

// Ref names a record that may or may not exist.
type Ref[T any] struct{ Key store.Key }

// Get reads the record.
func (r Ref[T]) Get(ctx context.Context, db *DB) (Row[T], error) {
	rows, err := Table[T](r.Key.Table).GetMany(ctx, db, r)
	if err != nil {
		return Row[T]{}, err
	}
	return rows[0], nil
}

// Absent returns the row that a read would give if the record did not exist.
// Saving it creates the record, or conflicts.
func (r Ref[T]) Absent() Row[T] { return Row[T]{Key: r.Key, version: store.Absent} }

// Unread returns a row whose writes are made whatever the record holds.
func (r Ref[T]) Unread() Row[T] { return Row[T]{Key: r.Key, version: store.Any} }

// Row is a record as it was read. Its writes are made only if it is still so.
type Row[T any] struct {
	Key   store.Key
	Value T
	// Found is false for a record that does not exist or has expired.
	Found   bool
	Expires time.Time

	version store.Version
	parts   []store.Key
	size    int
}

// Save adds to a batch the writing of a new value.
func (r Row[T]) Save(b *Batch, value T, expires time.Time) {
	head, parts, err := encode(value, expires)
	b.Fail(err)
	b.writes = append(b.writes, parts...)
	r.write(b, store.Write{Value: head, Expires: expires})
}

// Delete adds to a batch the removal of the record.
func (r Row[T]) Delete(b *Batch) { r.write(b, store.Write{}) }

// Discard is [Row.Delete] even if the record has changed or gone since it was read.
func (r Row[T]) Discard(b *Batch) {
	r.version = store.Any
	r.Delete(b)
}

func (r Row[T]) write(b *Batch, w store.Write) {
	w.Key, w.If = r.Key, r.version
	b.writes = append(b.writes, w)
	for _, part := range r.parts {
		b.writes = append(b.writes, store.Write{Key: part})
	}
}
