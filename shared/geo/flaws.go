package geo

import (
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

// findKnots notes a polygon's first grave crossing or, with none, its first slight one.
func (f *flaws) findKnots(p *polygon, check fault.Check) {
	var knots []link
	grave := false
	for a, b := range p.crossings {
		if knots = append(knots, a); len(knots) > maxKnots || !p.isSlip(a, b) {
			knots[0], grave = a, true
			break
		}
	}
	if len(knots) > 0 {
		f.add(check, grave, oddRule, "crosses itself, on the edge from %v to %v", knots[0].from.position(), knots[0].to.position())
	}
}

// isSlip reports whether what two crossing edges cut off is too thin to stand in.
func (p *polygon) isSlip(a, b link) bool {
	r := p.rings[a.ring]
	if a.ring != b.ring {
		hole := p.rings[b.ring]
		grazes := a.isNear(b.from) || a.isNear(b.to) || b.isNear(a.from) || b.isNear(a.to)
		return grazes && newPolygon(r).keeps(hole, a.ring == 0) && newPolygon(hole).keeps(r, false)
	}
	l := a.line()
	from, to := l.offset(b.from.spot()), l.offset(b.to.spot())
	meeting := b.from.spot().towards(b.to.spot(), from/(from-to))
	return isThin(meeting, r[a.index+1:b.index+1]) || isThin(meeting, slices.Concat(r[b.index+1:], r[:a.index+1]))
}

// isThin reports whether a loop keeps within a metre of one straight line from its knot.
func isThin(knot spot, loop []vertex) bool {
	var farthest spot
	for _, v := range loop {
		if s := v.seenFrom(knot); s.length() > farthest.length() {
			farthest = s
		}
	}
	l := lineThrough(spot{}, farthest)
	return !slices.ContainsFunc(loop, func(v vertex) bool { return math.Abs(l.offset(v.seenFrom(knot))) > 1 })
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

// keeps reports whether all of a ring is inside the polygon, or else all outside, give or take a metre.
func (p *polygon) keeps(r ring, inside bool) bool {
	reach := int64(math.Ceil(metre))
	return !slices.ContainsFunc(r, func(v vertex) bool {
		strays := p.holds(v) != inside
		if strays {
			p.edgesLevelWith(rect{vertex{v.x, v.y - reach}, vertex{v.x, v.y + reach}}, func(e edge) { strays = strays && !e.isNear(v) })
		}
		return strays
	})
}
