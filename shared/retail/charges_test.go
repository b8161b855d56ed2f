package retail_test

import (
	"encoding/json"
	"fmt"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/ratecard/ratecard/shared/book"
	"github.com/ratecard/ratecard/shared/charge"
	"github.com/ratecard/ratecard/shared/internal/sketch"
	"github.com/ratecard/ratecard/shared/retail"
)

const (
	goods    = "item 10.00, item 30.00, "
	twoRates = "taxes: [{name: Low, percent: 10, classes: [books]}, {name: Full, percent: 20, classes: [standard]}], "
	declared = ", facts: {club: {type: flag}}, item_facts: {kg: {type: number}, gift: {type: flag, default: false}}"
)

// bookAndToys has a book at 10 and three toys at 10.
func bookAndToys(t require.TestingT) cart {
	c := cartOf(t, "1 x book at 10", "3 x toy at 10")
	c.Inputs.Items[0].TaxClass, c.Inputs.Items[0].Category = "books", "paper"
	c.Inputs.Items[1].SKU, c.Inputs.Items[1].Brand = "T-1", "Acme"
	return c
}

// charging takes more members of the warehouse W, and its charges.
func charging(settings, charges string) string {
	return taxed(settings+"charges: ["+charges+"]") + declared
}

func TestCharges(t *testing.T) {
	const (
		handling = "fees: [{name: Handling, amount: 5, tax_class: standard}], "
		inside   = "taxes: [{name: T, percent: 25, inclusive: true}], "
	)
	for _, c := range []struct{ name, settings, charges, want string }{
		{"the order of lines", handling + twoRates, `{code: ship, amount: 4}, {code: levy, kind: tax, amount: 'line("tax") / 10'}, {code: cash, total: floor(total)}`,
			"fee 5.00, ship 4.00, tax 1.00, tax 7.00, levy 0.80, cash -0.80 = 57.00"},
		{"each line is rounded", "", "{code: a, per: line, amount: price / 2000}, {code: b, amount: subtotal / 2000}", "a 0.03, b 0.02 = 40.05"},
		{"and bounded, where its condition holds", "", "{code: a, per: line, amount: price, min: 12, max: 25}, {code: b, per: line, when: quantity > 1, amount: quantity}", "a 37.00, b 3.00 = 80.00"},

		{"a fee is taxed by its class", twoRates, "{code: a, amount: 10, tax_class: Books}", "a 10.00, tax 2.00, tax 6.00 = 58.00"},
		{"or as the goods are", twoRates, "{code: a, amount: 8, tax_class: goods}", "a 8.00, tax 1.20, tax 7.20 = 56.40"},
		{"each share with its own line", twoRates, "{code: a, per: line, when: quantity == 1, amount: 8, tax_class: goods}", "a 8.00, tax 1.80, tax 6.00 = 55.80"},
		{"evenly, if the goods are free", twoRates, "{code: a, total: 0}, {code: b, amount: 10, tax_class: goods}", "a -40.00, b 10.00, tax 0.50, tax 1.00 = 11.50"},
		{"it may contain its tax", inside, "{code: a, amount: 10, tax_class: goods}, {code: b, amount: 5, tax_class: standard}, {code: c, amount: 1}", "a 10.00, b 5.00, c 1.00, (tax 11.00) = 56.00"},
		{"a total that rises is a fee", twoRates, "{code: a, total: 50, tax_class: standard}", "a 10.00, tax 1.00, tax 8.00 = 59.00"},
		{"one that falls is a discount", twoRates, "{code: a, total: 20, tax_class: standard}", "a -20.00, tax 0.50, tax 3.00 = 23.50"},

		{"a discount lowers its own line's tax, and stops at its price", twoRates, "{code: a, kind: discount, per: line, when: category == 'paper', amount: 15}", "a -10.00, tax 0.00, tax 6.00 = 36.00"},
		{"and an inclusive one", inside, "{code: a, kind: discount, amount: 15}", "a -15.00, (tax 5.00) = 25.00"},
		{"the goods first, and then the fees", handling + twoRates, "{code: a, amount: 15}, {code: b, kind: discount, amount: 44}", "fee 5.00, a 15.00, b -44.00, tax 0.00, tax 0.80 = 16.80"},
		{"never past zero", handling + twoRates, "{code: a, kind: discount, amount: 99}", "fee 5.00, a -45.00, tax 0.00, tax 0.00 = 0.00"},
		{"a late one lowers no tax", twoRates, "{code: a, kind: discount, late: true, amount: 40}", "tax 1.00, tax 6.00, a -40.00 = 7.00"},
		{"what follows sees the prices that it leaves", "values: {half: subtotal / 2}, ", "{code: a, amount: half}, {code: b, kind: discount, amount: 20}, {code: c, amount: half}, {code: d, per: line, amount: unit_price}",
			"a 20.00, b -20.00, c 10.00, d 10.00 = 60.00"},
		{"an included tax by the line", "", "{code: vat, kind: tax, included: true, per: line, amount: price / 6}", "(vat 6.67) = 40.00"},
	} {
		t.Run(c.name, func(t *testing.T) {
			require.Equal(t, goods+c.want, bookAndToys(t).priced(t, compile(t, charging(c.settings, c.charges))))
		})
	}
	require.Equal(t, "REFUSED_BY_RULE a", bookAndToys(t).priced(t, compile(t, charging("", "{code: a, per: line, when: quantity > 2, refuse: Two each}"))))
	require.Equal(t, "FORMULA_FAILED a", bookAndToys(t).priced(t, compile(t, charging("", "{code: a, per: line, amount: 2 - quantity}"))))
}

