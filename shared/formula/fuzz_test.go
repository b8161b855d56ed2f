package formula_test

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/stretchr/testify/require"

	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/formula"
)

var seeds = []string{
	`(rates(postcode, billable).price ?? graduated(slabs, kg)) * 1.5e2 % -7`, `if 5 <= kg < 20 and not express { line("base") } else { heads_of('adult') }`,
	`sum(boxes, sum(.parts, .kg) * (.fee ?? 0)) / count(extras ?? [], .fee > 0)`, `weekday(now) not in weekend or size in ["large"] ? total : clamp(far, 1, route)`,
	`minutes(sent, now, hours) + days(until ?? due, "2030-01-01") + hour(now)`, `has(gaps(round(kg, 0.5))) == during(min(sent, now), "22:00-05:00")`,
}

// requireSound holds any text to faults within it, or else to a result or one of the three failures, and to an explanation.
func requireSound(t *testing.T, tables formula.Tables, source string) {
	p := parcel.compileWith(t, tables)
	f := p.formula(source, anyType)
	for _, found := range p.check.Found() {
		require.NotEmpty(t, found.Message)
		require.True(t, 1 <= found.Character && found.Character <= utf8.RuneCountInString(source)+1, found)
	}
	if f == nil || p.check.Failed() {
		return
	}
	require.True(t, f.IsSound())
	frame := p.frame(t)
	_, err := frame.Holds(f)
	require.True(t, err == nil || errors.Is(err, formula.Failed) || errors.Is(err, formula.NoTableRow) || errors.As(err, new(*formula.Lacking)), err)

	working := frame.Explain("amount", f, new(formula.Budget))[0]
	if !strings.HasPrefix(working.Result, "not shown") {
		require.Equal(t, err != nil, strings.HasPrefix(working.Result, "fails: "), working)
	}
}

func parcelTables(f *testing.F) formula.Tables {
	tables, err := formula.CompileTables(decode[map[string]formula.Table](f, parcel.tables))
	require.NoError(f, err)
	return tables
}

func FuzzFormula(f *testing.F) {
	for _, seed := range seeds {
		f.Add(seed)
	}
	tables := parcelTables(f)
	f.Fuzz(func(t *testing.T, source string) { requireSound(t, tables, source) })
}

// FuzzTerms nests whole terms, and so gets past the parser to the types. Each byte picks what fills the next gap.
func FuzzTerms(f *testing.F) {
	terms := strings.Split(`kg|0|2|1e99|size|"large"|"2030-03-04"|"22:00-05:00"|express|due|now|insured|wrap|extras|boxes|seats|weekend|far|broken|tip|[]|.kg|.fee|.parts|`+
		`(@)|-@|not @|@ + @|@ * @|@ / @|@ % @|@ == @|@ < @|@ and @|@ in @|@ not in @|@ ?? @|@ ? @ : @|if @ { @ } else { @ }|[@]|[@, @]|min(@, @)|clamp(@, @, @)|round(@, @)|`+
		`len(@)|sum(@, @)|any(@, @)|date(@)|weekday(@)|hour(@)|during(@, @)|days(@, @)|minutes(@, @, @)|has(@)|rates(@, @)|@.price|gaps(@).rate|graduated(gaps, @)|line(@)|heads_of(@)`, "|")
	for i := range terms {
		f.Add([]byte{byte(i), byte(i * 7 % 24), byte(i * 5 % 24)})
	}
	tables := parcelTables(f)
	f.Fuzz(func(t *testing.T, picks []byte) {
		source := "@"
		for _, pick := range picks[:min(len(picks), 100)] {
			source = strings.Replace(source, "@", terms[int(pick)%len(terms)], 1)
		}
		requireSound(t, tables, strings.ReplaceAll(source, "@", "kg"))
	})
}

func FuzzFacts(f *testing.F) {
	f.Add(parcel.given)
	f.Add(`{"kg": "1e-99", "until": "0001-01-01", "sent": "9999-12-31T23:59:59.999999999Z", "hours": "", "extras": [{"fee": null}], "wrap": "GIFT", "stars": 4.0}`)
	p := parcel.compileWith(f, parcelTables(f))
	var formulas []*formula.Formula
	for _, seed := range seeds {
		formulas = append(formulas, p.formula(seed, anyType))
	}
	require.Empty(f, p.check.Found())
	f.Fuzz(func(t *testing.T, given string) {
		var r formula.Reader
		facts, err := formula.ParseFacts(given)
		record := r.Request(p.schema, facts)
		if err = errors.Join(err, r.Err()); err != nil {
			require.ErrorIs(t, err, fault.InvalidRequest)
			return
		}
		stored, err := facts.MarshalJSON()
		require.NoError(t, err)
		require.True(t, facts.Equal(decode[formula.Facts](t, string(stored))))

		frame, absent := p.frame(t), r.TakeAbsent()
		frame.Facts = record
		for _, f := range formulas {
			if _, err := frame.Holds(f); err != nil && absent.Among(f.Needs()) == nil {
				require.True(t, errors.Is(err, formula.Failed) || errors.Is(err, formula.NoTableRow), err)
			}
		}
	})
}

func FuzzTable(f *testing.F) {
	f.Add("a,b,id\n10,2,1\n,2.5,2\n\"1,\n0\",,3\r\n", byte(9))
	f.Add("b, a\n2030-01-01,-1\n2030-01-02,0.0000000000000000001\n", byte(14))
	matches := []formula.Match{formula.Exact, formula.Prefix, formula.From, formula.UpTo}
	f.Fuzz(func(t *testing.T, csv string, kinds byte) {
		keys := []formula.Key{{Name: "a", Match: matches[kinds%4]}, {Name: "b", Match: matches[kinds/4%4]}}
		tables, err := formula.CompileTables(map[string]formula.Table{"t": {Keys: keys, CSV: csv}})
		if err != nil {
			require.ErrorIs(t, err, fault.InvalidBook)
			return
		}
		// Where the second line is plainly a row, its own keys find one.
		lines := strings.Split(csv, "\n")
		names, cells := strings.Split(lines[0], ","), strings.Split(lines[1], ",")
		a, b := slices.Index(names, "a"), slices.Index(names, "b")
		if a < 0 || b < 0 || len(cells) != len(names) || strings.Contains(csv, `"`) || !utf8.ValidString(csv) {
			return
		}
		found, ways := 0, func(cell string) []string {
			switch cell = strings.TrimSpace(cell); {
			case cell == "":
				return []string{"0", `""`, "today"}
			case formula.IsNumber(cell):
				return []string{cell, strconv.Quote(cell)}
			default:
				return []string{strconv.Quote(cell)}
			}
		}
		for _, first := range ways(cells[a]) {
			for _, second := range ways(cells[b]) {
				p := setup{}.compileWith(t, tables)
				if source := fmt.Sprintf("has(t(%s, %s))", first, second); p.formula(source, formula.Flag).IsSound() {
					require.Equal(t, "true", p.result(t, p.frame(t), source), source)
					found++
				}
			}
		}
		require.Positive(t, found)
	})
}
