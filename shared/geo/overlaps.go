package geo

import (
	"iter"
	"slices"
)

// samples is how many points Overlaps tries along each side of a polygon's bounds.
const samples = 8

// Overlaps yields the positions of pairs of shapes that share some area, the earlier first, and each later one once.
// It tries a grid of points in each shape, so it passes over the slivers between neighbours, and may miss a thin overlap.
func Overlaps(shapes []Shape) iter.Seq2[int, int] {
	return func(yield func(earlier, later int) bool) {
		reversed := slices.Clone(shapes)
		slices.Reverse(reversed)
		first, last, told := NewIndex(shapes), NewIndex(reversed), map[int]bool{}
		for _, e := range first.entries {
			for v := range e.part.samples {
				earlier, _ := first.find(v)
				later := e.shape
				if earlier == later {
					fromEnd, _ := last.find(v)
					later = len(shapes) - 1 - fromEnd
				}
				if earlier < later && !told[later] {
					if told[later] = true; !yield(earlier, later) {
						return
					}
				}
				if told[e.shape] {
					break
				}
			}
		}
	}
}

// samples yields the points of a grid that the part holds. They lie off any round figure, and so off the edges that neighbours share.
func (p part) samples(yield func(vertex) bool) {
	r := p.rect().clip(world)
	for i := range int64(samples * samples) {
		v := vertex{r.low.x + (r.high.x-r.low.x)/samples*(i%samples) + (r.high.x-r.low.x)/17, r.low.y + (r.high.y-r.low.y)/samples*(i/samples) + (r.high.y-r.low.y)/19}
		if p.holds(v) && !yield(v) {
			return
		}
	}
}
