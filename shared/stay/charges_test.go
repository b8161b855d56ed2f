package stay_test

import (
	"cmp"
	"fmt"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/ratecard/ratecard/shared/charge"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/fx"
	"github.com/ratecard/ratecard/shared/internal/sketch"
	"github.com/ratecard/ratecard/shared/money"
	"github.com/ratecard/ratecard/shared/stay"
)

func TestCharges(t *testing.T) {
	const netPrice = "{code: net, per: room_night, when: room_type == 'std', amount: price}"
	for _, c := range []struct {
		name string
		inn
		request, want string
	}{
		{name: "the order of lines", request: "promoCode: C", inn: inn{
			charges: "{code: pet, amount: 20}, {code: city, kind: tax, amount: 'line(\"tax\") / 2'}, {code: cash, total: 'floor(total, 10)'}",
			plan:    "discounts: {d: {kind: length_of_stay, nights: 3, percent: 10}}", section: cleaning + "promotions: {C: {amount: 20, currency: USD}}, " + tenOnAll},
			want: rooms + "length_of_stay -30.00, promotion -20.00, fee 30.00, pet 20.00, tax 30.00, city 15.00, cash -5.00 = 340.00"},
		{name: "each room-night is rounded", inn: inn{charges: "{code: a, per: room_night, amount: price / 300}, {code: b, amount: 300 / 300}"}, want: rooms + "a 0.99, b 1.00 = 301.99"},
		{name: "and bounded, where its condition holds", inn: inn{charges: "{code: a, per: room_night, when: night_number > 1, amount: night_number * 10, min: 21, max: 25}"}, want: rooms + "a 46.00 = 346.00"},
		{name: "a refusal for any room-night", inn: inn{charges: "{code: closed, per: room_night, when: weekday(night) == 'wed', refuse: Closed}"}, want: "REFUSED_BY_RULE closed"},
		{name: "a failure for any", inn: inn{charges: "{code: a, per: room_night, amount: 2 - night_number}"}, want: "FORMULA_FAILED a"},

		{name: "a fee is under the taxes on fees", inn: inn{charges: "{code: a, amount: 50}", section: "taxes: {a: {percent: 10}, b: {percent: 2, scope: [fee]}}"},
			want: rooms + "a 50.00, tax 30.00, tax 1.00 = 381.00"},
		{name: "which it may contain", inn: inn{charges: "{code: a, amount: 50}", section: "taxes: {a: {percent: 25, scope: [fee], inclusive: true}}"}, want: rooms + "a 50.00, (tax 10.00) = 350.00"},
		{name: "on the nights that it is for", inn: inn{charges: "{code: a, amount: 30}, {code: b, per: room_night, amount: night_number * 100}", section: "taxes: {a: {percent: 10, scope: [fee], from: 2030-03-13}}"},
			want: rooms + "a 30.00, b 600.00, tax 31.00 = 961.00"},
		{name: "a late one is not taxed", inn: inn{charges: "{code: a, late: true, amount: 50}", section: tenOnAll}, want: rooms + "tax 30.00, a 50.00 = 380.00"},
		{name: "a total that rises is a fee", inn: inn{charges: "{code: a, total: 400}", section: "taxes: {a: {percent: 10, scope: [fee]}}"}, want: rooms + "a 100.00, tax 10.00 = 410.00"},
		{name: "one that falls is a discount", inn: inn{charges: "{code: a, total: 200}", section: "taxes: {a: {percent: 10}}"}, want: rooms + "a -100.00, tax 20.00 = 220.00"},

		{name: "a discount lowers the tax of its nights", inn: inn{charges: "{code: a, kind: discount, per: room_night, when: night_number == 3, amount: 500}", section: "taxes: {a: {percent: 10, from: 2030-03-12}}"},
			want: rooms + "a -100.00, tax 10.00 = 210.00"},
		{name: "and an inclusive one", inn: inn{charges: "{code: a, kind: discount, amount: 50}", section: "taxes: {a: {percent: 25, inclusive: true}}"}, want: rooms + "a -50.00, (tax 50.00) = 250.00"},
		{name: "the rooms first, and then the fees", inn: inn{charges: "{code: a, kind: discount, amount: 310}", section: cleaning + tenOnAll}, want: rooms + "fee 30.00, a -310.00, tax 2.00 = 22.00"},
		{name: "never past zero", inn: inn{charges: "{code: a, kind: discount, amount: 999}", section: cleaning + tenOnAll}, want: rooms + "fee 30.00, a -330.00, tax 0.00 = 0.00"},
		{name: "a late one lowers no tax", inn: inn{charges: "{code: a, kind: discount, late: true, amount: 100}", section: tenOnAll}, want: rooms + "tax 30.00, a -100.00 = 230.00"},
		{name: "the rooms contain no more fees than is left of them", inn: inn{charges: "{code: a, kind: discount, amount: 255}",
			section: "fees: {a: {amount: 10, currency: USD, per: room_night, inclusive: true}, b: {percent: 25, inclusive: true}}, " + tenOnAll},
			want: rooms + "a -255.00, tax 4.50, (fee 30.00), (fee 15.00) = 49.50"},

		{name: "the floor refuses a discount", inn: inn{charges: "{code: a, kind: discount, amount: 61}", plan: "floor: 80"}, want: "DERIVATION_FAILED"},
		{name: "or takes some back", inn: inn{charges: "{code: a, total: 0}", plan: "floor: 80, clamp_to_floor: true", section: tenOnAll}, want: rooms + "a -300.00, floor 240.00, tax 24.00 = 264.00"},
		{name: "but not while another night has room", request: bothRooms + oneNight, inn: inn{charges: "{code: a, kind: discount, amount: 200}", plan: dearSuite + "floor: 100"},
			want: "room 100.00, room 300.00, a -200.00 = 200.00"},

		{name: "price is after discounts, those of charges too", request: oneNight, inn: inn{charges: netPrice + ", {code: a, kind: discount, amount: 30}, " + netPrice,
			plan: "discounts: {d: {kind: length_of_stay, nights: 1, percent: 10}}"}, want: "room 100.00, length_of_stay -10.00, net 90.00, a -30.00, net 60.00 = 210.00"},
		{name: "without a percentage inside it", request: bothRooms + oneNight, inn: inn{charges: netPrice, plan: dearSuite,
			section: "fees: {a: {percent: 25, inclusive: true}}, taxes: {a: {percent: 60, inclusive: true}}"}, want: "room 100.00, room 300.00, net 50.00, (fee 80.00), (tax 120.00) = 450.00"},
		{name: "or its own room's and guests' amounts, before the taxes and after", request: bothRooms + oneNight, inn: inn{charges: netPrice + ", {code: cut, late: true, amount: 0}, " + netPrice, plan: dearSuite,
			section: "fees: {a: {amount: 10, currency: USD, per: room_night, inclusive: true}}, taxes: {a: {amount: 3, currency: USD, per: guest_night, inclusive: true}}"},
			want: "room 100.00, room 300.00, net 87.00, net 87.00, (fee 20.00), (tax 15.00) = 574.00"},
		{name: "or its share of the stay's", request: bothRooms + oneNight, inn: inn{charges: netPrice, plan: dearSuite, section: "taxes: {a: {amount: 40, currency: USD, per: stay, inclusive: true}}"},
			want: "room 100.00, room 300.00, net 90.00, (tax 40.00) = 490.00"},
		{name: "after the cut, it goes by the taxes that did apply", request: oneNight, inn: inn{charges: netPrice + ", {code: cut, late: true, amount: 0}, " + netPrice,
			section: "taxes: {a: {percent: 25, inclusive: true, when: total > 150}}"}, want: "room 100.00, net 100.00, net 80.00, (tax 20.00) = 280.00"},
		{name: "an included tax by the room-night", inn: inn{charges: "{code: vat, kind: tax, included: true, per: room_night, amount: price / 11}"}, want: rooms + "(vat 27.27) = 300.00"},

		{name: "charges decide which plan is the cheaper", inn: inn{charges: "{code: a, when: plan == 'p', amount: 31}", plans: "q: {" + onSale + "rules: {r: {base: 110}}}"}, want: "room 330.00 = 330.00"},
		{name: "a plan that is refused leaves its equals", inn: inn{charges: "{code: a, when: plan == 'p', refuse: No}", plans: "q: {" + onSale + "rules: {r: {base: 110}}}"}, want: "room 330.00 = 330.00"},
		{name: "a failure on any leaves none", inn: inn{charges: "{code: a, amount: 320 - total}", plans: "q: {" + onSale + "rules: {r: {base: 110}}}"}, want: "FORMULA_FAILED a"},
	} {
		t.Run(c.name, func(t *testing.T) { require.Equal(t, c.want, c.priced(t, c.request)) })
	}
}

