package geo

import "slices"

// ring ends where it began.
type ring []vertex

// polygon is an outer ring and its holes. Its edges are filed in bands of
// latitude, so that a test reads a few of them however many there are.
type polygon struct {
	rings  []ring
	bounds rect
	// size counts the edges.
	size int
	// solid says that the polygon fills its bounds.
	solid      bool
	bands      [][]edge
	bandHeight int64
}

func newPolygon(rings ...ring) *polygon {
	p := &polygon{rings: rings, bounds: rings[0].bounds()}
	var climb int64
	for e := range p.edges {
		p.bounds, p.size, climb = p.bounds.union(e.to.rect()), p.size+1, climb+abs(e.to.y-e.from.y)
	}
	// Bands two mean edges high hold each edge less than twice, on average.
	p.bandHeight = 2*max(climb, p.bounds.high.y-p.bounds.low.y)/int64(p.size) + 1
	p.bands = make([][]edge, p.bandOf(p.bounds.high.y)+1)
	for e := range p.edges {
		for band := p.bandOf(min(e.from.y, e.to.y)); band <= p.bandOf(max(e.from.y, e.to.y)); band++ {
			p.bands[band] = append(p.bands[band], e)
		}
	}
	return p
}

func (p *polygon) edges(yield func(edge) bool) {
	for _, r := range p.rings {
		for i, v := range r[1:] {
			if !yield(edge{r[i], v}) {
				return
			}
		}
	}
}

func (p *polygon) bandOf(y int64) int64 { return (y - p.bounds.low.y) / p.bandHeight }

// holds counts the edges to the east of v.
func (p *polygon) holds(v vertex) (inside bool) {
	if within := p.bounds.holds(v); !within || p.solid {
		return within
	}
	for _, e := range p.bands[p.bandOf(v.y)] {
		if v.y < min(e.from.y, e.to.y) || v.y > max(e.from.y, e.to.y) {
			continue
		}
		side, rises := e.side(v), e.to.y > v.y
		if side == 0 && e.rect().holds(v) {
			return true
		}
		if rises != (e.from.y > v.y) && rises == (side > 0) {
			inside = !inside
		}
	}
	return inside
}

// edgesLevelWith visits, once each, the edges in the bands that r reaches into.
func (p *polygon) edgesLevelWith(r rect, visit func(edge)) {
	first, last := p.bandOf(max(r.low.y, p.bounds.low.y)), p.bandOf(min(r.high.y, p.bounds.high.y))
	for band := first; band <= last; band++ {
		for _, e := range p.bands[band] {
			if band == first || band == p.bandOf(min(e.from.y, e.to.y)) {
				visit(e)
			}
		}
	}
}

// isFlat reports whether all of a ring lies on one line.
func (r ring) isFlat() bool {
	other := slices.IndexFunc(r, func(v vertex) bool { return v != r[0] })
	return other < 0 || !slices.ContainsFunc(r, func(v vertex) bool { return edge{r[0], r[other]}.side(v) != 0 })
}

// unwrap takes each edge the short way round the world, so that a ring over the
// antimeridian runs on past 180°. It begins within half a turn of near. An edge
// from −180° to 180° is left as it is.
func (r ring) unwrap(near int64) {
	var shift int64
	for i, v := range r {
		if jump := abs(v.x - near); jump > halfTurn && (jump < turn || i == 0) {
			shift -= turnsIn(v.x - near)
		}
		near, r[i].x = v.x, v.x+shift
	}
}
