// Package host holds what the local server and the cloud entry points do alike.
package host

import (
	"context"
	"errors"
	"fmt"
	"os"
	"runtime/debug"
	"sync"
	"time"

	"go.opentelemetry.io/otel/codes"

	"github.com/ratecard/ratecard/infra/auth"
	"github.com/ratecard/ratecard/infra/config"
	"github.com/ratecard/ratecard/infra/function"
	"github.com/ratecard/ratecard/infra/hot"
	"github.com/ratecard/ratecard/infra/hot/memory"
	"github.com/ratecard/ratecard/infra/hot/redis"
	"github.com/ratecard/ratecard/infra/httpapi"
	"github.com/ratecard/ratecard/infra/telemetry"
)

// OpenHot returns Redis if the settings name one, and otherwise state of the process's own.
func OpenHot(c config.Common) (hot.State, error) {
	if c.RedisURL == "" {
		return memory.New(), nil
	}
	return redis.Open(c.RedisURL, c.RedisCA, c.RedisTimeout)
}

// TokenGate returns the gate that the settings describe, or says what they lack.
func TokenGate(c config.Common, p function.Platform) (httpapi.Gate, error) {
	verifier, err := auth.NewVerifier(c.Config, p.Clock, p.Log)
	if err != nil {
		return nil, err
	}
	return httpapi.TokenGate(verifier, p.Hot, c.RateLimit, p.Clock), nil
}

// Invoke runs a trigger other than a route in a span of its own, and logs its failure.
func Invoke(ctx context.Context, t *telemetry.Telemetry, name string, trigger func(context.Context) error) error {
	start := time.Now()
	ctx, span := t.Tracer.Start(ctx, name)
	defer span.End()
	err := recovering(ctx, trigger)
	if err != nil && !errors.Is(ctx.Err(), context.Canceled) {
		span.SetStatus(codes.Error, "failed")
		t.Log.ErrorContext(ctx, "invocation failed", "function", name, "error", err, "duration_us", time.Since(start).Microseconds())
	}
	return err
}

func recovering(ctx context.Context, trigger func(context.Context) error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("panic: %v\n%s", cause, debug.Stack())
		}
	}()
	return trigger(ctx)
}

// Go collects garbage whenever the heap has doubled, which for a function's few
// live megabytes is every few hundred requests, and twice while it starts.
// The ballast counts as live but is never touched, so it takes no memory itself,
// and it lets that much more garbage gather first.
var ballast []byte //nolint:unused // being referred to is its whole job

// EaseCollection makes the garbage collector run less often, for about 12 MiB.
var EaseCollection = sync.OnceFunc(func() { ballast = make([]byte, 12<<20) })

// fitMemory has the collector keep a function inside 256 MiB, of which the program itself takes some.
// Terraform sets GOMEMLIMIT instead, from the memory that it gives.
func fitMemory() {
	if os.Getenv("GOMEMLIMIT") == "" {
		debug.SetMemoryLimit(200 << 20)
	}
}
