package client

import (
	"context"
	"iter"
	"net/http"
	"net/url"
	"strings"

	"github.com/ratecard/ratecard/infra/httpapi"
)

// Pages asks a route for one page after another, by GET or by a method that takes an empty body. It ends at the first error.
func Pages[T any](ctx context.Context, c Client, method, path string) iter.Seq2[[]T, error] {
	var body []byte
	if method != http.MethodGet {
		body = []byte("{}")
	}
	withCursor := path + "?cursor="
	if strings.Contains(path, "?") {
		withCursor = path + "&cursor="
	}
	return func(yield func([]T, error) bool) {
		for next := path; ; {
			page, _, err := exchange[httpapi.Page[T]](ctx, c, method, next, body, "")
			if !yield(page.Data, err) || err != nil || page.NextCursor == "" {
				return
			}
			next = withCursor + url.QueryEscape(page.NextCursor)
		}
	}
}
