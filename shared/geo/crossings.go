package geo

import (
	"cmp"
	"slices"
	"sort"
)

// directly is how many edges are simply tried against each other.
const directly = 24

// link is an edge with its place in a polygon: it begins at rings[ring][index].
type link struct {
	edge
	ring, index int
}

// crossings yields each pair of the polygon's edges that cross, once, the earlier edge first.
// It halves the latitudes again and again, and in each slab orders the edges that span it.
// That takes n log² n steps however the edges lie, and some more for each pair that meets.
func (p *polygon) crossings(yield func(a, b link) bool) {
	links, heights := make([]link, 0, p.size), make([]int64, 0, p.size)
	for r, ring := range p.rings {
		for i, v := range ring[1:] {
			if v != ring[i] {
				links, heights = append(links, link{edge{ring[i], v}, r, i}), append(heights, v.y)
			}
		}
	}
	slices.Sort(heights)
	seen := map[[2]link]bool{}
	meetings(links, slices.Compact(heights), func(a, b link) bool {
		if !a.crosses(b.edge) {
			return true
		}
		if cmp.Or(a.ring-b.ring, a.index-b.index) > 0 {
			a, b = b, a
		}
		known := seen[[2]link{a, b}]
		seen[[2]link{a, b}] = true
		return known || yield(a, b)
	})
}

// meetings tries, until told to stop, every pair that may meet between the first height and the last. It reorders the links.
func meetings(links []link, heights []int64, try func(a, b link) bool) (goOn bool) {
	if len(links) <= directly {
		for i, a := range links {
			if slices.ContainsFunc(links[:i], func(b link) bool { return a.rect().meets(b.rect()) && !try(a, b) }) {
				return false
			}
		}
		return true
	}
	s := slab{heights[0], heights[len(heights)-1]}
	spanning, rest := partition(links, s.isSpannedBy)
	if f := s.fence(spanning); len(f) > 0 {
		for _, a := range links {
			if slices.ContainsFunc(f.near(s, a.edge), func(b post) bool { return !try(a, b.link) }) {
				return false
			}
		}
	}
	if len(heights) <= 2 {
		return true
	}
	for _, half := range [][]int64{heights[:len(heights)/2+1], heights[len(heights)/2:]} {
		if within, _ := partition(rest, slab{half[0], half[len(half)-1]}.isEnteredBy); !meetings(within, half, try) {
			return false
		}
	}
	return true
}

func partition(links []link, first func(edge) bool) (those, others []link) {
	n := 0
	for i, l := range links {
		if first(l.edge) {
			links[i], links[n] = links[n], l
			n++
		}
	}
	return links[:n], links[n:]
}

// slab lies between two latitudes.
type slab struct{ south, north int64 }

func (s slab) isSpannedBy(e edge) bool {
	return min(e.from.y, e.to.y) <= s.south && max(e.from.y, e.to.y) >= s.north
}

func (s slab) isEnteredBy(e edge) bool {
	if e.from.y == e.to.y {
		return s.south <= e.from.y && e.from.y <= s.north
	}
	return min(e.from.y, e.to.y) < s.north && max(e.from.y, e.to.y) > s.south
}

// clip returns the ends of what the slab has of an edge, the southern first.
func (s slab) clip(e edge) (ends [2]spot) {
	if e.from.y > e.to.y {
		e.from, e.to = e.to, e.from
	}
	from, to := e.from.spot(), e.to.spot()
	if from.y == to.y {
		return [2]spot{from, to}
	}
	for i, y := range []float64{max(from.y, float64(s.south)), min(to.y, float64(s.north))} {
		ends[i] = spot{from.towards(to, (y-from.y)/(to.y-from.y)).x, y}
	}
	return ends
}

// slant is a way across a slab, as its longitude on each side.
type slant struct{ south, north float64 }

// eastOf returns how far a spot in the slab is to the east of a slant.
func (s slab) eastOf(l slant, at spot) float64 {
	return at.x - l.south - (l.north-l.south)*(at.y-float64(s.south))/float64(s.north-s.south)
}

// fence is the edges that span a slab, from west to east.
type fence []post

type post struct {
	link
	// No earlier post is east of eastmost, and no later one west of westmost, even where posts cross.
	eastmost, westmost slant
}

func (s slab) fence(links []link) fence {
	f := make(fence, len(links))
	for i, l := range links {
		ends := s.clip(l.edge)
		f[i] = post{l, slant{ends[0].x, ends[1].x}, slant{ends[0].x, ends[1].x}}
	}
	slices.SortFunc(f, func(a, b post) int {
		return cmp.Compare(a.eastmost.south+a.eastmost.north, b.eastmost.south+b.eastmost.north)
	})
	for i, j := 1, len(f)-2; j >= 0; i, j = i+1, j-1 {
		f[i].eastmost = slant{max(f[i].eastmost.south, f[i-1].eastmost.south), max(f[i].eastmost.north, f[i-1].eastmost.north)}
		f[j].westmost = slant{min(f[j].westmost.south, f[j+1].westmost.south), min(f[j].westmost.north, f[j+1].westmost.north)}
	}
	return f
}

// near returns the posts that an edge does not clear by a unit, which is far more than floats lose.
func (f fence) near(s slab, e edge) fence {
	ends := s.clip(e)
	f = f[sort.Search(len(f), func(i int) bool { return min(s.eastOf(f[i].eastmost, ends[0]), s.eastOf(f[i].eastmost, ends[1])) < 1 }):]
	return f[:sort.Search(len(f), func(i int) bool { return max(s.eastOf(f[i].westmost, ends[0]), s.eastOf(f[i].westmost, ends[1])) < -1 })]
}
