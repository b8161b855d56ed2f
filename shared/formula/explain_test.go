package formula_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/ratecard/ratecard/shared/formula"
)

func explain(t *testing.T, source string, budget *formula.Budget) (lines []string) {
	t.Helper()
	p := parcel.compile(t)
	f := p.formula(source, anyType)
	require.Empty(t, p.check.Found())
	workings := p.frame(t).Explain("amount", f, budget)
	require.Equal(t, source, workings[0].Formula)
	for _, w := range workings {
		lines = append(lines, fmt.Sprintf("%s: %s = %s", w.Name, w.Filled, w.Result))
	}
	return lines
}

func TestExplain(t *testing.T) {
	const noRow = `fails: the table rates has no row for postcode "99" and kg 12.5`
	for source, want := range map[string][]string{
		"total * vat / 3":                    {"amount: 12.5 * 0.19 / 3 = 0.791666…"},
		`"é" != postcode and 5 <= kg < 20`:   {`amount: "é" != " 10115" and 5 <= 12.5 < 20 = true`},
		"express and days(now, due) > 1":     {`amount: true and days("2030-03-05T00:30:00+01:00", "2030-03-09") > 1 = true`},
		"billable + billable":                {"amount: 20 + 20 = 40", "billable: max(12.5, (100 ?? 0) / 5) = 20"},
		"amount + 1":                         {"amount: 25 + 1 = 26", "amount: 12.5 * 2 = 25"},
		"insured ?? kg":                      {"amount: insured ?? 12.5 = 12.5"},
		"rates(postcode, billable).price*2":  {"amount: 6.5*2 = 13", `rates(postcode, billable).price: rates(" 10115", 20).price = 6.5`, "billable: max(12.5, (100 ?? 0) / 5) = 20"},
		"2 * (slabs(kg)).rate":               {"amount: 2 * (slabs(12.5)).rate = 1"},
		`rates("99", kg).price ?? 1`:         {`amount: rates("99", 12.5).price ?? 1 = 1`, `rates("99", kg).price: rates("99", 12.5).price = ` + noRow},
		"express ? 1 : broken":               {"amount: true ? 1 : broken = 1", "broken: 1 / 0 = fails: division by zero"},
		"sum(boxes, slabs(.kg + kg).rate)":   {"amount: sum(boxes, slabs(.kg + 12.5).rate) = 1"},
		"graduated(slabs, kg)":               {"amount: graduated(slabs, 12.5) = 9.25"},
		`line( "base" ) + heads_of("adult")`: {"amount: 15 + 2 = 17"},
		`line(("base")) + 1`:                 {"amount: 15 + 1 = 16"},
		`"a" == (postcode) ? 1 : heads_of(if express { "adult" } else { "child" })`: {`amount: "a" == (" 10115") ? 1 : 2 = 2`},
	} {
		assert.Equal(t, want, explain(t, source, new(formula.Budget)))
	}
}

func TestAnExplanationOutOfStepsDoesNotSayThatTheFormulaFails(t *testing.T) {
	var spent formula.Budget
	spent.Add(10_000_000)
	assert.Equal(t, []string{"amount: kg + billable = not shown: the explanation has taken too many steps"}, explain(t, "kg + billable", &spent))
}

func TestExplainingCostsTheQuoteNothing(t *testing.T) {
	p := parcel.compile(t)
	frame := p.frame(t)
	before := *frame.Budget
	frame.Explain("amount", p.formula("billable + broken", formula.Number), new(formula.Budget))
	assert.Equal(t, before, *frame.Budget)
}
