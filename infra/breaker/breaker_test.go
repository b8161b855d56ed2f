package breaker_test

import (
	"context"
	"errors"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/require"
	"golang.org/x/sync/errgroup"

	"github.com/ratecard/ratecard/infra/breaker"
)

// afterOutage makes 16 calls at once, each of which takes so long, when the pause after a failure has ended.
func afterOutage(t *testing.T, takes time.Duration) (served int, err error) {
	b := breaker.New("service", breaker.Settings{Timeout: time.Second, Failures: 1, Pause: time.Minute})
	require.Error(t, b.Do(t.Context(), func(context.Context) error { return errors.New("down") }))
	require.Error(t, b.Do(t.Context(), func(context.Context) error { return nil }), "it is left alone")
	time.Sleep(time.Minute + time.Second)

	var calls errgroup.Group
	reached := make(chan bool, 16)
	for range cap(reached) {
		calls.Go(func() error {
			return b.Do(t.Context(), func(context.Context) error {
				reached <- true
				time.Sleep(takes)
				return nil
			})
		})
	}
	err = calls.Wait()
	return len(reached), err
}

func TestCallsMadeAtOnceAllPassWhenTheServiceIsBack(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		served, err := afterOutage(t, 25*time.Millisecond)
		require.NoError(t, err)
		require.Equal(t, 16, served)
	})
}

func TestAServiceThatIsStillSlowGetsOnlyTheTrial(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		served, err := afterOutage(t, 500*time.Millisecond)
		require.Error(t, err)
		require.Equal(t, 1, served)
	})
}
