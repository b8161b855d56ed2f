// Package eventrelay sends the outbox's events to the bus: within seconds where
// the store has a change trigger, and by a sweep for whatever that missed.
package eventrelay

import (
	"context"
	"errors"
	"time"

	"github.com/oklog/ulid/v2"

	"github.com/ratecard/ratecard/functions/internal/core/outbox"
	"github.com/ratecard/ratecard/infra/bus"
	"github.com/ratecard/ratecard/infra/function"
	"github.com/ratecard/ratecard/infra/records"
	"github.com/ratecard/ratecard/infra/store"
	"github.com/ratecard/ratecard/infra/telemetry"
)

// Config holds the function's settings.
type Config struct {
	// LateAfter is the age at which an unsent event is logged as late, for an alert to find.
	LateAfter time.Duration `envconfig:"RATECARD_OUTBOX_LATE_AFTER" default:"5m"`
}

// Function declares event-relay.
var Function = function.Define("event-relay", function.Publishes, func(p function.Platform, c Config) function.Triggers {
	r := relay{p, c, p.Timer("ratecard.outbox.age", "Age of the oldest event of each page that is relayed."), outbox.NewSweeper()}
	return function.Triggers{
		Changes:  &function.Changes{Table: string(outbox.Table), Run: r.changed},
		Schedule: &function.Schedule{Every: time.Minute, Run: r.sweep},
	}
})

const (
	pageSize    = 100
	sweepBudget = 45 * time.Second
)

type row = records.Row[[]bus.Event]

type relay struct {
	function.Platform
	Config
	age     telemetry.Timer
	sweeper *records.Sweeper[[]bus.Event]
}

func (r relay) changed(ctx context.Context, keys []store.Key) error {
	refs := make([]records.Ref[[]bus.Event], len(keys))
	for i, key := range keys {
		refs[i] = outbox.Table.Ref(key.Partition, key.Sort)
	}
	for rows, err := range outbox.Table.GetPages(ctx, r.DB, refs...) {
		if rows = records.OnlyFound(rows); len(rows) > 0 {
			_, err = r.send(ctx, rows)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (r relay) sweep(ctx context.Context) error {
	run := function.NewRun(ctx, sweepBudget)
	releaseErr := outbox.Release(ctx, r.DB, r.Clock.Now())
	_, err := r.sweeper.Sweep(ctx, r.DB, time.Now(), store.Range{Limit: pageSize}, run.OutOfTime, func(page []row) (int, error) {
		return r.send(ctx, page)
	})
	return errors.Join(releaseErr, err)
}

// send publishes before it deletes, so a crash in between repeats events and loses none.
func (r relay) send(ctx context.Context, rows []row) (int, error) {
	r.noteAge(ctx, rows[0])
	var events []bus.Event
	for _, row := range rows {
		events = append(events, row.Value...)
	}
	if err := r.Bus.Publish(ctx, events); err != nil {
		return 0, err
	}
	return r.DB.CommitEach(ctx, records.Each(rows, row.Discard))
}

func (r relay) noteAge(ctx context.Context, oldest row) {
	id, err := ulid.Parse(oldest.Key.Sort)
	if err != nil {
		return
	}
	age := time.Since(id.Timestamp())
	if r.age.Record(ctx, age); age > r.LateAfter {
		r.Log.WarnContext(ctx, "outbox is late", "age_seconds", int(age.Seconds()))
	}
}
