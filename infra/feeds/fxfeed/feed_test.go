package fxfeed

import (
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
)

const appID = "0123456789abcdef0123456789abcdef"

// ask reads Open Exchange Rates from a handler that is told which attempt it answers.
func ask(t *testing.T, timeout time.Duration, handle func(w http.ResponseWriter, r *http.Request, attempt int32)) (Reply, int32, error) {
	var attempts atomic.Int32
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) { handle(w, r, attempts.Add(1)) }))
	defer server.Close()
	reply, err := OpenExchangeRates(server.URL+"/?secret=in-url", appID+"\n").Latest(t.Context(), timeout)
	return reply, attempts.Load(), err
}

func TestAFeedIsAskedAgainUntilItAnswers(t *testing.T) {
	t.Parallel()
	reply, attempts, err := ask(t, time.Minute, func(w http.ResponseWriter, r *http.Request, attempt int32) {
		switch {
		case r.Header.Get("Authorization") != "Token "+appID || strings.Contains(r.RequestURI, appID):
			w.WriteHeader(http.StatusUnauthorized)
		case attempt == 1:
			w.WriteHeader(http.StatusBadGateway)
		case attempt == 2:
			w.Header().Set("Content-Length", "1000")
			_, _ = io.WriteString(w, oxrSeed[:20])
		default:
			_, _ = io.WriteString(w, oxrSeed)
		}
	})
	require.NoError(t, err)
	require.Equal(t, []any{int32(3), "openexchangerates", "70.35"}, []any{attempts, reply.Provider, reply.Rates["AFN"].String()})
}

func TestAFailureSaysWhyAndKeepsTheSecrets(t *testing.T) {
	t.Parallel()
	for want, c := range map[string]struct {
		status   int
		body     string
		attempts int32
	}{
		"answered 503 Service Unavailable":                     {503, appID, 3},
		"answered 401 Unauthorized: invalid_app_id":            {401, `{"error": true, "message": "invalid_app_id", "description": "` + appID + `"}`, 1},
		"answered 429 Too Many Requests":                       {429, `{"message": "` + appID + `"}`, 1},
		"the reply is too large: over 2048 KiB":                {200, strings.Repeat(" ", maxReply) + oxrSeed, 1},
		`"[key]" is not an ISO 4217 currency code such as USD`: {200, fmt.Sprintf(`{"base": %q, "rates": {"EUR": 1}}`, appID), 1},
	} {
		_, attempts, err := ask(t, time.Minute, func(w http.ResponseWriter, _ *http.Request, _ int32) {
			w.WriteHeader(c.status)
			_, _ = io.WriteString(w, c.body)
		})
		require.EqualError(t, err, want)
		require.Equal(t, c.attempts, attempts, want)
	}
}

func TestASlowFeedIsGivenUp(t *testing.T) {
	t.Parallel()
	_, _, err := ask(t, 20*time.Millisecond, func(w http.ResponseWriter, r *http.Request, attempt int32) {
		if attempt > 1 { // it stalls in the body
			_, _ = io.WriteString(w, "{")
			w.(http.Flusher).Flush()
		}
		<-r.Context().Done()
	})
	require.EqualError(t, err, "no answer within 20ms")
}