func TestNames(t *testing.T) {
	const request = bothRooms + "loyaltyTier: Gold"
	for _, condition := range []string{
		`arrival == "2030-03-11"`, `departure == "2030-03-14"`, "nights == 3", "rooms == 2", "adults == 3", "children == 2", "len(guests) == 5 and sum(guests, .age) == 70",
		`channel == "direct"`, `plan == "p"`, `loyalty_tier == "gold"`, `currency == "USD"`, `date(now) == "2030-03-04"`, `total == 1200 and line("room") == 1200`,
	} {
		require.Contains(t, inn{charges: "{code: met, amount: 1, when: '" + condition + "'}", plan: dearSuite}.priced(t, request), "met 1.00", condition)
	}
	for condition, roomNights := range map[string]int{
		`night == "2030-03-12"`: 2, "night_number < 3": 4, `room_type == "suite" and price == 300`: 3, "adults == 1 and children == 0 and price == 100": 3,
		"adults == 2 and children == 2 and sum(guests, .age) == 52": 3, "nights == 3 and rooms == 2": 6,
	} {
		got := inn{charges: "{code: met, per: room_night, amount: 1, when: '" + condition + "'}", plan: dearSuite}.priced(t, request)
		require.Contains(t, got, fmt.Sprintf("met %d.00", roomNights), condition)
	}
}

