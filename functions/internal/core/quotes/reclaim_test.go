package quotes_test

import (
	"context"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/ratecard/ratecard/functions/internal/core/quotes"
	"github.com/ratecard/ratecard/functions/internal/testing/apitest"
	"github.com/ratecard/ratecard/infra/records"
	"github.com/ratecard/ratecard/infra/store"
)

func TestEachTenantReclaimsAtItsOwnPace(t *testing.T) {
	s := apitest.New(t)
	service := quotes.New(s.Platform())
	expires, err := time.Parse(time.RFC3339, s.Fee("order", "1").Is(200).Get("data.quote.expires_at"))
	require.NoError(t, err)
	s.Wait(expires.Sub(s.Platform().Now()) + 500*time.Millisecond)
	require.False(t, service.Reclaim(t.Context(), "acme"), "nothing is due until the next second")
	s.Wait(600 * time.Millisecond)
	require.False(t, service.Reclaim(t.Context(), "acme"), "it has had its turn")
	require.True(t, service.Reclaim(t.Context(), "demo"))
}

// stalled holds up the first scans for longer than a sweep may take, as a backlog of others' quotes would.
type stalled struct {
	store.Store
	first sync.Once
}

func (s *stalled) Scan(ctx context.Context, r store.Range) ([]store.Record, error) {
	s.first.Do(func() { time.Sleep(1100 * time.Millisecond) })
	return s.Store.Scan(ctx, r)
}

func TestATenantReclaimsItsOwnWhenTheSweepForAllRunsOutOfTime(t *testing.T) {
	for tenant, closed := range map[string]bool{"demo": true, "acme": false} {
		s := apitest.New(t)
		s.Fee("order", "1").Is(200)
		s.Wait(time.Hour)
		p := s.Platform()
		p.DB = records.New(&stalled{Store: s.Store}, p.Clock, time.Minute)
		require.Equal(t, closed, quotes.New(p).Reclaim(t.Context(), tenant), tenant)
	}
}