func TestChargesUnderEachRoundingOfTax(t *testing.T) {
	// The line of 10 units comes to 35.00, and the fee to 1.10.
	for rounding, want := range map[string]string{"unit": "tax 1.96 = 38.06", "line": "tax 1.99 = 38.09", "order": "tax 1.99 = 38.09"} {
		p := compile(t, charging("tax_rounding: "+rounding+", taxes: [{name: T, percent: 5.5}], ", "{code: a, kind: discount, amount: 1}, {code: b, amount: 1.10, tax_class: goods}"))
		require.Equal(t, "item 36.00, a -1.00, b 1.10, "+want, cartOf(t, "10 x a at 3.60").priced(t, p))
	}
	for rounding, want := range map[string]string{"line": "tax 0.02 = 0.22", "order": "tax 0.01 = 0.21"} {
		p := compile(t, charging("tax_rounding: "+rounding+", taxes: [{name: T, percent: 5}], ", "{code: b, amount: 0.10, tax_class: goods}"))
		require.Equal(t, "item 0.10, b 0.10, "+want, cartOf(t, "1 x a at 0.10").priced(t, p))
	}
}

func TestTheAnswerTellsOfCharges(t *testing.T) {
	p := compile(t, charging(twoRates, "{code: off, kind: discount, amount: 4}, {code: ship, label: Shipping, per: line, when: quantity == 1, amount: 5, tax_class: goods}, {code: eco, kind: tax, per: line, amount: quantity}"))
	pricing := bookAndToys(t).price(t, p, monday).Pricing
	require.Equal(t, "{40.00 4.00 36.00 5.00 10.80 51.80 EUR}", fmt.Sprint(pricing.Summary))
	text, err := json.Marshal(retail.Pricing{Items: pricing.Items[1:], Fees: pricing.Fees, AppliedPromotions: pricing.AppliedPromotions})
	require.NoError(t, err)
	for _, want := range []string{
		`{"type":"charge","name":"off","amount":1.00,"totalAmount":3.00,"percentage":null}`,
		`{"name":"eco","rate":0,"amount":3.00,"inclusive":false,"code":"eco"}`,
		`{"name":"Shipping","warehouseId":"W","amount":5.00,"tax":{"rate":10,"amount":0.50,"parts":[{"name":"Low","rate":10,"amount":0.50,"inclusive":false}]},"code":"ship"}`,
		`"appliedPromotions":[{"id":"off","name":"off","type":"charge","amount":4.00}]`,
	} {
		require.Contains(t, string(text), want)
	}
}

