package retail_test

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/ratecard/ratecard/shared/book"
	"github.com/ratecard/ratecard/shared/document"
	"github.com/ratecard/ratecard/shared/fx"
	"github.com/ratecard/ratecard/shared/internal/property"
	"github.com/ratecard/ratecard/shared/money"
	"github.com/ratecard/ratecard/shared/retail"
)

// trip is a random book, with every sort of rule, and a random cart. Keys and ids are yet to be spelled.
type trip struct {
	property.Writer
	currency, step       string
	book, request, facts string
	now                  time.Time
}

func drawTrip(t *rapid.T) trip {
	w := trip{Writer: property.Writer{T: t}}
	w.currency, w.step, _ = strings.Cut(w.Pick("EUR 0.01", "JPY 1", "KWD 0.001", "CHF 0.05"), " ")
	// Santiago's clocks skip the midnight that begins the 8th.
	w.now = time.Date(2030, 9, 7, 0, 0, 0, 0, time.UTC).Add(time.Duration(w.Count(0, 144)) * 30 * time.Minute)
	w.book = fmt.Sprintf("currency_steps: {CHF: 0.05}\nretail: {warehouses: {W: {%s}}, customer_tiers: %s, bulk_discounts: %s, dynamic_rules: %s, promotions: %s, coupons: {%s}}",
		w.warehouse(), w.Rules("t", 2, w.tier), w.Rules("b", 2, w.bulk), w.Rules("d", 2, w.dynamic), w.Rules("p", 3, w.offer),
		w.List(3, func(i int) string { return fmt.Sprintf("C%d: {%s}", i, w.offer()) }))
	var items, facts []string
	prices := map[string]string{}
	for range w.Count(1, 6) {
		product, sku := w.Pick("a", "b", "c"), w.Pick("S", "L")
		if prices[product+sku] == "" {
			prices[product+sku] = w.amount(5000)
		}
		items = append(items, fmt.Sprintf(`{"productId": %q, "sku": %q, "quantity": %d, "warehouseId": "W"}`, product, sku, w.Count(1, 12)))
		facts = append(facts, fmt.Sprintf(`{"base_price": %s, "stock_level": 5, %s}`, prices[product+sku], map[string]string{
			"a": `"category": «toys», "brand": «acme»`, "b": `"category": «toys», "tax_class": «books»`, "c": `"brand": «acme», "tax_class": «standard»`,
		}[product]))
	}
	w.request = fmt.Sprintf(`{"items": [%s], "customerTier": «%s», "couponCodes": [%s], "context": {"region": «%s», "channel": «%s»}}`, strings.Join(items, ", "),
		w.Pick("gold", "plain"), w.List(2, func(int) string { return w.Pick(`"C1"`, `"C2"`) }), w.Pick("ca", "or"), w.Pick("web", "app"))
	w.facts = fmt.Sprintf(`{"items": [%s], "customer": {"segments": [«%s»]}}`, strings.Join(facts, ", "), w.Pick("trade", "staff"))
	t.Log(w.book, w.request, w.facts)
	return w
}

func (w trip) amount(mostSteps int64) string { return w.Figure(1, mostSteps, w.step) }
func (w trip) percent() string               { return w.Figure(1, 240, "0.25") }

func (w trip) warehouse() string {
	tax := func(inclusive bool) func(int) string {
		return func(int) string {
			return fmt.Sprintf("{%s%s%sname: T, percent: %s, inclusive: %t}",
				w.Maybe("regions: [«ca»]"), w.Maybe("classes: [«standard»]"), w.Maybe("compound: true"), w.Figure(1, 200, "0.125"), inclusive)
		}
	}
	taxes := strings.Trim(w.List(2, tax(true))+", "+w.List(2, tax(false)), ", ")
	fees := w.List(2, func(int) string {
		return "{name: F, " + w.Maybe("tax_class: «standard»") + w.Pick("percent: 1.5", "amount: "+w.amount(300)) + "}"
	})
	return fmt.Sprintf("currency: %s, time_zone: America/Santiago, tax_rounding: %s, taxes: [%s], fees: [%s]", w.currency, w.Pick("line", "unit", "order"), taxes, fees)
}

func (w trip) scope() string {
	return "currency: " + w.currency + ", " + w.Pick("", "", "", "effective_from: 2030-09-08, ", "effective_to: 2030-09-07, ", "disabled: true, ") +
		w.Pick("", "products: [a, b], ", "skus: [S], ", "categories: [«toys»], ", "brands: [«acme»], ") +
		w.Pick("", "", "", "segments: [«trade»], ", "regions: [«ca»], ", "channels: [«web»], ")
}

func (w trip) reduction() string {
	return w.Pick("percent: "+w.percent(), "off_each: "+w.amount(500), "unit_price: "+w.amount(3000))
}

func (w trip) tier() string {
	return w.scope() + w.Maybe("min_quantity: 4") + w.Maybe("max_quantity: 9") + "tiers: [«gold»], " + w.reduction()
}

func (w trip) bulk() string {
	return w.scope() + fmt.Sprintf("breaks: [{min_quantity: 3, %s}, {min_quantity: 10, %s}]", w.reduction(), w.reduction())
}

func (w trip) dynamic() string {
	return w.scope() + fmt.Sprintf("priority: %d, rule_type: inventory_based, conditions: {stock_level: {operator: lt, value: %d}}, actions: {price_adjustment: {%s}}",
		w.Count(0, 1), w.Count(5, 8), w.Pick("type: percentage_increase, value: "+w.percent(), "type: fixed_decrease, value: "+w.amount(500)))
}

