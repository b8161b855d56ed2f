package retail_test

import (
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/ratecard/ratecard/shared/book"
	"github.com/ratecard/ratecard/shared/fx"
	"github.com/ratecard/ratecard/shared/money"
	"github.com/ratecard/ratecard/shared/promo"
	"github.com/ratecard/ratecard/shared/retail"
)

func taxed(settings string) string {
	return "warehouses: {W: {currency: EUR, time_zone: Europe/Berlin, " + settings + "}}"
}

const (
	fixed = `coupons: {A: {amount: 5, currency: EUR}, B: {amount: 10, currency: EUR}, C: {amount: 1, currency: EUR}, D: {amount: 15, currency: EUR},
		BIG: {amount: 500, currency: EUR}, ALL: {percent: 100}, B2G1: {buy: 2, get_free: 1}}`
	breaks = `bulk_discounts: {b: {currency: EUR, breaks: [{min_quantity: 10, unit_price: 9}, {min_quantity: 50, unit_price: 8}]}}`
)

func TestPitfalls(t *testing.T) {
	for _, c := range []struct {
		name, rules string
		cart        cart
		want        string
	}{
		{"a spread loses no cent", fixed, cartOf(t, "1 x a at 22", "1 x b at 14", "1 x c at 43", "1 x d at 7.50").with("D"), "18.19 11.57 35.54 6.20 tax 0.00 = 71.50"},
		{"fixed discounts do not drift", fixed, cartOf(t, "1 x a at 10", "1 x b at 20").with("A", "B", "C"), "4.67 9.33 tax 0.00 = 14.00"},
		{"a total is whole cents", taxed("taxes: [{name: T, percent: 21}]"), cartOf(t, "1 x a at 8.50"), "8.50 tax 1.79 = 10.29"},
		{"tax per unit", taxed("tax_rounding: unit, taxes: [{name: T, percent: 5.5}]"), cartOf(t, "10 x a at 3.60"), "36.00 tax 2.00 = 38.00"},
		{"tax per line", taxed("taxes: [{name: T, percent: 5.5}]"), cartOf(t, "10 x a at 3.60"), "36.00 tax 1.98 = 37.98"},
		{"tax per order", taxed("tax_rounding: order, taxes: [{name: T, percent: 5.5}]"), cartOf(t, "1 x a at 3.60", "1 x b at 3.60", "8 x c at 3.60"), "3.60 3.60 28.80 tax 1.98 = 37.98"},
		{"the shelf price stays", taxed("taxes: [{name: T, percent: 20, inclusive: true}]"), cartOf(t, "10 x a at 38.23"), "382.30 tax 63.72 = 382.30"},
		{"two inclusive taxes", taxed("taxes: [{name: G, percent: 5, inclusive: true}, {name: Q, percent: 9.975, inclusive: true}]"), cartOf(t, "1 x a at 100"), "100.00 tax 13.03 = 100.00"},
		{"compound tax", taxed("taxes: [{name: A, percent: 10}, {name: B, percent: 5, compound: true}]"), cartOf(t, "1 x a at 100"), "100.00 tax 15.50 = 115.50"},
		{"two promotions stop at zero", fixed, cartOf(t, "1 x a at 100").with("BIG", "ALL"), "0.00 tax 0.00 = 0.00 NOT_APPLICABLE"},
		{"and in the other order", fixed, cartOf(t, "1 x a at 100").with("ALL", "BIG"), "0.00 tax 0.00 = 0.00 NOT_APPLICABLE"},
		{"free units", fixed, cartOf(t, "6 x a at 10").with("B2G1"), "40.00 tax 0.00 = 40.00"},
		{"free units over lines", fixed, cartOf(t, "5 x a at 10", "1 x a at 10").with("B2G1"), "40.00 0.00 tax 0.00 = 40.00"},
		{"free units over lines reversed", fixed, cartOf(t, "1 x a at 10", "5 x a at 10").with("B2G1"), "0.00 40.00 tax 0.00 = 40.00"},
		{"past the last break", breaks, cartOf(t, "100 x a at 10"), "800.00 tax 0.00 = 800.00"},
		{"lines reach a break together", breaks, cartOf(t, "4 x a at 10", "6 x a at 10", "9 x b at 10"), "36.00 54.00 90.00 tax 0.00 = 180.00"},
		{"a break counts only the lines that it covers", "warehouses: {W: {currency: EUR, time_zone: UTC}, X: {currency: EUR, time_zone: UTC}}, bulk_discounts: {b: {warehouses: [W], breaks: [{min_quantity: 5, percent: 20}]}}",
			cartOf(t, "4 x a at 65", "1 x a at 65 from X"), "260.00 65.00 tax 0.00 = 325.00"},
		{"many units contain no more than their price", taxed("tax_rounding: unit, taxes: [{name: A, percent: 900, inclusive: true}, {name: B, percent: 900}]") + ", coupons: {C: {amount: 0.04, currency: EUR}}",
			cartOf(t, "10 x a at 0.01").with("C"), "0.06 tax 0.06 = 0.06"},
		{"three decimals", "warehouses: {W: {currency: KWD, time_zone: Asia/Kuwait}}", cartOf(t, "1 x a at 18.6"), "18.600 tax 0.000 = 18.600"},
	} {
		t.Run(c.name, func(t *testing.T) { require.Equal(t, c.want, told(c.cart.price(t, compile(t, c.rules), monday))) })
	}
}

