package delivery_test

import (
	"fmt"
	"maps"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/ratecard/ratecard/shared/book"
	"github.com/ratecard/ratecard/shared/charge"
	"github.com/ratecard/ratecard/shared/delivery"
	"github.com/ratecard/ratecard/shared/internal/sketch"
)

// town takes members of the defaults, the areas, and more members of the section. A trip's own fee is 2 + 1 × 3 km.
func town(defaults, areas, more string) (book.Book, error) {
	return book.Parse(book.Files{"delivery.yaml": fmt.Sprintf(`delivery: {currency: EUR, time_zone: UTC, facts: {basket: {type: number}, club: {type: flag}},
		defaults: {base_fee: 2, per_km: 1, %s}, areas: {%s}, %s}`, defaults, areas, more)})
}

// compileTown goes through the book's stored form, in which an empty list must stay apart from none.
func compileTown(t *testing.T, defaults, areas, more string) *delivery.Pricer {
	b, err := town(defaults, areas, more)
	require.NoError(t, err)
	b, err = book.Decode(b.Tree())
	require.NoError(t, err)
	pricer, err := delivery.Compile(*b.Delivery, nil)
	require.NoError(t, err)
	return pricer
}

func trip(t *testing.T, area, more string) delivery.Request {
	return read[delivery.Request](t, fmt.Sprintf(`{%s "user_id": "usr_15", "area_id": %q, "distance_km": 3}`, more, area))
}

func priced(t *testing.T, p *delivery.Pricer, r delivery.Request, inputs string) string {
	fee, err := p.Price(r, read[delivery.Inputs](t, inputs), peakHour)
	traced, tracedErr := p.Trace(r, read[delivery.Inputs](t, inputs), peakHour, &charge.Trace{})
	require.Equal(t, sketch.Price(fee.Price, err), sketch.Price(traced.Price, tracedErr))
	return sketch.Price(fee.Price, err)
}

const (
	own = "base_fee 2.00, distance 3.00"
	// inTreatment is an experiment that puts usr_15 into the variant whose members follow.
	inTreatment = "experiment: {variants: [{name: control, weight: 80}, {name: treatment, weight: 20, "
	inDollars   = "currency: USD, base_fee: 2, per_km: 1, "
)

func TestChargesFollowTheCeilingAndThePromotionPrecedesTax(t *testing.T) {
	p := compileTown(t, "", `a: {ceiling: 8, charges: [{code: service, amount: basket * 0.1, min: 1}, {code: vat, kind: tax, amount: total * 0.2}]}`, "promotions: {HALF: {percent: 50}}")
	require.Equal(t, own+", surge 5.00, ceiling -2.00, service 4.00, promotion -6.00, vat 1.20 = 7.20",
		priced(t, p, trip(t, "a", `"facts": {"basket": 40}, "promo_code": "half",`), `{"surge": 2}`))
}

func TestNames(t *testing.T) {
	for _, condition := range []string{
		`area == "a"`, `variant == "treatment"`, "distance_km == 3", "surge == 2", "weather == 1.25", `currency == "EUR"`, "hour(now) == 8", "total == 12.5",
		`line("base_fee") == 2 and line("distance") == 3 and line("surge") == 5 and line("weather") == 2.5 and line("cap") == 0`,
	} {
		p := compileTown(t, "charges: [{code: met, amount: 1, when: '"+condition+"'}]", "a: {time_zone: Asia/Jakarta, "+inTreatment+"}]}}", "")
		require.Contains(t, priced(t, p, trip(t, "a", ""), `{"surge": 2, "weather": 1.25}`), "met 1.00", condition)
	}
}

func TestTheNearestValuesAndChargesWinWhole(t *testing.T) {
	const other = "charges: [{code: other, amount: rate * 2}]"
	for area, want := range map[string]string{
		"":                                   ", service 1.00, bag 0.50 = 6.50",
		"values: {rate: 3}":                  ", service 3.00, bag 0.50 = 8.50",
		other:                                ", other 2.00 = 7.00",
		"charges: []":                        " = 5.00",
		inTreatment + "values: {rate: 4}}]}": ", service 4.00, bag 0.50 = 9.50",
		inTreatment + "charges: []}]}":       " = 5.00",
		other + ", " + inTreatment + "}]}":   ", other 2.00 = 7.00",
		"values: {rate: 3}, " + inTreatment + other + "}]}": ", other 6.00 = 11.00",
	} {
		p := compileTown(t, "values: {rate: 1}, charges: [{code: service, amount: rate}, {code: bag, amount: 0.5}]", "plain: {}, z: {"+area+"}", "")
		require.Equal(t, own+want, priced(t, p, trip(t, "z", ""), "{}"), area)
		require.Equal(t, own+", service 1.00, bag 0.50 = 6.50", priced(t, p, trip(t, "plain", ""), "{}"), area)
	}
}

