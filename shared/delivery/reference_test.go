package delivery_test

import (
	"cmp"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/ratecard/ratecard/shared/book"
	"github.com/ratecard/ratecard/shared/delivery"
	x "github.com/ratecard/ratecard/shared/internal/property"
	"github.com/ratecard/ratecard/shared/money"
)

func drawTiers(w x.Writer) string {
	return "surge: {tiers: [" + w.List(3, func(i int) string { return fmt.Sprintf("{from: %d.5, multiplier: %d.%d}", i, i+1, w.Count(0, 9)) }) + "]}"
}

func drawFigures(w x.Writer, step string) string {
	return w.Maybe("base_multiplier: "+w.Figure(5, 20, "0.1")) + w.Maybe("cap: "+w.Figure(2, 10, "0.5")) + w.Maybe("cap_limit: "+w.Figure(2, 10, "0.5")) +
		w.Maybe("floor: "+w.Figure(0, 900, step)) + w.Maybe("ceiling: "+w.Figure(900, 9000, step)) + w.Maybe("charge_peak: "+w.Pick("true", "false"))
}

// feeByReference works the manual's formula out in fractions. An area's own figures stand before the defaults.
func feeByReference(own, usual delivery.Figures, km money.Decimal, in delivery.Inputs, hour int, step x.Exact) x.Exact {
	tiers := own.Surge.Tiers
	if tiers == nil {
		tiers = usual.Surge.Tiers
	}
	surge, highest := x.Int(1), x.Int(1)
	for _, tier := range tiers {
		if highest = x.Of(tier.Multiplier); !x.Int(in.PendingOrders).Div(x.Int(max(in.DriversOnline, 1))).Less(x.Of(tier.From)) {
			surge = highest
		}
	}
	if in.Surge != nil {
		surge = x.Of(in.Surge).Min(highest)
	}
	multiplier := x.Or(cmp.Or(own.BaseMultiplier, usual.BaseMultiplier), 1).Mul(surge).Mul(x.Or(in.Weather, 1))
	if *cmp.Or(own.ChargePeak, usual.ChargePeak, new(false)) && (hour == 23 || hour < 2) {
		multiplier = multiplier.Mul(x.Of(usual.Peak.Factor))
	}
	multiplier = multiplier.Min(x.Or(cmp.Or(in.LearnedCap, own.Cap, usual.Cap), 3)).Min(x.Or(cmp.Or(own.CapLimit, usual.CapLimit), 5))
	fee := x.Of(usual.BaseFee).Add(x.Of(cmp.Or(own.PerKM, usual.PerKM)).Mul(x.Of(km))).Mul(multiplier).Round(step)
	return fee.Max(x.Or(cmp.Or(own.Floor, usual.Floor), 0)).Min(x.Or(cmp.Or(own.Ceiling, usual.Ceiling), 1<<30))
}

func TestFeesAgreeWithAPlainReference(t *testing.T) {
	x.Check(t, func(t *rapid.T) {
		w := x.Writer{T: t}
		currency, step, _ := strings.Cut(w.Pick("EUR 0.01", "JPY 1", "KWD 0.001", "IRR 1000"), " ")
		text := fmt.Sprintf(`delivery: {currency: %s, time_zone: America/Santiago, areas: {a: {%s}},
			defaults: {%s%s, base_fee: %s, per_km: %s, peak: {hours: ["23:00-02:00"], factor: 1.25}}}`,
			currency, drawFigures(w, step)+w.Maybe(drawTiers(w))+w.Maybe("per_km: "+w.Figure(1, 200, step)),
			drawFigures(w, step), drawTiers(w), w.Figure(0, 900, step), w.Figure(1, 200, step))
		b, err := book.Parse(book.Files{"delivery.yaml": text})
		require.NoError(t, err, text)
		pricer, err := delivery.Compile(*b.Delivery, nil)
		require.NoError(t, err)
		in := read[delivery.Inputs](t, fmt.Sprintf(`{%s%s%s"drivers_online": %d, "pending_orders": %d}`, w.Maybe(`"surge": `+w.Figure(10000, 50000, "0.0001")),
			w.Maybe(`"weather": `+w.Figure(100, 150, "0.01")), w.Maybe(`"learned_cap": `+w.Pick("1.5", "3", "5")), w.Count(0, 10), w.Count(0, 30)))

		// Santiago's clocks go from 23:59 to 01:00, four hours into the 8th in UTC.
		hours := w.Count(0, 8)
		local := []int{20, 21, 22, 23, 1, 2, 3, 4, 5}[hours]
		km := x.Decimal(0, 5000, "0.01").Draw(t, "km")
		fee, err := pricer.Price(delivery.Request{UserID: "u", AreaID: "a", DistanceKM: km.Number()}, in, time.Date(2030, 9, 8, hours, 30, 0, 0, time.UTC))
		require.NoError(t, err)
		want := feeByReference(b.Delivery.Areas["a"].Figures, b.Delivery.Defaults, km, in, local, x.Of(money.MustParse(step)))
		require.Equal(t, want.String(), x.Of(fee.Total).String(), text)
	})
}
