package cli_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/ratecard/ratecard/functions/internal/testing/apitest"
	"github.com/ratecard/ratecard/shared/calendar"
)

func TestDatedPinsReachFoldersAndDesks(t *testing.T) {
	t.Chdir(t.TempDir())
	s := apitest.New(t)
	t.Setenv("RATECARD_URL", s.URL)
	t.Setenv("RATECARD_TOKEN", s.Token)
	s.Do("PUT /v1/fx/pins/USD/AFN", `{"rate": 71, "from": "2030-03-05", "through": "2030-03-05"}`).Is(200)
	run(t, 0, "export book")
	run(t, 0, "sync")
	const tomorrow = " --now 2030-03-05T03:00:00Z"
	require.Contains(t, run(t, 0, "quote stay"+tomorrow, aStay), "AFN, at 71 ")
	require.Contains(t, run(t, 0, "quote stay --offline desk.db"+atStart, aStay), "AFN, at 70.35 ")
	require.Contains(t, run(t, 0, "quote stay --offline desk.db"+tomorrow, aStay), "AFN, at 71 ")
	s.Wait(calendar.Day)
	require.Regexp(t, `(?s)confirmed.*confirmed`, run(t, 0, "sync"))
}
