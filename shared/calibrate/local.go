package calibrate

import (
	"cmp"
	"math"
	"slices"

	"github.com/ratecard/ratecard/shared/freight"
)

// cell is the observations that one zone or corridor rate would price.
type cell struct {
	place
	samples []sample
	within  int
	// evidence is shared by the cells of every vehicle and band between the same two zones.
	evidence evidence
}

type place struct {
	from, to string
	vehicleBand
}

// missedCells returns the cells in which a price is out of tolerance, in the order that they were first observed.
func missedCells(samples []sample, outcomes []Outcome, curves map[vehicleBand]curve) (cells []*cell) {
	byPlace, byEnds := map[place]*cell{}, map[[2]string]evidence{}
	for i, o := range outcomes {
		at := place{o.Fare.PickupZone, o.Fare.DropZone, vehicleBand{o.VehicleType, o.Band}}
		if byPlace[at] == nil {
			byPlace[at] = &cell{place: at}
			cells = append(cells, byPlace[at])
		}
		c := byPlace[at]
		if c.samples = append(c.samples, samples[i]); o.Within {
			c.within++
		}
		ends := [2]string{at.from, at.to}
		byEnds[ends] = append(byEnds[ends], curves[at.vehicleBand].departure(samples[i]))
	}
	for _, c := range cells {
		c.evidence = byEnds[[2]string{c.from, c.to}]
	}
	return slices.DeleteFunc(cells, func(c *cell) bool { return c.from == "" || c.to == "" || c.within == len(c.samples) })
}

func (d *draft) fitZoneRates(cells []*cell, curves map[vehicleBand]curve) (count int) {
	for _, c := range cells {
		if rate, better := c.fit(curves[c.vehicleBand], func(s sample) gauge { return s.shaped }); better && c.from == c.to {
			zone := d.Zones[c.from]
			zone.Rates = withRate(zone.Rates, c.vehicle, c.band, rate)
			d.Zones[c.from], d.used[c.from] = zone, true
			count++
		}
	}
	return count
}

func (d *draft) fitCorridorRates(cells []*cell, curves map[vehicleBand]curve) (count int) {
	positions := map[[2]string]int{}
	for i, corridor := range d.Corridors {
		positions[[2]string{corridor.From, corridor.To}] = i
	}
	for _, c := range cells {
		if rate, better := c.fit(curves[c.vehicleBand], func(s sample) gauge { return s.plain }); better && c.from != c.to {
			ends := [2]string{c.from, c.to}
			if _, exists := positions[ends]; !exists {
				positions[ends], d.Corridors = len(d.Corridors), append(d.Corridors, freight.Corridor{From: c.from, To: c.to})
			}
			corridor := &d.Corridors[positions[ends]]
			corridor.Rates = withRate(corridor.Rates, c.vehicle, c.band, rate)
			d.used[c.from], d.used[c.to] = true, true
			count++
		}
	}
	return count
}

// fit scales the city's curve, taken as a straight line, by one number that suits most of the cell and that the evidence backs.
func (c *cell) fit(city curve, gaugeOf func(sample) gauge) (_ *freight.Rate, better bool) {
	var km float64
	for _, s := range c.samples {
		km += s.km / float64(len(c.samples))
	}
	baseFare, perKM := city.figures[0], city.meanPerKM(km)
	var bounds []bound
	var neutral []float64
	for _, s := range c.samples {
		g := gaugeOf(s)
		if fare := baseFare + g.shaping*perKM*s.km; fare > 0 && g.low < g.high {
			bounds = append(bounds, bound{math.Log(g.low / fare), +1}, bound{math.Log(g.high / fare), -1})
			neutral = append(neutral, math.Log(g.middle()/fare)-city.departure(s))
		}
	}
	if len(bounds) == 0 {
		return nil, false
	}
	// A corridor has no surcharges, so the level at which it charges the city's price is not 1.
	cityLevel := median(neutral)
	suited, within := bestStretch(bounds, cityLevel)
	departure, backed := c.evidence.shrink(suited)
	backed = backed || c.from != c.to && math.Abs(departure) <= nudge
	level := math.Exp(cityLevel + departure)
	return &freight.Rate{BaseFare: figure(level * baseFare), PerKM: new(figure(level * perKM))}, backed && within > c.within
}

// bound is where a range of levels opens or closes. The level is a logarithm.
type bound struct {
	level  float64
	change int
}

// bestStretch returns the stretch that most ranges share, and of several the nearest to the city's level.
func bestStretch(bounds []bound, cityLevel float64) (best stretch, most int) {
	slices.SortFunc(bounds, func(a, b bound) int { return cmp.Or(cmp.Compare(a.level, b.level), a.change-b.change) })
	open := 0
	for i, b := range bounds {
		if open += b.change; open == 0 || open < most {
			continue
		}
		if s := (stretch{b.level - cityLevel, bounds[i+1].level - cityLevel}); open > most || math.Abs(s.middle()) < math.Abs(best.middle()) {
			best, most = s, open
		}
	}
	return best, most
}
