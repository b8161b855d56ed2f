package study_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/ratecard/ratecard/functions/internal/testing/study"
	"github.com/ratecard/ratecard/shared/elasticity"
)

// The command in cmd/study plays enough seeds to measure coverage.
func TestTheLoopFindsWhatLeastSquaresMisses(t *testing.T) {
	const seeds = 4
	for beta, right := range map[float64]elasticity.Cap{-0.3: "5", -1: "3", -2: "1.5"} {
		m := study.Market{Beta: beta, Days: 5, CustomersPerDay: 4000}
		fits, err := m.Run(t.Context(), seeds)
		require.NoError(t, err)
		loop, plain := m.Score(fits)
		require.Equal(t, seeds, loop.Caps[right], "at %g", beta)
		require.GreaterOrEqual(t, loop.Covered, seeds-1, "at %g", beta)
		require.InDelta(t, beta, loop.MeanBeta, 0.1)
		require.Zero(t, plain.Covered, "at %g", beta)
	}
}
