package retail_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/ratecard/ratecard/shared/book"
)

func TestEachRuleTakesACondition(t *testing.T) {
	for rule, want := range map[string]string{
		"experiments: {e: {when: %s, variants: [{name: all, weight: 1, percent: -10}]}}":                                                                           "experiment",
		"customer_tiers: {t: {when: %s, tiers: [gold], percent: 10}}":                                                                                              "customer_tier",
		"bulk_discounts: {b: {when: %s, breaks: [{min_quantity: 1, percent: 10}]}}":                                                                                "bulk_discount",
		"dynamic_rules: {d: {when: %s, rule_type: time_based, conditions: {days: [monday]}, actions: {price_adjustment: {type: percentage_decrease, value: 10}}}}": "dynamic_pricing",
		"promotions: {p: {when: %s, percent: 10}}":                                                                                                                 "promotion",
		"coupons: {C: {when: %s, percent: 10}}":                                                                                                                    "coupon",
	} {
		c := bookAndToys(t).with("C")
		c.CustomerID, c.CustomerTier = "ann", "gold"
		whole, byLine := compile(t, fmt.Sprintf(rule, "club and subtotal == 40")+declared), compile(t, fmt.Sprintf(rule, "kg > 1")+declared)
		require.Equal(t, goods+want+" -4.00 = 36.00", c.giving(t, `"club": true`).priced(t, whole))
		require.Equal(t, "item 10.00, item 30.00 = 40.00", c.giving(t, `"club": false`).priced(t, whole))
		require.Equal(t, "INVALID_REQUEST facts.club", c.priced(t, whole))
		require.Equal(t, goods+want+" -3.00 = 37.00", c.giving(t, "", `"kg": 1`, `"kg": 2`).priced(t, byLine))
		require.Equal(t, "INVALID_REQUEST items[1].facts.kg", c.giving(t, "", `"kg": 1`).priced(t, byLine))
	}
}

func TestWhatAConditionSees(t *testing.T) {
	const tenPercent = "taxes: [{name: T, percent: 10, when: %s}], "
	for _, c := range []struct{ name, rules, want string }{
		{"the offers before it", `promotions: {a: {priority: 1, amount: 6, currency: EUR}, b: {percent: 50, when: subtotal >= 35}}, coupons: {C: {percent: 50, when: 'line("promotion") == -6'}}`,
			"promotion -6.00, coupon -17.00 = 17.00"},
		{"the stages before it", "customer_tiers: {t: {tiers: [gold], percent: 50}}, bulk_discounts: {b: {when: subtotal == 20, breaks: [{min_quantity: 1, percent: 10}]}}",
			"customer_tier -20.00, bulk_discount -2.00 = 18.00"},
		{"a rule that does not hold leaves the next best", "customer_tiers: {a: {tiers: [gold], percent: 50, when: quantity > 1}, b: {tiers: [gold], percent: 10}}", "customer_tier -1.00, customer_tier -15.00 = 24.00"},
		{"a fee sees the goods", taxed("fees: [{name: A, amount: 1, when: subtotal < 21}, {name: B, amount: 2, when: subtotal < 20}]") + ", coupons: {C: {percent: 50}}", "coupon -20.00, fee 1.00 = 21.00"},
		{"a tax sees the charges", charging(fmt.Sprintf(tenPercent, `'line("a") == 5 and total == 45'`), "{code: a, amount: 5}"), "a 5.00, tax 4.00 = 49.00"},
		{"and each line as they leave it", charging(fmt.Sprintf(tenPercent, "price > 9"), "{code: a, kind: discount, amount: 4}"), "a -4.00, tax 2.70 = 38.70"},
		{"a fee is a line of its own to it", charging(fmt.Sprintf(tenPercent, "price > 10"), "{code: a, amount: 11, tax_class: standard}, {code: b, amount: 10, tax_class: standard}"), "a 11.00, b 10.00, tax 4.10 = 65.10"},
		{"unless it is taxed as the goods are", charging(fmt.Sprintf(tenPercent, "price > 10"), "{code: a, amount: 4, tax_class: goods}"), "a 4.00, tax 3.30 = 47.30"},
	} {
		t.Run(c.name, func(t *testing.T) {
			basket := bookAndToys(t).with("C")
			basket.CustomerTier = "gold"
			require.Equal(t, goods+c.want, basket.priced(t, compile(t, c.rules)))
		})
	}
}

