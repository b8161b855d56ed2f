package calibrate_test

import (
	"encoding/json"
	"fmt"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/ratecard/ratecard/shared/book"
	"github.com/ratecard/ratecard/shared/calibrate"
	"github.com/ratecard/ratecard/shared/freight"
	"github.com/ratecard/ratecard/shared/geo"
	"github.com/ratecard/ratecard/shared/internal/property"
	"github.com/ratecard/ratecard/shared/money"
)

const town = `freight:
  cities:
    town:
      currency: INR
      time_zone: Asia/Kolkata
      service_area: {lat: [0, 9], lng: [0, 9]}
      vehicles:
        van: {category: mid, rates: {any: {base_fare: 1, slabs: [{from_km: 0, per_km: 1}, {from_km: 10, per_km: 1}]}}}
        bike: {category: small, rates: {any: {base_fare: 45, per_km: 8}}}
      zones:
        port:
          lat: [0, 1]
          lng: [0, 1]
          special_fee: 80
          fuel_percent: 10
          rates: {van: {any: {base_fare: 9, per_km: 9}}, bike: {any: {base_fare: 50, per_km: 9}}}
`

var options = calibrate.Options{City: "town", BelowPercent: money.Int(3), AbovePercent: money.Int(16), AddZones: true}

func rules(t require.TestingT) freight.Rules {
	b, err := book.Parse(book.Files{"a.yaml": town})
	require.NoError(t, err)
	return *b.Freight
}

// seen is a van's price on a route of its own, which begins in the port for route 0.
func seen(route, metres int, band freight.TimeBand, price int) calibrate.Observation {
	trip := freight.Trip{PickupLat: 0.5 + geo.Degrees(min(route, 1)) + geo.Degrees(route)/16, PickupLng: 0.5, DropLat: 8, DropLng: 8, Route: &freight.Route{DistanceM: metres}}
	return calibrate.Observation{
		Trial: freight.Trial{Request: freight.Request{VehicleType: "van", Trip: trip}, Band: band}, RouteID: fmt.Sprint(route), Price: money.Int(int64(price)),
	}
}

// tariff is a competitor that charges 300, 40 a kilometre and 25 after 11, and 200 more in the evening.
func tariff(routes int) (all []calibrate.Observation) {
	for route := 1; route <= routes; route++ {
		km := 1 + route*7%30
		price := 300 + 40*min(km, 11) + 25*max(km-11, 0)
		all = append(all, seen(route, km*1000, freight.Morning, price), seen(route, km*1000, freight.Evening, price+200))
	}
	return all
}

func run(t require.TestingT, r freight.Rules, observed []calibrate.Observation) calibrate.Result {
	result, err := calibrate.Run(r, nil, observed, options)
	require.NoError(t, err)
	return result
}

func TestAPlainTariffIsRecoveredWithCityRatesAlone(t *testing.T) {
	r := run(t, rules(t), tariff(60))
	require.Equal(t, []int{120, 120, 120, 60, 50}, []int{r.CityOnly.Within, r.HeldOut.N, r.HeldOut.Within, r.Routes, r.Folds})
	require.Zero(t, r.ZoneRates+r.CorridorRates+r.AddedZones)
	require.InDelta(t, 6, r.HeldOut.MedianAbsErrorPercent.Float64(), 1.5, "it aims at the middle of the tolerance")
}

func TestAnOddRouteIsFittedButNeverPredicted(t *testing.T) {
	observed := slices.Concat(tariff(30), thrice(seen(0, 9000, freight.Morning, 2000)), thrice(seen(31, 9000, freight.Morning, 300)))
	given := rules(t)
	r := run(t, given, observed)
	require.Equal(t, []int{66, 60}, []int{r.Fitted.Within, r.CityOnly.Within})
	require.Equal(t, []int{2, 2, 1}, []int{r.CorridorRates, r.AddedZones, r.DroppedRates})
	require.Equal(t, []string{"31", "0"}, []string{r.HeldOut.Misses[0].RouteID, r.HeldOut.Misses[3].RouteID})
	require.Equal(t, given.Cities["town"].Zones["port"].Rates["bike"], r.Rules.Zones["port"].Rates["bike"])

	before, _ := json.Marshal(rules(t))
	after, _ := json.Marshal(given)
	require.JSONEq(t, string(before), string(after))

	// A book that has been fitted to these prices must not give them away.
	given.Cities["town"] = r.Rules
	require.Equal(t, r.HeldOut.Within, run(t, given, observed).HeldOut.Within)
}

