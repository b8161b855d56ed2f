package geo_test

import (
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/ratecard/ratecard/shared/geo"
	"github.com/ratecard/ratecard/shared/internal/property"
)

func closed(positions [][2]float64) string {
	text, _ := json.Marshal(append(slices.Clone(positions), positions[0]))
	return string(text)
}

// wheel has its corners at two distances from a centre, in turn.
func wheel(x, y, outer, inner float64, corners int) [][2]float64 {
	positions := make([][2]float64, corners)
	for i := range positions {
		sin, cos := math.Sincos(2 * math.Pi * float64(i) / float64(corners))
		radius := []float64{outer, inner}[i%2]
		positions[i] = [2]float64{x + radius*cos, y + radius*sin}
	}
	return positions
}

func TestKnotsAreThoseThatTryingEveryPairFinds(t *testing.T) {
	side := func(a, b, c [2]float64) float64 { return (b[0]-a[0])*(c[1]-a[1]) - (b[1]-a[1])*(c[0]-a[0]) }
	outcomes := map[bool]int{}
	property.Check(t, func(t *rapid.T) {
		// Whole degrees, so that edges often touch, run level and lie along each other.
		ring := wheel(0, 0, 40, float64(rapid.IntRange(15, 40).Draw(t, "inner")), rapid.IntRange(26, 90).Draw(t, "corners"))
		for i, p := range ring {
			ring[i] = [2]float64{math.Round(p[0]), math.Round(p[1])}
		}
		moved := &ring[rapid.IntRange(0, len(ring)-1).Draw(t, "corner")]
		moved[0], moved[1] = moved[0]+float64(rapid.IntRange(-9, 9).Draw(t, "east")), moved[1]+float64(rapid.IntRange(-9, 9).Draw(t, "north"))
		want := false
		for i, a := range ring {
			for j, c := range ring {
				b, d := ring[(i+1)%len(ring)], ring[(j+1)%len(ring)]
				want = want || side(a, b, c)*side(a, b, d) < 0 && side(c, d, a)*side(c, d, b) < 0
			}
		}
		_, err := read(`{"type": "Polygon", "coordinates": [` + closed(ring) + `]}`)
		require.Equal(t, want, err != nil, err)
		outcomes[want]++
	})
	require.Len(t, outcomes, 2)
}

func TestHiddenAgreesWithATestOfEveryCell(t *testing.T) {
	hidden := 0
	property.Check(t, func(t *rapid.T) {
		// Boxes and diamonds on whole degrees, so each quarter of a cell, between its diagonals, has one owner.
		shapes := rapid.SliceOfN(rapid.Custom(func(t *rapid.T) geo.Shape {
			x, y, size := rapid.IntRange(3, 6).Draw(t, "x"), rapid.IntRange(3, 6).Draw(t, "y"), rapid.IntRange(1, 3).Draw(t, "size")
			if rapid.Bool().Draw(t, "diamond") {
				return polygon(t, closed(wheel(float64(x), float64(y), float64(size), float64(size), 4)))
			}
			return box(t, geo.Degrees(y-1), geo.Degrees(y+size), geo.Degrees(x-size), geo.Degrees(x+1))
		}), 2, 25).Draw(t, "shapes")
		shows := map[int]bool{}
		for cell := range 81 {
			for _, at := range (points{{0.5, 0.2}, {0.5, 0.8}, {0.2, 0.5}, {0.8, 0.5}}) {
				p := geo.Point{Lng: geo.Degrees(cell%9) + at[0], Lat: geo.Degrees(cell/9) + at[1]}
				shows[slices.IndexFunc(shapes, func(s geo.Shape) bool { return s.Contains(p) })] = true
			}
		}
		var want []int
		for i := range shapes {
			if !shows[i] {
				want = append(want, i)
			}
		}
		require.Equal(t, want, geo.NewIndex(shapes).Hidden())
		hidden += len(want)
	})
	require.Positive(t, hidden)
}

func TestAnIntricateShapeIsHiddenByItsCopyAlone(t *testing.T) {
	for _, c := range []struct {
		inner   float64
		corners int
	}{{1, 5000}, {0.2, 300}} {
		shape, larger := polygon(t, closed(wheel(0, 0, 1, c.inner, c.corners))), polygon(t, closed(wheel(0, 0, 1.001, c.inner, c.corners)))
		require.Equal(t, []int{1}, geo.NewIndex([]geo.Shape{shape, shape, larger}).Hidden())
	}
}

// BenchmarkOverlap reads, indexes and searches n zones that overlap, or one jagged polygon of n corners.
func BenchmarkOverlap(b *testing.B) {
	for _, kind := range []string{"circles", "squares", "star"} {
		for _, n := range []int{500, 2000, 8000, 32000} {
			b.Run(fmt.Sprint(kind, "=", n), func(b *testing.B) {
				rings := overlapping(kind, n)
				for b.Loop() {
					shapes := make([]geo.Shape, len(rings))
					for i, ring := range rings {
						shapes[i] = polygon(b, ring)
					}
					b.ReportMetric(float64(len(geo.NewIndex(shapes).Hidden())), "hidden")
				}
			})
		}
	}
}

func overlapping(kind string, n int) (rings []string) {
	if kind == "star" {
		return []string{closed(wheel(10, 50, 1, 0.2, n))}
	}
	random := rand.New(rand.NewPCG(1, 2))
	for _, i := range random.Perm(n) {
		if x, y := 10+float64(i)/1e4, 50+float64(i)/1e4; kind == "squares" {
			rings = append(rings, closed([][2]float64{{x, y}, {x + 1, y}, {x + 1, y + 1}, {x, y + 1}}))
		} else {
			rings = append(rings, closed(wheel(10+0.3*random.Float64(), 50+0.3*random.Float64(), 0.045, 0.045, 32)))
		}
	}
	return rings
}