func (w trip) offer() string {
	return w.scope() + w.Maybe("priority: 1") + w.Pick("", "", "", "exclusive: true, ", "min_spend: "+w.amount(9000)+", ", "max_discount: "+w.amount(900)+", ") +
		w.Pick("percent: "+w.percent(), "amount: "+w.amount(4000), "buy: 2, get_free: 1, each_product: true")
}

// spelled is a trip that is ready to be priced.
type spelled struct {
	book.Book
	*retail.Pricer
	cart
	step money.Decimal
}

func (w trip) spell(how func(string) string) (s spelled) {
	var errs [4]error
	s.Book, errs[0] = book.Parse(book.Files{"retail.yaml": how(w.book)})
	require.NoError(w, errs[0])
	s.Pricer, errs[1] = retail.Compile(*s.Retail, s.CurrencySteps)
	s.Request, errs[2] = document.Unmarshal[retail.Request]([]byte(how(w.request)))
	s.Inputs, errs[3] = document.Unmarshal[retail.Inputs]([]byte(how(w.facts)))
	require.Equal(w, [4]error{}, errs)
	s.step = money.MustParse(w.step)
	return s
}

func (s spelled) total(w trip) property.Exact { return property.Of(s.price(w, s.Pricer, w.now).Total) }

func (s spelled) warns(of string) bool { return strings.Contains(fmt.Sprint(s.Pricer.Warnings()), of) }

// requireWithin allows for so many steps of rounding.
func requireWithin(t *rapid.T, want, got, steps property.Exact, step money.Decimal) {
	require.False(t, steps.Mul(property.Of(step)).Less(want.Sub(got).Abs()), "got %s, want %s within %s steps", got, want, steps)
}

func TestCartsAgreeWithAPlainReference(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		w := drawTrip(t)
		s, slack := w.spell(property.Plain), 0
		if shop := s.Retail.Warehouses["W"]; shop.TaxRounding == "order" && slices.ContainsFunc(shop.Taxes, func(t retail.Tax) bool { return t.Inclusive || t.Compound }) {
			slack = 2 // for the two added taxes, whose bases hold taxes that were rounded
		}
		requireWithin(t, totalByReference(*s.Retail, s.cart, s.step, w.now), s.total(w), property.Int(slack), s.step)
	})
}

func TestTheSpellingOfAKeyChangesNoCart(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		w := drawTrip(t)
		require.Equal(t, w.spell(property.Plain).total(w).String(), w.spell(w.Recased).total(w).String())
	})
}

func TestRenamingRulesChangesNoCartUnlessWarnedOf(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		w := drawTrip(t)
		s := w.spell(property.Plain)
		if s.warns("comes first") {
			return
		}
		// Percentages of one priority may round otherwise in another order. No other rules may move anything.
		steps := 0
		for _, item := range s.price(t, s.Pricer, w.now).Pricing.Items {
			if stacked(item, retail.ByDynamic) || stacked(item, retail.ByPromotion) {
				steps += 3 * item.Quantity
			}
		}
		requireWithin(t, s.total(w), w.spell(property.Renamed).total(w), property.Int(steps), s.step)
	})
}

func stacked(item retail.PricedItem, sort string) bool {
	return len(slices.DeleteFunc(slices.Clone(item.Discounts), func(d retail.Discount) bool { return d.Type != sort })) > 1
}

func TestOneMoreCouponNeverRaisesATotal(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		w := drawTrip(t)
		s := w.spell(property.Plain)
		without := s.total(w)
		s.CouponCodes = append(s.CouponCodes, "C0")
		require.False(t, without.Less(s.total(w)), "%s rose to %s", without, s.total(w))
	})
}

var thresholds = regexp.MustCompile(`(min_spend|exclusive): [^,]*, `)

func TestAConvertedCartIsNearTheOriginalTimesTheRate(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		w := drawTrip(t)
		// A threshold can tip either way in another currency. Without any, only rounding is left.
		w.book = thresholds.ReplaceAllString(w.book, "")
		s := w.spell(property.Plain)
		if s.warns("free units on top") {
			return
		}
		for i := range s.Request.Items {
			s.Request.Items[i].Quantity *= 1000
			// The original must be dear enough for its own rounding not to matter.
			s.Inputs.Items[i].BasePrice = new(s.Inputs.Items[i].BasePrice.Add(s.step.Times(5000)))
		}
		original, pair := s.price(t, s.Pricer, w.now), fx.Pair{Base: money.Code(w.currency), Quote: "USD"}
		// One step of the original is worth from a millionth of a cent to a cent.
		rate, _ := money.MustParse(w.Figure(1, 999, "0.00001")).Mul(money.MustParse(w.Pick("1", "0.01", "0.001"))).Div(s.step)
		snapshot, _ := fx.Rules{Pins: map[fx.Pair]fx.Pin{pair: {Rate: rate}}}.Pinned(pair, w.now)
		s.Context.Currency, s.Inputs.FX = "USD", []fx.Snapshot{snapshot}
		cents := property.Of(original.Pricing.Summary.Subtotal.Add(original.Total).Mul(rate)) // a percent of the dollars
		requireWithin(t, property.Of(original.Total.Mul(rate)), s.total(w), cents.Add(property.Int(12*len(s.Request.Items))), money.MustParse("0.01"))
	})
}
