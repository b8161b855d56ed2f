package stay_test

import (
	"cmp"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/ratecard/ratecard/shared/document"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/stay"
)

// now is 21:00 on Sunday 3 March in UTC, and already Monday in Kabul.
var now = time.Date(2030, 3, 3, 21, 0, 0, 0, time.UTC)

const (
	terms = `"status": "published", "currency": "USD", "channel_scope": ["direct"], "refundability": {"percent": 0}`
	hotel = `{"properties": {"h": {"time_zone": "Asia/Kabul", "country": "AF", "room_types": {"std": {}, "suite": {}},
		"plans": {"p": {` + terms + `, "rules": {"any": {"base": 100}}}}}}}`
	threeNights = `{"propertyId": "h", "roomTypeIds": ["std"], "occupants": [{"adults": 2, "children": 1}], "channel": "direct",
		"stayWindow": {"start": "2030-03-11", "end": "2030-03-14"}}`
)

// patched decodes JSON with merge patches applied.
func patched[T any](t require.TestingT, base string, patches ...string) T {
	whole, err := document.ParseJSON([]byte(base))
	require.NoError(t, err)
	for _, text := range patches {
		patch, err := document.ParseJSON([]byte("{" + text + "}"))
		require.NoError(t, err, text)
		whole = document.Patch(whole, patch)
	}
	value, err := document.Unmarshal[T](whole.JSON())
	require.NoError(t, err)
	return value
}

func plans(members string) string { return `"properties": {"h": {"plans": {` + members + `}}}` }

func plan(members string) string { return plans(`"p": {` + members + `}`) }

func price(t require.TestingT, request string, rules ...string) (stay.Result, error) {
	pricer, err := stay.Compile(patched[stay.Rules](t, hotel, rules...), nil)
	require.NoError(t, err)
	return pricer.Price(patched[stay.Request](t, threeNights, request), stay.Inputs{}, now)
}

// outline writes a result as its plan, its nights, and its other lines with those that it includes in brackets.
func outline(r stay.Result) string {
	words := []string{r.Derivation.RatePlanID}
	for _, night := range r.Derivation.Nightly {
		words = append(words, night.Amount.String())
	}
	for _, line := range r.Lines {
		if line.Code != "room" {
			words = append(words, fmt.Sprintf("%s=%s", line.Code, line.Amount))
		}
	}
	for _, line := range r.Included {
		words = append(words, fmt.Sprintf("(%s=%s)", line.Code, line.Amount))
	}
	return strings.Join(words, " ")
}

