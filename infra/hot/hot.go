// Package hot is the contract of fast, shared state that may be lost: market
// signals, smoothed values, rate limits and cached copies.
//
// Every method takes the time, and decides by it rather than by a driver's own
// clock. Each is one atomic step and, on a remote driver, one round trip.
//
// A key has the form KIND:TENANT or KIND:TENANT:REST, with no colon in the first two
// parts. A driver that is short of room never drops a key for one of another kind or tenant.
package hot

import (
	"context"
	"time"
)

// State is the hot state that instances share.
type State interface {
	// Record applies facts in order.
	Record(ctx context.Context, now time.Time, facts ...Fact) error
	// Sample reads a gauge and, unless it only peeks, stores the new level.
	Sample(ctx context.Context, now time.Time, g Gauge) (Reading, error)
	// Put caches a value through a time. The empty value removes it.
	Put(ctx context.Context, now time.Time, key, value string, until time.Time) error
	// Get returns a cached value or a fact's, or the empty string.
	Get(ctx context.Context, now time.Time, key string) (string, error)
	Limiter
	Close() error
}

// Limiter counts requests.
type Limiter interface {
	// Allow counts one request in a window that opens with its first request.
	// Past the limit it returns how long the window still has to run; otherwise 0.
	Allow(ctx context.Context, now time.Time, key string, limit int, window time.Duration) (wait time.Duration, err error)
}

// Fact is the latest word on one thing, such as a driver. A fact changes nothing
// if its ID has been seen, or if it is older than the one in force under its key.
type Fact struct {
	Key, ID string
	// At orders the facts of a key, to the microsecond. Equal times apply as they arrive.
	At time.Time
	// Until is the last moment at which the fact holds.
	Until time.Time
	Value string
	// Set, if any, counts the key as a member for as long as the fact holds.
	Set string
}
