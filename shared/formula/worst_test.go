package formula_test

import (
	"fmt"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/ratecard/ratecard/shared/formula"
)

// worst is a load that asks as much as it can, and some words of the error that it ends in, if any.
type worst struct {
	name, ends string
	load       func() load
}

const (
	outOfSteps = "may take 10000000 steps"
	outOfTerms = "may have 200000 terms together"
)

// endless works a number out a thousand million times, with a table t if one is given.
func endless(number string, table ...func() formula.Table) func() load {
	return func() load {
		l := load{amount: "sum(l, sum(l, sum(l, " + number + ")))", setup: setup{
			facts: `{"l": {"type": "list", "of": {"n": {"type": "number", "default": 7}}}, "n": {"type": "number"}, "big": {"type": "number"}, "other": {"type": "number"},
				"s": {"type": "text"}, "hours": {"type": "text"}, "far": {"type": "time"}}`,
			given: fmt.Sprintf(`{"l": [%s], "n": 3.25, "big": 0.%s, "other": 0.%s, "s": %q, "hours": "%256s", "far": "9999-06-01T00:00:00.123456789Z"}`,
				repeat(1000, ",", "{}"), strings.Repeat("314159267", 11), strings.Repeat("271828183", 11), strings.Repeat("a", 256), "22:00-05:00"),
		}}
		for _, build := range table {
			l.sheets = map[string]formula.Table{"t": build()}
		}
		return l
	}
}

// filled fills a section with one formula, over and over.
func filled(amount string) func() load {
	return func() load {
		options := join(64, ",", func(i int) string { return `"` + long(i) + `"` })
		return load{amount: amount, charges: 200, tariffs: 300, setup: setup{
			facts: `{"n": {"type": "number"}, "s": {"type": "text", "one_of": [` + options + `]}}`,
		}}
	}
}

// shelved fills a book with as many copies of a table as it can have.
func shelved(copies int, build func() formula.Table, amount string) func() load {
	return func() load {
		l, table := load{amount: amount, sheets: map[string]formula.Table{}}, build()
		for i := range copies {
			l.sheets[fmt.Sprint("t", i)] = table
		}
		return l
	}
}

// listed gives so many elements to a list with 100 facts of one kind.
func listed(elements int, fact, given string) func() load {
	return func() load {
		members := func(value string) string {
			return "{" + join(100, ",", func(i int) string { return fmt.Sprintf(`"f%d":%s`, i, value) }) + "}"
		}
		return load{amount: "len(l)", setup: setup{facts: `{"l": {"type": "list", "of": ` + members(fact) + `}}`, given: `{"l": [` + repeat(elements, ",", members(given)) + `]}`}}
	}
}

var manyFacts = "{" + join(256, ",", func(i int) string { return `"` + long(i) + `": {"type": "flag", "default": true}` }) + "}"

