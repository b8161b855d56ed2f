package freight_test

import (
	"cmp"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/ratecard/ratecard/shared/book"
	"github.com/ratecard/ratecard/shared/freight"
	"github.com/ratecard/ratecard/shared/geo"
	x "github.com/ratecard/ratecard/shared/internal/property"
	"github.com/ratecard/ratecard/shared/money"
)

// drawCity writes a city with two zones, one above the other, and open ground above them.
func drawCity(w x.Writer) string {
	amount := func(most int64) string { return w.Figure(0, most, "0.05") }
	factor := func() string { return w.Figure(50, 200, "0.01") }
	rate := func() string {
		return fmt.Sprintf("{base_fare: %s, %s}", amount(900), w.Pick("per_km: "+amount(90), fmt.Sprintf("slabs: [{from_km: 0, per_km: %s}, {from_km: 4, per_km: %s}]", amount(90), amount(90))))
	}
	rates := func() string {
		return "rates: {van: {" + w.Pick("any: "+rate(), "morning: "+rate(), "any: "+rate()+", morning: "+rate()) + "}}"
	}
	zone := func(lat int, kind string) string {
		return fmt.Sprintf("{%s%s%s%s%s%stype: %s, lat: [%d, %d], lng: [0, 1]}", w.Pick("", rates()+", ", rates()+", "), w.Maybe("remote: true"), w.Maybe("fuel_percent: 4"),
			w.Maybe("special_fee: "+amount(200)), w.Maybe("demand: "+factor()), w.Maybe("min_fares: {van: "+amount(900)+"}"), kind, lat, lat+1)
	}
	return fmt.Sprintf(`freight: {cities: {town: {%s%s%s%s%scurrency: EUR, time_zone: UTC, service_area: {lat: [0, 3], lng: [0, 1]}, round_to: %s,
		vehicles: {van: {%scategory: «mid», rates: {any: %s}}}, zone_types: {homes: %s, works: 1}, commutes: [{from: [homes], factors: {morning: %s}}],
		zones: {‹z0›: %s, ‹z1›: %s}, corridors: [%s]}}}`,
		w.Maybe("multiplier: "+factor()), w.Maybe("variance_percent: 3"), w.Maybe("margin_percent: 7.5"), w.Maybe("surge_cap: 1.25"), w.Maybe("included_km: 2.5"),
		w.Pick("0.01", "0.5", "10"), w.Maybe("multiplier: "+factor()), rate(), factor(), factor(), zone(0, "homes"), zone(1, "works"), w.Maybe("{from: ‹z1›, to: ‹z0›, "+rates()+"}"))
}

// reference is a trip by van, to be priced as the manual says, in fractions.
type reference struct {
	freight.CityRules
	from, to string // z2 is no zone
	morning  bool
	km       x.Exact
}

func number(text string) x.Exact { return x.Of(money.MustParse(text)) }

func (r reference) rate(rates freight.Rates) *freight.Rate {
	if r.morning {
		return cmp.Or(rates.Morning, rates.Any)
	}
	return rates.Any
}

func (r reference) charge(rate *freight.Rate) (base, distance x.Exact) {
	km := r.km.Sub(x.Or(r.IncludedKM, 1)).Max(x.Int(0))
	if rate.PerKM != nil {
		return x.Of(rate.BaseFare), km.Mul(x.Of(rate.PerKM))
	}
	first := km.Min(x.Int(4))
	return x.Of(rate.BaseFare), first.Mul(x.Of(rate.Slabs[0].PerKM)).Add(km.Sub(first).Mul(x.Of(rate.Slabs[1].PerKM)))
}

// byLength picks a figure for a micro, short, medium or long trip.
func (r reference) byLength(figures string) x.Exact {
	band := 0
	for _, from := range []int{5, 12, 20} {
		if !r.km.Less(x.Int(from)) {
			band++
		}
	}
	return number(strings.Fields(figures)[band])
}

