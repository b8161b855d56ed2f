package cli_test

import (
	"fmt"
	"os"
	"path/filepath"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/ratecard/ratecard/functions/internal/testing/apitest"
	"github.com/ratecard/ratecard/infra/host/local"
)

func TestABackupOfABusyServerRestoresWhole(t *testing.T) {
	s, backup := apitest.New(t), filepath.Join(t.TempDir(), "new folder", "it's ? 100%")
	before := s.Fee("before", "3.2").Is(200)
	quote := "/v1/quotes/" + before.Get("data.quote.id")
	s.Do("POST "+quote+"/redeem", `{"reference": "paid"}`).Is(200)

	var done atomic.Bool
	var traffic sync.WaitGroup
	traffic.Go(func() {
		for i := 0; !done.Load(); i++ {
			answer, err := s.Try("POST /api/v1/delivery-fee", apitest.FeeRequest(fmt.Sprint(i), "1"))
			assert.Equal(t, "true", answer.Get("data.price_locked"), err)
		}
	})
	stop := func() { done.Store(true); traffic.Wait() }
	defer stop()
	run(t, 0, "backup --data", s.Options.Folder, backup)
	stop()
	s.Fee("after", "1").Is(200)

	restored := apitest.New(t, func(o *local.Options) { o.Folder = backup })
	restored.Token = s.Token
	restored.Lock("before").Is(200, "data.locked", "true", "data.locked_fee", "11400")
	restored.Lock("after").Is(404)
	restored.Do("POST "+quote+"/replay", "").Is(200, "data.identical", "true")
	restored.Do("POST "+quote+"/redeem", `{"reference": "again"}`).Is(409)
	restored.Do("POST /v1/quotes/verify", fmt.Sprintf(`{"token": %q}`, before.Get("data.quote.token"))).Is(200, "data.valid", "true")
	for _, e := range restored.Relayed() {
		if e.Type == "pricing.quote.created.v1" {
			restored.Lock(restored.Do("GET /v1/quotes/"+e.Subject, "").Is(200).Get("data.order_id")).Is(200, "data.quote.id", e.Subject)
		}
	}
}

func TestABackupReplacesNothingAndLeavesNothingHalfMade(t *testing.T) {
	s := apitest.New(t)
	t.Chdir(t.TempDir())
	require.Contains(t, run(t, 1, "backup --data", s.Options.Folder, s.Options.Folder), "in the way")
	require.Contains(t, run(t, 1, "backup --data nowhere copy"), "not a data folder")
	require.NoError(t, os.WriteFile("ratecard.db", []byte("something else altogether"), 0o600))
	require.Contains(t, run(t, 1, "backup --data . copy"), "not a database")
	left, err := os.ReadDir(".")
	require.NoError(t, err)
	require.Len(t, left, 1)
}
