package soak

import (
	"context"
	"errors"
	"fmt"
	"sync"
	"sync/atomic"
	"time"
)

// Options say what to run.
type Options struct {
	// Seed fixes the operations and the order of the faults, but not how they interleave.
	Seed uint64
	// Operations is the least number to make. A run goes on until each fault has had a turn.
	Operations int
	Servers    int
	// Firestore runs on the emulator, rather than on one SQLite file.
	Firestore bool
	// Folder is an empty one for the servers' data.
	Folder string
	// Defect, if set, is planted in the servers in place of all faults, to show that a check can fail.
	Defect Defect
}

const (
	callers = 8
	// Each operation moves the time that the servers go by, so that quotes lapse.
	tick = 10 * time.Second
)

var start = time.Date(2030, 3, 4, 3, 0, 0, 0, time.UTC)

// Run makes one run, and returns its history.
func Run(ctx context.Context, o Options) (_ *History, err error) {
	ctx, fail := context.WithCancelCause(ctx)
	defer fail(nil)
	c, err := startCluster(ctx, o, fail)
	defer c.close()
	if err != nil {
		return nil, err
	}
	shops := openShops(ctx, c)
	trade(ctx, c, shops)
	for _, s := range shops {
		s.finish(ctx)
	}
	settle(ctx, c, shops)
	if ctx.Err() != nil {
		return nil, fmt.Errorf("the run did not finish: %w", context.Cause(ctx))
	}
	return c.history, nil
}

// trade makes the operations, under faults.
func trade(ctx context.Context, c *cluster, shops []*shop) {
	var chaos, trading sync.WaitGroup
	var undealt atomic.Int64
	done := make(chan struct{})
	if c.Defect == "" {
		undealt.Store(int64(len(decks)))
		for i, d := range decks {
			chaos.Go(func() { d.deal(ctx, c, c.dice(-1-i), done, sync.OnceFunc(func() { undealt.Add(-1) })) })
		}
	}
	for range callers {
		trading.Go(func() {
			for ctx.Err() == nil && (c.ticks.Load() < int64(c.Operations) || undealt.Load() > 0) {
				dice := c.dice(int(c.ticks.Add(1)))
				pick(dice, mix)(pick(dice, shops), ctx, dice)
			}
		})
	}
	trading.Wait()
	close(done)
	chaos.Wait()
	c.history.Operations = int(c.ticks.Load())
}

var errStuck = errors.New("no server gives a firm answer")