func TestRulesGoByTheWarehousesClock(t *testing.T) {
	p := compile(t, `promotions: {sale: {percent: 50, products: [sale], effective_to: 2030-12-10}},
		dynamic_rules: {night: {rule_type: time_based, products: [night], conditions: {days: [monday], time_range: {start: "15:00", end: "03:00"}},
			actions: {price_adjustment: {type: percentage_decrease, value: 50}}}}`)
	for _, c := range []struct{ product, at, want string }{
		{"sale", "2030-12-10T12:00:00+01:00", "5.00"}, {"sale", "2030-12-10T23:59:59+01:00", "5.00"}, {"sale", "2030-12-11T00:00:00+01:00", "10.00"},
		{"night", "2030-03-04T23:00:00+01:00", "5.00"}, {"night", "2030-03-05T02:00:00+01:00", "5.00"}, {"night", "2030-03-04T02:00:00+01:00", "10.00"},
		{"night", "2030-03-04T15:00:00+01:00", "5.00"}, {"night", "2030-03-05T03:00:00+01:00", "10.00"},
	} {
		at, err := time.Parse(time.RFC3339, c.at)
		require.NoError(t, err)
		require.Equal(t, c.want, cartOf(t, "1 x "+c.product+" at 10").price(t, p, at.UTC()).Total.String(), c)
	}
}

func TestEachStepWorksOnWhatTheLastLeft(t *testing.T) {
	p := compile(t, taxed("taxes: [{name: T, percent: 10}, {name: Luxury, percent: 50, classes: [luxury]}], fees: [{name: Handling, amount: 2, tax_class: standard}, {name: Card, percent: 1}]")+`,
		experiments: {up: {variants: [{name: all, weight: 1, percent: 10}]}},
		customer_tiers: {small: {tiers: [gold], percent: 5}, best: {segments: [staff], percent: 10}, other: {tiers: [silver], percent: 90}},
		bulk_discounts: {b: {warehouses: [W], breaks: [{min_quantity: 2, off_each: 9}]}},
		dynamic_rules: {
			late: {rule_type: inventory_based, priority: 1, conditions: {stock_level: {operator: lt, value: 5}}, actions: {price_adjustment: {type: percentage_increase, value: 10}}},
			early: {rule_type: inventory_based, priority: 2, currency: EUR, conditions: {stock_level: {operator: lt, value: 5}}, actions: {price_adjustment: {type: fixed_increase, value: 10}}},
			unknown: {rule_type: demand_based, conditions: {view_count_24h: {operator: lt, value: 5}}, actions: {price_adjustment: {type: percentage_decrease, value: 99}}}},
		promotions: {web: {amount: 20, currency: EUR, channels: [web]}, app: {percent: 99, channels: [app]}},
		coupons: {half: {percent: 50}}`)
	c := cartOf(t, "2 x a at 100").with(" Half ")
	c.CustomerID, c.Context.Channel, c.Customer, c.Inputs.Items[0].StockLevel = "c", "web", retail.Customer{Tier: "gold", Segments: []string{"staff"}}, new(money.Int(4))
	var lines []string
	for _, line := range c.price(t, p, monday).Lines {
		lines = append(lines, line.Label+" "+line.Amount.String())
	}
	require.Equal(t, []string{
		"2 x a at 100.00 200.00", "up 20.00", "best -22.00", "b -18.00", "early 20.00", "late 20.00", "web -20.00", "half -100.00",
		"Handling 2.00", "Card 1.00", "T 10% 10.20",
	}, lines)
}

