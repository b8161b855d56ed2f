package charge_test

import (
	"time"

	"github.com/stretchr/testify/require"

	"github.com/ratecard/ratecard/shared/book"
	"github.com/ratecard/ratecard/shared/charge"
	"github.com/ratecard/ratecard/shared/document"
	"github.com/ratecard/ratecard/shared/tariff"
)

// A tariff is nothing but its charges, so these tests go through one.

// now is the first half hour of Monday 4 March in Berlin, and still Sunday in UTC.
var now = time.Date(2030, 3, 3, 23, 30, 0, 0, time.UTC)

// parse takes the members of the tariff t, besides its currency and time zone. A franc's step is 0.05.
func parse(currency, members string) (book.Book, error) {
	return book.Parse(book.Files{"tariffs.yaml": `{currency_steps: {CHF: 0.05}, tables: {sizes: {keys: [{name: kg, match: up_to}], rows: [{kg: 2, price: 4}]}},
		tariffs: {t: {currency: ` + currency + ", time_zone: Europe/Berlin, " + members + "}}}"})
}

func compileIn(t require.TestingT, currency, members string) *tariff.Pricer {
	b, err := parse(currency, members)
	require.NoError(t, err, members)
	tables, err := b.CompileTables()
	require.NoError(t, err)
	pricer, err := b.Tariffs.Compile(b.CurrencySteps, tables)
	require.NoError(t, err)
	return pricer
}

func compile(t require.TestingT, members string) *tariff.Pricer { return compileIn(t, "EUR", members) }

// ask takes the members of a request's JSON.
func ask(t require.TestingT, members string) tariff.Request {
	order, err := document.Unmarshal[tariff.Order]([]byte("{" + members + "}"))
	require.NoError(t, err)
	return tariff.Request{Tariff: "t", Order: order}
}

func traced(t require.TestingT, p *tariff.Pricer, request string) *charge.Trace {
	trace := &charge.Trace{}
	want, wantErr := p.Price(ask(t, request), tariff.Inputs{}, now)
	got, err := p.Trace(ask(t, request), tariff.Inputs{}, now, trace)
	require.Equal(t, wantErr, err)
	require.Equal(t, want, got)
	return trace
}
