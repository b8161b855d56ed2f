package kinds_test

import (
	"encoding/json"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/ratecard/ratecard/functions/internal/core/books"
	"github.com/ratecard/ratecard/functions/internal/core/kind"
	"github.com/ratecard/ratecard/functions/internal/core/quotes"
	"github.com/ratecard/ratecard/functions/internal/demo"
	"github.com/ratecard/ratecard/functions/internal/kinds"
	"github.com/ratecard/ratecard/functions/internal/testing/apitest"
	"github.com/ratecard/ratecard/infra/httpapi"
	"github.com/ratecard/ratecard/shared/booking"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/money"
	"github.com/ratecard/ratecard/shared/quote"
)

// A request of any kind, with its inputs, is refused with a code or gets a price that adds up and comes again.
func FuzzRequests(f *testing.F) {
	all := toured(f)
	f.Fuzz(func(t *testing.T, name string, request, inputs []byte) {
		k, err := all.Find(quote.Kind(name))
		if err != nil {
			return
		}
		work := func() (quote.Price, error) {
			r, err := k.Work(t.Context(), books.Ref{Tenant: demo.Tenant}, kind.Case{Request: request, Inputs: inputs, At: apitest.Start})
			return r.Quote.Price, err
		}
		price, err := work()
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
		again, err := work()
		require.NoError(t, err)
		require.Equal(t, price, again)
	})
}

// toured adds the tour's quotes as seeds, and returns the kinds of the server that has taken it.
func toured(f *testing.F) kind.List {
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
	return kinds.All(s.Platform(), kinds.Config{})
}
