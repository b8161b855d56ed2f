package geo

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/ratecard/ratecard/shared/fault"
)

const (
	// metre is in the plane's units, from south to north. No position of a customer is known more closely.
	metre = degree / (earthRadius * math.Pi / 180)
	// maxKnots is how many crossings of one polygon can be slips.
	maxKnots = 100

	oddRule = "what its rings enclose an odd number of times is inside"
	leftOut = "it is left out"
)

// Flaw is something wrong with a feature that can be read past.
type Flaw struct {
	// Check stands where the flaw does.
	Check fault.Check
	// Problem says what is wrong, and Remedy how it was read.
	Problem, Remedy string
	// Grave says that another reading would move the edge of an area by over a metre.
	Grave bool
}

// flaws are those of one feature.
type flaws []Flaw

func (f *flaws) add(check fault.Check, grave bool, remedy, format string, args ...any) {
	*f = append(*f, Flaw{check, fmt.Sprintf(format, args...), remedy, grave})
}

// knot is two edges that cross.
type knot struct{ a, b link }

func (k knot) spot() spot {
	from, to := k.a.line().offset(k.b.from.spot()), k.a.line().offset(k.b.to.spot())
	return k.b.from.spot().towards(k.b.to.spot(), from/(from-to))
}

// findKnots notes a polygon's first grave crossing or, with none, its first slight one.
func (f *flaws) findKnots(p *polygon, check fault.Check) {
	var knots []knot
	for a, b := range p.crossings {
		if knots = append(knots, knot{a, b}); len(knots) > maxKnots {
			break
		}
	}
	if len(knots) == 0 {
		return
	}
	shown, grave := knots[0].a, len(knots) > maxKnots
	if !grave {
		if left := p.untie(knots); len(left) > 0 {
			shown, grave = left[0].a, true
		}
	}
	f.add(check, grave, oddRule, "crosses itself, on the edge from %v to %v", shown.from.position(), shown.to.position())
}

// untie takes away the knots that cut off a thin loop, alone or in pairs, as where the sides of a narrow
// neck overlap. It stops at the first that does not, and returns those that are left.
func (p *polygon) untie(knots []knot) []knot {
	knots = slices.DeleteFunc(knots, func(k knot) bool { return k.a.ring == k.b.ring && p.loopIsThin(k) })
	for len(knots) > 0 {
		k := knots[0]
		away := func(l knot) float64 { return l.spot().minus(k.spot()).length() }
		slices.SortStableFunc(knots[1:], func(l, m knot) int { return cmp.Compare(away(l), away(m)) })
		twin := slices.IndexFunc(knots[1:], func(l knot) bool { return p.overlapIsThin(k, l) || p.overlapIsThin(k, knot{l.b, l.a}) })
		if twin < 0 {
			break
		}
		knots = slices.Delete(knots[1:], twin, twin+1)
	}
	return knots
}

func (p *polygon) loopIsThin(k knot) bool {
	inner, outer := p.arcs(k.a, k.b)
	return isThin(k.spot(), inner) || isThin(k.spot(), outer)
}

func (p *polygon) overlapIsThin(k, l knot) bool {
	return k.a.ring == l.a.ring && k.b.ring == l.b.ring &&
		isThin(k.spot(), slices.Concat(p.between(k.a, l.a), p.between(k.b, l.b), []vertex{l.spot().vertex()}))
}

// arcs returns the vertices that lie between two edges of a ring, on each way round.
func (p *polygon) arcs(a, b link) (inner, outer []vertex) {
	r, first, last := p.rings[a.ring], min(a.index, b.index), max(a.index, b.index)
	return r[first+1 : last+1], slices.Concat(r[last+1:], r[1:first+1])
}

// between returns the arc with fewer vertices.
func (p *polygon) between(a, b link) []vertex {
	inner, outer := p.arcs(a, b)
	if len(outer) < len(inner) {
		return outer
	}
	return inner
}

// isThin reports whether a loop keeps within a metre of one straight line from its start.
func isThin(start spot, loop []vertex) bool {
	var farthest spot
	for _, v := range loop {
		if s := v.seenFrom(start); s.length() > farthest.length() {
			farthest = s
		}
	}
	l := lineThrough(spot{}, farthest)
	return !slices.ContainsFunc(loop, func(v vertex) bool { return math.Abs(l.offset(v.seenFrom(start))) > 1 })
}

// seenFrom returns the metres east and north from a place nearby.
func (v vertex) seenFrom(origin spot) spot {
	s := v.spot().minus(origin)
	return spot{s.x / metre * math.Cos(Degrees(origin.y/degree).radians()), s.y / metre}
}

// isNear reports whether v is within a metre of the edge.
func (e edge) isNear(v vertex) bool {
	from, to := e.from.seenFrom(v.spot()), e.to.seenFrom(v.spot())
	step := to.minus(from)
	return from.towards(to, max(0, min(1, -from.dot(step)/max(step.dot(step), 1e-12)))).length() <= 1
}

// keeps reports whether all of a ring is inside the polygon, give or take a metre.
func (p *polygon) keeps(r ring) bool {
	reach := int64(math.Ceil(metre))
	return !slices.ContainsFunc(r, func(v vertex) bool {
		strays := !p.holds(v)
		if strays {
			p.edgesLevelWith(rect{vertex{v.x, v.y - reach}, vertex{v.x, v.y + reach}}, func(e edge) { strays = strays && !e.isNear(v) })
		}
		return strays
	})
}
