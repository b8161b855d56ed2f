package stay_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/ratecard/ratecard/shared/charge"
	"github.com/ratecard/ratecard/shared/fx"
	"github.com/ratecard/ratecard/shared/internal/property"
	"github.com/ratecard/ratecard/shared/internal/sketch"
	"github.com/ratecard/ratecard/shared/money"
	"github.com/ratecard/ratecard/shared/quote"
	"github.com/ratecard/ratecard/shared/stay"
)

// requireSums holds each way in which a stay's price is told to the others.
func requireSums(t require.TestingT, r stay.Result) {
	equal := func(what string, want, got money.Decimal) {
		require.True(t, want.Equal(got), "%s: %s is not %s", what, got, want)
	}
	sum := func(lines []quote.Line) (total money.Decimal) {
		for _, line := range lines {
			total = total.Add(line.Amount)
		}
		return total
	}
	d := r.Derivation
	var adjusted, nightly, added, contained money.Decimal
	for _, night := range d.Nightly {
		require.GreaterOrEqual(t, night.Amount.Sign(), 0)
		adjusted, nightly = adjusted.Add(night.Base), nightly.Add(night.Amount)
	}
	for _, a := range d.Discounts {
		adjusted = adjusted.Add(a.Amount)
	}
	for i, c := range slices.Concat(d.Fees, d.Taxes) {
		require.True(t, c.Amount.Sign() >= 0 || i < len(d.Fees) && !c.Inclusive, "%s is %s", c.ID, c.Amount)
		if !c.Inclusive {
			added = added.Add(c.Amount)
		} else if contained = contained.Add(c.Amount); i < len(d.Fees) {
			require.False(t, nightly.Less(contained), "rooms of %s contain fees of %s", nightly, contained)
		}
	}
	require.GreaterOrEqual(t, r.Total.Sign(), 0)
	equal("lines", r.Total, sum(r.Lines))
	equal("nights", nightly, adjusted)
	equal("derivation", r.Total, nightly.Add(added))
	equal("included", contained, sum(r.Included))
	equal("grand total", r.Total.Times(1_000_000), money.MustParse(d.GrandTotalMicro))
}

func (w visit) formula() string {
	amount := w.Pick(w.amount(0, 900), w.amount(0, 90_000), "total * "+w.Figure(0, 120, "0.01"))
	each := "per: room_night, " + w.Maybe("when: night_number > 1") + "amount: " + w.Pick(w.amount(0, 9000), "price * "+w.Figure(0, 120, "0.01"))
	kind := w.Pick("", "", "kind: discount, ", "kind: discount, ", "kind: tax, ", "kind: tax, included: true, ")
	return w.Pick(kind+"amount: "+amount, kind+each, "total: "+amount)
}

// charging gives the hotel some charges.
func (w visit) charging(charges string) visit {
	w.book = strings.Replace(w.book, "room_types:", "charges: ["+charges+"], room_types:", 1)
	w.Log(charges)
	return w
}

func (w visit) withInclusiveFees() visit {
	w.book = strings.Replace(w.book, "fees: {", "fees: {"+w.Maybe("i: {inclusive: true, "+w.charge(true)+"}")+w.Maybe("j: {inclusive: true, "+w.charge(true)+"}"), 1)
	return w
}

func TestStaysWithRandomChargesAddUp(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		w := drawVisit(t).withInclusiveFees()
		b := w.charging(w.List(5, func(i int) string { return fmt.Sprintf("{code: c%d, %s}", i, w.formula()) })).spell(property.Plain)
		b.DisplayCurrency = money.Code(w.Pick("", "USD"))
		pricer, err := stay.Compile(b.Rules, nil)
		require.NoError(t, err)
		result, err := pricer.Quote(b.Request, func(from, to money.Code, now time.Time) (fx.Snapshot, error) {
			pair := fx.Pair{Base: from, Quote: to}
			snapshot, _ := fx.Rules{Pins: map[fx.Pair]fx.Pin{pair: {Rate: money.MustParse("1.2345")}}}.Pinned(pair, now)
			return snapshot, nil
		}, w.now)
		again, againErr := pricer.Trace(b.Request, result.Inputs, nil, w.now, &charge.Trace{})
		require.Equal(t, err, againErr)
		require.Equal(t, result, again)
		if err != nil {
			require.Contains(t, []string{"DERIVATION_FAILED", "PROMO_INVALID promoCode"}, sketch.Price(result.Price, err))
			return
		}
		requireSums(t, result)
		for _, night := range result.Derivation.Nightly {
			require.False(t, night.Amount.Less(b.Properties["h"].Plans["p"].Floor))
		}
	})
}

func TestAChargeCostsWhatTheSameFeeDoes(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		w := drawVisit(t).withInclusiveFees()
		amount, per := w.amount(1, 9000), w.Pick("stay", "room_night")
		asCharge := w.charging("{code: a, amount: " + amount + map[string]string{"room_night": ", per: room_night"}[per] + "}")
		w.book = strings.Replace(w.book, "fees: {", fmt.Sprintf("fees: {a: {amount: %s, currency: %s, per: %s}, ", amount, w.currency, per), 1)
		require.Equal(t, w.spell(property.Plain).outcome(), asCharge.spell(property.Plain).outcome())
	})
}