func TestAgesAreRequiredOnlyWhereTheyAreRead(t *testing.T) {
	require.Equal(t, rooms+"a 3.00 = 303.00", inn{charges: "{code: a, amount: len(guests)}"}.priced(t, ""))
	require.Equal(t, "INVALID_REQUEST occupants[0].childAges", inn{charges: "{code: a, amount: 'count(guests, .age > 10)'}"}.priced(t, ""))
}

func TestEachRuleTakesACondition(t *testing.T) {
	const plain = "room 300.00 = 300.00"
	long := func(id string, nights, percent int, when string) string {
		return fmt.Sprintf("%s: {kind: length_of_stay, nights: %d, percent: %d, %s}, ", id, nights, percent, when)
	}
	for _, c := range []struct {
		name string
		inn
		code, inClub, outside string
	}{
		{name: "a discount gives way to an easier one", inn: inn{plan: "discounts: {" + long("a", 3, 20, "when: club") + long("b", 2, 10, "") + "}"},
			inClub: rooms + "length_of_stay -60.00 = 240.00", outside: rooms + "length_of_stay -30.00 = 270.00"},
		{name: "and is harder than one like it without", inn: inn{plan: "discounts: {" + long("a", 3, 10, "") + long("b", 3, 20, "when: club") + "}"},
			inClub: rooms + "length_of_stay -60.00 = 240.00", outside: rooms + "length_of_stay -30.00 = 270.00"},
		{name: "it sees the kinds before it", inn: inn{plan: "discounts: {" + long("a", 3, 10, "when: club") + "b: {kind: advance_purchase, days: 1, amount: 5, when: total > 290}}"},
			inClub: rooms + "length_of_stay -30.00 = 270.00", outside: rooms + "advance_purchase -5.00 = 295.00"},
		{name: "a promotion", code: "C", inn: inn{section: "promotions: {C: {percent: 10, when: club}}"}, inClub: rooms + "promotion -30.00 = 270.00", outside: "PROMO_INVALID promoCode"},
		{name: "a fee", inn: inn{section: "fees: {a: {percent: 10, when: not club}}"}, inClub: plain, outside: rooms + "fee 30.00 = 330.00"},
		{name: "a fee inside the price", inn: inn{section: "fees: {a: {percent: 20, inclusive: true}, b: {percent: 30, inclusive: true, when: not club}}"},
			inClub: rooms + "(fee 50.00) = 300.00", outside: rooms + "(fee 40.00), (fee 60.00) = 300.00"},
		{name: "a tax sees the charges and the values", inn: inn{charges: "{code: a, when: not club, amount: 50}", section: `taxes: {a: {percent: 10, when: 'line("a") > least'}}, properties: {h: {values: {least: 49}}}`},
			inClub: plain, outside: rooms + "a 50.00, tax 30.00 = 380.00"},
		{name: "one that fails", inn: inn{section: "taxes: {a: {percent: 0, when: 'not club and 1 / (nights - 3) > 0'}}"}, inClub: plain, outside: "FORMULA_FAILED stays.taxes.a"},
	} {
		t.Run(c.name, func(t *testing.T) {
			code := fmt.Sprintf("promoCode: %q, ", c.code)
			require.Equal(t, c.inClub, c.priced(t, code+"facts: {club: true}"))
			require.Equal(t, c.outside, c.priced(t, code+"facts: {club: false}"))
			require.Equal(t, "INVALID_REQUEST facts.club", c.priced(t, code))
		})
	}
}

