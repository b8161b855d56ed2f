package booking_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/ratecard/ratecard/shared/book"
	"github.com/ratecard/ratecard/shared/booking"
	"github.com/ratecard/ratecard/shared/charge"
	"github.com/ratecard/ratecard/shared/formula"
	"github.com/ratecard/ratecard/shared/internal/sketch"
	"github.com/ratecard/ratecard/shared/money"
)

// museum takes members of the product 1 and of the section. The product 2 has no formulas.
func museum(t *testing.T, product, section string) *booking.Pricer {
	b, err := book.Parse(book.Files{"booking.yaml": fmt.Sprintf(`booking: {currency: EUR, time_zone: Asia/Hong_Kong, facts: {club: {type: flag}}, products: {
		1: {prices: {adult: {weekday: 10}, child: {weekday: 5}}, addons: {map: {price: 2}}, %s}, 2: {taxes: [], prices: {adult: {weekday: 10}}}}, %s}`, product, section)})
	require.NoError(t, err)
	pricer, err := booking.Compile(*b.Booking, nil)
	require.NoError(t, err)
	return pricer
}

// twoAdults come on Friday 3 May.
func twoAdults(t *testing.T, facts, tier, code string) booking.Request {
	r := ask("adult", 2, tier, "2030-05-03")
	given, err := formula.ParseFacts("{" + facts + "}")
	require.NoError(t, err)
	r.Facts, r.PromoCode = given, code
	return r
}

// priced also requires the answer to add up, and to be the same when it is traced.
func priced(t *testing.T, p *booking.Pricer, r booking.Request) string {
	result, err := p.Price(r, now)
	traced, tracedErr := p.Trace(r, now, &charge.Trace{})
	require.Equal(t, err, tracedErr)
	if err == nil {
		require.Equal(t, result, traced)
		sum := money.Sum(result.BasePrice.Decimal, result.AddonsTotal.Decimal)
		for _, a := range result.Adjustments {
			sum = sum.Add(a.Amount.Decimal)
		}
		require.True(t, sum.Equal(result.FinalTotal.Decimal) && sum.Equal(result.Quote.Total), "%s is not %s", sum, result.FinalTotal)
	}
	return sketch.Price(result.Quote.Price, err)
}

func TestChargesThenThePromotionThenTaxes(t *testing.T) {
	p := museum(t, `charges: [{code: service, amount: 3}, {code: levy, kind: tax, amount: heads}, {code: arts, kind: tax, included: true, amount: 0.5}, {code: cash, total: floor(total)}]`,
		"taxes: [{name: VAT, percent: 25, inclusive: true}], promotions: {TEN: {percent: 10}}")
	r := twoAdults(t, "", "", "ten")
	r.Addons = []booking.Selection{{AddonID: "map"}}
	require.Equal(t, "base_price 20.00, addon 2.00, service 3.00, promotion -2.50, levy 2.00, cash -0.50, (tax 4.50), (arts 0.50) = 24.00", priced(t, p, r))

	result, err := p.Price(r, now)
	require.NoError(t, err)
	var adjustments []string
	for _, a := range result.Adjustments {
		adjustments = append(adjustments, a.RuleType+"/"+a.Code)
	}
	require.Equal(t, []string{"charge/service", "promotion/", "charge/levy", "charge/cash"}, adjustments)
	require.Equal(t, "{true 7.00 [{VAT 25 4.50} {levy 0 2.00} {arts 0 0.50}]}", fmt.Sprint(result.Breakdown.TaxInfo))
}

func TestNames(t *testing.T) {
	r := ask("Adult", 2, "PLUS", "2030-05-03", "2030-05-02")
	r.Customers = append(r.Customers, booking.Party{Type: "child", Count: 4}, booking.Party{Type: "adult", Count: 1})
	for _, condition := range []string{
		"heads == 7", `heads_of("ADULT") == 3 and heads_of("child") == 4`, "dates == 2", `first_date == "2030-05-02"`, `tier == "plus"`, `currency == "EUR"`,
		`date(now) == "2030-03-04"`, "total == 114", `line("base_price") == 100 and line("package_tier") == 14`,
	} {
		require.Contains(t, priced(t, museum(t, "package_tiers: {plus: {fixed: 1}}, charges: [{code: met, amount: 1, when: '"+condition+"'}]", ""), r), "met 1.00", condition)
	}
}