func TestNames(t *testing.T) {
	c := bookAndToys(t).with("HALF").giving(t, `"club": true`, `"kg": 0.5, "gift": true`, `"kg": 2`)
	c.Context.Channel, c.Customer.Tier = "Web", "gold"
	met := func(members, condition string) string {
		return c.priced(t, compile(t, charging("region: DE, fees: [{name: F, amount: 1}], ", "{code: met, amount: 1, "+members+"when: '"+condition+"'}")+", coupons: {HALF: {percent: 50}}"))
	}
	for _, condition := range []string{
		"subtotal == 20", "total == 21", `channel == "web"`, `region == "de"`, `tier == "gold"`, `currency == "EUR"`, "hour(now) == 12", "club",
		"len(lines) == 2 and sum(lines, .kg * .quantity) == 6.5 and sum(lines, .price) == 20", `line("item") == 40 and line("coupon") == -20 and line("fee") == 1`,
	} {
		require.Contains(t, met("", condition), "met 1.00", condition)
	}
	for _, condition := range []string{
		`product == "toy" and sku == "T-1" and category == "" and brand == "acme" and tax_class == "standard" and quantity == 3 and price == 15 and unit_price == 5 and kg == 2 and not gift`,
		`product == "book" and sku == "" and category == "paper" and tax_class == "books" and price == 5 and kg == 0.5 and gift and subtotal == 20`,
	} {
		require.Contains(t, met("per: line, ", condition), "met 1.00", condition)
	}
}

func TestEachWarehouseChargesOverItsOwnLines(t *testing.T) {
	p := compile(t, `warehouses: {
		W: {currency: EUR, time_zone: UTC, taxes: [{name: T, percent: 10}], charges: [{code: ship, when: subtotal < 35, amount: 5}, {code: levy, kind: tax, amount: total / 100}]},
		X: {currency: EUR, time_zone: UTC, fees: [{name: F, amount: 2}], charges: [{code: weight, per: line, amount: kg}, {code: off, kind: discount, amount: 99}]},
		Y: {currency: EUR, time_zone: UTC}}`+declared)
	c := cartOf(t, "1 x a at 20 from X", "1 x b at 30", "1 x c at 7 from Y")
	require.Equal(t, "item 20.00, item 30.00, item 7.00, fee 2.00, ship 5.00, weight 3.00, off -25.00, tax 3.00, levy 0.38 = 45.38", c.giving(t, "", `"kg": 3`).priced(t, p))
	require.Equal(t, "INVALID_REQUEST items[0].facts.kg", c.giving(t, "", "", `"kg": 3`).priced(t, p))
	require.Equal(t, "INVALID_REQUEST items[0].facts.kilos", cartOf(t, "1 x c at 7 from Y").giving(t, "", `"kilos": 3`).priced(t, p))
}

func TestTheOrderOfLinesThatDifferOnlyInFactsChangesNothing(t *testing.T) {
	p := compile(t, charging("", "{code: wrap, per: line, when: gift, amount: price / 10}")+", promotions: {p: {buy: 1, get_free: 1}}")
	c := cartOf(t, "1 x a at 50", "1 x a at 50")
	require.Equal(t, c.giving(t, "", `"gift": true`, "").priced(t, p), c.giving(t, "", "", `"gift": true`).priced(t, p))
}

