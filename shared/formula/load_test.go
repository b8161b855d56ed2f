package formula_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/ratecard/ratecard/shared/calendar"
	"github.com/ratecard/ratecard/shared/charge"
	"github.com/ratecard/ratecard/shared/formula"
	"github.com/ratecard/ratecard/shared/tariff"
)

// load is a book whose tariffs are all the same, and a request to one of them.
type load struct {
	setup
	// amount is that of each of so many charges, but for the first few that are plain.
	amount                  string
	charges, plain, tariffs int
	sheets                  map[string]formula.Table
}

// check returns what checks the load's book.
func (l load) check(t testing.TB) func() (*tariff.Pricer, error) {
	one := tariff.Tariff{Currency: "EUR", TimeZone: decode[calendar.Zone](t, `"America/Santiago"`), Facts: decode[map[string]formula.Fact](t, l.facts), Values: l.values}
	for i := range max(1, l.charges) {
		one.Charges = append(one.Charges, charge.Rule{Code: fmt.Sprintf("%s%03d", strings.Repeat("é", 125), i), Amount: formula.Source(l.amount)})
	}
	for i := range l.plain {
		one.Charges[i].Amount = "1"
	}
	rules := tariff.Rules{}
	for i := range max(1, l.tariffs) {
		rules[fmt.Sprint("t", i)] = one
	}
	return func() (*tariff.Pricer, error) {
		tables, err := formula.CompileTables(l.sheets)
		if err != nil {
			return nil, err
		}
		return rules.Compile(nil, tables)
	}
}

var noInputs tariff.Inputs

func (l load) request(t testing.TB) tariff.Request {
	return tariff.Request{Tariff: "t0", Order: tariff.Order{Facts: decode[formula.Facts](t, l.given), CustomerID: strings.Repeat("Ά\u0301", 64)}}
}

// quote returns what prices the load's request, and explains it if asked to.
func (l load) quote(t testing.TB, explained bool) func() (tariff.Result, error) {
	pricer, err := l.check(t)()
	require.NoError(t, err)
	request, later := l.request(t), now.AddDate(100, 0, 0).Add(time.Millisecond)
	return func() (tariff.Result, error) {
		if explained {
			return pricer.Trace(request, noInputs, later, new(charge.Trace))
		}
		return pricer.Price(request, noInputs, later)
	}
}

func join(n int, separator string, item func(i int) string) string {
	var all strings.Builder
	for i := range n {
		all.WriteString(separator + item(i))
	}
	return all.String()[len(separator):]
}

func repeat(n int, separator, item string) string { return strings.Repeat(item+separator, n-1) + item }

// long returns a name of 64 characters that has little in common with any other.
func long(i int) string { return strings.Repeat(fmt.Sprintf("%c%03d", 'a'+i%26, i), 16) }

// chain has so many values: v0, which is the first, and others in which @ is the one before.
func chain(n int, first, next string) map[string]formula.Source {
	values := map[string]formula.Source{"v0": formula.Source(first)}
	for i := 1; i < n; i++ {
		values[fmt.Sprint("v", i)] = formula.Source(strings.ReplaceAll(next, "@", fmt.Sprint("v", i-1)))
	}
	return values
}

// sheet has so many rows and columns, called c0 and so on, of which the first are keys.
func sheet(rows, columns int, cell func(row, column int) string, keys ...formula.Match) formula.Table {
	table := formula.Table{CSV: join(columns, ",", func(c int) string { return fmt.Sprint("c", c) }) + "\n" +
		join(rows, "\n", func(r int) string { return join(columns, ",", func(c int) string { return cell(r, c) }) })}
	for c, match := range keys {
		table.Keys = append(table.Keys, formula.Key{Name: fmt.Sprint("c", c), Match: match})
	}
	return table
}

func eight(match formula.Match) []formula.Match {
	return []formula.Match{match, match, match, match, match, match, match, match}
}

// scattered is a number of 7 digits, which differs for each row and is in no order.
func scattered(row, column int) string {
	return fmt.Sprint(1_000_000 + (row+1)*(611_953+7919*column)%999_983)
}
