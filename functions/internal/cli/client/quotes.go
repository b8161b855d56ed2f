package client

import (
	"context"
	"iter"
	"net/url"
	"time"

	"github.com/ratecard/ratecard/functions/internal/core/quotes"
	"github.com/ratecard/ratecard/infra/httpapi"
)

// Quotes fetches the stored quotes of a period, oldest first. It ends at the first error.
func (c Client) Quotes(ctx context.Context, period quotes.Period) iter.Seq2[quotes.Record, error] {
	return func(yield func(quotes.Record, error) bool) {
		query := url.Values{"limit": {"200"}}
		for name, at := range map[string]time.Time{"since": period.Since, "until": period.Until} {
			if !at.IsZero() {
				query.Set(name, at.Format(time.RFC3339))
			}
		}
		for more := true; more; more = query.Get("cursor") != "" {
			page, err := Get[httpapi.Page[quotes.Record]](ctx, c, "/v1/quotes?"+query.Encode())
			if err != nil {
				yield(quotes.Record{}, err)
				return
			}
			for _, r := range page.Data {
				if !yield(r, nil) {
					return
				}
			}
			query.Set("cursor", page.NextCursor)
		}
	}
}
