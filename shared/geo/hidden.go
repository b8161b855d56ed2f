package geo

import (
	"math"
	"slices"
)

const (
	// sliver is the width under which a gap between shapes counts as closed: about a centimetre.
	sliver = degree / 1e7
	// A search may read so many edges, and so many more for each edge of the shapes that it has come to.
	baseEffort, effortPerEdge = 20_000_000, 500
	// fewEdges can be cut along one by one.
	fewEdges = 8
)

// Hidden returns the positions of the shapes that earlier ones cover entirely, alone or between them.
// Its time grows with the number of edges, so it passes over a shape that would take far longer than its share.
func (x *Index) Hidden() (hidden []int) {
	s := search{stack: newStack(slices.Clone(x.entries)), effort: baseEffort}
	for i, shape := range x.shapes {
		s.shape, s.covered = i, false
		if !slices.ContainsFunc(shape.parts, s.partShows) && s.covered {
			hidden = append(hidden, i)
		}
	}
	return hidden
}

// search looks for a point of a shape that no earlier one holds. It cuts the shape's bounds
// into pieces until each lies outside the shape or within one cover. Covers are found at the
// middles of pieces, so it meets a few of them however many overlap.
type search struct {
	stack  *stack
	effort int
	shape  int
	own    part
	// covered says that an earlier shape was found over this one.
	covered bool
}

// witness is a part that rules a piece's middle out, with those of its edges that run through the piece.
type witness struct {
	part
	edges []edge
}

func (s *search) partShows(p part) bool {
	s.own, s.effort = p, s.effort+effortPerEdge*p.size
	return s.shows(pieceOf(p.rect().clip(world)), witness{})
}

func (s *search) shows(p piece, w witness) bool {
	if p.width() < sliver {
		return false
	}
	if s.effort < 0 {
		return true
	}
	if middle := p.middle(); w.polygon == nil || s.holds(w.part, middle) == (w.part == s.own) {
		next, found := s.ruleOut(middle)
		if !found {
			return true
		}
		w = witness{next, s.edgesNear(next, p.bounds())}
	}
	s.effort -= len(w.edges)
	if w.edges = p.crossedBy(w.edges); len(w.edges) == 0 {
		return false
	}
	left, right := p.split(p.cutFor(w.edges))
	return s.shows(left, w) || s.shows(right, w)
}

// ruleOut returns the shape's own part if v is outside it, or else a cover of v.
func (s *search) ruleOut(v vertex) (_ part, found bool) {
	if !s.holds(s.own, v) {
		return s.own, true
	}
	cover, found := s.stack.cover(v, s.shape, s.holds)
	s.covered = s.covered || found
	return cover, found
}

func (s *search) holds(p part, v vertex) bool {
	if !p.rect().holds(v) {
		return false
	}
	s.effort -= len(p.bands[p.bandOf(v.y)])
	return p.holds(v)
}

func (s *search) edgesNear(p part, r rect) (edges []edge) {
	p.edgesLevelWith(r, func(e edge) {
		e.from.x, e.to.x = e.from.x+p.shift, e.to.x+p.shift
		if s.effort--; e.rect().meets(r) {
			edges = append(edges, e)
		}
	})
	return edges
}

// cutFor returns a line that leaves each side of the piece with fewer of the edges. Among many it
// goes across one, since a line along the side of a round shape leaves all its other sides together.
func (p piece) cutFor(edges []edge) line {
	e := edges[len(edges)/2]
	along := e.line()
	if begins, ends := p.chord(along); len(edges) > fewEdges {
		for _, at := range []float64{0, e.length()} {
			if begins+1 < at && at < ends-1 {
				return along.across(at)
			}
		}
	}
	return along
}

func (p piece) crossedBy(edges []edge) (crossing []edge) {
	for _, e := range edges {
		if begins, ends := p.chord(e.line()); math.Max(begins, 0) < math.Min(ends, e.length()) {
			crossing = append(crossing, e)
		}
	}
	return crossing
}
