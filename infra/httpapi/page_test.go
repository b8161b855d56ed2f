package httpapi_test

import (
	"net/http/httptest"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/ratecard/ratecard/infra/httpapi"
	"github.com/ratecard/ratecard/infra/records"
)

func pageOf(t *testing.T, all []string, cursor string) httpapi.Page[string] {
	listing, err := httpapi.ListingOf(httpapi.Bodiless{Request: httptest.NewRequestWithContext(t.Context(), "GET", "/?limit=2&cursor="+cursor, nil)})
	require.NoError(t, err)
	page, err := httpapi.PageOf(listing, all, func(id string) string { return id })
	require.NoError(t, err)
	return page
}

func TestDeletingWhatWasListedSkipsNothing(t *testing.T) {
	long := strings.Repeat("é", 60)
	all := []string{"b/c", "a", long + "1", "b", long + "2", "Z", "b c"}
	left, seen := slices.Clone(all), []string{}
	for cursor, more := "", true; more; more = cursor != "" {
		page := pageOf(t, left, cursor)
		seen, cursor = append(seen, page.Data...), page.NextCursor
		left = slices.DeleteFunc(left, func(id string) bool { return slices.Contains(page.Data, id) })
	}
	require.ElementsMatch(t, all, seen)
	require.Equal(t, []string{"Z", "a", "b", "b c", "b/c"}, seen[:5])
}

func TestAPageOfLargeItemsEndsEarly(t *testing.T) {
	all, large := []string{"a", "b"}, strings.Repeat("x", records.MaxPageBytes)
	page := httpapi.Expand(pageOf(t, all, ""), []string{large, large})
	require.Len(t, page.Data, 1)
	require.Equal(t, []string{"b"}, pageOf(t, all, page.NextCursor).Data)
}