func (r reference) fare() x.Exact {
	if r.from == "z1" && r.to == "z0" && len(r.Corridors) > 0 && r.rate(r.Corridors[0].Rates["van"]) != nil {
		base, distance := r.charge(r.rate(r.Corridors[0].Rates["van"]))
		return r.finish(base.Add(distance), base, base.Add(distance))
	}
	pickup, drop := r.Zones[r.from], r.Zones[r.to]
	base, distance, surges := r.rates(pickup, drop)
	base = base.Max(x.Of(pickup.MinFares["van"]))
	shaped := base.Add(distance.Mul(r.byLength("0.9 1 1.05 1")))
	cost := shaped
	if r.from == "z0" {
		cost = cost.Mul(x.Of(r.ZoneTypes["homes"]))
	}
	if pickup.Remote && drop.Remote {
		cost = cost.Mul(number("1.05"))
	}
	if cost = cost.Add(shaped.Percent(x.Or(pickup.FuelPercent, 0))).Add(x.Or(pickup.SpecialFee, 0)); r.from != r.to {
		cost = cost.Add(x.Or(drop.SpecialFee, 0))
	}
	price := cost
	if surges {
		byTime := number(map[bool]string{true: "-0.02", false: "0.15"}[r.morning]).Mul(r.byLength("1.5 1 0.8 0.7")).Add(x.Int(1))
		price = price.Mul(byTime.Mul(x.Or(pickup.Demand, 1)).Min(x.Or(r.SurgeCap, 2)))
	}
	price = price.Mul(x.Or(r.Vehicles["van"].Multiplier, 1)).Mul(x.Or(r.Multiplier, 1))
	price = price.Add(price.Percent(x.Or(r.VariancePercent, 0)))
	return r.finish(price.Add(price.Percent(x.Or(r.MarginPercent, 0))), base, cost)
}

func (r reference) rates(pickup, drop freight.ZoneRules) (base, distance x.Exact, surges bool) {
	atPickup, atDrop := r.rate(pickup.Rates["van"]), r.rate(drop.Rates["van"])
	if atPickup == nil || atDrop == nil {
		base, distance = r.charge(r.Vehicles["van"].Rates.Any)
		return base, distance, true
	}
	base, distance = r.charge(atPickup)
	if r.from == r.to {
		return base, distance, atPickup != pickup.Rates["van"].Morning
	}
	commute := x.Int(1)
	if r.from == "z0" && r.morning {
		commute = x.Of(r.Commutes[0].Factors[freight.Morning])
	}
	blend := func(a, b x.Exact) x.Exact { return a.Percent(x.Int(60)).Add(b.Percent(x.Int(40))).Mul(commute) }
	otherBase, otherDistance := r.charge(atDrop)
	return blend(base, otherBase), blend(distance, otherDistance), true
}

// finish rounds a price, and raises it until it covers the base fare and leaves the margin.
func (r reference) finish(price, base, cost x.Exact) x.Exact {
	step := x.Of(r.RoundTo)
	least := base.Max(cost.Add(number("2.1")).Mul(number("1.05")).Div(number("0.979"))) // price ≥ 1.05 × (cost + 2.10 + 2% of price)
	if price = price.Round(step).Max(least.Down(step)); price.Less(least) {
		return price.Add(step)
	}
	return price
}

func TestFaresAgreeWithAPlainReferenceHoweverKeysAndIdsAreSpelled(t *testing.T) {
	x.Check(t, func(t *rapid.T) {
		w := x.Writer{T: t}
		text, from, to, metres, hour := drawCity(w), w.Count(0, 2), w.Count(0, 2), w.Count(0, 30_000), 8+12*w.Count(0, 1)
		trip := freight.Trip{
			CityCode: "town", PickupLat: geo.Degrees(from) + 0.5, DropLat: geo.Degrees(to) + 0.5, PickupLng: 0.5, DropLng: 0.5, Route: &freight.Route{DistanceM: metres},
		}
		var want x.Exact
		for i, spelled := range []string{x.Plain(text), w.Recased(text), x.Renamed(text)} {
			b, err := book.Parse(book.Files{"freight.yaml": spelled})
			require.NoError(t, err, spelled)
			if i == 0 {
				want = reference{b.Freight.Cities["town"], fmt.Sprint("z", from), fmt.Sprint("z", to), hour == 8, x.Int(metres).Div(x.Int(1000))}.fare()
			}
			pricer, err := freight.Compile(*b.Freight, nil)
			require.NoError(t, err)
			fare, err := pricer.Price(freight.Request{VehicleType: "van", Trip: trip}, freight.Inputs{}, time.Date(2030, 3, 4, hour, 0, 0, 0, time.UTC))
			require.NoError(t, err)
			require.Equal(t, want.String(), x.Of(fare.Total).String(), "%s\n%s", spelled, tell(fare))
		}
	})
}
