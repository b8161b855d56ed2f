// Package examples holds a price book to the prices that it pins.
package examples

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"sync"
	"time"

	"github.com/ratecard/ratecard/functions/internal/core/books"
	"github.com/ratecard/ratecard/functions/internal/core/kind"
	"github.com/ratecard/ratecard/shared/document"
	"github.com/ratecard/ratecard/shared/example"
	"github.com/ratecard/ratecard/shared/fault"
)

// budget is how long one book's examples may take together, not counting the first, which pays for the compiling.
const budget = 5 * time.Second

// Failures runs the examples of a book that are of some kinds, and tells of each that fails.
func Failures(ctx context.Context, kinds kind.List, book books.Sparse) ([]fault.Field, error) {
	all, err := read(ctx, book)
	if err != nil {
		return nil, err
	}
	return run(ctx, kinds, book, all)
}

// Broken sorts the failures of a change's book into those that it brings about, and those
// of examples that are the same in the book before it, and fail there too.
func Broken(ctx context.Context, kinds kind.List, c *books.Change) (caused, inherited []fault.Field, _ error) {
	failures, err := Failures(ctx, kinds, c.Book)
	if len(failures) == 0 {
		return nil, nil, err
	}
	now, err := read(ctx, c.Book)
	if err != nil {
		return nil, nil, err
	}
	was, err := read(ctx, c.Before)
	if err != nil {
		return nil, nil, err
	}
	maps.DeleteFunc(was, func(name string, e example.Example) bool { return !has(failures, name) || !document.Same(e, now[name]) })
	earlier, err := run(ctx, kinds, c.Before, was)
	for _, f := range failures {
		if has(earlier, f.Path[1]) {
			f.Message += "; it failed before this change too"
			inherited = append(inherited, f)
		} else {
			caused = append(caused, f)
		}
	}
	return caused, inherited, err
}

func has(failures []fault.Field, name string) bool {
	return slices.ContainsFunc(failures, func(f fault.Field) bool { return f.Path[1] == name })
}

func read(ctx context.Context, book books.Sparse) (example.Set, error) {
	all, _, err := books.Decode[example.Set](ctx, book.Part(example.Section), nil)
	return all, err
}

func run(ctx context.Context, kinds kind.List, book books.Sparse, all example.Set) (failures []fault.Field, _ error) {
	ref, stop := sync.OnceValue(book.Ref), time.Time{}
	for _, name := range slices.Sorted(maps.Keys(all)) {
		k, unknown := kinds.Find(all[name].KindOfPrice())
		if unknown != nil {
			continue
		}
		if !stop.IsZero() && time.Now().After(stop) {
			return append(failures, failure(name, "and those after it were not run, since a book's examples may take "+budget.String()+" together")), nil
		}
		request, inputs, now := all[name].Arguments()
		worked, err := k.Work(ctx, ref(), kind.Case{Request: request, Inputs: inputs, At: now})
		refusal, refused := fault.AsRefusal(err)
		if err != nil && !refused {
			return nil, err
		}
		if difference := all[name].Judge(worked.Quote.Total, refusal); difference != "" {
			failures = append(failures, failure(name, difference))
		}
		stop = cmp.Or(stop, time.Now().Add(budget))
	}
	return failures, nil
}

func failure(name, message string) fault.Field {
	return fault.Field{Path: fault.Path{example.Section, name}, Message: message}
}
