package booking_test

import (
	"fmt"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/ratecard/ratecard/shared/book"
	"github.com/ratecard/ratecard/shared/booking"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/internal/property"
	"github.com/ratecard/ratecard/shared/money"
)

const rules = `
booking:
  currency: HKD
  time_zone: Asia/Hong_Kong
  taxes: [{name: Levy, percent: 10, inclusive: true}]
  products:
    1:
      holidays: [10-01]
      prices: {adult: {weekday: 100.05, weekend: 200, holiday: 300}, child: {weekday: 50}}
      time_rules: [{name: Winter, from: 12-01, through: 01-31, percentage: 10}]
      customer_rules: [{name: Group, for: [adult], min_count: 10, percentage: -20}]
      special_dates: {12-31: {prices: {adult: 500, child: 50}}, 2031-12-31: {pending: true}}
      package_tiers: {plain: {fixed: 0}, plus: {percentage: 50}, pet: {absolute: 10, for: [adult]}}
      addons: {snack: {price: 7}}
`

// now is the first minutes of Monday 4 March in Hong Kong, and still Sunday in UTC.
var now = time.Date(2030, 3, 3, 16, 5, 0, 0, time.UTC)

func compile(t require.TestingT) *booking.Pricer {
	b, err := book.Parse(book.Files{"booking.yaml": rules})
	require.NoError(t, err)
	pricer, err := booking.Compile(*b.Booking, nil)
	require.NoError(t, err)
	return pricer
}

func ask(customer string, count int, tier string, dates ...string) booking.Request {
	return booking.Request{ProductID: 1, Dates: dates, Customers: []booking.Party{{Type: customer, Count: count}}, PackageTier: tier}
}

func TestPrices(t *testing.T) {
	p := compile(t)
	for want, r := range map[string]booking.Request{
		"200.10 = 200.10":                    ask("adult", 2, "plain", "2030-03-04"),
		"500.00 = 500.00":                    ask("adult", 1, "", "2030-03-09", "2030-10-01"),
		"50.00 = 50.00":                      ask("child", 1, "pet", "2030-10-01"),
		"300.15 time_based 30.03 = 330.18":   ask("adult", 3, "", "2031-01-06"),
		"100.05 package_tier -90.05 = 10.00": ask("adult", 1, "pet", "2030-03-04"),
		"100.05 special_date 399.95 package_tier 250.00 = 750.00":                       ask("adult", 1, "plus", "2030-12-31"),
		"2000.00 time_based 200.00 customer_type -400.00 package_tier 900.00 = 2700.00": ask("adult", 10, "plus", "2030-12-07"),
	} {
		result, err := p.Price(r, now)
		require.NoError(t, err)
		got := result.BasePrice.String()
		for _, a := range result.Adjustments {
			got += fmt.Sprintf(" %s %s", a.RuleType, a.Amount)
		}
		require.Equal(t, want, got+" = "+result.FinalTotal.String())
	}
}

func TestRefusals(t *testing.T) {
	p, addon := compile(t), ask("adult", 1, "", "2030-03-04")
	addon.Addons = []booking.Selection{{AddonID: "snack", Quantity: new(0)}}
	for code, requests := range map[fault.Code][]booking.Request{
		booking.ProductNotFound:     {{ProductID: 2}},
		booking.PriceNotAvailable:   {ask("adult", 1, "", "2031-12-31")},
		booking.InvalidDate:         {ask("adult", 1, ""), ask("adult", 1, "", "2030-03-03"), ask("adult", 1, "", "2031-02-30"), ask("adult", 1, "", "2030-03-04", "2030-03-04")},
		booking.InvalidCustomerType: {ask("dog", 1, "", "2030-03-04")},
		booking.InvalidCount:        {ask("adult", 0, "", "2030-03-04")},
		booking.InvalidPackageTier:  {ask("adult", 1, "gold", "2030-03-04")},
		booking.InvalidAddon:        {addon},
	} {
		for _, r := range requests {
			_, err := p.Price(r, now)
			require.ErrorIs(t, err, code, r)
		}
	}
}

func TestThePartsSumToTheTotal(t *testing.T) {
	p := compile(t)
	property.Check(t, func(t *rapid.T) {
		r := ask("adult", rapid.IntRange(1, 20).Draw(t, "adults"), rapid.SampledFrom([]string{"", "plus", "pet"}).Draw(t, "tier"))
		r.Customers = append(r.Customers, booking.Party{Type: "child", Count: rapid.IntRange(1, 5).Draw(t, "children")})
		r.Addons = []booking.Selection{{AddonID: "snack", Quantity: new(rapid.IntRange(1, 9).Draw(t, "snacks"))}}
		for _, day := range rapid.SliceOfNDistinct(rapid.IntRange(1, 365), 1, 20, rapid.ID).Draw(t, "days") {
			r.Dates = append(r.Dates, now.AddDate(0, 0, day).Format(time.DateOnly))
		}
		result, err := p.Price(r, now)
		require.NoError(t, err)
		parts, parties := result.BasePrice.Add(result.AddonsTotal.Decimal), result.AddonsTotal.Decimal
		for _, a := range result.Adjustments {
			parts = parts.Add(a.Amount.Decimal)
		}
		for _, party := range result.Breakdown.PerCustomerCosts {
			parties = parties.Add(party.Total.Decimal)
		}
		equal := func(want money.Decimal, got money.Number) {
			require.True(t, got.Equal(want), "%s is not %s", got, want)
		}
		equal(parts, result.FinalTotal)
		equal(parties, result.FinalTotal)
		equal(result.Quote.Total, result.FinalTotal)
		equal(money.Int(7).Times(*r.Addons[0].Quantity), result.AddonsTotal)
		equal(result.FinalTotal.Over(11).Round(2), result.Breakdown.TaxInfo.TotalTax)
	})
}

func TestAnAbsoluteReplacesWhatCameBefore(t *testing.T) {
	for rules, want := range map[string]string{
		"time_rules: [{days: [mon], absolute: 160}, {days: [mon], absolute: 200}]":                           "200.00",
		"customer_rules: [{absolute: 30}, {absolute: 35}]":                                                   "35.00",
		"time_rules: [{days: [mon], fixed: 9}], customer_rules: [{absolute: 40}, {fixed: 5}]":                "45.00",
		"special_dates: {03-04: {prices: {adult: 500}}}, customer_rules: [{absolute: 40}, {percentage: 20}]": "53.00",
	} {
		b, err := book.Parse(book.Files{"a.yaml": "booking: {currency: EUR, time_zone: UTC, products: {1: {prices: {adult: {weekday: 65}}, " + rules + "}}}"})
		require.NoError(t, err)
		p, err := booking.Compile(*b.Booking, nil)
		require.NoError(t, err)
		result, err := p.Price(ask("adult", 1, "", "2030-03-04"), now)
		require.NoError(t, err)
		require.Equal(t, want, result.FinalTotal.String(), rules)
	}
}
