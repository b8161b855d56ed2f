package fxrefresh

import (
	"cmp"
	"context"
	"sync"
	"time"

	"github.com/ratecard/ratecard/functions/internal/core/outbox"
	"github.com/ratecard/ratecard/functions/internal/fx/fxstore"
	"github.com/ratecard/ratecard/infra/feeds/fxfeed"
	"github.com/ratecard/ratecard/infra/function"
	"github.com/ratecard/ratecard/infra/records"
	"github.com/ratecard/ratecard/infra/telemetry"
	"github.com/ratecard/ratecard/shared/fx"
	"github.com/ratecard/ratecard/shared/money"
)

const snapshotUpdated outbox.Type[fx.Snapshot] = "pricing.fx_snapshot.updated.v1"

// everyTenant stands for the tenant in an event that concerns them all.
const everyTenant = "_all"

// lastRun is what one run leaves for the next, beside the rates.
type lastRun struct {
	Report Report              `json:"report"`
	Held   map[string]fx.Table `json:"held,omitempty"`
}

var lastRunRef = records.Table[lastRun]("fx_runs").Ref(fxstore.Everyone, "")

type refresher struct {
	function.Platform
	config  Config
	fetches telemetry.Counter
}

func newRefresher(p function.Platform, c Config) refresher {
	return refresher{p, c, p.Counter("ratecard.fx.fetches", "Fetches of exchange rates, by provider and status.")}
}

// result is a provider's reply, or why there is none.
type result struct {
	fxfeed.Reply
	err error
}

// run fails only if the store does. What a provider did is in the report.
func (r refresher) run(ctx context.Context, run function.Run) (*Report, error) {
	fetches := r.fetchAll(ctx, run)
	if len(fetches) == 0 || ctx.Err() != nil {
		return &Report{Providers: []Outcome{}}, ctx.Err()
	}
	var report Report
	err := r.DB.Update(ctx, func(b *records.Batch) (err error) {
		report, err = r.store(ctx, b, fetches)
		return err
	})
	if err == nil {
		r.tell(ctx, report)
	}
	return &report, err
}

// fetchAll asks the providers side by side, so that a slow one does not use up another's time.
// It gives up on them while there is still time to store the others' rates.
func (r refresher) fetchAll(ctx context.Context, run function.Run) []result {
	ctx, cancel := run.Bound(ctx)
	defer cancel()
	feeds := r.config.feeds()
	fetches := make([]result, len(feeds))
	var wg sync.WaitGroup
	for i, feed := range feeds {
		wg.Go(func() {
			reply, err := feed.Latest(ctx, r.config.Timeout)
			reply.Provider, reply.CapturedAt = feed.Name, r.Clock.Now().UTC().Truncate(time.Second)
			fetches[i] = result{reply, cmp.Or(err, checkDate(reply.Table))}
		})
	}
	wg.Wait()
	return fetches
}

// store writes the rates, their history and their events at once, if no other run has come between.
func (r refresher) store(ctx context.Context, b *records.Batch, fetches []result) (Report, error) {
	current, currentErr := fxstore.Current.Get(ctx, r.DB)
	last, lastErr := lastRunRef.Get(ctx, r.DB)
	if err := cmp.Or(currentErr, lastErr); err != nil {
		return Report{}, err
	}
	tables, run, j := current.Value, lastRun{Held: map[string]fx.Table{}}, r.jumpCheck(fetches)
	for _, f := range fetches {
		l := providerRates{tablesOf(f.Provider, tables), last.Value.Held[f.Provider]}
		var added []money.Code
		if f.err == nil {
			added, f.err = l.enter(f.Table, j)
		}
		if f.err == nil {
			tables = replace(tables, f.Provider, l.tables)
			record(b, l.newest(), added)
		}
		if len(l.held.Rates) > 0 {
			run.Held[f.Provider] = l.held
		}
		run.Report.Providers = append(run.Report.Providers, newOutcome(f, l, len(added)))
	}
	current.Save(b, tables, records.Forever)
	last.Save(b, run, records.Forever)
	return run.Report, nil
}

func (r refresher) jumpCheck(fetches []result) jumpCheck {
	j := jumpCheck{maxJump: r.config.MaxJump}
	for _, f := range fetches {
		if f.err == nil {
			j.replies = append(j.replies, f.Table)
		}
	}
	return j
}

// record adds a table to the history, and tells of the snapshots that are new in it.
func record(b *records.Batch, t fx.Table, added []money.Code) {
	fxstore.OfDay(t.Date, t.Provider).Unread().Save(b, t, records.Forever)
	snapshots := make([]fx.Snapshot, len(added))
	for i, code := range added {
		snapshots[i], _ = t.Snapshot(fx.Pair{Base: t.Base, Quote: code}) // it has just been added
	}
	if len(snapshots) > 0 {
		snapshotUpdated.Emit(b, outbox.About{Tenant: everyTenant, Subject: t.Provider, Time: t.CapturedAt}, snapshots...)
	}
}
