package console_test

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/ratecard/ratecard/functions/internal/testing/apitest"
)

func TestExchangeRatesShowTheirAge(t *testing.T) {
	provider := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		fmt.Fprint(w, `[{"date": "2030-03-04", "base": "USD", "quote": "CHF", "rate": 0.8125}]`)
	}))
	t.Cleanup(provider.Close)
	t.Setenv("RATECARD_FX_FRANKFURTER_URL", provider.URL)
	s := apitest.New(t)
	require.NoError(t, s.Run("fx-refresh"))
	s.Wait(3*time.Hour + time.Minute)
	signedIn(t, s.Client, "fx").sees("0.8125 frankfurter 3 hours ago for Mar 4, 2030 Fresh", "Updated")
}