func TestPrices(t *testing.T) {
	const code, threeForTwo = `"promoCode": " c "`, `"promotions": {"C": {"buy": 2, "get_free": 1}}`
	other := func(more string) string { return plans(`"q": {` + terms + `, ` + more + `}`) }
	for _, c := range []struct{ name, rules, more, request, want string }{
		{name: "priority, then the narrowest dates, then the id", want: "p 2.00 3.00 5.00", rules: plan(`"rules": {
			"a": {"base": 1, "from": "2030-01-01"}, "b": {"base": 2, "from": "2030-03-01", "through": "2030-03-31"},
			"c": {"base": 3, "from": "2030-03-12", "through": "2030-03-13"}, "d": {"base": 4, "from": "2030-03-12", "through": "2030-03-13"},
			"e": {"base": 5, "priority": 1, "days": ["wed"]}, "f": {"base": 6, "priority": 9, "room_type_id": "suite"}}`)},
		{name: "the product is rounded before the surcharge", want: "p 13.35 13.35 13.35", rules: plan(`"rules": {"any": {"base": 9.99, "multiplier": 1.2365, "surcharge": 1}}`)},
		{name: "a higher plan wins at any price", want: "q 200.00 200.00 200.00", rules: other(`"base_priority": 1, "rules": {"r": {"base": 200}}`)},
		{name: "unless it lacks a night", want: "p 100.00 100.00 100.00", rules: other(`"base_priority": 1, "rules": {"r": {"base": 1, "days": ["mon", "tue"]}}`)},
		{name: "then the narrower plan", want: "q 200.00 200.00 200.00", rules: other(`"through": "2030-03-13", "rules": {"r": {"base": 200}}`)},
		{name: "then the cheaper", want: "q 99.00 99.00 99.00", rules: other(`"rules": {"r": {"base": 99}}`)},
		{name: "but not across currencies", want: "p 100.00 100.00 100.00", rules: other(`"rules": {"r": {"base": 99}}`), more: plans(`"q": {"currency": "KWD"}`)},
		{name: "the hardest condition of each kind, in order", request: `"loyaltyTier": "GOLD"`,
			want: "p 44.55 44.55 44.55 length_of_stay=-30.00 advance_purchase=-135.00 last_minute=13.50 loyalty=-14.85", rules: plan(`"discounts": {
			"a": {"kind": "loyalty", "tier": "gold", "percent": 10}, "b": {"kind": "last_minute", "days": 8, "percent": 10}, "c": {"kind": "last_minute", "days": 7, "percent": 99},
			"d": {"kind": "last_minute", "days": 9, "percent": 99}, "e": {"kind": "advance_purchase", "days": 7, "percent": 50}, "f": {"kind": "advance_purchase", "days": 8, "percent": 99},
			"g": {"kind": "length_of_stay", "nights": 2, "percent": 99}, "h": {"kind": "length_of_stay", "nights": 3, "percent": 10}}`)},
		{name: "a flat discount is spread", want: "p 96.66 96.67 96.67 length_of_stay=-10.00", rules: plan(`"discounts": {"d": {"kind": "length_of_stay", "nights": 1, "amount": 10}}`)},
		{name: "a free night is not under the floor", request: code, want: "p 66.66 66.67 66.67 promotion=-100.00", rules: plan(`"floor": 40`), more: threeForTwo},
		{name: "nor does it take a cheap night there", request: code, want: "p 80.00 80.00 40.00 promotion=-40.00", more: threeForTwo,
			rules: plan(`"floor": 40, "rules": {"w": {"base": 40, "days": ["wed"], "priority": 1}}`)},
		{name: "and stops at zero", want: "p 0.00 0.00 0.00 length_of_stay=-300.00", rules: plan(`"discounts": {"d": {"kind": "length_of_stay", "nights": 1, "amount": 999}}`)},
		{name: "a code is rounded on each night", want: "p 99.99 99.99 99.99 promotion=-0.03", rules: `"promotions": {"C": {"percent": 0.005}}`, request: code},
		{name: "a code for some nights, up to a most", want: "p 100.00 85.00 85.00 promotion=-30.00", request: code,
			rules: `"promotions": {"C": {"percent": 50, "max_discount": 30, "currency": "USD", "stay_dates": {"from": "2030-03-12"}}}`},
		{name: "stay three and pay two", want: "p 66.66 66.67 66.67 promotion=-100.00", rules: `"promotions": {"C": {"buy": 2, "get_free": 1}}`, request: code},
		{name: "a clamp never lands under the floor", want: "p 100.01 100.01 100.01 floor=0.03", rules: plan(`"floor": 100.001, "clamp_to_floor": true`)},
		{name: "fees by every unit", want: "p 100.00 100.00 100.00 fee=5.00 fee=4.00 fee=9.00 fee=0.02", rules: `"fees": {
			"a": {"amount": 5, "currency": "USD", "per": "stay"}, "b": {"amount": 2, "currency": "USD", "per": "room_night", "through": "2030-03-12"},
			"c": {"amount": 70, "currency": "AFN", "equivalents": [{"currency": "USD", "amount": 1}], "per": "guest_night"}, "d": {"percent": 0.005},
			"e": {"amount": 5, "currency": "USD", "per": "stay", "from": "2030-03-14"}, "f": {"percent": 1, "country": "AE"}}`},
		{name: "an inclusive fee leaves the room's base for the fees'", want: "p 100.00 100.00 100.00 tax=25.00 tax=0.50 (fee=50.00)",
			rules: `"fees": {"f": {"percent": 20, "inclusive": true}}, "taxes": {"a": {"percent": 10}, "b": {"percent": 1, "scope": ["fee"]}}`},
		{name: "a price cannot contain more than itself", want: "p 100.00 100.00 100.00 tax=0.00 (fee=300.00)",
			rules: `"fees": {"f": {"amount": 500, "currency": "USD", "per": "stay", "inclusive": true}}, "taxes": {"a": {"percent": 10}}`},
		{name: "two inclusive taxes", want: "p 100.00 (tax=4.35) (tax=8.68)", request: `"stayWindow": {"end": "2030-03-12"}`,
			rules: `"taxes": {"a": {"percent": 5, "inclusive": true}, "b": {"percent": 9.975, "inclusive": true}}`},
		{name: "a rate that changes during the stay", want: "p 100.00 100.00 100.00 tax=24.00 (tax=20.00) (tax=40.00)", rules: `"taxes": {"c": {"percent": 10},
			"a": {"percent": 25, "inclusive": true, "through": "2030-03-11"}, "b": {"percent": 25, "inclusive": true, "from": "2030-03-12"}}`},
		{name: "an inclusive flat tax is outside the base", want: "p 100.00 100.00 100.00 tax=27.00 (tax=30.00)",
			rules: `"taxes": {"a": {"percent": 10}, "b": {"amount": 10, "currency": "USD", "per": "room_night", "inclusive": true}}`},
		{name: "a plan that names its taxes", want: "p 100.00 100.00 100.00 tax=6.00", rules: `"taxes": {"a": {"percent": 1}, "b": {"percent": 2}}`, more: plan(`"tax_rule_ids": ["b"]`)},
		{name: "a night of 25 hours", want: "p 100.00", rules: `"properties": {"h": {"time_zone": "Europe/Berlin"}}`, request: `"stayWindow": {"start": "2030-10-27", "end": "2030-10-28"}`},
	} {
		result, err := price(t, c.request, c.rules, c.more)
		require.NoError(t, err, c.name)
		require.Equal(t, c.want, outline(result), c.name)
	}
}