func TestWhyACouponIsRefused(t *testing.T) {
	p := compile(t, `coupons: {
		TEN: {percent: 10}, ALONE: {percent: 10, exclusive: true}, OLD: {percent: 10, effective_to: 2030-03-03}, NEW: {percent: 10, effective_from: 2030-03-05},
		MIN: {percent: 10, min_spend: 95, currency: EUR}, USD: {amount: 1, currency: USD}, TOYS: {percent: 10, categories: [toys]}, OFF: {percent: 10, disabled: true},
		CAP: {percent: 10, usage_cap: 3}, EACH: {percent: 10, per_customer_cap: 1}, POT: {percent: 10, budget: 25, currency: EUR}}`)
	used := map[string]promo.Usage{retail.CouponKey("CAP"): {Uses: 3}, retail.CouponKey("EACH"): {CustomerUses: 1}, retail.CouponKey("POT"): {Spent: money.Int(16)}}
	for want, codes := range map[promo.Reason][][]string{
		promo.NotFound: {{"NOPE"}, {"OFF"}}, promo.Expired: {{"OLD"}}, promo.NotStarted: {{"NEW"}}, promo.MinSpendNotMet: {{"TEN", "MIN"}},
		promo.CurrencyMismatch: {{"USD"}}, promo.NotApplicable: {{"TOYS"}}, promo.NotCombinable: {{"TEN", "ALONE"}, {"ALONE", "TEN"}},
		promo.UsageCapReached: {{"CAP"}}, promo.CustomerCapReached: {{"EACH"}}, promo.BudgetExhausted: {{"POT"}},
	} {
		for _, codes := range codes {
			c := cartOf(t, "1 x a at 100").with(codes...)
			c.CustomerID, c.Usage = "c", used
			require.Equal(t, []retail.Rejected{{Code: codes[len(codes)-1], Reason: want}}, c.price(t, p, monday).Pricing.RejectedCoupons)
		}
	}
	require.Equal(t, "100.00 tax 0.00 = 100.00 CUSTOMER_REQUIRED", told(cartOf(t, "1 x a at 100").with("EACH").price(t, p, monday)))
	require.Equal(t, "81.00 tax 0.00 = 81.00", told(cartOf(t, "1 x a at 100").with("MIN", "TEN", "ten").price(t, p, monday)))
}

func TestEachTaxIsRoundedOnceAnOrder(t *testing.T) {
	c := cartOf(t, "1 x a at 10.10", "1 x b at 10.10")
	c.Inputs.Items[1].TaxClass = "books"
	for taxes, want := range map[string]string{
		"{name: GST, percent: 5}, {name: PST, percent: 7, classes: [standard]}":                                   "1.01 0.71",
		"{name: GST, percent: 5}, {name: PST, percent: 7, classes: [standard], compound: true}":                   "1.01 0.74",
		"{name: GST, percent: 5, inclusive: true}, {name: PST, percent: 7, classes: [standard], inclusive: true}": "0.93 0.63",
	} {
		result := c.price(t, compile(t, taxed("tax_rounding: order, taxes: ["+taxes+"]")), monday)
		lines := slices.Concat(result.Lines[2:], result.Included)
		require.Equal(t, want, lines[0].Amount.String()+" "+lines[1].Amount.String(), taxes)
	}
}

func TestAWarehouseSellsOnlyToTheRegionsThatItLists(t *testing.T) {
	p, c := compile(t, taxed("regions: [CA, OR], taxes: [{name: T, percent: 7.25, regions: [CA]}]")), cartOf(t, "1 x a at 100")
	for region, want := range map[string]string{"ca": "107.25", "Or": "100.00"} {
		c.Context.Region = region
		require.Equal(t, want, c.price(t, p, monday).Total.String())
	}
	for region, says := range map[string]string{"CAL": `did you mean "CA"`, "": "is required", " ": "is required"} {
		c.Context.Region = region
		_, err := p.Price(c.Request, c.Inputs, monday)
		require.ErrorIs(t, err, retail.RegionNotServed)
		require.ErrorContains(t, err, says)
	}
}

