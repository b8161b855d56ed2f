// Package breaker bounds the wait for an outside service, and stops calling one
// that keeps failing.
package breaker

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/sony/gobreaker/v2"
	"go.opentelemetry.io/otel/trace"
)

// Settings say how patient a [Breaker] is.
type Settings struct {
	// Timeout bounds each call.
	Timeout time.Duration
	// After so many Failures in a row, calls fail at once for Pause. Then one is let through to try.
	Failures uint32
	Pause    time.Duration
	// Expected is an error that shows the service to be working.
	Expected error
}

// Breaker guards the calls to one service.
type Breaker struct {
	timeout time.Duration
	circuit *gobreaker.CircuitBreaker[struct{}]
}

// trialWaits is how many hundredths of the time-out a call waits for another that is trying the service.
const trialWaits = 10

// errGaveUp marks a call that its own caller abandoned, which says nothing of the service.
var errGaveUp = errors.New("abandoned")

// New returns a breaker for the named service.
func New(name string, s Settings) *Breaker {
	return &Breaker{timeout: s.Timeout, circuit: gobreaker.NewCircuitBreaker[struct{}](gobreaker.Settings{
		Name:         name,
		Timeout:      s.Pause,
		ReadyToTrip:  func(c gobreaker.Counts) bool { return c.ConsecutiveFailures >= s.Failures },
		IsSuccessful: func(err error) bool { return err == nil || errors.Is(err, s.Expected) },
		IsExcluded:   func(err error) bool { return errors.Is(err, errGaveUp) },
	})}
}

// Do runs call within the time-out, unless the service is being left alone.
// In a request that is being traced, the call is a span.
func (b *Breaker) Do(ctx context.Context, call func(context.Context) error) error {
	if parent := trace.SpanFromContext(ctx); parent.IsRecording() {
		_, span := parent.TracerProvider().Tracer("ratecard").Start(ctx, b.circuit.Name(), trace.WithSpanKind(trace.SpanKindClient))
		defer span.End()
	}
	err := b.execute(ctx, call)
	// A request may make several calls at once. Those that find the trial under way wait a little
	// for its outcome, or the first such request after an outage would always fail.
	for waits := 0; waits < trialWaits && errors.Is(err, gobreaker.ErrTooManyRequests) && ctx.Err() == nil; waits++ {
		time.Sleep(b.timeout / 100)
		err = b.execute(ctx, call)
	}
	if err != nil {
		return fmt.Errorf("%s: %w", b.circuit.Name(), err)
	}
	return nil
}

func (b *Breaker) execute(ctx context.Context, call func(context.Context) error) error {
	_, err := b.circuit.Execute(func() (struct{}, error) {
		bounded, cancel := context.WithTimeout(ctx, b.timeout)
		defer cancel()
		err := call(bounded)
		if err != nil && ctx.Err() != nil {
			err = fmt.Errorf("%w: %w", errGaveUp, err)
		}
		return struct{}{}, err
	})
	return err
}
