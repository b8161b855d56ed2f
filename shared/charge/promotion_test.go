package charge_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/ratecard/ratecard/shared/internal/sketch"
	"github.com/ratecard/ratecard/shared/money"
	"github.com/ratecard/ratecard/shared/promo"
	"github.com/ratecard/ratecard/shared/tariff"
)

func TestAPromotionComesAtTheCut(t *testing.T) {
	const vat, cash = "{code: vat, kind: tax, amount: total * 0.2}", `code: cash, total: "round(total, 5)"`
	for _, c := range []struct{ name, terms, charges, want string }{
		{"at the end", "percent: 10", "{code: b, amount: 10}", "a 100.00, b 10.00, promotion -11.00 = 99.00"},
		{"before the first tax", "percent: 10", vat + ", {code: b, amount: 10}", "a 100.00, promotion -10.00, vat 18.00, b 10.00 = 118.00"},
		{"even one that does not apply", "percent: 10", "{code: vat, kind: tax, when: total < 0, amount: 1}, {code: b, amount: 10}", "a 100.00, promotion -10.00, b 10.00 = 100.00"},
		{"after cash rounding", "percent: 12", "{" + cash + "}", "a 100.00, promotion -12.00 = 88.00"},
		{"unless that is late", "percent: 12", "{late: true, " + cash + "}", "a 100.00, promotion -12.00, cash 2.00 = 90.00"},
		{"what follows can read it", "percent: 10", `{code: b, late: true, amount: '-line("promotion") / 2'}`, "a 100.00, promotion -10.00, b 5.00 = 95.00"},
		{"its condition can read what went before", `percent: 10, when: 'line("b") == 10 and total == 110'`, "{code: b, amount: 10}", "a 100.00, b 10.00, promotion -11.00 = 99.00"},
		{"an amount stops at zero", "amount: 500", vat, "a 100.00, promotion -100.00 = 0.00"},
		{"a percentage is rounded", "percent: 0.125", vat, "a 100.00, promotion -0.13, vat 19.97 = 119.84"},
		{"and bounded", "percent: 50, max_discount: 5, min_spend: 100", vat, "a 100.00, promotion -5.00, vat 19.00 = 114.00"},
		{"its days are the tariff's", "percent: 10, effective_from: 2030-03-04", vat, "a 100.00, promotion -10.00, vat 18.00 = 108.00"},
		{"a condition that fails gives no price", "percent: 10, when: 1 / (total - 100) > 0", vat, "FORMULA_FAILED tariffs.t.promotions.Code"},
	} {
		t.Run(c.name, func(t *testing.T) {
			p := compile(t, "charges: [{code: a, amount: 100}, "+c.charges+"], promotions: {Code: {"+c.terms+"}}")
			result, err := p.Price(ask(t, `"promo_code": " cODE "`), tariff.Inputs{}, now)
			require.Equal(t, c.want, sketch.Price(result.Price, err))
		})
	}
}

func TestWhyACodeIsRefused(t *testing.T) {
	used := tariff.Inputs{Usage: promo.Usage{Uses: 3, CustomerUses: 1, Spent: money.Int(16)}}
	for _, c := range []struct {
		promotion, customer string
		want                promo.Reason
	}{
		{"OTHER: {percent: 10}", "", promo.NotFound},
		{"C: {percent: 10, disabled: true}", "", promo.NotFound},
		{"C: {percent: 10, effective_to: 2030-03-03}", "", promo.Expired},
		{"C: {percent: 10, effective_from: 2030-03-05}", "", promo.NotStarted},
		{"C: {percent: 10, when: total > 100}", "", promo.NotApplicable},
		{"C: {percent: 0.001}", "", promo.NotApplicable},
		{"C: {percent: 10, min_spend: 100.01}", "", promo.MinSpendNotMet},
		{"C: {percent: 10, per_customer_cap: 2}", "", promo.CustomerRequired},
		{"C: {percent: 10, per_customer_cap: 1}", "ann", promo.CustomerCapReached},
		{"C: {percent: 10, usage_cap: 3}", "", promo.UsageCapReached},
		{"C: {percent: 10, budget: 25.99}", "", promo.BudgetExhausted},
	} {
		p := compile(t, "charges: [{code: a, amount: 100}, {code: vat, kind: tax, amount: 20}], promotions: {"+c.promotion+"}")
		_, err := p.Price(ask(t, fmt.Sprintf(`"promo_code": "c", "customer_id": %q`, c.customer)), used, now)
		require.ErrorIs(t, err, promo.Invalid, c.promotion)
		require.ErrorContains(t, err, fmt.Sprintf(`promo_code: "C" %s (%s)`, c.want.Wording(), c.want))
	}
}

func TestAPromotionThatAppliesIsOneUse(t *testing.T) {
	p := compile(t, "charges: [{code: a, amount: 100}], promotions: {c: {name: Spring, percent: 10, usage_cap: 4, hold: true}}")
	result, err := p.Price(ask(t, `"promo_code": "C", "customer_id": "ann"`), tariff.Inputs{Usage: promo.Usage{Uses: 3}}, now)
	require.NoError(t, err)
	require.Equal(t, "{promotion Spring -10.00 tariffs.t.promotions.c}", fmt.Sprint(result.Lines[1]))
	require.Len(t, result.Uses, 1)
	use := result.Uses[0]
	require.Equal(t, `tariffs["t"].promotion:C ann 10.00 EUR true 4`, fmt.Sprintf("%s %s %s %s %t %d", use.Key, use.Customer, use.Discount, use.Currency, use.Held, *use.Limits.UsageCap))

	result, err = p.Price(ask(t, `"promo_code": " "`), tariff.Inputs{}, now)
	require.Equal(t, "a 100.00 = 100.00", sketch.Price(result.Price, err))
	require.Empty(t, result.Uses)
}