func TestConversionLosesNothingOfCheapUnits(t *testing.T) {
	for _, c := range []struct{ name, from, to, rules, line, want string }{
		{"they are not free", "INR", "USD", "", "10000 x a at 0.40", "45.98 at 0.004598"},
		{"nor dearer", "USD", "AFN", "", "1000000 x a at 0.01", "703500 at 0.7035"},
		{"a unit that rounds well is rounded", "INR", "USD", "", "10000 x a at 100", "11500.00 at 1.15"},
		{"a percentage counts", "INR", "USD", "bulk_discounts: {b: {breaks: [{min_quantity: 2, percent: 10}]}}", "10000 x a at 0.87", "90.00 at 0.009"},
		{"an amount off counts", "INR", "USD", "bulk_discounts: {b: {currency: INR, breaks: [{min_quantity: 2, off_each: 0.10}]}}", "10000 x a at 0.87", "88.51 at 0.008851"},
		{"a new price counts", "INR", "USD", "bulk_discounts: {b: {currency: INR, breaks: [{min_quantity: 2, unit_price: 0.40}]}}", "10000 x a at 87", "45.98 at 0.004598"},
		{"a tax by the unit counts", "INR, tax_rounding: unit, taxes: [{name: T, percent: 18}]", "USD", "", "10000 x a at 0.87", "118.00 at 0.01"},
	} {
		p, cart := compile(t, "warehouses: {W: {time_zone: UTC, currency: "+c.from+"}}, "+c.rules), cartOf(t, c.line)
		cart.Context.Currency = money.Code(c.to)
		rates := fx.Table{Base: "USD", Rates: map[money.Code]money.Decimal{"INR": money.Int(87), "AFN": money.MustParse("70.35")}}
		rate, _ := rates.Snapshot(p.Conversions(cart.Request)[0])
		cart.FX = []fx.Snapshot{rate}
		result := cart.price(t, p, monday)
		require.Equal(t, c.want, result.Total.String()+" at "+result.Pricing.Items[0].FinalUnitPrice.String(), c.name)
	}
}

func TestConversion(t *testing.T) {
	p := compile(t, `warehouses: {W: {currency: EUR, time_zone: UTC}, US: {currency: USD, time_zone: UTC, fees: [{name: Fee, amount: 11.642}]}},
		coupons: {USD: {amount: 23.28, currency: USD}}`)
	c := cartOf(t, "1 x a at 100 from US", "1 x b at 10")
	_, err := p.Price(c.Request, c.Inputs, monday)
	require.ErrorIs(t, err, retail.CurrencyMismatch)
	c.Context.Currency = "EUR"
	_, err = p.Price(c.Request, c.Inputs, monday)
	require.ErrorIs(t, err, fx.RateUnavailable)

	require.Equal(t, []fx.Pair{{Base: "USD", Quote: "EUR"}}, p.Conversions(c.Request))
	rate, _ := fx.Table{Base: "EUR", Rates: map[money.Code]money.Decimal{"USD": money.MustParse("1.1642")}}.Snapshot(p.Conversions(c.Request)[0])
	c.FX = []fx.Snapshot{rate}
	require.Equal(t, "85.90 10.00 tax 0.00 = 105.90", told(c.price(t, p, monday)))

	result := c.with("USD").price(t, p, monday)
	require.Equal(t, []string{"85.90", "23.28", rate.ID}, []string{result.Total.String(), result.Uses[0].Discount.String(), result.Pricing.Conversions[0].SnapshotID})
}

func TestRulesThatAreRefused(t *testing.T) {
	for rules, want := range map[string]string{
		"coupons: {a: {percent: 1}, A: {percent: 2}}":                                                   "same code",
		"coupons: {a: {amount: 1}}":                                                                     "currency: is required",
		"coupons: {a: {percent: 101}}":                                                                  "must be from 0 to 100",
		"customer_tiers: {a: {percent: 1}}":                                                             "tiers: is required",
		"customer_tiers: {a: {tiers: [x], off_each: 1}}":                                                "currency: is required",
		"promotions: {a: {percent: 1, warehouses: [nowhere]}}":                                          "no warehouse",
		"bulk_discounts: {a: {breaks: [{min_quantity: 5, percent: 1}, {min_quantity: 5, percent: 2}]}}": "breaks[1].min_quantity",
		"dynamic_rules: {a: {rule_type: time_based, conditions: {}, actions: {price_adjustment: {type: percentage_increase, value: 1}}}}": "no condition",
	} {
		_, err := book.Parse(book.Files{"retail.yaml": "retail: {" + rules + "}"})
		require.ErrorContains(t, err, want, rules)
	}
}