var worstQuotes = []worst{
	{"lists in lists", outOfSteps, endless(".n")},
	{"deepest formula", outOfSteps, endless(repeat(990, "+", "n"))},
	{"division", outOfSteps, endless(repeat(100, "+", "n/.n%n"))},
	{"rounding", outOfSteps, endless(repeat(100, "+", "round(n,0.07)"))},
	{"widest numbers", outOfSteps, endless("big / other > 1 ? 1 : 0")},
	{"widest remainders", outOfSteps, endless("big % other > 1 ? 1 : 0")},
	{"list literals", outOfSteps, endless("len([" + repeat(100, ",", "n") + "])")},
	{"in", outOfSteps, endless("s in [" + repeat(14, ",", `"`+strings.Repeat("a", 255)+`b"`) + "] ? 1 : 0")},
	{"folded texts", outOfSteps, endless(`customer == "" ? 1 : 0`)},
	{"clocks", outOfSteps, endless(repeat(100, "+", "days(now,at)"))},
	{"windows", outOfSteps, endless("during(now, hours) ? 1 : 0")},
	{"minutes over centuries", outOfSteps, endless(`minutes(now, far, "22:00-05:00")`)},
	{"small table", outOfSteps, endless("t(n).c0 ?? 0", func() formula.Table { return sheet(1, 1, scattered, formula.Exact) })},
	{"long cells", outOfSteps, endless("t(big).c0 > 0 ? 1 : 0", func() formula.Table {
		return sheet(1000, 1, func(r, c int) string { return scattered(r, c) + ".1234567890123456789" }, formula.UpTo)
	})},
	{"slabs", outOfSteps, endless("graduated(t, 1e7)", func() formula.Table {
		table := sheet(20_000, 2, scattered, formula.From)
		table.CSV = strings.Replace(table.CSV, "c1", "rate", 1)
		return table
	})},
	{"prefixes of every length", outOfSteps, endless("t(s,s,s,s,s,s,s,1).c7 ?? 0", func() formula.Table {
		return sheet(4096, 8, func(r, c int) string {
			return map[bool]string{true: strings.Repeat("a", r>>c%257), false: scattered(r, c)}[c < 7]
		},
			append(eight(formula.Prefix)[:7], formula.Exact)...)
	})},
	{"empty cells", outOfSteps, endless("t(1,1,1,1,1,1,1,0).c7 ?? 0", func() formula.Table {
		return sheet(20_000, 8, func(r, c int) string { return map[bool]string{true: "1"[:r>>c&1], false: scattered(r, c)}[c < 7] }, eight(formula.Exact)...)
	})},
	{"ranges that cross", outOfSteps, endless("t(1e7,1,1,1,1,1,1,1).c0 ?? 0", func() formula.Table {
		return sheet(20_000, 8, func(r, c int) string { return map[bool]string{true: scattered(r, c), false: "2"}[c == 0 || c == 1+r%7] }, eight(formula.From)...)
	})},
	{"values that double", "", func() load {
		return load{amount: "v498", setup: setup{values: chain(499, "hour(now)", "max(@, @, @)")}}
	}},
	{"values that are missing", "has no row", func() load {
		return load{amount: "v498", setup: setup{values: chain(499, "t(0).c0", "@ ?? @")}, sheets: map[string]formula.Table{"t": sheet(1, 1, scattered, formula.Exact)}}
	}},
	{"values that square", "past the limit of 100 digits", func() load { return load{amount: "v499", setup: setup{values: chain(500, "3", "@ * @")}} }},
	{"long explanations", "", func() load {
		return load{amount: "len([" + repeat(900, ",", "s") + "]) + v499", charges: 200, setup: setup{
			facts: `{"s": {"type": "text"}}`, given: `{"s": "` + strings.Repeat(`\u0001`, 256) + `"}`, values: chain(500, "1 / 3", "@"),
		}}
	}},
	{"most facts", "", listed(999, `{"type": "time", "min": "2000-01-01T00:00:00Z"}`, `"2030-01-01T00:00:00Z"`)},
	{"most facts of one_of", "", listed(999, `{"type": "number", "one_of": [0.25]}`, "0.25")},
	{"most wide facts", "a request may have 100000 facts", listed(999, `{"type": "number", "min": 0, "max": 1, "one_of": [3e-99]}`, "3e-99")},
	{"most late times", "", listed(999, `{"type": "time", "min": "2000-01-01T00:00:00Z"}`, `"9999-01-01T00:00:00.1Z"`)},
	{"unknown facts", "no such fact", func() load {
		return load{amount: "1", setup: setup{facts: manyFacts, given: "{" + join(200, ",", func(i int) string { return `"` + strings.Repeat(long(500+i), 4) + `": 1` }) + "}"}}
	}},
	{"long unknown facts", "no such fact", func() load {
		return load{amount: "1", setup: setup{given: "{" + join(100, ",", func(i int) string { return `"` + strings.Repeat(long(i), 160) + `": 1` }) + "}"}}
	}},
}

// worstChecks each meet a limit in a way of their own.
var worstChecks = []worst{
	{"longest formulas", outOfTerms, filled(repeat(1000, "+", "n"))},
	{"brackets", outOfTerms, filled(repeat(19, "+", strings.Repeat("(", 100)+"n"+strings.Repeat(")", 100)))},
	{"joined options", outOfTerms, filled("len([" + repeat(300, ",", "true?s:s") + "])")},
	{"unknown names", "there is no fact, value or name", func() load {
		l := load{amount: strings.Repeat(long(999), 4), charges: 200, setup: setup{facts: manyFacts, values: map[string]formula.Source{}}}
		for i := range 500 {
			l.values[long(256+i)] = "1"
		}
		return l
	}},
	{"lines", outOfTerms, func() load {
		return load{amount: repeat(20, "+", `line("`+strings.Repeat("É", 125)+`099")`), charges: 200, plain: 100, tariffs: 50}
	}},
	{"most values", outOfTerms, func() load {
		return load{amount: "v499", tariffs: 1000, setup: setup{values: chain(500, "hour(now)", "@")}}
	}},
	{"most options", "50000 entries under one_of", func() load {
		fact := `{"type": "number", "one_of": [` + join(1000, ",", func(i int) string { return fmt.Sprint(i+1, "e-90") }) + "]}"
		return load{amount: "1", setup: setup{facts: "{" + join(256, ",", func(i int) string { return fmt.Sprintf(`"f%d": %s`, i, fact) }) + "}"}}
	}},
	{"commas", "64 columns", shelved(1, func() formula.Table { return formula.Table{CSV: "a\n" + strings.Repeat(",", 16<<20-2)} }, "1")},
}

