package delivery_test

import (
	"encoding/json"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/ratecard/ratecard/shared/book"
	"github.com/ratecard/ratecard/shared/delivery"
	"github.com/ratecard/ratecard/shared/document"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/internal/property"
	"github.com/ratecard/ratecard/shared/money"
)

const rules = `
delivery:
  currency: IDR
  time_zone: Asia/Jakarta
  weather: {rain: 1.25}
  defaults:
    {base_fee: 5000, per_km: 2000, floor: 5000, ceiling: 75000, peak: {hours: ["07:00-09:00"], factor: 1.2}}
  areas:
    city:
    remote: {base_multiplier: 1.2, cap_limit: 2}
    calm: {surge: {tiers: []}}
    rush: {charge_peak: true}
    berlin: {currency: EUR, base_fee: 1.99, per_km: 0.555, floor: 2, ceiling: 50}
    trial:
      experiment:
        variants:
          - {name: control, weight: 80}
          - {name: treatment, weight: 20, per_km: 1800, surge: {tiers: []}}
`

var peakHour = time.Date(2030, 3, 4, 1, 0, 0, 0, time.UTC)

func compile(t require.TestingT) *delivery.Pricer {
	b, err := book.Parse(book.Files{"delivery.yaml": rules})
	require.NoError(t, err)
	pricer, err := delivery.Compile(*b.Delivery, b.CurrencySteps)
	require.NoError(t, err)
	return pricer
}

func read[T any](t require.TestingT, text string) T {
	value, err := document.Unmarshal[T]([]byte(text))
	require.NoError(t, err)
	return value
}

func TestLines(t *testing.T) {
	const base = "base_fee 5000, distance 6400"
	for _, c := range []struct{ area, km, inputs, want string }{
		{"city", "3.2", `{}`, base + " = 11400"},
		{"city", "3.2", `{"drivers_online": 42, "pending_orders": 78}`, base + ", surge 2280 = 13680"},
		{"city", "3.2", `{"drivers_online": 1000, "pending_orders": 1199}`, base + " = 11400"},
		{"city", "3.2", `{"drivers_online": 10, "pending_orders": 35}`, base + ", surge 11400 = 22800"},
		{"city", "3.2", `{"pending_orders": 5}`, base + ", surge 22800 = 34200"},
		{"city", "3.2", `{"pending_orders": 5, "surge": 2.2642}`, base + ", surge 14412 = 25812"},
		{"city", "3.2", `{"surge": 3, "weather": 1.5}`, base + ", surge 22800, weather 17100, cap -17100 = 34200"},
		{"city", "3.2", `{"surge": 3, "weather": 1.5, "learned_cap": 5}`, base + ", surge 22800, weather 17100 = 51300"},
		{"calm", "3.2", `{"surge": 3}`, base + " = 11400"},
		{"city", "3.2", `{"surge": 4, "learned_cap": 5}`, base + ", surge 22800 = 34200"},
		{"city", "3.2", `{"weather_code": 63}`, base + ", weather 2850 = 14250"},
		{"city", "3.2", `{"weather_code": 95, "weather": 1}`, base + " = 11400"},
		{"city", "3.2", `{"weather_code": 2}`, base + " = 11400"},
		{"city", "60", `{}`, "base_fee 5000, distance 120000, ceiling -50000 = 75000"},
		{"remote", "3.2", `{"surge": 3, "learned_cap": 5}`, base + ", area 2280, surge 27360, cap -18240 = 22800"},
		{"rush", "3.2", `{}`, base + ", peak 2280 = 13680"},
		{"berlin", "0", `{}`, "base_fee 1.99, distance 0.00, floor 0.01 = 2.00"},
		{"berlin", "1", `{"surge": 1.2}`, "base_fee 1.99, distance 0.56, surge 0.51, rounding -0.01 = 3.05"},
		{"trial", "3.2", `{"pending_orders": 9}`, "base_fee 5000, distance 5760 = 10760"},
	} {
		request := delivery.Request{UserID: "usr_15", AreaID: c.area, DistanceKM: money.MustParse(c.km).Number()}
		fee, err := compile(t).Price(request, read[delivery.Inputs](t, c.inputs), peakHour)
		require.NoError(t, err)
		var lines []string
		for _, line := range fee.Lines {
			require.NotEmpty(t, line.Rule)
			lines = append(lines, line.Code+" "+line.Amount.String())
		}
		require.Equal(t, c.want, strings.Join(lines, ", ")+" = "+fee.Total.String(), c)
	}
}

func TestRefusals(t *testing.T) {
	_, err := compile(t).Price(delivery.Request{AreaID: "cty"}, delivery.Inputs{}, peakHour)
	require.ErrorIs(t, err, delivery.AreaNotFound)
	require.ErrorContains(t, err, `did you mean "city"?`)

	huge := delivery.Request{AreaID: "city", BaseFee: new(money.Limit().Number())}
	_, err = compile(t).Price(huge, delivery.Inputs{PendingOrders: 9}, peakHour)
	require.ErrorIs(t, err, fault.InvalidRequest)
}

func draw(t *rapid.T) (delivery.Request, delivery.Inputs) {
	return delivery.Request{
			UserID:     "u",
			AreaID:     "berlin",
			BaseFee:    new(property.Decimal(0, 9000, "0.001").Draw(t, "base").Number()),
			DistanceKM: property.Decimal(0, 4e17, "0.0000000000000001").Draw(t, "km").Number(),
		}, delivery.Inputs{
			Surge:      new(property.Decimal(10000, 30000, "0.0001").Draw(t, "surge")),
			Weather:    new(property.Decimal(100, 150, "0.01").Draw(t, "weather")),
			LearnedCap: new(property.Decimal(3, 10, "0.5").Draw(t, "cap")),
		}
}

func TestReplayFromJSONIsIdentical(t *testing.T) {
	pricer := compile(t)
	property.Check(t, func(t *rapid.T) {
		text := func(value any) string {
			out, err := json.Marshal(value)
			require.NoError(t, err)
			return string(out)
		}
		r, in := draw(t)
		first, err := pricer.Price(r, in, peakHour)
		require.NoError(t, err)
		again, err := compile(t).Price(read[delivery.Request](t, text(r)), read[delivery.Inputs](t, text(in)), peakHour)
		require.NoError(t, err)
		require.Equal(t, text(first), text(again))
	})
}

func BenchmarkPrice(b *testing.B) {
	pricer, request := compile(b), read[delivery.Request](b, `{"user_id": "u", "area_id": "city", "distance_km": 3.2}`)
	for b.Loop() {
		if _, err := pricer.Price(request, delivery.Inputs{DriversOnline: 42, PendingOrders: 78}, peakHour); err != nil {
			b.Fatal(err)
		}
	}
}