func TestABreakCountsOnlyTheLinesForWhichItsConditionHolds(t *testing.T) {
	p, c := compile(t, "bulk_discounts: {b: {when: not gift, breaks: [{min_quantity: 5, percent: 10}]}}"+declared), cartOf(t, "4 x a at 10", "1 x a at 10")
	require.Equal(t, "item 40.00, item 10.00, bulk_discount -5.00 = 45.00", c.priced(t, p))
	require.Equal(t, "item 40.00, item 10.00 = 50.00", c.giving(t, "", "", `"gift": true`).priced(t, p))
}

func TestASectionsConditionSeesTheWholeCartWithEachWarehousesValues(t *testing.T) {
	const rules = `warehouses: {W: {currency: EUR, time_zone: UTC, values: {least: 16}}, X: {currency: USD, time_zone: UTC, values: {%s}}}, promotions: {p: {percent: 50, when: subtotal >= least}}`
	// The cart comes to 16 euros, which is 20 dollars.
	for least, want := range map[string]string{"least: 20": "promotion -10.00 = 10.00", "least: 20.01": "promotion -5.00 = 15.00"} {
		p := compile(t, fmt.Sprintf(rules, least))
		require.Equal(t, "item 10.00, item 10.00, "+want, cartOf(t, "1 x a at 8", "1 x b at 10 from X").in("USD", p).priced(t, p))
	}
	_, err := book.Parse(book.Files{"retail.yaml": "retail: {" + fmt.Sprintf(rules, "") + "}"})
	require.ErrorContains(t, err, "(for retail.warehouses.X)")
}

func TestWhereFactsAreRequired(t *testing.T) {
	const plain = "item 10.00, item 30.00 = 40.00"
	for _, c := range []struct{ name, rules, want string }{
		{"not by a coupon that is not given", "coupons: {C: {percent: 1, when: club}}", plain},
		{"nor by a rule for other goods", "promotions: {p: {percent: 1, products: [other], when: club}}", plain},
		{"nor by an experiment without a customer", "experiments: {e: {when: club, variants: [{name: all, weight: 1, percent: 1}]}}", plain},
		{"nor of a line that a rule does not cover", "promotions: {p: {percent: 10, products: [book], when: kg > 0}}", goods + "promotion -1.00 = 39.00"},
		{"unless it reads every line", `promotions: {p: {percent: 10, products: [book], when: "kg < sum(lines, .kg)"}}`, "INVALID_REQUEST items[1].facts.kg"},
		{"always by a warehouse's own rule", taxed("taxes: [{name: T, percent: 1, classes: [other], when: club}]"), "INVALID_REQUEST facts.club"},
	} {
		require.Equal(t, c.want, bookAndToys(t).giving(t, "", `"kg": 1`).priced(t, compile(t, c.rules+declared)), c.name)
	}
}

func TestATaxThatNeedsAnItemFactOfAFeeBlamesTheBook(t *testing.T) {
	const warehouse = "fees: [{name: F, amount: 10, tax_class: standard}], taxes: [{name: T, percent: 10, when: %s}]"
	c := cartOf(t, "1 x a at 20").giving(t, "", `"kg": 1, "gift": true`)
	require.Equal(t, "FORMULA_FAILED retail.warehouses.W.taxes[0]", c.priced(t, compile(t, taxed(fmt.Sprintf(warehouse, "kg > 0"))+declared)))
	require.Equal(t, "item 20.00, fee 10.00, tax 1.00 = 31.00", c.priced(t, compile(t, taxed(fmt.Sprintf(warehouse, "not gift"))+declared)))
}