func TestFactsAreNotRequiredByRulesThatAStayDoesNotReach(t *testing.T) {
	const discount = "rules: {r: {base: 1}}, discounts: {d: {kind: loyalty, tier: gold, percent: 1, when: club}}}"
	for _, i := range []inn{
		{section: "promotions: {C: {percent: 10, when: club}}"},
		{section: "fees: {a: {percent: 10, when: club, from: 2030-03-14}}, taxes: {a: {percent: 10, when: club, country: AE}}"},
		{section: "properties: {other: {time_zone: UTC, charges: [{code: a, amount: 1, when: club}]}}"},
		{plans: "q: {status: draft, currency: USD, channel_scope: [direct], refundability: {percent: 0}, " + discount},
	} {
		require.Equal(t, "room 300.00 = 300.00", i.priced(t, ""), i)
		require.Equal(t, "INVALID_REQUEST facts.clb", i.priced(t, "facts: {clb: true}"), i)
	}
	require.Equal(t, "INVALID_REQUEST facts.club", inn{plans: "q: {" + onSale + discount}.priced(t, "ratePlanHint: p"))
}

func TestAChargeAppliesOnlyInItsCurrency(t *testing.T) {
	i := inn{plans: "q: {status: published, currency: JPY, channel_scope: [direct], refundability: {percent: 0}, rules: {r: {base: 1000}}}"}
	i.charges = "{code: a, amount: 2, currency: usd}, {code: b, amount: 250, currency: JPY}, {code: c, amount: total / 100, currency: any}"
	require.Equal(t, rooms+"a 2.00, c 3.02 = 305.02", i.priced(t, "ratePlanHint: p"))
	require.Equal(t, "room 3000, b 250, c 33 = 3283", i.priced(t, "ratePlanHint: q"))

	i.charges = "{code: a, amount: 2}"
	_, err := stay.Compile(i.rules(t), nil)
	require.ErrorContains(t, err, "charges[0].currency: is required")
	require.Contains(t, fmt.Sprint(inn{charges: "{code: a, amount: 2, currency: EUR}"}.pricer(t).Formulas().Warnings), "no plan of the property is in EUR")
}

