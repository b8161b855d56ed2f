package retail_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/ratecard/ratecard/shared/internal/property"
	"github.com/ratecard/ratecard/shared/money"
	"github.com/ratecard/ratecard/shared/retail"
)

const shop = `
	warehouses: {
		W: {currency: EUR, time_zone: UTC, taxes: [{name: A, percent: 8.25}, {name: B, percent: 5, compound: true}], fees: [{name: F, percent: 1.5, tax_class: standard}]},
		X: {currency: EUR, time_zone: UTC, tax_rounding: order, taxes: [{name: G, percent: 5, inclusive: true}, {name: Q, percent: 9.975, inclusive: true}]},
		Y: {currency: EUR, time_zone: UTC, tax_rounding: unit, taxes: [{name: V, percent: 19}]}},
	customer_tiers: {gold: {tiers: [gold], products: [p0, p1], percent: 12.5}},
	bulk_discounts: {many: {currency: EUR, breaks: [{min_quantity: 5, off_each: 0.75}, {min_quantity: 20, percent: 33.3}]}},
	dynamic_rules: {up: {rule_type: time_based, product_id: p2, conditions: {days: [monday]}, actions: {price_adjustment: {type: percentage_increase, value: 7}}}},
	promotions: {three: {buy: 2, get_free: 1, products: [p1, p3]}},
	coupons: {A: {percent: 33.33}, B: {amount: 17.77, currency: EUR}, C: {percent: 90, max_discount: 5, currency: EUR, products: [p0]}, D: {buy: 1, get_free: 2}}`

func TestRandomCarts(t *testing.T) {
	p := compile(t, shop)
	property.Check(t, func(t *rapid.T) {
		prices := rapid.SliceOfN(property.Decimal(0, 20_000, "0.01"), 4, 4).Draw(t, "prices")
		lines := rapid.SliceOfN(rapid.Custom(func(t *rapid.T) string {
			product := rapid.IntRange(0, 3).Draw(t, "product")
			return fmt.Sprintf("%d x p%d at %s from %s", rapid.IntRange(1, 30).Draw(t, "units"), product, prices[product], rapid.SampledFrom([]string{"W", "X", "Y"}).Draw(t, "from"))
		}), 1, 12).Draw(t, "lines")
		coupons := rapid.SliceOfN(rapid.SampledFrom([]string{"A", "B", "C", "D"}), 0, 4).Draw(t, "coupons")
		price := func(lines []string) retail.Result {
			c := cartOf(t, lines...).with(coupons...)
			c.CustomerTier = "gold"
			return c.price(t, p, monday)
		}
		result := price(lines)
		requireSums(t, result)
		require.Equal(t, result.Pricing.Summary, price(rapid.Permutation(lines).Draw(t, "shuffled")).Pricing.Summary)
	})
}

// requireSums holds each way in which a cart's price is told to the others.
func requireSums(t require.TestingT, r retail.Result) {
	equal := func(want money.Number, got money.Decimal) {
		require.True(t, want.Equal(got), "%s is not %s", got, want)
	}
	var lines, included, items, fees, taxes, added money.Decimal
	for _, line := range r.Lines {
		lines = lines.Add(line.Amount)
	}
	for _, line := range r.Included {
		included = included.Add(line.Amount)
	}
	tax := func(taxed retail.Taxed) {
		before := taxes
		for _, part := range taxed.Parts {
			require.GreaterOrEqual(t, part.Amount.Sign(), 0)
			if taxes = taxes.Add(part.Amount.Decimal); !part.Inclusive {
				added = added.Add(part.Amount.Decimal)
			}
		}
		equal(taxed.Amount, taxes.Sub(before))
	}
	for i, item := range r.Pricing.Items {
		left := r.Lines[i].Amount
		if r.Pricing.Conversions == nil {
			equal(left.Number(), item.BasePrice.Times(item.Quantity))
		}
		for _, d := range item.Discounts {
			left = left.Sub(d.TotalAmount.Decimal)
			require.GreaterOrEqual(t, left.Sign(), 0)
		}
		equal(item.TotalPrice, left)
		items = items.Add(left)
		tax(item.Tax)
	}
	for _, fee := range r.Pricing.Fees {
		fees = fees.Add(fee.Amount.Decimal)
		tax(fee.Tax)
	}
	var applied money.Decimal
	for _, a := range slices.Concat(r.Pricing.AppliedPromotions, r.Pricing.AppliedCoupons) {
		applied = applied.Add(a.Amount.Decimal)
	}
	s := r.Pricing.Summary
	require.GreaterOrEqual(t, r.Total.Sign(), 0)
	equal(s.TotalDiscounts, applied)
	equal(s.TotalFees, fees)
	equal(s.TotalTax, added.Add(included))
	equal(s.SubtotalAfterDiscounts, items)
	equal(s.SubtotalAfterDiscounts, s.Subtotal.Sub(s.TotalDiscounts.Decimal))
	equal(s.TotalTax, taxes)
	equal(s.GrandTotal, money.Sum(items, s.TotalFees.Decimal, added))
	equal(s.GrandTotal, lines)
	equal(s.GrandTotal, r.Total)
}

// BenchmarkCart prices ten lines with a coupon and tax, among rules of which few can match.
func BenchmarkCart(b *testing.B) {
	for _, rules := range []int{10, 1000, 10_000} {
		b.Run(fmt.Sprint("rules=", rules), func(b *testing.B) {
			var promotions, coupons strings.Builder
			for i := range rules / 2 {
				fmt.Fprintf(&promotions, "r%d: {percent: 5, products: [other%[1]d]},\n", i)
				fmt.Fprintf(&coupons, "C%d: {percent: 10},\n", i)
			}
			p := compile(b, fmt.Sprintf("%s, promotions: {%s}, coupons: {%s}", taxed("taxes: [{name: T, percent: 8.25}]"), &promotions, &coupons))
			var lines []string
			for i := range 10 {
				lines = append(lines, fmt.Sprintf("%d x p%[1]d at 1%[1]d.99", i+1))
			}
			c := cartOf(b, lines...).with("C1")
			for b.Loop() {
				if _, err := p.Price(c.Request, c.Inputs, monday); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
