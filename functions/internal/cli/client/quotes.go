package client

import (
	"context"
	"iter"
	"net/http"
	"net/url"
	"time"

	"github.com/ratecard/ratecard/functions/internal/core/quotes"
)

// Quotes fetches the stored quotes of a period, oldest first and a page at a time.
func (c Client) Quotes(ctx context.Context, period quotes.Period) iter.Seq2[[]quotes.Record, error] {
	query := url.Values{"limit": {"200"}}
	for name, at := range map[string]time.Time{"since": period.Since, "until": period.Until} {
		if !at.IsZero() {
			query.Set(name, at.Format(time.RFC3339))
		}
	}
	return Pages[quotes.Record](ctx, c, http.MethodGet, "/v1/quotes?"+query.Encode())
}