func TestChargesThatAreRefused(t *testing.T) {
	for charges, want := range map[string]string{
		"{code: a, amount: price}":                "only a charge with per: room_night has",
		"{code: a, amount: 1, per: line}":         "per: must be room_night",
		"{code: a, total: 1, per: room_night}":    "per: does not go with total",
		"{code: a, amount: 1, currency: dollars}": "charges[0].currency",
		`{code: a, amount: 'line("tax")'}`:        `no line before this can have the code "tax"`,
	} {
		_, err := stay.Compile(inn{charges: charges}.rules(t), nil)
		require.ErrorIs(t, err, fault.InvalidBook, charges)
		require.ErrorContains(t, err, want)
	}
}

func TestTermsAndTheDisplayCountTheCharges(t *testing.T) {
	for deposit, want := range map[string]string{"percent: 10": "33.00", "nights: 1": "90.00", "amount: 999": "330.00"} {
		p := inn{charges: "{code: a, kind: discount, amount: 30}, {code: b, kind: tax, amount: 60}", plan: "refundability: {percent: 50}, deposit: {" + deposit + "}"}.pricer(t)
		rate, _ := fx.Table{Base: "USD", Rates: map[money.Code]money.Decimal{"AFN": money.MustParse("70.5")}}.Snapshot(fx.Pair{Base: "USD", Quote: "AFN"})
		result, err := p.Price(stayOf(t, "displayCurrency: AFN"), stay.Inputs{FX: &rate}, now)
		require.NoError(t, err)
		d := result.Derivation
		require.Equal(t, []string{want, "165.00", "room 21150, a -2115, b 4230 = 23265"}, []string{d.Deposit.Amount.String(), d.Refundability.Amount.String(), sketch.Price(d.Display.Price, nil)})
	}
}

func TestTheShariaGuardReadsCharges(t *testing.T) {
	for charges, riba := range map[string]bool{
		"{code: late_interest, amount: 1}": true, "{code: a, label: Riba, total: 400}": true, "{code: a, amount: 1, riba: true}": true, "{code: interest, amount: 1, riba: false}": false,
		"{code: interest, kind: discount, amount: 1}": false, "{code: interest, amount: 1, currency: EUR}": false, "{code: interest, when: nights > 9, refuse: No}": false,
	} {
		i := inn{charges: charges, plan: "sharia_compliant: true"}
		_, quoteErr := i.pricer(t).Price(stayOf(t, ""), stay.Inputs{}, now)
		_, publishErr := i.rules(t).After(stay.Rules{})
		if riba {
			require.ErrorIs(t, quoteErr, stay.ShariaViolation, charges)
			require.ErrorIs(t, publishErr, stay.ShariaViolation, charges)
		} else {
			require.NoError(t, cmp.Or(quoteErr, publishErr), charges)
		}
	}
}

func TestATraceTellsOfThePlanThatWins(t *testing.T) {
	p, trace := inn{
		charges: "{code: a, per: room_night, when: night_number > 1, amount: price / 10}, {code: b, amount: 1, currency: EUR}",
		plan:    "discounts: {a: {kind: length_of_stay, nights: 9, percent: 1}}", plans: "q: {" + onSale + "rules: {r: {base: 200}}}", section: "fees: {a: {percent: 1, when: nights > 2}}",
	}.pricer(t), &charge.Trace{}
	_, err := p.Trace(stayOf(t, "stayWindow: {end: 2030-03-13}"), stay.Inputs{}, nil, now, trace)
	require.NoError(t, err)
	require.Equal(t, []string{
		"length_of_stay: it needs 9 nights, and the stay has 2", "fee: its condition does not hold",
		"a room 1 on 2030-03-11: its condition does not hold", "a room 1 on 2030-03-12: 10.00", "a: 10.00", "b: it is for plans in EUR",
	}, sketch.Steps(trace))
}
