package retail_test

import (
	"encoding/json"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/ratecard/ratecard/shared/charge"
	"github.com/ratecard/ratecard/shared/document"
	"github.com/ratecard/ratecard/shared/fx"
	"github.com/ratecard/ratecard/shared/internal/property"
	"github.com/ratecard/ratecard/shared/money"
	"github.com/ratecard/ratecard/shared/retail"
)

// charges draws some that come before the cut, and some that may come after it.
func (w trip) charges() string {
	amount := func() string {
		return "amount: " + w.Pick(w.amount(900), w.amount(90_000), "total * "+w.Figure(0, 120, "0.01"), "subtotal")
	}
	each := func() string {
		return "per: line, " + w.Maybe("when: gift") + "amount: " + w.Pick(w.amount(9000), "price * "+w.Figure(0, 120, "0.01"))
	}
	total := func() string { return strings.Replace(amount(), "amount", "total", 1) }
	early := w.List(4, func(i int) string {
		class := w.Pick("", "tax_class: goods, ", "tax_class: standard, ")
		return fmt.Sprintf("{code: a%d, %s}", i, w.Pick(w.Pick(class, "kind: discount, ")+w.Pick(amount(), each()), class+total()))
	})
	late := w.List(3, func(i int) string {
		kind := w.Pick("kind: tax, ", "kind: tax, included: true, ", "kind: discount, ", "")
		return fmt.Sprintf("{code: b%d, %s}", i, w.Pick(kind+amount(), kind+each(), total()))
	})
	return strings.Trim(early+", "+late, ", ")
}

// charging gives the warehouse W some charges.
func (w trip) charging(charges string) trip {
	w.book = strings.Replace(w.book, "retail: {warehouses: {W: {", "retail: {item_facts: {gift: {type: flag, default: false}}, warehouses: {W: {charges: ["+charges+"], ", 1)
	w.Log(charges)
	return w
}

// converted puts the cart into dollars, of which one step of the original is worth some.
func (s spelled) converted(w trip, dollars string) spelled {
	pair := fx.Pair{Base: money.Code(w.currency), Quote: "USD"}
	rate, _ := money.MustParse(dollars).Div(s.step)
	snapshot, _ := fx.Rules{Pins: map[fx.Pair]fx.Pin{pair: {Rate: rate}}}.Pinned(pair, w.now)
	s.Context.Currency, s.Inputs.FX = "USD", []fx.Snapshot{snapshot}
	return s
}

func TestCartsWithRandomChargesAddUp(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		w := drawTrip(t)
		w = w.charging(w.charges())
		w.book = strings.Replace(w.book, "warehouses: {", fmt.Sprintf("warehouses: {X: {charges: [%s], %s}, ", w.charges(), w.warehouse()), 1)
		s := w.spell(property.Plain)
		gifts := make([]string, len(s.Request.Items))
		for i := range gifts {
			gifts[i], s.Request.Items[i].WarehouseID = w.Pick("", `"gift": true`), w.Pick("W", "W", "X")
		}
		if s.cart = s.giving(t, "", gifts...); w.Count(0, 1) == 0 {
			s = s.converted(w, w.Figure(1, 9999, "0.00001"))
		}
		result := s.price(t, s.Pricer, w.now)
		requireSums(t, result)

		again, err := s.Trace(stored(t, s.Request), stored(t, s.Inputs), w.now, &charge.Trace{})
		require.NoError(t, err)
		require.JSONEq(t, string(asJSON(t, result)), string(asJSON(t, again)))

		slices.Reverse(s.Request.Items)
		slices.Reverse(s.Inputs.Items)
		require.Equal(t, result.Pricing.Summary, s.price(t, s.Pricer, w.now).Pricing.Summary)
	})
}

func asJSON[T retail.Request | retail.Inputs | retail.Result](t *rapid.T, value T) []byte {
	text, err := json.Marshal(value)
	require.NoError(t, err)
	return text
}

// stored returns what a quote's record gives back.
func stored[T retail.Request | retail.Inputs](t *rapid.T, value T) T {
	read, err := document.Unmarshal[T](asJSON(t, value))
	require.NoError(t, err)
	return read
}

var percentageFees = regexp.MustCompile(`(name: F, [^}]*)percent: [^}]*`)

func TestAChargeCostsWhatTheSameFeeOrCouponDoes(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		w := drawTrip(t)
		w.book = thresholds.ReplaceAllString(w.book, "")
		w.book = percentageFees.ReplaceAllString(w.book, "${1}amount: 1") // they come after a coupon, but before a charge
		fee, percent, class := w.amount(900), w.percent(), w.Pick("", "tax_class: standard, ", "tax_class: books, ")
		asCharges := w.charging(fmt.Sprintf("{code: a, kind: discount, amount: subtotal * %s / 100}, {code: b, %samount: %s}", percent, class, fee)).spell(property.Plain)

		s := w.spell(property.Plain)
		shop := s.Retail.Warehouses["W"]
		shop.Fees = append(shop.Fees, retail.Fee{Name: "b", Amount: new(money.MustParse(fee).Number()), TaxClass: asCharges.Retail.Warehouses["W"].Charges[1].TaxClass})
		coupon := retail.Promotion{}
		coupon.Percent = new(money.MustParse(percent).Number())
		s.Retail.Warehouses["W"], s.Retail.Coupons, s.CouponCodes, asCharges.CouponCodes = shop, map[string]retail.Promotion{"A": coupon}, []string{"A"}, nil
		pricer, err := retail.Compile(*s.Retail, s.CurrencySteps)
		require.NoError(t, err)
		require.Equal(t, fmt.Sprint(s.price(t, pricer, w.now).Pricing.Summary), fmt.Sprint(asCharges.price(t, asCharges.Pricer, w.now).Pricing.Summary))
	})
}

func TestAConvertedCartsFormulasSeeTheSubtotalOfTheOriginal(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		w := drawTrip(t)
		w.book = thresholds.ReplaceAllString(w.book, "") // one can tip either way in another currency
		s := w.charging("{code: a, amount: subtotal}").spell(property.Plain)
		want, trace := s.price(t, s.Pricer, w.now).Pricing.Summary.SubtotalAfterDiscounts, &charge.Trace{}

		s = s.converted(w, w.Figure(10_000, 99_999, "0.0001")) // so many that no discount is lost to rounding
		_, err := s.Trace(s.Request, s.Inputs, w.now, trace)
		require.NoError(t, err)
		step := trace.Steps[slices.IndexFunc(trace.Steps, func(s charge.Step) bool { return s.Code == "a" })]
		require.Equal(t, property.Of(want).String(), property.Of(money.MustParse(step.Workings[0].Result)).String())
	})
}
