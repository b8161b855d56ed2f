package formula_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/ratecard/ratecard/shared/formula"
)

func TestEachLimitIsMetAndNotPassed(t *testing.T) {
	amount := func(source string) load { return load{amount: source} }
	facts := func(declared, given string) load {
		return load{amount: "1", setup: setup{facts: declared, given: given}}
	}
	tables := func(copies int, table formula.Table) load {
		return shelved(copies, func() formula.Table { return table }, "1")()
	}
	count := func(r, _ int) string { return fmt.Sprint(r) }
	sparse := func(r, c int) string { return map[int]string{0: fmt.Sprint(r)}[c] }
	for _, c := range []struct {
		limit int
		past  string
		of    func(n int) load
	}{
		{4000, "character 4001: a formula may have 4000 characters", func(n int) load { return amount(`"é" == "" ? 1 : 2` + strings.Repeat(" ", n-17)) }},
		{2000, "a formula may have 2000 terms", func(n int) load {
			return amount("max(" + strings.Repeat("+", n-1991) + repeat(1990, ",", "1") + ")")
		}},
		{7, "a formula may have 2000 terms", func(n int) load { // the middle of a chain counts twice
			return amount(strings.Repeat("(0 < ", n) + "1" + strings.Repeat(" < 1 ? 1 : 0)", n))
		}},
		{100, "character 101: brackets may be nested 100 deep", func(n int) load { return amount(strings.Repeat("(", n) + "1" + strings.Repeat(")", n)) }},
		{1000, "terms may be nested 1000 deep", func(n int) load { return amount(repeat(n, "+", "1")) }},
		{1000, "terms may be nested 1000 deep", func(n int) load {
			return load{amount: strings.Repeat("+", n-902) + "v300", setup: setup{values: chain(301, "1", "++@")}}
		}},
		{500, "values: may have at most 500 entries, not 501", func(n int) load { return load{amount: "1", setup: setup{values: chain(n, "1", "1")}} }},
		{256, "there may be 256 facts", func(n int) load {
			return facts("{"+join(n, ",", func(i int) string { return fmt.Sprintf(`"f%d": {"type": "flag"}`, i) })+"}", "")
		}},
		{3, "lists may be nested 3 deep", func(n int) load {
			return facts(strings.Repeat(`{"l": {"type": "list", "of": `, n)+`{"n": {"type": "flag"}}`+strings.Repeat("}}", n), "")
		}},
		{1000, "one_of: must have from 1 to 1000 entries", func(n int) load { return facts(`{"n": {"type": "number", "one_of": [`+repeat(n, ",", "1")+`]}}`, "") }},
		{1000, "facts.l: may have at most 1000 elements, not 1001", func(n int) load {
			return facts(`{"l": {"type": "list", "of": {"n": {"type": "flag"}}}}`, `{"l": [`+repeat(n, ",", "{}")+`]}`)
		}},
		{999, "facts.l[999]: a request may have 100000 facts", func(n int) load { return listed(n, `{"type": "flag"}`, "null")() }},
		{8, "keys: must have from 1 to 8 entries", func(n int) load { return tables(1, sheet(1, n, count, make([]formula.Match, n)...)) }},
		{64, "may have at most 100000 rows, 64 columns", func(n int) load { return tables(1, sheet(1, n, count, formula.Exact)) }},
		{formula.MaxRows, "may have at most 100000 rows", func(n int) load { return tables(1, sheet(n, 1, count, formula.Exact)) }},
		{1000, "tables: may have at most 1000 entries, not 1001", func(n int) load { return tables(n, sheet(1, 1, count, formula.Exact)) }},
		{20, "tables: may have 1000000 cells and 16 MiB of text together", func(n int) load { return tables(n, sheet(1000, 50, sparse, formula.Exact)) }},
		{16, "tables: may have 1000000 cells and 16 MiB of text together", func(n int) load {
			return tables(n, formula.Table{Keys: []formula.Key{{Name: "a"}}, Rows: []map[string]formula.Cell{{"a": formula.Cell("1" + strings.Repeat(" ", 1<<20-1))}}})
		}},
	} {
		run := func(l load) error {
			pricer, err := l.check(t)()
			if err == nil {
				_, err = pricer.Price(l.request(t), noInputs, now)
			}
			return err
		}
		require.NoError(t, run(c.of(c.limit)), c.past)
		assert.ErrorContains(t, run(c.of(c.limit+1)), c.past)
	}
}

func TestAQuoteHasOneBudgetForAllItsFormulas(t *testing.T) {
	p := parcel.compile(t)
	frame, f := p.frame(t), p.formula("heavy", formula.Flag)
	require.NoError(t, frame.Spend(9_000_000, f))
	_, err := frame.Holds(f)
	require.NoError(t, err)
	frame.Budget.Add(1_000_000)
	_, err = frame.Holds(f)
	assert.Equal(t, "FORMULA_FAILED fee (amount): the formulas of one quote may take 10000000 steps, and these take more", failure(err))
}

func TestALookUpDoesNotScan(t *testing.T) {
	const rows, lookups = 20_000, 30_000 // a scan has steps for 500 look-ups
	l := endless("0", func() formula.Table {
		return sheet(rows, 3, func(r, c int) string { return fmt.Sprint([]int{r % 100, r / 100 % 20, r / 2000}[c]) }, formula.Prefix, formula.From, formula.UpTo)
	})()
	l.amount, l.charges = `sum(l, t("99-1", 7.5, 8.5).c2)`, lookups/1000
	price, err := l.quote(t, false)()
	require.NoError(t, err)
	assert.Equal(t, fmt.Sprint(9*lookups, ".00"), price.Total.String())
}