func thrice(o calibrate.Observation) []calibrate.Observation { return []calibrate.Observation{o, o, o} }

func inPort(metres int, band freight.TimeBand, price int) calibrate.Observation {
	o := seen(0, metres, band, price)
	o.DropLat, o.DropLng = 0.6, 0.6
	return o
}

func TestTripsWithinAZoneGetAZoneRateThatAllowsForItsSurcharges(t *testing.T) {
	r := run(t, rules(t), append(tariff(30), thrice(inPort(3000, freight.Evening, 1500))...))
	require.Equal(t, []int{63, 1, 0}, []int{r.Fitted.Within, r.ZoneRates, r.CorridorRates})
}

// predicted is the price of a trip under rates that were fitted to the tariff and to more prices.
func predicted(t *testing.T, trip calibrate.Observation, more ...calibrate.Observation) float64 {
	fare, err := run(t, rules(t), append(tariff(20), more...)).City.Try(trip.Trial)
	require.NoError(t, err)
	return fare.Total.Float64()
}

func TestAnOddFareDoesNotMoveAnotherTrip(t *testing.T) {
	for name, trip := range map[string]func(int, freight.TimeBand, int) calibrate.Observation{
		"in a zone": inPort,
		"in a corridor": func(metres int, band freight.TimeBand, price int) calibrate.Observation {
			return seen(0, metres, band, price)
		},
	} {
		other := trip(8000, freight.Morning, 1)
		want := predicted(t, other)
		for _, price := range []int{100, 800, 5000} { // the tariff and the port's surcharges make about 540
			odd := trip(3000, freight.Morning, price)
			require.InEpsilon(t, want, predicted(t, other, odd), 0.03, name)
			require.InEpsilon(t, want, predicted(t, other, odd, odd), 0.03, name)
			require.InEpsilon(t, want, predicted(t, other, append(thrice(trip(3000, freight.Evening, 760)), odd)...), 0.03, name)
		}
	}
}

func TestOneFareGivesNoZoneARateThatWouldBeBlendedIntoOtherRoutes(t *testing.T) {
	for price := 400; price < 700; price += 20 {
		require.Zero(t, run(t, rules(t), append(tariff(5), inPort(3000, freight.Morning, price))).ZoneRates, price)
	}
}

func TestALocalRateIsNearerTheCitysTheFewerPricesBackIt(t *testing.T) {
	dear := inPort(3000, freight.Morning, 700)
	none, few, many := predicted(t, dear), predicted(t, dear, thrice(dear)...), predicted(t, dear, slices.Repeat(thrice(dear), 10)...)
	require.IsIncreasing(t, []float64{none, 700 * 0.97, few, many - 20, 700 * 1.06})
}

func TestAMistypedPriceDoesNotMoveTheCityRates(t *testing.T) {
	for _, price := range []int{7, 66_000} {
		r := run(t, rules(t), append(tariff(30), seen(31, 9000, freight.Morning, price)))
		require.Equal(t, 60, r.CityOnly.Within, price)
	}
}

func TestOneRouteCannotBeHeldOut(t *testing.T) {
	r := run(t, rules(t), tariff(1))
	require.Equal(t, []int{2, 0}, []int{r.Fitted.Within, r.HeldOut.N})
}

func TestAnyPricesGiveRatesUnderWhichALongerTripIsNeverCheaper(t *testing.T) {
	given := rules(t)
	property.Check(t, func(t *rapid.T) {
		observed := make([]calibrate.Observation, rapid.IntRange(1, 4).Draw(t, "n"))
		scale := rapid.SampledFrom([]int{1, 1000, 100_000}).Draw(t, "scale")
		for i := range observed {
			observed[i] = seen(i%2, rapid.IntRange(0, 90_000).Draw(t, "metres"), freight.Morning, scale*rapid.IntRange(30, 3000).Draw(t, "price"))
		}
		r := run(t, given, observed)
		for route := range 3 {
			var last money.Decimal
			for _, metres := range []int{20_000, 21_000, 40_000} { // one distance band, so shaping is the same
				fare, err := r.City.Try(seen(route, metres, freight.Morning, 1).Trial)
				require.NoError(t, err)
				require.False(t, fare.Total.Less(last))
				last = fare.Total
			}
		}
	})
}
