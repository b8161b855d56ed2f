package httpapi_test

import (
	"net/http"
	"net/url"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/ratecard/ratecard/infra/httpapi"
)

// A cursor that is taken in is safe in a key of any store, and leads back to its position.
func FuzzPage(f *testing.F) {
	f.Add(httpapi.NewPage([]int{}, "qte_01:a%20b").NextCursor, "200")
	f.Add(httpapi.NewPage([]int{}, "../other").NextCursor, "")
	f.Add("=", "-1")
	f.Fuzz(func(t *testing.T, cursor, limit string) {
		read := func(cursor string) (string, int, bool) {
			query := url.Values{"cursor": {cursor}, "limit": {limit}}
			l, err := httpapi.ListingOf(httpapi.Call[httpapi.None]{Request: &http.Request{URL: &url.URL{RawQuery: query.Encode()}}})
			return l.After, l.Limit, err == nil
		}
		position, n, ok := read(cursor)
		if !ok {
			return
		}
		require.Regexp(t, `^[!-.0-~]{0,200}$`, position)
		require.True(t, n >= 1 && n <= 200, n)
		again, _, _ := read(httpapi.NewPage([]int{}, position).NextCursor)
		require.Equal(t, position, again)
	})
}
