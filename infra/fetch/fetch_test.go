package fetch_test

import (
	"io"
	"net/http"
	"net/http/httptest"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/ratecard/ratecard/infra/fetch"
)

func TestARequestKeepsToItsLimitsAndHidesItsURL(t *testing.T) {
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.URL.Path == "/moved" {
			http.Redirect(w, r, "/", http.StatusFound)
			return
		}
		_, _ = io.WriteString(w, r.Method)
	}))
	for _, c := range []struct {
		fetch.Request
		status int
		body   string
		err    error
	}{
		{fetch.Request{URL: server.URL + "/moved", Limit: 3}, 200, "GET", nil},
		{fetch.Request{URL: server.URL + "/moved", Direct: true}, 302, "", nil},
		{fetch.Request{URL: server.URL, Body: []byte("{}"), Limit: 3}, 200, "POST", fetch.ErrTooLarge},
	} {
		status, body, err := c.Do(t.Context())
		require.ErrorIs(t, err, c.err)
		require.Equal(t, []any{c.status, c.body}, []any{status, string(body)})
	}
	server.Close()
	for _, address := range []string{server.URL + "?key=secret", "http://secret\n"} {
		_, _, err := fetch.Request{URL: address}.Do(t.Context())
		require.Error(t, err)
		require.NotContains(t, err.Error(), "secret")
	}
}
