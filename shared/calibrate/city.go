package calibrate

import (
	"math"
	"slices"

	"github.com/ratecard/ratecard/shared/freight"
)

// What is assumed before any price is seen, each as a standard deviation in shares of a typical figure.
const (
	// routeSpread is how far one route's prices stray from the city's curve.
	routeSpread = 0.12
	// slabSpread is how much a slab's price differs from that of the next.
	slabSpread = 0.5
	// bandSpread is how far a band's figure strays from the whole day's, once the band's level is allowed for.
	bandSpread = 0.25
	// splitSpread is how far the base fare is from half the price. It decides only where all distances are alike.
	splitSpread = 4.0
)

type vehicleBand struct {
	vehicle string
	band    freight.TimeBand
}

// fitCityRates fits each vehicle's curve for the whole day, and from that one for each band.
func (d *draft) fitCityRates(samples []sample) map[vehicleBand]curve {
	curves := map[vehicleBand]curve{}
	for vehicle, own := range group(samples, func(s sample) string { return s.VehicleType }) {
		rules := d.Vehicles[vehicle]
		day := curve{slabs: slabsOf(rules.Rates)}
		points := day.points(own)
		typical := typicalFigures(points)
		day.figures = regress(points, typical, slices.Concat(smooth(typical), near(typical, typical, splitSpread)))
		rules.Rates = freight.Rates{Any: day.rate()}
		for band, some := range group(own, func(s sample) freight.TimeBand { return s.Band }) {
			c := day.refit(day.points(some), typical)
			curves[vehicleBand{vehicle, band}], rules.Rates = c, withBand(rules.Rates, band, c.rate())
		}
		d.Vehicles[vehicle] = rules
		d.dropLocalRates(vehicle)
	}
	return curves
}

// points gives each route the same weight, since its prices are not independent.
func (c curve) points(samples []sample) []row {
	points, routes := make([]row, len(samples)), group(samples, func(s sample) string { return s.RouteID })
	for i, s := range samples {
		weight := 1 / (routeSpread * routeSpread * float64(len(routes[s.RouteID])))
		points[i] = row{c.terms(s.km, s.shaped.shaping), s.shaped.middle(), weight}
	}
	return points
}

// refit scales the curve to some points, and then lets each figure move as far as they give it reason to.
func (c curve) refit(points []row, typical []float64) curve {
	whole := make([]row, len(points))
	for i, p := range points {
		whole[i] = row{[]float64{dot(p.terms, c.figures)}, p.target, p.weight}
	}
	level, scaled := regress(whole, []float64{1}, nil)[0], slices.Clone(c.figures)
	for i := range scaled {
		scaled[i] *= level
	}
	return curve{c.slabs, regress(points, scaled, near(scaled, typical, bandSpread))}
}

// typicalFigures puts half of the median fare in the base, and half in the median distance.
func typicalFigures(points []row) []float64 {
	fares, distances := make([]float64, len(points)), make([]float64, len(points))
	for i, p := range points {
		fares[i] = p.target
		for _, km := range p.terms[1:] {
			distances[i] += km
		}
	}
	typical := slices.Repeat([]float64{median(fares) / 2 / max(median(distances), 1)}, len(points[0].terms))
	typical[0] = median(fares) / 2
	return typical
}

// smooth draws each slab's price toward that of the next.
func smooth(typical []float64) (priors []row) {
	for i := 2; i < len(typical); i++ {
		terms := make([]float64, len(typical))
		terms[i-1], terms[i] = 1, -1
		priors = append(priors, row{terms, 0, math.Pow(slabSpread*typical[i], -2)})
	}
	return priors
}

// near draws each figure toward a value.
func near(values, typical []float64, spread float64) (priors []row) {
	for i, value := range values {
		terms := make([]float64, len(values))
		terms[i] = 1
		priors = append(priors, row{terms, value, math.Pow(spread*typical[i], -2)})
	}
	return priors
}
