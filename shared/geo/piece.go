package geo

import "math"

// spot is a point of the plane that may lie between its units. Spots decide what is reported, never which zone holds a point.
type spot struct{ x, y float64 }

func (v vertex) spot() spot { return spot{float64(v.x), float64(v.y)} }

func (s spot) vertex() vertex { return vertex{int64(math.Round(s.x)), int64(math.Round(s.y))} }

func (s spot) minus(t spot) spot    { return spot{s.x - t.x, s.y - t.y} }
func (s spot) dot(t spot) float64   { return s.x*t.x + s.y*t.y }
func (s spot) cross(t spot) float64 { return s.x*t.y - s.y*t.x }
func (s spot) length() float64      { return math.Sqrt(s.dot(s)) }

func (s spot) towards(t spot, share float64) spot {
	return spot{s.x + (t.x-s.x)*share, s.y + (t.y-s.y)*share}
}

// line runs through its origin, in a direction of length 1.
type line struct{ origin, direction spot }

func lineThrough(from, to spot) line {
	step := to.minus(from)
	length := max(step.length(), math.SmallestNonzeroFloat64)
	return line{from, spot{step.x / length, step.y / length}}
}

func (e edge) line() line      { return lineThrough(e.from.spot(), e.to.spot()) }
func (e edge) length() float64 { return e.to.spot().minus(e.from.spot()).length() }

// offset is how far s is to the left of the line, and position how far along it.
func (l line) offset(s spot) float64   { return l.direction.cross(s.minus(l.origin)) }
func (l line) position(s spot) float64 { return l.direction.dot(s.minus(l.origin)) }

func (l line) across(position float64) line {
	return line{spot{l.origin.x + l.direction.x*position, l.origin.y + l.direction.y*position}, spot{-l.direction.y, l.direction.x}}
}

// piece is a convex area, by its corners.
type piece []spot

func pieceOf(r rect) piece {
	return piece{r.low.spot(), vertex{r.high.x, r.low.y}.spot(), r.high.spot(), vertex{r.low.x, r.high.y}.spot()}
}

func (p piece) sides(yield func(from, to spot) bool) {
	for i, to := range p {
		if !yield(p[(i+len(p)-1)%len(p)], to) {
			return
		}
	}
}

// width is twice the area over the perimeter, which for a strip is its width.
func (p piece) width() float64 {
	var area, perimeter float64
	for from, to := range p.sides {
		area, perimeter = area+from.minus(p[0]).cross(to.minus(from)), perimeter+to.minus(from).length()
	}
	return math.Abs(area) / max(perimeter, 1)
}

func (p piece) middle() vertex {
	var mean spot
	for i, s := range p {
		mean = mean.towards(s, 1/float64(i+1))
	}
	return mean.vertex()
}

func (p piece) bounds() rect {
	bounds := p.middle().rect()
	for _, s := range p {
		bounds = bounds.union(s.vertex().rect())
	}
	return bounds
}

// chord returns the positions between which a line is in the piece. They are equal if it leaves no more than a unit on one side.
func (p piece) chord(l line) (begins, ends float64) {
	var left, right bool
	begins, ends = math.Inf(1), math.Inf(-1)
	for from, to := range p.sides {
		a, b := l.offset(from), l.offset(to)
		if left, right = left || b > 1, right || b < -1; (a < 0) != (b < 0) {
			at := l.position(from.towards(to, a/(a-b)))
			begins, ends = min(begins, at), max(ends, at)
		}
	}
	if !left || !right {
		return 0, 0
	}
	return begins, ends
}

func (p piece) split(l line) (left, right piece) {
	left, right = make(piece, 0, len(p)+1), make(piece, 0, len(p)+1)
	for from, to := range p.sides {
		a, b := l.offset(from), l.offset(to)
		if a*b < 0 {
			meeting := from.towards(to, a/(a-b))
			left, right = append(left, meeting), append(right, meeting)
		}
		if b >= 0 {
			left = append(left, to)
		}
		if b <= 0 {
			right = append(right, to)
		}
	}
	return left, right
}
