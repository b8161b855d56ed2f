package geo

import (
	"slices"
	"strconv"

	"github.com/ratecard/ratecard/shared/document"
	"github.com/ratecard/ratecard/shared/fault"
)

const maxPositions = 100_000

// placedRing is a ring with its place in the file.
type placedRing struct {
	ring
	check fault.Check
}

func (f *flaws) readPolygon(n *document.Node, check fault.Check) Shape {
	if isEmptyList(n) {
		f.add(check, false, leftOut, "is empty")
		return Shape{}
	}
	placed := each(n, "rings", check, readRing)
	if len(placed) == 0 || slices.ContainsFunc(placed, func(r placedRing) bool { return r.ring == nil }) {
		return Shape{}
	}
	if placed = f.mendRings(placed); len(placed) == 0 || !unwrapRings(placed) {
		return Shape{}
	}
	rings := make([]ring, len(placed))
	for i, r := range placed {
		rings[i] = r.ring
	}
	if len(slices.Concat(rings...)) > maxPositions {
		check.Failf("has over %d positions; simplify it", maxPositions)
		return Shape{}
	}
	p := newPolygon(rings...)
	f.findKnots(p, check)
	if len(rings) > 1 {
		f.findStrayHoles(newPolygon(rings[0]), placed[1:])
	}
	return shapeOf(p)
}

// mendRings closes the rings that are open, and leaves out those that are flat.
func (f *flaws) mendRings(rings []placedRing) (kept []placedRing) {
	for i, r := range rings {
		if r.isFlat() {
			// Without its outer ring, what was meant as a hole would become the area.
			outer := i == 0 && slices.ContainsFunc(rings, func(r placedRing) bool { return !r.isFlat() })
			f.add(r.check, outer, leftOut, "encloses no area")
			continue
		}
		if first, last := r.ring[0], r.ring[len(r.ring)-1]; first != last {
			f.add(r.check, !(edge{first, first}).isNear(last), "a straight edge closes it", "is not closed: its last position must repeat its first, %v", first.position())
			r.ring = append(r.ring, first)
		}
		kept = append(kept, r)
	}
	return kept
}

func unwrapRings(rings []placedRing) (closed bool) {
	near := rings[0].ring[0].x
	for i, r := range rings {
		if r.unwrap(near); r.ring[0] != r.ring[len(r.ring)-1] {
			r.check.Failf("goes round a pole; cut it at the antimeridian")
			return false
		}
		if i == 0 {
			bounds := r.bounds()
			near = (bounds.low.x + bounds.high.x) / 2
		}
	}
	return true
}

func (r ring) bounds() rect {
	bounds := r[0].rect()
	for _, v := range r {
		bounds = bounds.union(v.rect())
	}
	return bounds
}

func (f *flaws) findStrayHoles(outer *polygon, holes []placedRing) {
	for _, hole := range holes {
		if slices.ContainsFunc(hole.ring, func(v vertex) bool { return !outer.holds(v) }) {
			f.add(hole.check, !outer.keeps(hole.ring), "what lies outside is a part of the area", "is a hole, but lies outside the first ring")
		}
	}
}

// readRing gives a nil ring for one that it has found fault with.
func readRing(n *document.Node, check fault.Check) placedRing {
	if n.Kind != document.List {
		check.Failf("must be a ring: a list of at least 4 positions")
		return placedRing{}
	}
	r := make(ring, len(n.Children))
	for i, position := range n.Children {
		p, ok := readPosition(position)
		if !ok {
			check.Index(i).Failf("must be [longitude, latitude], within ±180 and ±90, not %.60s", position.JSON())
			return placedRing{}
		}
		r[i] = p.vertex()
	}
	return placedRing{r, check}
}

func readPosition(n *document.Node) (_ Point, ok bool) {
	if n.Kind != document.List || len(n.Children) < 2 {
		return Point{}, false
	}
	lng, lngOK := readDegrees(n.Children[0], 180)
	lat, latOK := readDegrees(n.Children[1], 90)
	return Point{lat, lng}, lngOK && latOK
}

func readDegrees(n *document.Node, limit Degrees) (_ Degrees, ok bool) {
	f, err := strconv.ParseFloat(n.Text, 64)
	return Degrees(f), n.Kind == document.Number && err == nil && Degrees(f).within(limit)
}
