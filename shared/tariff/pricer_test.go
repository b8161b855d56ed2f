package tariff_test

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/ratecard/ratecard/shared/book"
	"github.com/ratecard/ratecard/shared/document"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/internal/sketch"
	"github.com/ratecard/ratecard/shared/tariff"
)

const rules = `
tables:
  bikes:
    keys: [{name: model}, {name: hours, match: up_to}]
    rows: [{hours: 1, price: 4}, {hours: 8, price: 12}, {model: cargo, hours: 8, price: 30}]
tariffs:
  hire:
    currency: EUR
    time_zone: Europe/Berlin
    facts: {model: {type: text, default: city}, until: {type: time}}
    values: {hours: "ceil(minutes(at, until) / 60)"}
    charges:
      - {code: too_long, when: hours > 8, refuse: Hire ends after 8 hours}
      - {code: hire, amount: "bikes(model, hours).price"}
      - {code: evening, when: 'during(at, "18:00-06:00")', amount: total * 0.25, min: 1.50}
      - {code: staff, when: customer == "staff", kind: discount, amount: total / 2}
      - {code: ahead, when: "days(now, at) >= 7", kind: discount, amount: 1}
      - {code: vat, kind: tax, included: true, amount: total * 19 / 119}
    promotions: {FREE: {percent: 100}, ONCE: {amount: 2, usage_cap: 1}, OLD: {percent: 5, usage_cap: 2, disabled: true}}
  locker:
    currency: JPY
    time_zone: Asia/Tokyo
    charges: [{code: day, amount: 'currency == "JPY" and weekday(at) == "tue" ? 500 : 300'}]
    promotions: {ONCE: {amount: 100, usage_cap: 9}}
`

// now is 17:00 on Monday 4 March in Berlin, and Tuesday in Tokyo.
var now = time.Date(2030, 3, 4, 16, 0, 0, 0, time.UTC)

func compile(t require.TestingT) *tariff.Pricer {
	b, err := book.Parse(book.Files{"tariffs.yaml": rules})
	require.NoError(t, err)
	tables, err := b.CompileTables()
	require.NoError(t, err)
	pricer, err := b.Tariffs.Compile(b.CurrencySteps, tables)
	require.NoError(t, err)
	return pricer
}

func ask(t require.TestingT, id, members string) tariff.Request {
	order, err := document.Unmarshal[tariff.Order]([]byte("{" + members + "}"))
	require.NoError(t, err)
	return tariff.Request{Tariff: id, Order: order}
}

func TestPrices(t *testing.T) {
	const anHour = `"facts": {"until": "2030-03-04T17:00:00Z"}`
	for _, c := range []struct{ tariff, request, want string }{
		{"hire", anHour, "hire 4.00, (vat 0.64) = 4.00"},
		{"hire", anHour + `, "customer_id": "Staff"`, "hire 4.00, staff -2.00, (vat 0.32) = 2.00"},
		{"hire", anHour + `, "promo_code": "once"`, "hire 4.00, promotion -2.00, (vat 0.32) = 2.00"},
		{"hire", anHour + `, "promo_code": "FREE"`, "hire 4.00, promotion -4.00 = 0.00"},
		{"hire", `"facts": {"until": "2030-03-04T17:00:01Z"}`, "hire 12.00, (vat 1.92) = 12.00"},
		{"hire", `"facts": {"until": "2030-03-04T18:00:00Z"}, "at": "2030-03-04T17:00:00Z"`, "hire 4.00, evening 1.50, (vat 0.88) = 5.50"},
		{"hire", `"facts": {"until": "2030-03-11T18:00:00Z", "model": "Cargo"}, "at": "2030-03-11T17:00:00Z"`, "hire 30.00, evening 7.50, ahead -1.00, (vat 5.83) = 36.50"},
		{"hire", `"facts": {"until": "2030-03-05T00:01:00Z"}`, "REFUSED_BY_RULE too_long"},
		{"hire", "", "INVALID_REQUEST facts.until"},
		{"locker", "", "day 500 = 500"},
		{"locker", `"promo_code": "ONCE"`, "day 500, promotion -100 = 400"},
		{"locker", `"promo_code": "FREE"`, "PROMO_INVALID promo_code"},
		{"locker", anHour, "INVALID_REQUEST facts.until"},
		{"hires", "", "TARIFF_NOT_FOUND tariff"},
	} {
		result, err := compile(t).Price(ask(t, c.tariff, c.request), tariff.Inputs{}, now)
		require.Equal(t, c.want, sketch.Price(result.Price, err), c.request)
	}
}

func TestTariffsAreListed(t *testing.T) {
	p := compile(t)
	require.Equal(t, []string{"hire", "locker"}, p.IDs())
	hire, err := p.Tariff("hire")
	require.NoError(t, err)
	require.Equal(t, []string{"model", "until"}, slices.Sorted(maps.Keys(hire.Facts)))
	_, err = p.Tariff("hires")
	require.ErrorIs(t, err, tariff.NotFound)
	require.ErrorContains(t, err, `did you mean "hire"?`)
}

func TestEachTariffCountsItsOwnPromotions(t *testing.T) {
	p := compile(t)
	limited := func(id, code string) []string {
		return slices.Collect(maps.Keys(p.Limited(ask(t, id, fmt.Sprintf(`"promo_code": %q`, code)))))
	}
	require.Equal(t, []string{`tariffs["hire"].promotion:ONCE`}, limited("hire", " once"))
	require.Empty(t, slices.Concat(limited("hire", "FREE"), limited("hire", "OLD"), limited("hire", ""), limited("none", "ONCE")))

	for key, want := range map[string]int{`tariffs["hire"].promotion:ONCE`: 1, `tariffs["hire"].promotion:OLD`: 2, `tariffs["locker"].promotion:ONCE`: 9} {
		terms, known := p.Terms(key)
		require.True(t, known, key)
		require.Equal(t, want, *terms.UsageCap)
	}
	_, known := p.Terms(`tariffs["locker"].promotion:OLD`)
	require.False(t, known)
}

func TestRequestsThatAreRefused(t *testing.T) {
	check, long := fault.NewCheck(), strings.Repeat("x", fault.MaxID+1)
	tariff.Request{Order: tariff.Order{CustomerID: long, PromoCode: long}}.Validate(check)
	require.Equal(t, "INVALID_REQUEST tariff customer_id promo_code", sketch.Price(tariff.Result{}.Price, check.Err(fault.InvalidRequest)))
}

func TestRulesThatAreRefused(t *testing.T) {
	const one = "charges: [{code: a, amount: 1}], "
	for members, want := range map[string]string{
		"charges: []":                                       "charges: needs at least one entry",
		one + "lock_time: 2d":                               "lock_time: must be whole seconds",
		one + "facts: {at: {type: time}}":                   "at is a name that this kind of price has already",
		one + "promotions: {C: {amount: 1, currency: USD}}": "currency: must be the tariff's",
	} {
		_, err := book.Parse(book.Files{"tariffs.yaml": "tariffs: {t: {currency: EUR, time_zone: UTC, " + members + "}}"})
		require.ErrorContains(t, err, want)
	}
}

func BenchmarkPrice(b *testing.B) {
	pricer, request := compile(b), ask(b, "hire", `"facts": {"until": "2030-03-04T19:00:00Z"}`)
	for b.Loop() {
		if _, err := pricer.Price(request, tariff.Inputs{}, now); err != nil {
			b.Fatal(err)
		}
	}
}
