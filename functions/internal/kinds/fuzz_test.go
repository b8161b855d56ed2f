package kinds_test

import (
	"encoding/json"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/ratecard/ratecard/functions/internal/core/books"
	"github.com/ratecard/ratecard/functions/internal/core/quotes"
	"github.com/ratecard/ratecard/functions/internal/demo"
	"github.com/ratecard/ratecard/functions/internal/kinds"
	"github.com/ratecard/ratecard/functions/internal/testing/apitest"
	"github.com/ratecard/ratecard/infra/httpapi"
	"github.com/ratecard/ratecard/shared/book"
	"github.com/ratecard/ratecard/shared/booking"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/money"
	"github.com/ratecard/ratecard/shared/quote"
)

// A request of any kind, with its inputs, is refused with a code or gets a price that adds up and comes again.
func FuzzRequests(f *testing.F) {
	compiled := toured(f)
	f.Fuzz(func(t *testing.T, kind string, request, inputs []byte) {
		pricer, known := compiled[quote.Kind(kind)]
		if !known {
			return
		}
		price, err := pricer.Asked(request, inputs, apitest.Start)
		if err != nil {
			require.ErrorAs(t, err, new(*fault.Error))
			return
		}
		var sum money.Decimal
		for _, line := range price.Lines {
			sum = sum.Add(line.Amount)
		}
		require.True(t, sum.Equal(price.Total), "the lines come to %s, not %s", sum, price.Total)
		require.False(t, price.Total.Less(money.Int(0)) || money.Limit().Less(price.Total), price.Total)
		again, err := pricer.Asked(request, inputs, apitest.Start)
		require.NoError(t, err)
		require.Equal(t, price, again)
	})
}

// toured adds the tour's quotes as seeds, and returns the pricers of the book that it leaves.
func toured(f *testing.F) map[quote.Kind]kinds.Pricer {
	s := apitest.New(f)
	for _, step := range s.TakeTour() {
		if step.Route == "POST /pricing/calculate" {
			f.Add(string(booking.Kind), []byte(step.Body), []byte("{}"))
		}
	}
	var stored httpapi.Page[quotes.Record]
	require.NoError(f, json.Unmarshal([]byte(s.Do("GET /v1/quotes", "").Is(200).Body), &stored))
	for _, r := range stored.Data {
		f.Add(string(r.Quote.Kind), []byte(r.Request), []byte(r.Inputs))
	}
	_, newest, err := books.Read(f.Context(), s.Platform().DB, demo.Tenant, books.Latest, nil)
	require.NoError(f, err)
	b, err := book.Decode(newest.Content)
	require.NoError(f, err)
	compiled := map[quote.Kind]kinds.Pricer{}
	for name, kind := range kinds.All {
		compiled[name], err = kind.Compile(b)
		require.NoError(f, err)
	}
	return compiled
}
