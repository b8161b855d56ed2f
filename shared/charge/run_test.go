package charge_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/ratecard/ratecard/shared/charge"
	"github.com/ratecard/ratecard/shared/formula"
	"github.com/ratecard/ratecard/shared/internal/property"
	"github.com/ratecard/ratecard/shared/internal/sketch"
	"github.com/ratecard/ratecard/shared/money"
	"github.com/ratecard/ratecard/shared/tariff"
)

func TestCharges(t *testing.T) {
	const ten = "{code: a, amount: 10}, "
	for _, c := range []struct{ name, currency, charges, want string }{
		{"only the result is rounded", "EUR", "{code: a, amount: 10 / 3}, {code: b, amount: 10 / 3 * 3}, {code: c, amount: 0.005}", "a 3.33, b 10.00, c 0.01 = 13.34"},
		{"to the book's step", "CHF", "{code: a, amount: 1.024}, {code: b, amount: 1.025}", "a 1.00, b 1.05 = 2.05"},
		{"or the currency's", "JPY", "{code: a, amount: 99.5}", "a 100 = 100"},
		{"bounds", "EUR", "{code: a, amount: 1, min: 2}, {code: b, amount: 9, max: total * 2}, {code: c, amount: 3, min: 2, max: 4}", "a 2.00, b 4.00, c 3.00 = 9.00"},
		{"a bound is rounded too", "EUR", "{code: a, amount: 9, max: 10 / 3}", "a 3.33 = 3.33"},
		{"a min saves a negative amount", "EUR", ten + "{code: b, amount: -5, min: 0}", "a 10.00 = 10.00"},
		{"a line of zero is left out", "EUR", "{code: a, amount: 0.004}, {code: b, kind: tax, included: true, amount: 0}", "= 0.00"},
		{"a condition", "EUR", ten + "{code: b, when: total > 10, amount: 1 / 0}, {code: c, when: total >= 10, amount: 1}", "a 10.00, c 1.00 = 11.00"},
		{"a discount stops at zero", "EUR", ten + "{code: b, kind: discount, amount: 4}, {code: c, kind: discount, amount: 7}, {code: d, kind: discount, amount: 1}", "a 10.00, b -4.00, c -6.00 = 0.00"},
		{"whatever its min", "EUR", ten + "{code: b, kind: discount, amount: 1, min: 20}", "a 10.00, b -10.00 = 0.00"},
		{"a tax is added", "EUR", ten + "{code: vat, kind: tax, amount: total * 0.19}", "a 10.00, vat 1.90 = 11.90"},
		{"unless it is included", "EUR", ten + "{code: vat, kind: tax, included: true, amount: total * 19 / 119}, {code: b, amount: total}", "a 10.00, b 10.00, (vat 1.60) = 20.00"},
		{"a price contains no more than itself", "EUR", ten + "{code: vat, kind: tax, included: true, amount: 11}", "a 10.00, (vat 10.00) = 10.00"},
		{"a cap and a floor", "EUR", ten + `{code: cap, total: "min(total, 8)"}, {code: same, total: total}, {code: least, total: "max(total, 9.5)"}`, "a 10.00, cap -2.00, least 1.50 = 9.50"},
		{"a total is rounded, and not its line", "EUR", ten + "{code: b, total: 9.995}, {code: c, total: 9.985}", "a 10.00, c -0.01 = 9.99"},
		{"line sums those of a code, with their signs", "EUR", ten + `{code: a, kind: discount, amount: 3}, {code: b, when: total < 0, amount: 1}, {code: c, amount: 'line("a") + line("b")'}`,
			"a 10.00, a -3.00, c 7.00 = 14.00"},
		{"and not what is included", "EUR", ten + `{code: a, kind: tax, included: true, amount: 2}, {code: b, amount: 'line("a")'}`, "a 10.00, b 10.00, (a 2.00) = 20.00"},
		{"a refusal", "EUR", ten + "{code: cheap, when: total < 10, refuse: No}, {code: dear, when: total > 9, refuse: No}", "REFUSED_BY_RULE dear"},
		{"a negative amount", "EUR", ten + "{code: b, amount: -0.001}", "FORMULA_FAILED b"},
		{"a negative discount", "EUR", ten + "{code: b, kind: discount, amount: 5 - total}", "FORMULA_FAILED b"},
		{"a negative total", "EUR", ten + "{code: b, total: total - 11}", "FORMULA_FAILED b"},
		{"a division by zero", "EUR", ten + "{code: b, amount: 1 / (total - 10)}", "FORMULA_FAILED b"},
		{"in a condition", "EUR", ten + "{code: b, when: 1 / (total - 10) > 1, amount: 1}", "FORMULA_FAILED b"},
		{"in a bound", "EUR", ten + "{code: b, amount: 1, max: 1 / (total - 10)}", "FORMULA_FAILED b"},
		{"a min above the max", "EUR", ten + "{code: b, amount: 5, min: total, max: 9}", "FORMULA_FAILED b"},
		{"an amount past the limit", "EUR", "{code: a, amount: 1000000000000.01}", "FORMULA_FAILED a"},
		{"a sum past the limit", "EUR", "{code: a, amount: 1000000000000}, {code: b, amount: 0.01}", "FORMULA_FAILED b"},
		{"a table without the row", "EUR", "{code: a, amount: sizes(2).price}, {code: b, amount: sizes(3).price}", "NO_TABLE_ROW b"},
	} {
		t.Run(c.name, func(t *testing.T) {
			result, err := compileIn(t, c.currency, "charges: ["+c.charges+"]").Price(ask(t, ""), tariff.Inputs{}, now)
			require.Equal(t, c.want, sketch.Price(result.Price, err))
		})
	}
}

