package freight_test

import (
	"fmt"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/ratecard/ratecard/shared/book"
	"github.com/ratecard/ratecard/shared/charge"
	"github.com/ratecard/ratecard/shared/formula"
	"github.com/ratecard/ratecard/shared/freight"
	"github.com/ratecard/ratecard/shared/internal/sketch"
	"github.com/ratecard/ratecard/shared/promo"
)

// The corridor's own fare is 600, of which the guardrail adds 50.
const corridor, corridorFare = "van airport tech 19:00 11000 3000", "base_fare 500.00, distance 50.00, guardrail 50.00"

// dayBefore is 4 March in town.
var dayBefore = time.Date(2030, 3, 4, 6, 0, 0, 0, time.UTC)

// withFormulas adds members to the town and to the section.
func withFormulas(city, section string) (book.Book, error) {
	return book.Parse(book.Files{"a.yaml": rules, "b.yaml": "freight: {facts: {floors: {type: integer}, club: {type: flag}}, " + section + "cities: {town: {" + city + "}}}"})
}

func charging(t *testing.T, city, section string) *freight.Pricer {
	b, err := withFormulas(city, section)
	require.NoError(t, err)
	pricer, err := freight.Compile(*b.Freight, nil)
	require.NoError(t, err)
	return pricer
}

func giving(t *testing.T, facts, code string) freight.Request {
	r := ask(t, corridor)
	given, err := formula.ParseFacts("{" + facts + "}")
	require.NoError(t, err)
	r.Facts, r.PromoCode = given, code
	return r
}

func priced(t *testing.T, p *freight.Pricer, r freight.Request, in freight.Inputs) string {
	fare, err := p.Price(r, in, dayBefore)
	traced, tracedErr := p.Trace(r, in, dayBefore, &charge.Trace{})
	require.Equal(t, sketch.Price(fare.Price, err), sketch.Price(traced.Price, tracedErr))
	return sketch.Price(fare.Price, err)
}

func TestChargesFollowTheGuardrailAndThePromotionPrecedesTax(t *testing.T) {
	p := charging(t, "charges: [{code: stairs, amount: floors * 12.5}, {code: gst, kind: tax, amount: total * 0.18}]",
		"promotions: {HALF: {percent: 50}, CLUB: {amount: 100, when: club}, OLD: {percent: 1, effective_to: 2030-03-04}}, ")
	for _, c := range []struct{ facts, code, want string }{
		{`"floors": 2`, "", corridorFare + ", stairs 25.00, gst 112.50 = 737.50"},
		{`"floors": 2`, "half", corridorFare + ", stairs 25.00, promotion -312.50, gst 56.25 = 368.75"},
		{`"floors": 0, "club": true`, "CLUB", corridorFare + ", promotion -100.00, gst 90.00 = 590.00"},
		{`"floors": 0`, "OLD", corridorFare + ", promotion -6.00, gst 106.92 = 700.92"}, // its days are those of asking, not of the trip
		{`"floors": 0, "club": false`, "CLUB", "PROMO_INVALID promo_code"},
		{`"floors": 0`, "CLUB", "INVALID_REQUEST facts.club"},
		{"", "", "INVALID_REQUEST facts.floors"},
	} {
		require.Equal(t, c.want, priced(t, p, giving(t, c.facts, c.code), freight.Inputs{}), c)
	}
}

func TestNames(t *testing.T) {
	for _, condition := range []string{
		`date(at) == "2030-03-05" and hour(at) == 19`, `date(now) == "2030-03-04"`, `vehicle == "van"`, "distance_km == 11", "duration_min == 50", `pickup_zone == "airport"`,
		`drop_zone == "tech"`, `time_band == "evening"`, "item_value == 25000", `currency == "INR"`, "total == 600", `line("guardrail") == 50 and line("fuel") == 0`,
	} {
		p := charging(t, "charges: [{code: met, amount: 1, when: '"+condition+"'}]", "")
		require.Equal(t, corridorFare+", met 1.00 = 601.00", priced(t, p, ask(t, corridor), freight.Inputs{}), condition)
	}
}

func TestWhatATripLeavesOut(t *testing.T) {
	p, r := charging(t, "charges: [{code: time, amount: duration_min}, {code: cover, amount: item_value ?? 7}, {code: value, amount: item_value}]", ""), ask(t, corridor)
	r.ItemValue, r.Route.DurationInTrafficS = nil, 0
	require.Equal(t, corridorFare+", time 16.67, cover 7.00 = 623.67", priced(t, p, r, freight.Inputs{}))
	r.Route.DurationS = 0
	require.Equal(t, "INVALID_REQUEST route.duration_s", priced(t, p, r, freight.Inputs{}))
	r.Route = nil
	found := freight.SourcedRoute{Route: freight.Route{DistanceM: 11000, DurationS: 60, DurationInTrafficS: 90}}
	require.Equal(t, corridorFare+", time 1.50, cover 7.00 = 608.50", priced(t, p, r, freight.Inputs{Route: &found}))
}

func TestAPromotionIsCountedAndLeavesTheMarginAsItWas(t *testing.T) {
	p, r := charging(t, "", "promotions: {ONCE: {percent: 50, per_customer_cap: 1}}, "), giving(t, "", "once")
	require.Equal(t, "PROMO_INVALID promo_code", priced(t, p, r, freight.Inputs{}))
	r.CustomerID = "ann"
	require.Equal(t, "PROMO_INVALID promo_code", priced(t, p, r, freight.Inputs{Usage: promo.Usage{CustomerUses: 1}}))
	fare, err := p.Price(r, freight.Inputs{}, dayBefore)
	require.NoError(t, err)
	// The costs of the fare of 600 are 550 + 2.10 + 12.
	require.Equal(t, "300.00 6.36 freight.promotion:ONCE ann 300.00", fmt.Sprintf("%s %s %s %s %s", fare.Total, fare.MarginPercent, fare.Uses[0].Key, fare.Uses[0].Customer, fare.Uses[0].Discount))
}

func TestAnAmountOffNeedsItsCurrencyWhereCitiesDiffer(t *testing.T) {
	const abroad = `}, port: {currency: USD, time_zone: UTC, service_area: {lat: [0, 1], lng: [0, 1]}, vehicles: {van: {category: mid, rates: {any: {base_fare: 1, per_km: 1}}}}`
	_, err := withFormulas(abroad, "promotions: {C: {amount: 5}}, ")
	require.ErrorContains(t, err, "promotions.C.currency: is required with amount")
	_, err = charging(t, abroad, "promotions: {C: {amount: 5, currency: USD}}, ").Price(giving(t, "", "C"), freight.Inputs{}, dayBefore)
	require.ErrorContains(t, err, string(promo.CurrencyMismatch))
}

func TestAVehicleThatTheCityLacksIsWarnedOf(t *testing.T) {
	require.Contains(t, fmt.Sprint(charging(t, `charges: [{code: a, amount: 1, when: vehicle == "vann"}]`, "").Warnings()), "town.charges[0].when")
}

func TestRulesWithoutFormulasGiveTheOwnFare(t *testing.T) {
	b, err := withFormulas("charges: [{code: stairs, amount: floors}]", "promotions: {C: {percent: 1, when: club}}, ")
	require.NoError(t, err)
	plain, err := freight.Compile(b.Freight.WithoutFormulas(), nil)
	require.NoError(t, err)
	require.Equal(t, corridorFare+" = 600.00", priced(t, plain, ask(t, corridor), freight.Inputs{}))
	require.Len(t, b.Freight.Cities["town"].Charges, 1)
}
