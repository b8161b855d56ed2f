package formula_test

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/ratecard/ratecard/shared/calendar"
	"github.com/ratecard/ratecard/shared/document"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/formula"
	"github.com/ratecard/ratecard/shared/internal/key"
	"github.com/ratecard/ratecard/shared/money"
	"github.com/ratecard/ratecard/shared/quote"
)

// trip is what the names of the tests' own kind of price are read from, and seat is one of its units.
type (
	trip struct {
		vehicle string
		tip     *money.Decimal
		seats   []*seat
		// reads counts those of the name surge.
		reads int
	}
	seat struct {
		row   int
		facts formula.Record
	}
)

var vocabulary = formula.Vocabulary{
	Names: formula.Names{
		"vehicle":  formula.TextOf(func(t *trip) string { return t.vehicle }),
		"surge":    formula.CountOf(func(t *trip) int { t.reads++; return t.reads }),
		"third":    formula.QuotientOf(func(*trip) (money.Decimal, int) { return money.Int(1), 3 }),
		"today":    formula.DateOf(func(*trip) calendar.Date { return calendar.DateOf(now) }),
		"heads_of": formula.TallyOf(func(*trip) map[key.Key]int { return map[key.Key]int{key.Of("adult"): 2} }),
		"seats":    formula.ListOf(func(t *trip) []*seat { return t.seats }, seatNames),
		"tip": formula.IfGiven(formula.NumberOf(func(t *trip) money.Decimal { return *cmp.Or(t.tip, new(money.Decimal)) }),
			func(t *trip) bool { return t.tip != nil }),
		"route": formula.Needing(formula.CountOf(func(*trip) int { return 0 }),
			func(*trip) *formula.Lacking { return formula.Lack(fault.Path{"route"}, "is required") }),
	},
	Unit: "seat", UnitNames: seatNames,
}

var (
	seatNames = formula.Names{"row": formula.CountOf(func(s *seat) int { return s.row })}
	// now is a Monday, and half past midnight on Tuesday in Berlin.
	now = time.Date(2030, 3, 4, 23, 30, 0, 0, time.UTC)
)

// setup is a book and a request. Its facts, tables and given are JSON.
type setup struct {
	facts, tables, given, zone string
	values                     map[string]formula.Source
}

// parcel is the setup of most tests.
var parcel = setup{
	facts: `{"kg": {"type": "number", "min": 0}, "zero": {"type": "integer", "default": 0}, "express": {"type": "flag"}, "postcode": {"type": "text"},
		"size": {"type": "text", "one_of": ["Small", "Large"]}, "stars": {"type": "integer", "one_of": [3, 4, 5], "default": 3},
		"due": {"type": "date"}, "sent": {"type": "time"}, "hours": {"type": "text", "default": "00:00-01:00"},
		"insured": {"type": "number", "optional": true}, "litres": {"type": "number", "optional": true},
		"wrap": {"type": "text", "optional": true, "one_of": ["gift"]}, "until": {"type": "date", "optional": true},
		"extras": {"type": "list", "optional": true, "of": {"fee": {"type": "number"}}},
		"boxes": {"type": "list", "of": {"kg": {"type": "number"}, "count": {"type": "integer", "default": 1},
			"fee": {"type": "number", "optional": true}, "parts": {"type": "list", "default": [], "of": {"kg": {"type": "number"}}}}}}`,
	tables: `{"rates": {"keys": [{"name": "postcode", "match": "prefix"}, {"name": "kg", "match": "up_to"}],
			"csv": "postcode,kg,price,zone,contains\n10,2,4.20,A,a\n10,20,6.50,A,b\n20,20,,B,c\n"},
		"slabs": {"keys": [{"name": "km", "match": "from"}], "csv": "km,rate\n10,0.5\n2,1\n100,0.25\n"},
		"gaps": {"keys": [{"name": "km", "match": "from"}], "csv": "km,rate\n0,1\n10,\n20,2\n"},
		"open": {"keys": [{"name": "km", "match": "from"}], "csv": "km,rate\n,1\n10,2\n"}}`,
	values: map[string]formula.Source{
		"heavy": "kg > 10", "billable": "max(kg, (litres ?? 0) / 5)", "vat": "0.19", "broken": "1 / zero", "far": `rates("99", kg).price`,
		"weekend": `["sat", "sun"]`, "amount": "kg * 2",
	},
	given: `{"kg": 12.5, "express": true, "postcode": " 10115", "size": "LARGE", "due": "2030-03-09", "sent": "2030-03-04T08:15:30+01:00", "litres": 100,
		"boxes": [{"kg": 1.5, "count": 2, "fee": 3, "parts": [{"kg": 0.25}, {"kg": 1}]}, {"kg": 9.5}]}`,
	zone: "Europe/Berlin",
}