func TestEachRuleTakesACondition(t *testing.T) {
	const base, friday = "base_price 20.00", "time_rules: [{days: [fri], fixed: 1}], "
	for _, c := range []struct{ name, product, section, tier, code, inClub, outside string }{
		{name: "a time rule", product: "time_rules: [{days: [fri], fixed: 1, when: club}]", inClub: base + ", time_based 2.00 = 22.00", outside: base + " = 20.00"},
		{name: "a customer rule sees the time rules", product: friday + "customer_rules: [{percentage: -10, when: club and total == 22}]",
			inClub: base + ", time_based 2.00, customer_type -2.00 = 20.00", outside: base + ", time_based 2.00 = 22.00"},
		{name: "a tier", product: "package_tiers: {plus: {fixed: 5, when: not club}}", tier: "plus", inClub: base + " = 20.00", outside: base + ", package_tier 10.00 = 30.00"},
		{name: "a special date gives way to the time rules", product: friday + "special_dates: {05-03: {absolute: 4, when: club}}",
			inClub: base + ", special_date -12.00 = 8.00", outside: base + ", time_based 2.00 = 22.00"},
		{name: "or to that of every year", product: friday + "special_dates: {2030-05-03: {absolute: 4, when: club}, 05-03: {absolute: 50}}",
			inClub: base + ", special_date -12.00 = 8.00", outside: base + ", special_date 80.00 = 100.00"},
		{name: "even if that has no price yet", product: "special_dates: {2030-05-03: {absolute: 4, when: club}, 05-03: {pending: true}}",
			inClub: base + ", special_date -12.00 = 8.00", outside: "PRICE_NOT_AVAILABLE booking_dates[0]"},
		{name: "a product's tax", product: "taxes: [{name: A, percent: 25, inclusive: true, when: not club}]", inClub: base + " = 20.00", outside: base + ", (tax 4.00) = 20.00"},
		{name: "the section's tax sees the promotion", code: "C", section: `promotions: {C: {amount: 10}}, taxes: [{name: A, percent: 25, inclusive: true, when: 'club and line("promotion") == -10'}]`,
			inClub: base + ", promotion -10.00, (tax 2.00) = 10.00", outside: base + ", promotion -10.00 = 10.00"},
		{name: "a promotion", code: "C", section: "promotions: {C: {amount: 10, when: club}}", inClub: base + ", promotion -10.00 = 10.00", outside: "PROMO_INVALID promo_code"},
		{name: "one that fails", product: `customer_rules: [{fixed: 1, when: "club or 1 / (heads - 2) > 0"}]`,
			inClub: base + ", customer_type 2.00 = 22.00", outside: "FORMULA_FAILED booking.products.1.customer_rules[0]"},
	} {
		t.Run(c.name, func(t *testing.T) {
			p := museum(t, c.product, c.section)
			require.Equal(t, c.inClub, priced(t, p, twoAdults(t, `"club": true`, c.tier, c.code)))
			require.Equal(t, c.outside, priced(t, p, twoAdults(t, `"club": false`, c.tier, c.code)))
			require.Equal(t, "INVALID_REQUEST facts.club", priced(t, p, twoAdults(t, "", c.tier, c.code)))

			other := twoAdults(t, "", "", "")
			other.ProductID = 2
			require.Equal(t, base+" = 20.00", priced(t, p, other))
		})
	}
}

func TestAnAmountOffIsInTheSectionsCurrency(t *testing.T) {
	require.Equal(t, "PROMO_INVALID promo_code", priced(t, museum(t, "currency: JPY", "promotions: {C: {amount: 5}}"), twoAdults(t, "", "", "C")))
}

func TestLimitsThatAreNotCountedAreWarnedOf(t *testing.T) {
	require.Contains(t, fmt.Sprint(museum(t, "", "promotions: {C: {percent: 5, usage_cap: 1}}").Warnings()), "booking.promotions.C: has limits")
}

func TestATraceSaysWhyARuleDidNotApply(t *testing.T) {
	p, trace := museum(t, "time_rules: [{days: [mon], fixed: 1}, {days: [fri], fixed: 1, when: heads > 2}], customer_rules: [{min_count: 3, fixed: 1}], charges: [{code: a, amount: 1}]", ""), &charge.Trace{}
	_, err := p.Trace(twoAdults(t, "", "", ""), now, trace)
	require.NoError(t, err)
	require.Equal(t, []string{
		"time_based: its condition does not hold", "time_based: none of the booking's dates is among its own",
		"customer_type: it needs 3 of the heads that it is for, and the booking has 2", "a: 1.00",
	}, sketch.Steps(trace))
}