func TestFormulasOfAConvertedCartSeeTheWarehousesCurrency(t *testing.T) {
	const coupons = ", coupons: {TEN: {percent: 10}, OFF: {amount: 4.99, currency: EUR}, YEN: {amount: 750, currency: JPY}}"
	for _, c := range []struct {
		name, settings, charges string
		cart                    cart
		want                    string
	}{
		// A euro is 187.5 yen.
		{"a result is converted, and then rounded", "", "{code: a, amount: 1 / 3}", cartOf(t, "1 x a at 8"), "item 1500, a 63 = 1563"},
		{"a threshold is met to the cent", "", `{code: a, when: subtotal == 34.93 and currency == "EUR", amount: 4}`, cartOf(t, "7 x a at 4.99"), "item 6552, a 750 = 7302"},
		{"after coupons too", "", "{code: a, when: subtotal == 26.45, amount: 4}", cartOf(t, "7 x a at 4.99").with("TEN", "OFF"), "item 6552, coupon -655, coupon -936, a 750 = 5711"},
		{"even one in the cart's currency", "", "{code: a, when: subtotal == 4, amount: 4}", cartOf(t, "1 x a at 8").with("YEN"), "item 1500, coupon -750, a 750 = 1500"},
		{"and after fees and taxes", "fees: [{name: F, percent: 25}], taxes: [{name: T, percent: 10}], ", "{code: a, kind: tax, when: total == 10.8, amount: 4}", cartOf(t, "1 x a at 8"),
			"item 1500, fee 375, tax 150, a 750 = 2775"},
		{"a cap that is not reached moves nothing", "", `{code: a, total: "min(total, 100)"}`, cartOf(t, "7 x a at 4.99"), "item 6552 = 6552"},
		{"one that is reached is converted", "", `{code: a, total: "min(total, 20)"}`, cartOf(t, "7 x a at 4.99"), "item 6552, a -2802 = 3750"},
		{"all off leaves nothing", "", "{code: a, kind: discount, amount: total}", cartOf(t, "7 x a at 4.99"), "item 6552, a -6552 = 0"},
		{"nor of a line", "", "{code: a, kind: discount, per: line, when: quantity > 1, amount: price}", cartOf(t, "7 x a at 4.99", "1 x b at 8"), "item 6552, item 1500, a -6552 = 1500"},
	} {
		t.Run(c.name, func(t *testing.T) {
			p := compile(t, charging(c.settings, c.charges)+coupons)
			require.Equal(t, c.want, c.cart.in("JPY", p).priced(t, p))
		})
	}
}

func TestGoodsPastTheLimitInTheirOwnCurrencyGiveNoPrice(t *testing.T) {
	p := compile(t, "warehouses: {W: {currency: IDR, time_zone: UTC, charges: [{code: duty, amount: subtotal / 10}]}}")
	require.Equal(t, "item 50000000.00, duty 5000000.00 = 55000000.00", cartOf(t, "500000 x a at 1600000").in("USD", p).priced(t, p))
	require.Equal(t, "INVALID_REQUEST", cartOf(t, "1000000 x a at 1600000").in("USD", p).priced(t, p))
}

func TestChargesThatAreRefused(t *testing.T) {
	const onlyFees = "tax_class: goes only with a fee that comes before the first tax"
	for charges, want := range map[string]string{
		"{code: a, amount: kg}":                                                 "only a charge with per: line has",
		"{code: a, amount: 1, per: room_night}":                                 "per: must be line",
		"{code: a, amount: 1, kind: discount, tax_class: goods}":                onlyFees,
		"{code: a, amount: 1, late: true, tax_class: goods}":                    onlyFees,
		"{code: a, amount: 1, kind: tax}, {code: b, amount: 1, tax_class: toy}": onlyFees,
	} {
		_, err := book.Parse(book.Files{"retail.yaml": "retail: {" + charging("", charges) + "}"})
		require.ErrorContains(t, err, want, charges)
	}
	require.Contains(t, fmt.Sprint(compile(t, charging(twoRates, "{code: a, amount: 1, tax_class: bookz}")).Warnings()), `no tax of the warehouse has the class "bookz"`)
}

func TestATraceSaysWhyARuleDidNotApply(t *testing.T) {
	p, trace := compile(t, charging("", "{code: a, per: line, when: quantity > 1, amount: 1}")+`, promotions: {big: {percent: 5, when: subtotal > 50}},
		bulk_discounts: {b: {breaks: [{min_quantity: 9, percent: 1}]}}, customer_tiers: {gold: {tiers: [gold], percent: 1}}`), &charge.Trace{}
	c := bookAndToys(t).with("NOPE").in("JPY", p)
	_, err := p.Trace(c.Request, c.Inputs, monday, trace)
	require.NoError(t, err)
	require.Equal(t, []string{
		"promotion: its condition does not hold", "promotion: it does not cover this request, or would take nothing off (NOT_APPLICABLE)",
		"coupon: it is not known, or is switched off (NOT_FOUND)", "a 1 x book: its condition does not hold", "a 3 x T-1: 188", "a: 188",
		"bulk_discount: the quantity reaches none of its breaks, or another rule gives as much", "customer_tier: no line of the cart is in its scope",
	}, sketch.Steps(trace))
}