// place is a compiled setup.
type place struct {
	setup
	*formula.Compiler
	scope  *formula.Scope
	schema *formula.Schema
	check  fault.Check
}

func decode[T any](t require.TestingT, json string) T {
	value, err := document.Unmarshal[T]([]byte(cmp.Or(json, "{}")))
	require.NoError(t, err)
	return value
}

func (s setup) compile(t require.TestingT) *place {
	tables, err := formula.CompileTables(decode[map[string]formula.Table](t, s.tables))
	require.NoError(t, err)
	return s.compileWith(t, tables)
}

func (s setup) compileWith(t require.TestingT, tables formula.Tables) *place {
	p := &place{setup: s, Compiler: formula.NewCompiler(tables), check: fault.NewCheck()}
	p.schema = formula.Declare(decode[map[string]formula.Fact](t, s.facts), vocabulary, p.check.At("facts"))
	expected := formula.Expected{"vehicle": slices.Values([]string{"van", "truck"}), "heads_of": slices.Values([]string{"adult", "child"})}
	p.scope = p.Scope(vocabulary, p.schema).With(s.values, expected, p.check.At("values"))
	return p
}

// anyType lets a formula have whatever type it comes to.
const anyType formula.Type = ""

func (p *place) formula(source string, want formula.Type) *formula.Formula {
	return p.scope.Compile(formula.Source(source), want, formula.Place{Rule: "fee", Codes: []string{"base", "off", "unused"}}, p.check.At("amount"))
}

func (p *place) frame(t require.TestingT) *formula.Frame {
	var reader formula.Reader
	facts := reader.Request(p.schema, decode[formula.Facts](t, p.given))
	require.NoError(t, reader.Err())
	sheet := quote.NewSheet(currency(t, "EUR"))
	for _, line := range [][2]string{{"base", "10"}, {"off", "-2.50"}, {"base", "5"}} {
		sheet.Add(quote.Line{Code: line[0], Amount: money.MustParse(line[1])})
	}
	sheet.Include(quote.Line{Code: "unused", Amount: money.Int(1)})
	return new(p.scope.Frame(formula.Setting{
		Now: now, Zone: decode[calendar.Zone](t, `"`+cmp.Or(p.zone, "UTC")+`"`), Currency: sheet.Currency(), Facts: facts, Ledger: sheet,
		Subject: &trip{vehicle: " Van", seats: []*seat{{row: 3}, {row: 4}}}, Budget: new(formula.Budget),
	}))
}

func currency(t require.TestingT, code money.Code) money.Currency {
	c, err := money.Steps{"CHF": money.MustParse("0.05")}.Currency(code)
	require.NoError(t, err)
	return c
}

// result returns what a sound formula comes to, or the code and the text of its failure.
func (p *place) result(t require.TestingT, frame *formula.Frame, source string) string {
	f := p.formula(source, anyType)
	require.Empty(t, p.check.Found(), source)
	if _, err := frame.Holds(f); err != nil {
		return failure(err)
	}
	return frame.Explain("", f, new(formula.Budget))[0].Result
}

func failure(err error) string {
	if found, ok := errors.AsType[*fault.Error](err); ok {
		return found.Code.Name + " " + found.Detail
	}
	return fmt.Sprint(err)
}

// expect holds formulas to their results.
func (s setup) expect(t *testing.T, results map[string]string) {
	t.Helper()
	for source, want := range results {
		p := s.compile(t)
		assert.Equal(t, want, p.result(t, p.frame(t), source), source)
	}
}

func texts(fields []fault.Field) (all []string) {
	for _, field := range fields {
		all = append(all, field.String())
	}
	return all
}

// faults lists the fields of an error.
func faults(err error) []string {
	if found, ok := errors.AsType[*fault.Error](err); ok {
		return texts(found.Fields)
	}
	return nil
}
