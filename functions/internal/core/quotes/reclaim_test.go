package quotes_test

import (
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/ratecard/ratecard/functions/internal/core/quotes"
	"github.com/ratecard/ratecard/functions/internal/testing/apitest"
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
