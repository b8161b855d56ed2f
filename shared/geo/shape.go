package geo

import (
	"slices"

	"github.com/ratecard/ratecard/shared/fault"
)

// Shape is an area of the map. The zero Shape is empty.
type Shape struct{ parts []part }

// part is a polygon laid on the map. One that reaches the antimeridian is laid
// a second time, shifted by a turn.
type part struct {
	*polygon
	shift int64
}

func shapeOf(p *polygon) Shape {
	parts := []part{{p, 0}}
	if p.bounds.high.x >= halfTurn {
		parts = append(parts, part{p, -turn})
	}
	if p.bounds.low.x <= -halfTurn {
		parts = append(parts, part{p, turn})
	}
	return Shape{parts}
}

func (p part) rect() rect {
	r := p.bounds
	r.low.x, r.high.x = r.low.x+p.shift, r.high.x+p.shift
	return r
}

func (p part) holds(v vertex) bool { return p.polygon.holds(vertex{v.x - p.shift, v.y}) }

// Union returns the area that any of the shapes covers.
func Union(shapes ...Shape) (all Shape) {
	for _, s := range shapes {
		all.parts = append(all.parts, s.parts...)
	}
	return all
}

// IsEmpty reports whether the shape holds no point.
func (s Shape) IsEmpty() bool { return len(s.parts) == 0 }

// Contains reports whether p lies in the shape or on its edge.
func (s Shape) Contains(p Point) bool {
	v := p.vertex()
	return slices.ContainsFunc(s.parts, func(p part) bool { return p.holds(v) })
}

// Geometry is a GeoJSON MultiPolygon.
type Geometry struct {
	Type string `json:"type"`
	// Coordinates are polygons, of rings, of positions: longitude and then latitude.
	Coordinates [][][][2]Degrees `json:"coordinates"`
}

// Geometry returns the shape as GeoJSON.
func (s Shape) Geometry() Geometry {
	g := Geometry{Type: "MultiPolygon", Coordinates: [][][][2]Degrees{}}
	for _, p := range s.parts {
		if p.shift != 0 {
			continue
		}
		rings := make([][][2]Degrees, len(p.rings))
		for i, r := range p.rings {
			for _, v := range r {
				rings[i] = append(rings[i], v.position())
			}
		}
		g.Coordinates = append(g.Coordinates, rings)
	}
	return g
}

// Box is the area between two latitudes and two longitudes.
type Box struct {
	// Lat is south and then north.
	Lat []Degrees `json:"lat,omitempty"`
	// Lng is west and then east, so [179, -179] crosses the antimeridian.
	Lng []Degrees `json:"lng,omitempty"`
}

// Shape validates the box and returns its area.
func (b Box) Shape(check fault.Check) Shape {
	switch {
	case len(b.Lat) != 2 || !b.Lat[0].within(90) || !b.Lat[1].within(90) || b.Lat[0] >= b.Lat[1]:
		check.At("lat").Failf("must be [south, north]: two rising latitudes from -90 to 90")
	case len(b.Lng) != 2 || !b.Lng[0].within(180) || !b.Lng[1].within(180) || b.Lng[0] == b.Lng[1]:
		check.At("lng").Failf("must be [west, east]: two different longitudes from -180 to 180")
	case b.Lng[0] < b.Lng[1]:
		return b.between(b.Lng[0], b.Lng[1])
	case b.Lng[0]-b.Lng[1] <= 180:
		check.At("lng").Failf("runs east from %s most of the way round the world; write [%s, %[1]s]", b.Lng[0], b.Lng[1])
	default:
		return Union(b.between(b.Lng[0], 180), b.between(-180, b.Lng[1]))
	}
	return Shape{}
}

func (b Box) between(west, east Degrees) Shape {
	low, high := Point{b.Lat[0], west}.vertex(), Point{b.Lat[1], east}.vertex()
	p := newPolygon(ring{low, {high.x, low.y}, high, {low.x, high.y}, low})
	p.solid = true
	return shapeOf(p)
}