func TestRefusals(t *testing.T) {
	const code = `"promoCode": "c"`
	for _, c := range []struct {
		rules, request string
		code           fault.Code
		says           string
	}{
		{"", `"stayWindow": {"start": "2030-03-03"}`, stay.InvalidWindow, "today, which is 2030-03-04"},
		{"", `"stayWindow": {"end": "2030-03-10"}`, stay.InvalidWindow, "not -1"},
		{"", `"propertyId": "x"`, stay.PropertyNotFound, `"x"`},
		{"", `"channel": "ota"`, stay.NoRatePlan, `channel "ota"`},
		{"", `"roomTypeIds": ["suit"]`, stay.NoRatePlan, `did you mean "suite"`},
		{"", `"ratePlanHint": "q"`, stay.NoRatePlan, `no plan "q"`},
		{plan(`"status": "draft"`), "", stay.NoRatePlan, "no published plan"},
		{plan(`"room_type_ids": ["suite"]`), "", stay.NoRatePlan, "does not sell std"},
		{plan(`"through": "2030-03-12"`), "", stay.NoRatePlan, "night of 2030-03-13"},
		{plan(`"rules": {"any": {"days": ["mon"]}}`), "", stay.NoRatePlan, "std on 2030-03-12"},
		{`"sharia_only": true`, "", stay.NoRatePlan, "p is not Sharia-compliant"},
		{plan(`"floor": 100.01`), "", stay.DerivationFailed, "discount_overflow"},
		{plan(`"rules": {"any": {"base": 1000000000000}}`), "", fault.InvalidRequest, "cannot be charged"},
		{`"fees": {"f": {"amount": 1, "currency": "AFN", "per": "stay"}}`, "", stay.DerivationFailed, "no amount in USD"},
		{plan(`"sharia_compliant": true, "deposit": {"nights": 1, "compounding": true}`), "", stay.ShariaViolation, "compounds"},
		{plan(`"sharia_compliant": true, "rules": {"any": {"label": "Late interest"}}`), "", stay.ShariaViolation, "rule any"},
		{`"promotions": {"C": {"percent": 1, "effective_to": "2030-03-03"}}`, code, stay.PromoInvalid, "EXPIRED"},
		{`"promotions": {"C": {"percent": 1, "effective_from": "2030-03-05"}}`, code, stay.PromoInvalid, "NOT_STARTED"},
		{`"promotions": {"C": {"percent": 1, "min_nights": 4}}`, code, stay.PromoInvalid, "NOT_APPLICABLE"},
		{`"promotions": {"C": {"percent": 1, "room_type_ids": ["suite"]}}`, code, stay.PromoInvalid, "NOT_APPLICABLE"},
		{`"promotions": {"C": {"amount": 1, "currency": "USD", "room_type_ids": ["suite"]}}`, code, stay.PromoInvalid, "NOT_APPLICABLE"},
		{`"promotions": {"C": {"amount": 1, "currency": "AFN"}}`, code, stay.PromoInvalid, "CURRENCY_MISMATCH"},
	} {
		_, err := price(t, c.request, c.rules)
		require.ErrorIs(t, err, c.code, cmp.Or(c.rules, c.request))
		require.ErrorContains(t, err, c.says)
	}
}