func TestALineSaysWhereItCameFrom(t *testing.T) {
	result, err := compile(t, "charges: [{code: a, amount: 1}, {code: vat, label: VAT 19%, kind: tax, amount: 1}]").Price(ask(t, ""), tariff.Inputs{}, now)
	require.NoError(t, err)
	require.Equal(t, "[{a a 1.00 tariffs.t.charges[0]} {vat VAT 19% 1.00 tariffs.t.charges[1]}]", fmt.Sprint(result.Lines))
}

func TestAFailureSaysWhy(t *testing.T) {
	_, err := compile(t, "charges: [{code: heavy, refuse: Up to 30 kg}]").Price(ask(t, ""), tariff.Inputs{}, now)
	require.ErrorIs(t, err, charge.Refused)
	require.EqualError(t, err, "Up to 30 kg")

	_, err = compile(t, "values: {each: 1 / n}, facts: {n: {type: number}}, charges: [{code: share, amount: each}]").Price(ask(t, `"facts": {"n": 0}`), tariff.Inputs{}, now)
	require.ErrorIs(t, err, formula.Failed)
	require.EqualError(t, err, "share (tariffs.t.charges[0].amount): division by zero")
}

func TestAFactIsRequiredWhereverARuleNamesIt(t *testing.T) {
	p := compile(t, `facts: {kg: {type: number}, idle: {type: number}, km: {type: number, default: 2}, tip: {type: number, optional: true}, club: {type: flag}},
		values: {heavy: kg * 2, unused: idle}, charges: [{code: a, amount: km + (tip ?? 0)}, {code: b, when: km > 5, amount: heavy}], promotions: {CLUB: {percent: 5, when: club}}`)
	for facts, want := range map[string]string{
		`"kg": 1, "club": false`:                    "a 2.00 = 2.00",
		`"kg": 1, "club": false, "km": 6, "tip": 1`: "a 7.00, b 2.00 = 9.00",
		``:                                  "INVALID_REQUEST facts.club facts.kg",
		`"kg": true, "club": false`:         "INVALID_REQUEST facts.kg",
		`"kg": 1, "club": false, "kilo": 1`: "INVALID_REQUEST facts.kilo",
	} {
		result, err := p.Price(ask(t, `"facts": {`+facts+`}`), tariff.Inputs{}, now)
		require.Equal(t, want, sketch.Price(result.Price, err))
	}
}

func TestRandomChargesAgreeWithAPlainReference(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		w := property.Writer{T: t}
		currency, size, _ := strings.Cut(w.Pick("EUR 0.01", "JPY 1", "CHF 0.05"), " ")
		figure := func(most int64, step string) (string, property.Exact) {
			text := w.Figure(0, most, step)
			return text, property.Of(money.MustParse(text))
		}
		charges, step, total := []string{"{code: first, amount: 0}"}, property.Of(money.MustParse(size)), property.Int(0)
		for range w.Count(1, 8) {
			flat, amount := figure(90_000, "0.001")
			share, percent := figure(150, "1")
			most, limit := figure(200, "1")
			source, amount := fmt.Sprintf("%s + total * %s / 100", flat, share), amount.Add(total.Percent(percent))
			rule := "amount: " + source + ", max: " + most
			switch bounded := amount.Min(limit).Round(step); w.Pick("fee", "discount", "tax", "included", "total") {
			case "fee":
				total = total.Add(bounded)
			case "discount":
				rule, total = rule+", kind: discount", total.Sub(bounded.Min(total))
			case "tax":
				rule, total = rule+", kind: tax", total.Add(bounded)
			case "included":
				rule += ", kind: tax, included: true"
			default:
				rule, total = "total: "+source, amount.Round(step)
			}
			charges = append(charges, "{code: c, "+rule+"}")
		}
		result, err := compileIn(t, currency, "charges: ["+strings.Join(charges, ", ")+"]").Price(ask(t, ""), tariff.Inputs{}, now)
		require.NoError(t, err)
		require.Equal(t, total.String(), property.Of(result.Total).String(), charges)
	})
}
