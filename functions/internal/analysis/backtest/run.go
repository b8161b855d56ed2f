package backtest

import (
	"context"
	"fmt"
	"runtime"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/ratecard/ratecard/functions/internal/core/books"
	"github.com/ratecard/ratecard/functions/internal/core/kind"
	"github.com/ratecard/ratecard/functions/internal/core/quotes"
	"github.com/ratecard/ratecard/shared/quote"
)

// Run is one stretch of a backtest.
type Run struct {
	Quotes      quotes.Service
	Kinds       kind.List
	Base, Draft books.Ref
	// Kind is the only one to look at, if set.
	Kind quote.Kind
	// OutOfTime says when to stop. At least one page of quotes is seen all the same.
	OutOfTime func() bool
}

// Continue adds to a report the quotes from its Next on, a shard to a core.
func (r Run) Continue(ctx context.Context, report Report) (Report, error) {
	if _, err := r.Kinds.Where(kind.Kind.IsStored).Find(r.Kind); err != nil && r.Kind != "" {
		return report, err
	}
	w := &work{Run: r, report: report, comparers: map[quote.Kind]kind.Comparer{}, betas: map[part]*float64{}}
	for _, k := range r.Kinds {
		w.comparers[k.About().Name] = k.Between(ctx, r.Base, r.Draft)
	}
	shards, ctx := errgroup.WithContext(ctx)
	shards.SetLimit(max(runtime.GOMAXPROCS(0), minReaders))
	first := true
	for shard, after := range report.Next.Shards {
		if after != done && (first || !r.OutOfTime()) {
			first = false
			shards.Go(func() error { return w.read(ctx, shard, after) })
		}
	}
	err := shards.Wait()
	w.report.tidy()
	w.report.Next = w.report.Next.settled()
	return w.report, err
}

// minReaders keeps a core busy while a remote store answers.
const minReaders = 4

type work struct {
	Run
	comparers map[quote.Kind]kind.Comparer

	mu     sync.Mutex
	report Report
	betas  map[part]*float64
}

type part struct {
	kind quote.Kind
	name string
}

func (w *work) read(ctx context.Context, shard int, after string) error {
	next := w.report.Next
	for page, err := range w.Quotes.Shard(ctx, w.Base.Tenant, shard, quotes.Period{Since: next.Since, Until: next.Until}, after) {
		if err != nil {
			return err
		}
		found, err := w.compare(ctx, page)
		if err != nil {
			return err
		}
		w.mu.Lock()
		w.report.merge(found)
		w.mu.Unlock()
		if next.Shards[shard] = page[len(page)-1].Key.Sort; w.OutOfTime() {
			return nil
		}
	}
	next.Shards[shard] = done
	return nil
}

func (w *work) compare(ctx context.Context, page []quotes.Row) (found Report, err error) {
	elasticity := func(of quote.Kind, name string) *float64 {
		k, _ := w.Kinds.Find(of) // it has compared the quote
		w.mu.Lock()
		defer w.mu.Unlock()
		if _, asked := w.betas[part{of, name}]; !asked && err == nil && k.About().Elasticity != nil {
			w.betas[part{of, name}], err = k.About().Elasticity(ctx, w.Base.Tenant, name)
		}
		return w.betas[part{of, name}]
	}
	for _, row := range page {
		q := row.Value.Quote
		if w.Kind != "" && q.Kind != w.Kind {
			continue
		}
		c, failure := kind.Comparison{Err: kind.Unknowable("this release does not know its kind")}, error(nil)
		if compare, known := w.comparers[q.Kind]; known {
			c, failure = compare(row.Value)
		}
		if failure != nil {
			return found, fmt.Errorf("quote %s: %w", q.ID, failure)
		}
		found.add(row.Value, c, elasticity)
	}
	return found, err
}