func TestTermsAreWorkedOutForTheStay(t *testing.T) {
	for members, want := range map[string]string{
		`"deposit": {"percent": 12.5}, "refundability": {"percent": 50, "days_before": 7}`: "37.50 true 150.00 2030-03-04",
		`"deposit": {"nights": 2}, "refundability": {"percent": 100}`:                      "200.00 true 300.00 2030-03-11",
		`"deposit": {"amount": 999}, "refundability": {"percent": 50, "days_before": 8}`:   "300.00 false 0.00",
		`"deposit": {"nights": 9}`: "300.00 false 0.00",
	} {
		result, err := price(t, "", plan(members))
		require.NoError(t, err)
		refund := result.Derivation.Refundability
		got := fmt.Sprint(result.Derivation.Deposit.Amount, refund.Refundable, refund.Amount)
		if refund.Refundable {
			got += " " + refund.Until.String()
		}
		require.Equal(t, want, got, members)
	}
}

func TestCheckNamesTheField(t *testing.T) {
	const p = "properties.h.plans.p."
	for _, c := range [][2]string{
		{`"country": "AFG"`, "country"},
		{`"properties": {"i": {"time_zone": "UTC", "plans": {"p": {` + terms + `}}}}`, "properties.i.plans.p"},
		{plan(`"status": "live"`), p + "status"},
		{plan(`"channel_scope": []`), p + "channel_scope"},
		{plan(`"tax_rule_ids": ["vat"]`), p + "tax_rule_ids[0]"},
		{plan(`"deposit": {"percent": 1, "nights": 1}`), p + "deposit"},
		{plan(`"rules": {"any": {"base": -1}}`), p + "rules.any.base"},
		{plan(`"rules": {"any": {"from": "2030-01-02", "through": "2030-01-01"}}`), p + "rules.any.through"},
		{plan(`"discounts": {"d": {"kind": "loyalty", "percent": 1}}`), p + "discounts.d.tier"},
		{plan(`"discounts": {"d": {"kind": "length_of_stay", "nights": 1, "percent": 101}}`), p + "discounts.d.percent"},
		{plan(`"discounts": {"d": {"kind": "loyalty", "tier": "a", "percent": 1}, "e": {"kind": "loyalty", "tier": "A", "amount": 1}}`), p + "discounts.e"},
		{`"fees": {"f": {"amount": 1, "currency": "USD"}}`, "fees.f.per"},
		{`"fees": {"f": {"percent": 1, "property_id": "x"}}`, "fees.f.property_id"},
		{`"taxes": {"t": {"percent": 1, "region": "Herat"}}`, "taxes.t.country"},
		{`"promotions": {"C": {"percent": 1, "rate_plan_ids": ["q"]}}`, "promotions.C.rate_plan_ids[0]"},
	} {
		_, err := stay.Compile(patched[stay.Rules](t, hotel, c[0]), nil)
		require.ErrorIs(t, err, fault.InvalidBook, c[0])
		require.ErrorContains(t, err, "stays."+c[1]+": ")
	}
}

func TestACodeMovesNoGuestToADearerPlanUnlessItNamesThatPlan(t *testing.T) {
	const code = `"promoCode": "c"`
	dearer := plans(`"p": {"floor": 95}, "q": {` + terms + `, "rules": {"r": {"base": 150}}}`)
	_, err := price(t, code, dearer, `"promotions": {"C": {"percent": 10}}`)
	require.ErrorIs(t, err, stay.DerivationFailed)
	_, err = price(t, code, dearer, `"promotions": {"C": {"percent": 1, "min_spend": 400, "currency": "USD"}}`)
	require.ErrorContains(t, err, "MIN_SPEND_NOT_MET")

	for promotion, want := range map[string]string{`"percent": 50`: "225.00", `"percent": 10, "rate_plan_ids": ["q"]`: "405.00"} {
		result, err := price(t, code, dearer, `"promotions": {"C": {`+promotion+`}}`)
		require.NoError(t, err)
		require.Equal(t, want, result.Total.String())
	}
}
