package book_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/ratecard/ratecard/shared/book"
)

// Each of these is a sound section, to which a case adds.
const (
	soundArea    = "delivery: {currency: EUR, time_zone: UTC, defaults: {base_fee: 5, per_km: 1}}"
	soundCity    = "freight: {cities: {c: {time_zone: UTC, service_area: {lat: [0, 1], lng: [0, 1]}, vehicles: {van: {category: small, rates: {any: {base_fare: 5, per_km: 1}}}}}}}"
	soundHotel   = "stays: {properties: {h: {time_zone: UTC, country: IT, room_types: {std: {}, suite: {}}, plans: {p: {" + published + ", currency: EUR, rules: {standard: {base: 100}}}}}}}"
	published    = "status: published, channel_scope: [direct], refundability: {percent: 0}"
	soundShop    = "retail: {warehouses: {w: {currency: EUR, time_zone: UTC}}}"
	soundProduct = "booking: {currency: EUR, time_zone: UTC, products: {7: {prices: {adult: {weekday: 50}}}}}"
)

func TestWarnings(t *testing.T) {
	type place struct{ sound, around string }
	var (
		area    = place{soundArea, "delivery: {areas: {a: {%s}}}"}
		city    = place{soundCity, "freight: {cities: {c: {%s}}}"}
		stays   = place{soundHotel, "stays: {%s}"}
		plan    = place{soundHotel, "stays: {properties: {h: {plans: {p: {%s}}}}}"}
		shop    = place{soundShop, "retail: {%s}"}
		product = place{soundProduct, "booking: {products: {7: {%s}}}"}
	)
	const (
		noGuardrail = "guardrail: {margin_percent: 0, gateway_percent: 0, support_cost: 0, maps_cost: 0}"
		perStay     = "amount: 5, currency: EUR, per: stay"
		lowStock    = "rule_type: inventory_based, currency: EUR, conditions: {stock_level: {operator: lt, value: 5}}, actions: {price_adjustment: "
		arms        = "variants: [{name: a, weight: 1}, {name: b, weight: 1, percent: 5}]"
	)
	for _, c := range []struct {
		place
		members string
		// want has the end of each warning's path and the start of its message. It is empty for a book that is as it should be.
		want string
	}{
		{area, "cap: 2", "a.cap: holds only until a cap is learned, which may be as high as 5"},
		{area, "cap: 2, cap_limit: 2", ""},
		{area, "cap: 2, cap_limit: 4", ""},
		{area, "cap: 4, cap_limit: 2", "a.cap: never applies"},
		{area, "charge_peak: true", "a: has charge_peak, which never applies"},
		{area, "ceiling: 4", "a.ceiling: is below the base fee"},

		{city, "currency: INR", ""},
		{city, "currency: USD", "c: rounds every fare to 10 USD | c: has the default guardrail"},
		{city, "currency: USD, round_to: 0.5, guardrail: {margin_percent: 0}", "c.guardrail: keeps a default cost"},
		{city, "currency: USD, round_to: 0.5, guardrail: {support_cost: 0, maps_cost: 0}", "c.guardrail: lifts fares"},
		{city, "currency: USD, round_to: 0.5, " + noGuardrail, ""},
		{city, "currency: INR, zones: {a: {lat: [0.4, 0.5], lng: [0.4, 0.5], special_fee: 5}, b: {lat: [0, 1], lng: [0, 1]}}", `zones.b: "b" overlaps "a"`},
		{city, "currency: INR, zones: {a: {lat: [0, 0.6], lng: [0, 1], special_fee: 5}, b: {lat: [0.4, 1], lng: [0, 1]}}", `zones.b: "b" overlaps "a"`},
		{city, "currency: INR, zones: {a: {lat: [0, 0.6], lng: [0, 1], special_fee: 5}, b: {lat: [0.4, 1], lng: [0, 1], priority: 1}}", ""},
		{city, "currency: INR, zones: {a: {lat: [0, 0.5], lng: [0, 1], special_fee: 5}, b: {lat: [0.5, 1], lng: [0, 1]}}", ""},
		{city, "currency: INR, commutes: [{factors: {morning: 2}}, {to: [industrial], factors: {morning: 3}}]", "commutes[1]: never applies"},
		{city, "currency: INR, commutes: [{to: [industrial], factors: {morning: 3}}, {factors: {morning: 2}}]", ""},

		{plan, "rules: {weekend: {base: 120, days: [fri, sat]}}", "weekend: loses nights to standard, at 100.00 and not 120.00"},
		{plan, "rules: {friday: {base: 120, days: [fri]}}", "standard: loses nights to friday"},
		{plan, "rules: {weekend: {base: 120, days: [fri, sat], priority: 1}}", ""},
		{plan, "rules: {suite: {base: 200, room_type_id: suite}}", "suite: loses nights to standard"},
		{plan, "rules: {july: {base: 120, from: 2030-07-01, through: 2030-07-31, priority: -1}}", "july: never wins"},
		{plan, "rules: {a: {base: 1, room_type_id: std, priority: 1}, b: {base: 2, room_type_id: suite, priority: 1}}", "standard: never wins"},
		{plan, "rules: {monday: {base: 1, from: 2030-03-05, through: 2030-03-10, days: [mon]}}", "monday: never applies"},
		{plan, "through: 2030-06-30, rules: {july: {base: 120, from: 2030-07-01}}", "july: never applies"},
		{plan, "floor: 101", "standard: costs 100.00, below the floor"},
		{plan, "sharia_compliant: true, rules: {x: {base: 1, priority: 1, days: [mon], label: ربا}}", "p: is Sharia-compliant, and has its quotes refused"},
		{plan, `discounts: {a: {kind: loyalty, tier: gold, percent: 1}, b: {kind: loyalty, tier: "gold ", percent: 2}}`, "b: never applies"},
		{stays, "fees: {low: {" + perStay + ", through: 2030-06-30}, high: {" + perStay + ", from: 2030-07-01}}", "high: is per stay, and follows low"},
		{stays, "taxes: {low: {" + perStay + ", through: 2030-06-30}, high: {" + perStay + ", from: 2030-06-30}}", "high: is per stay, and follows low"},
		{stays, "fees: {a: {" + perStay + "}, b: {" + perStay + ", from: 2030-07-01}}", ""},
		{stays, "taxes: {vat: {percent: 10, country: FR}}", "vat: never applies"},
		{stays, "taxes: {vat: {percent: 10, country: it}}", ""},
		{stays, "promotions: {C: {percent: 10, channels: [ota]}}", "C: never applies: no plan"},
		{stays, "billing_currency: AFN", "billing_currency: no rate from EUR to AFN"},
		{place{soundHotel, "stays: {billing_currency: AFN}\nfx: {%s}"}, "pins: {AFN/EUR: {rate: 0.0125}}", ""},
		{stays, "sharia_only: true", "p: is not on sale"},
		{stays, "properties: {h: {plans: {q: {" + published + ", currency: USD, rules: {r: {base: 1}}}}}}", "q: ranks with p"},

		{shop, "bulk_discounts: {b: {currency: EUR, breaks: [{min_quantity: 5, unit_price: 0.085}]}}", "breaks[0].unit_price: 0.085 is finer than the step of 0.01 EUR"},
		{shop, "customer_tiers: {t: {tiers: [gold], warehouses: [w], off_each: 0.004}}", "t.off_each: 0.004 is finer"},
		{shop, "bulk_discounts: {b: {breaks: [{min_quantity: 5, percent: 20}, {min_quantity: 9, percent: 10}]}}", "breaks[1]: gives less than the break before"},
		{shop, "customer_tiers: {t: {tiers: [gold], currency: USD, off_each: 1}}", "t: never applies: no warehouse"},
		{shop, "customer_tiers: {all: {tiers: [gold], percent: 10}, toys: {tiers: [Gold], categories: [toys], percent: 5}}", "toys: never lowers a price: all"},
		{shop, "customer_tiers: {all: {tiers: [gold], percent: 10}, toys: {tiers: [gold], categories: [toys], percent: 15}}", ""},
		{shop, "promotions: {p: {buy: 2, get_free: 1, products: [a, b]}}", "p: buy and get_free count each product alone"},
		{shop, "promotions: {p: {buy: 2, get_free: 1}}", "p: buy and get_free count each product alone"},
		{shop, "coupons: {C: {buy: 2, get_free: 1, categories: [toys]}}", "C: buy and get_free count each product alone"},
		{shop, "coupons: {C: {buy: 2, get_free: 1}}", ""},
		{shop, "promotions: {p: {buy: 2, get_free: 1, products: [a]}}", ""},
		{shop, "promotions: {p: {buy: 2, get_free: 1, brands: [acme], each_product: true}}", ""},
		{shop, "promotions: {p: {buy: 2, get_free: 1, products: [a]}}, coupons: {C: {buy: 1, get_free: 1, products: [a]}}", "p: can give free units on top"},
		{shop, "promotions: {a: {percent: 10}, b: {amount: 5, currency: EUR}}", "b: has the priority of a"},
		{shop, "promotions: {a: {percent: 10, effective_to: 2030-03-01}, b: {amount: 5, currency: EUR, effective_from: 2030-03-02}}", ""},
		{shop, "promotions: {a: {percent: 10, priority: 1}, b: {percent: 50, exclusive: true}}", "b: never applies: a comes first"},
		{shop, "coupons: {C: {percent: 10, usage_cap: 0}}", "C: never applies: a limit of 0"},
		{shop, "coupons: {C: {percent: 10, usage_cap: 0, disabled: true}}", ""},
		{shop, "coupons: {C: {amount: 5, currency: USD}}", "C.currency: no warehouse that it covers sells in USD"},
		{shop, "dynamic_rules: {a: {" + lowStock + "{type: percentage_increase, value: 5}}}, b: {" + lowStock + "{type: fixed_increase, value: 5}}}}", "b: has the priority of a"},
		{shop, "dynamic_rules: {d: {rule_type: demand_based, conditions: {conversion_rate: {operator: gt, value: 5}}, actions: {price_adjustment: {type: percentage_increase, value: 5}}}}", "conversion_rate: holds always or never"},
		{shop, "experiments: {a: {" + arms + "}, b: {products: [x], " + arms + "}}", "b: never applies"},
		{shop, "warehouses: {w: {regions: [CA], taxes: [{name: T, percent: 5, regions: [NY]}]}}", "regions[0]: never applies"},
		{shop, "warehouses: {w: {taxes: [{name: T, percent: 5, classes: [standard]}], fees: [{name: F, amount: 1, tax_class: standrad}]}}", "tax_class: no tax"},

		{product, "customer_rules: [{min_count: 20, absolute: 35}, {min_count: 10, absolute: 40}]", "customer_rules[0]: never counts: customer_rules[1]"},
		{product, "customer_rules: [{min_count: 10, absolute: 40}, {min_count: 20, absolute: 35}]", ""},
		{product, "time_rules: [{from: 05-01, through: 05-07, fixed: 5}, {from: 04-01, through: 08-31, absolute: 70}]", "time_rules[0]: never counts"},
		{product, "time_rules: [{from: 2030-05-01, through: 2030-05-07, fixed: 5}, {from: 2030-05-01, through: 2030-05-06, absolute: 70}]", ""},
		{product, "time_rules: [{days: [mon], fixed: 5}, {from: 01-01, through: 11-30, absolute: 70}]", ""},
		{product, "time_rules: [{from: 2030-03-05, through: 2030-03-06, days: [sun], fixed: 5}]", "time_rules[0]: never applies"},
		{product, "time_rules: [{days: [mon], absolute: 20}], customer_rules: [{percentage: -50}]", "customer_rules[0]: takes 25.00 off, which can leave a ticket for adult free"},
		{product, "prices: {child: {weekday: 9.999, holiday: 20}}", "weekday: 9.999 is finer | holiday: never applies"},
		{product, "package_tiers: {VIP: {fixed: 1}, vip: {fixed: 2}}", `vip: differs from "VIP" only in letter case`},
	} {
		added := fmt.Sprintf(c.around, c.members)
		warnings, err := book.Check(book.Files{"a.yaml": c.sound, "b.yaml": added})
		require.NoError(t, err, added)
		wanted := strings.FieldsFunc(c.want, func(r rune) bool { return r == '|' })
		require.Len(t, warnings, len(wanted), added)
		for i, want := range wanted {
			require.Contains(t, warnings[i].String(), strings.TrimSpace(want), added)
			require.Equal(t, 1, warnings[i].Line, added)
		}
	}
}