func TestFactsAreRequiredWhereAnyVariantNamesThem(t *testing.T) {
	p := compileTown(t, "", `plain: {}, trial: {experiment: {variants: [{name: control, weight: 80, charges: [{code: a, amount: basket}]}, {name: treatment, weight: 20}]}}`,
		"promotions: {CLUB: {percent: 10, when: club}}")
	for _, c := range []struct{ area, request, want string }{
		{"plain", "", own + " = 5.00"},
		{"plain", `"facts": {"basket": 1},`, own + " = 5.00"},
		{"plain", `"facts": {"bsket": 1},`, "INVALID_REQUEST facts.bsket"},
		{"trial", "", "INVALID_REQUEST facts.basket"},
		{"trial", `"facts": {"basket": 1},`, own + " = 5.00"},
		{"plain", `"promo_code": "CLUB",`, "INVALID_REQUEST facts.club"},
		{"plain", `"promo_code": "CLUB", "facts": {"club": false},`, "PROMO_INVALID promo_code"},
		{"plain", `"promo_code": "CLUB", "facts": {"club": true},`, own + ", promotion -0.50 = 4.50"},
	} {
		require.Equal(t, c.want, priced(t, p, trip(t, c.area, c.request), "{}"), c)
	}
}

func TestPromotions(t *testing.T) {
	p := compileTown(t, "values: {far: 2}", "near: {}, wide: {values: {far: 9}}, abroad: {"+inDollars+"}",
		"promotions: {ONE: {amount: 1, per_customer_cap: 1}, TEN: {percent: 10}, FAR: {percent: 20, when: distance_km > far}}")
	for _, c := range []struct{ area, code, inputs, want string }{
		{"near", "ONE", "{}", own + ", promotion -1.00 = 4.00"},
		{"near", "ONE", `{"usage": {"customer_uses": 1}}`, "PROMO_INVALID promo_code"},
		{"abroad", "ONE", "{}", "PROMO_INVALID promo_code"},
		{"abroad", "TEN", "{}", own + ", promotion -0.50 = 4.50"},
		{"near", "FAR", "{}", own + ", promotion -1.00 = 4.00"},
		{"wide", "FAR", "{}", "PROMO_INVALID promo_code"},
	} {
		require.Equal(t, c.want, priced(t, p, trip(t, c.area, `"promo_code": "`+c.code+`",`), c.inputs), c)
	}
	fee, err := p.Price(trip(t, "near", `"promo_code": "one",`), delivery.Inputs{}, peakHour)
	require.NoError(t, err)
	require.Equal(t, "delivery.promotion:ONE usr_15 1.00", fmt.Sprint(fee.Uses[0].Key, " ", fee.Uses[0].Customer, " ", fee.Uses[0].Discount))
	require.Equal(t, []string{fee.Uses[0].Key}, slices.Collect(maps.Keys(p.Promotions().Limited("one"))))
}

func TestFormulasThatAreRefused(t *testing.T) {
	for _, c := range []struct{ defaults, areas, more, want string }{
		{"charges: [{code: a, amount: 1}]", "a: {" + inDollars + "}", "", "areas.a.charges: is required, if only as []"},
		{"charges: [{code: a, amount: nothing}]", "a: {charges: []}", "", "defaults.charges[0].amount"},
		{"values: {v: nothing}", "a: {values: {}}", "", "defaults.values.v"},
		{"values: {v: 1}, charges: [{code: a, amount: v}]", "a: {values: {w: 1}}", "", `there is no fact, value or name "v"`},
		{"", "a: {values: {v: 1}}, b: {}", "promotions: {C: {percent: 1, when: v > 1}}", "(for delivery.areas.b)"},
	} {
		_, err := town(c.defaults, c.areas, c.more)
		require.ErrorContains(t, err, c.want)
	}
}

func TestValuesFromAnotherCurrencyAreWarnedOf(t *testing.T) {
	const charges = "charges: [{code: a, amount: least}]"
	for area, want := range map[string]int{charges: 1, inTreatment + charges + "}]}": 1, "values: {least: 2}, " + charges: 0, "charges: []": 0} {
		require.Len(t, compileTown(t, "values: {least: 1}", "a: {"+inDollars+area+"}", "").Warnings(), want, area)
	}
}

func TestRequestsDifferByTheirFactsAndCodes(t *testing.T) {
	first := trip(t, "a", `"facts": {"basket": 4, "club": true}, "promo_code": "ten",`)
	require.True(t, first.Equal(trip(t, "a", `"facts": {"club": true, "basket": 4.0}, "promo_code": "TEN",`)))
	require.False(t, first.Equal(trip(t, "a", `"facts": {"basket": 5, "club": true}, "promo_code": "ten",`)))
	require.False(t, first.Equal(trip(t, "a", `"facts": {"basket": 4, "club": true},`)))
}
