package records

import (
	"context"
	"iter"
	"time"

	"github.com/ratecard/ratecard/infra/store"
)

// MaxPageBytes is the JSON at which a page of records ends, however few they are.
// It bounds the memory of a scan, and is half of what Lambda carries in an answer.
const MaxPageBytes = 3 << 20

// Forever is the expiry of a record that is kept for good.
var Forever time.Time

// Table is the name of a kind of record, whose values are Ts.
type Table[T any] string

// Ref names one record of the table. See [store.Key] for what its parts may hold.
func (t Table[T]) Ref(partition, sort string) Ref[T] {
	return Ref[T]{store.Key{Table: string(t), Partition: partition, Sort: sort}}
}

// GetMany reads records in one round trip, and returns a row for each.
func (t Table[T]) GetMany(ctx context.Context, db *DB, refs ...Ref[T]) (rows []Row[T], _ error) {
	for page, err := range t.GetPages(ctx, db, refs...) {
		if err != nil {
			return nil, err
		}
		rows = append(rows, page...)
	}
	return rows, nil
}

// GetPages is [Table.GetMany] for records that may be too large to hold all at once.
func (t Table[T]) GetPages(ctx context.Context, db *DB, refs ...Ref[T]) iter.Seq2[[]Row[T], error] {
	keys := make([]store.Key, len(refs))
	for i, ref := range refs {
		keys[i] = ref.Key
	}
	found, err := db.get(ctx, keys...)
	if err != nil {
		return func(yield func([]Row[T], error) bool) { yield(nil, err) }
	}
	return decodePages[T](ctx, db, found)
}

// Pages reads a range a page of up to r.Limit records at a time, leaving out those that have expired.
func (t Table[T]) Pages(ctx context.Context, db *DB, r store.Range) iter.Seq2[[]Row[T], error] {
	r.Table = string(t)
	return func(yield func([]Row[T], error) bool) {
		for r := r; ; {
			found, err := db.scan(ctx, r)
			if err != nil {
				yield(nil, err)
				return
			}
			for page, err := range decodePages[T](ctx, db, found) {
				if err != nil {
					yield(nil, err)
					return
				}
				if page = OnlyFound(page); len(page) > 0 && !yield(page, nil) {
					return
				}
			}
			if len(found) < r.Limit {
				return
			}
			r.After = found[len(found)-1].Key.Sort
		}
	}
}

// Rows is [Table.Pages] a record at a time.
func (t Table[T]) Rows(ctx context.Context, db *DB, r store.Range) iter.Seq2[Row[T], error] {
	return func(yield func(Row[T], error) bool) {
		for page, err := range t.Pages(ctx, db, r) {
			if err != nil {
				yield(Row[T]{}, err)
			}
			for _, row := range page {
				if !yield(row, nil) {
					return
				}
			}
		}
	}
}

// Drain commits what fill makes of each record of a range, as [DB.CommitEach] does.
func (t Table[T]) Drain(ctx context.Context, db *DB, r store.Range, fill func(Row[T], *Batch)) error {
	for page, err := range t.Pages(ctx, db, r) {
		if err == nil {
			_, err = db.CommitEach(ctx, Each(page, fill))
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// List returns the first r.Limit values of a range, or as many of them as fit [MaxPageBytes] and at least one.
// If there are more, next is the r.After that gives them.
func (t Table[T]) List(ctx context.Context, db *DB, r store.Range) (values []T, next string, err error) {
	return Select(ctx, db, t, r, r.Limit, func(value T) (T, bool) { return value, true })
}

// Select is [Table.List] for what pick makes of those values that it keeps. It looks at no more than most, so a short page may have a next.
func Select[T, Item any](ctx context.Context, db *DB, t Table[T], r store.Range, most int, pick func(T) (Item, bool)) (items []Item, next string, _ error) {
	limit, size := r.Limit, 0
	r.Limit = max(limit, min(most, 100)) + 1
	for row, err := range t.Rows(ctx, db, r) {
		if err != nil {
			return nil, "", err
		}
		item, keep := pick(row.Value)
		if most--; most < 0 || keep && (len(items) == limit || len(items) > 0 && size+row.size > MaxPageBytes) {
			return items, next, nil
		}
		if next = row.Key.Sort; keep {
			items, size = append(items, item), size+row.size
		}
	}
	return items, "", nil
}

// OnlyFound drops the rows of records that do not exist.
func OnlyFound[T any](rows []Row[T]) []Row[T] {
	kept := rows[:0]
	for _, row := range rows {
		if row.Found {
			kept = append(kept, row)
		}
	}
	return kept
}
