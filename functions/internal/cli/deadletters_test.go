package cli_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/ratecard/ratecard/functions/internal/testing/apitest"
)

func TestDeadLettersAreListedSentAgainAndDiscarded(t *testing.T) {
	s := apitest.New(t)
	t.Setenv("RATECARD_URL", s.URL)
	t.Setenv("RATECARD_TOKEN", s.Token)
	pin := apitest.Event("tenant.config_updated.v1", `{"fxPins": {"USD/AFN": {"rate": 100}}}`)
	odd := apitest.Event("tenant.config_updated.v1", `{"fxPins": {"USD/AFN": {"rate": 70, "\u001b[2J": 1}}}`)
	receipt := s.Do("POST /v1/events", "["+pin+","+odd+"]").Is(202)
	first, second := receipt.Get("data.rejected.0.dead_letter"), receipt.Get("data.rejected.1.dead_letter")

	listed := run(t, 0, "dead-letters")
	require.Regexp(t, first+` +2030-03-04T03:00:00Z +tester +the pin of USD/AFN`, listed)
	require.NotContains(t, listed, "\x1b")
	run(t, 2, "dead-letters resend")
	require.Contains(t, run(t, 1, "dead-letters resend", first), "refused again: the pin")

	s.Do("PUT /v1/fx/pins/USD/AFN", `{"rate": 95}`).Is(200)
	out := run(t, 1, "dead-letters resend --all")
	require.True(t, strings.HasPrefix(out, first+" accepted\n"+second+" refused again"), out)
	s.Do("GET /v1/fx/rates/USD/AFN", "").Is(200, "data.rate", "100")
	run(t, 0, "dead-letters discard", second)
	require.Equal(t, "[]\n", run(t, 0, "dead-letters --json --all"))
}