// otherChecks are only measured, since each is slow and meets a limit as one of those does.
var otherChecks = []worst{
	{"chains in chains", "may have 2000 terms", filled(strings.Repeat("(0 < ", 99) + "n" + strings.Repeat(" < 1 ? 1 : 0)", 99))},
	{"shortest formulas", outOfTerms, filled("n")},
	{"spaces", outOfTerms, filled("n" + strings.Repeat(" ", 3999))},
	{"widest literals", outOfTerms, filled(repeat(600, "+", "3e-99"))},
	{"warnings", outOfTerms, filled(repeat(20, "+", `((n>1?"`+long(1)+`":"a")=="`+long(2)+`"?round(n,2):n??1)`))},
	{"unreadable formulas", "ends too soon", filled(repeat(2000, "+", "n") + "+")},
}

// worstTables have 10 cells for each of so many rows.
func worstTables(rows int) []worst {
	return []worst{
		{"tables of numbers", "", shelved(1, func() formula.Table { return sheet(rows, 10, scattered, eight(formula.From)...) }, "1")},
		{"tables of texts", "", shelved(1, func() formula.Table {
			return sheet(rows, 10, func(r, c int) string { return "ABCDEFGH" + scattered(r, c) }, eight(formula.Prefix)...)
		}, "1")},
		{"tables of foreign texts", "", shelved(1, func() formula.Table {
			return sheet(rows, 10, func(r, c int) string { return "ΆΈΉß" + scattered(r, c) }, eight(formula.Prefix)...)
		}, "1")},
		{"tables of long numbers", "", shelved(1, func() formula.Table {
			table := sheet(rows, 10, func(r, c int) string { return scattered(r, c) + "e-19" }, eight(formula.UpTo)...)
			table.Types = map[string]formula.Type{}
			for c := range 10 {
				table.Types[fmt.Sprint("c", c)] = formula.Number
			}
			return table
		}, "1")},
		{"slabs of long numbers", "", shelved(5, func() formula.Table {
			table := sheet(rows, 2, func(r, c int) string { return scattered(r, c) + ".1234567" }, formula.From)
			table.CSV = strings.Replace(table.CSV, "c1", "rate", 1)
			return table
		}, join(5, "+", func(i int) string { return fmt.Sprintf("graduated(t%d, 1)", i) }))},
	}
}

// bounded holds some work to its end, and to so many MiB allocated in all.
func bounded[T any](t *testing.T, work func() (T, error), ends string, mebibytes uint64) {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	_, err := work()
	runtime.ReadMemStats(&after)
	if ends == "" {
		require.NoError(t, err)
	} else {
		require.ErrorContains(t, err, ends)
	}
	assert.LessOrEqual(t, (after.TotalAlloc-before.TotalAlloc)>>20, mebibytes, "MiB allocated in all")
}

func TestTheWorstQuotesAreBounded(t *testing.T) {
	for _, w := range worstQuotes {
		t.Run(w.name, func(t *testing.T) { bounded(t, w.load().quote(t, false), w.ends, 32) })
	}
}

func TestTheWorstChecksAreBounded(t *testing.T) {
	for _, w := range worstChecks {
		t.Run(w.name, func(t *testing.T) { bounded(t, w.load().check(t), w.ends, 240) })
	}
}

func TestATenthOfTheWorstTablesTakesATenthOfTheMemory(t *testing.T) {
	for _, w := range worstTables(formula.MaxRows / 10) {
		t.Run(w.name, func(t *testing.T) { bounded(t, w.load().check(t), w.ends, 20) })
	}
}

func measure[T any](b *testing.B, work func() (T, error), ends string) {
	b.ReportAllocs()
	for b.Loop() {
		_, err := work()
		require.Equal(b, ends == "", err == nil, err)
	}
}

func BenchmarkWorst(b *testing.B) {
	for _, w := range slices.Concat(worstChecks, otherChecks, worstTables(formula.MaxRows)) {
		b.Run("check/"+w.name, func(b *testing.B) { measure(b, w.load().check(b), w.ends) })
	}
	for _, w := range worstQuotes {
		b.Run("quote/"+w.name, func(b *testing.B) { measure(b, w.load().quote(b, false), w.ends) })
		b.Run("explain/"+w.name, func(b *testing.B) { measure(b, w.load().quote(b, true), w.ends) })
	}
}
