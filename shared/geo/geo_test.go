package geo_test

import (
	"encoding/json"
	"fmt"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/geo"
)

func box(t require.TestingT, south, north, west, east geo.Degrees) geo.Shape {
	check := fault.NewCheck()
	s := geo.Box{Lat: []geo.Degrees{south, north}, Lng: []geo.Degrees{west, east}}.Shape(check)
	require.NoError(t, check.Err(fault.InvalidBook))
	return s
}

func read(text string) ([]geo.Feature, error) {
	check := fault.NewCheck()
	return geo.Read([]byte(text), check), check.Err(fault.InvalidBook)
}

func polygon(t require.TestingT, rings string) geo.Shape {
	features, err := read(`{"type": "Polygon", "coordinates": [` + rings + `]}`)
	require.NoError(t, err)
	return features[0].Shape
}

// points are longitude and latitude, as in GeoJSON.
type points [][2]geo.Degrees

func TestContains(t *testing.T) {
	for name, c := range map[string]struct {
		shape   geo.Shape
		in, out points
	}{
		"a box and its edges":         {box(t, 17.4, 17.44, 78.32, 78.37), points{{78.32, 17.4}, {78.37, 17.42}}, points{{78.370000001, 17.42}}},
		"a box over the antimeridian": {box(t, -1, 1, 179, -179), points{{179.5, 0}, {-179.5, 0}, {180, 0}, {-180, 0}}, points{{0, 0}, {178, 0}}},
		"180 east is 180 west":        {box(t, -1, 1, 179, 180), points{{-180, 0}}, points{{-179.9, 0}}},
		"a slanting edge": {
			polygon(t, `[[0.1,0.1],[0.7,0.1],[0.7,0.3],[0.1,0.1]]`),
			points{{0.4, 0.2}, {0.7, 0.3}, {0.3, 0.1}}, points{{0.4, 0.200000001}, {0.1, 0.3}},
		},
		"level with a vertex": {polygon(t, `[[2,0],[4,2],[2,4],[0,2],[2,0]]`), points{{1, 2}}, points{{0, 0}, {0, 4}, {3.5, 3.5}}},
		"a hole": {
			polygon(t, `[[0,0],[9,0],[9,9],[0,9],[0,0]], [[3,3],[6,3],[6,6],[3,6],[3,3]]`),
			points{{1, 4}, {3, 4}, {4, 6}, {1, 3}}, points{{4, 4}},
		},
		"a hole across the antimeridian": {
			polygon(t, `[[178,0],[-178,0],[-178,4],[178,4],[178,0]], [[-179,1],[179,1],[179,2],[-179,2],[-179,1]]`),
			points{{179.5, 3}, {-179.5, 3}, {-178.5, 1.5}}, points{{0, 3}, {180, 1.5}, {-179.5, 1.5}},
		},
		"a belt round the world": {polygon(t, `[[-180,0],[180,0],[180,1],[-180,1],[-180,0]]`), points{{0, 0.5}, {180, 1}}, points{{0, 2}}},
	} {
		t.Run(name, func(t *testing.T) {
			text, err := json.Marshal(c.shape.Geometry())
			require.NoError(t, err)
			again, err := read(string(text))
			require.NoError(t, err)
			for want, some := range map[bool]points{true: c.in, false: c.out} {
				for _, at := range some {
					p := geo.Point{Lng: at[0], Lat: at[1]}
					_, found := geo.NewIndex([]geo.Shape{c.shape}).Find(p)
					require.Equal(t, []bool{want, want, want}, []bool{c.shape.Contains(p), found, again[0].Shape.Contains(p)}, "%v", at)
				}
			}
		})
	}
}

func TestBrokenGeoJSONIsRefused(t *testing.T) {
	rings := func(text string) string { return `{"type": "Polygon", "coordinates": [` + text + `]}` }
	for text, want := range map[string]string{
		rings(`[[0,0],[1,0],[1,1],[0,1]]`):                                       "coordinates[0]: is not closed: its last position must repeat its first, [0 0]",
		rings(`[[0,0],[1,0],[0,0]]`):                                             "coordinates[0]: encloses no area",
		rings(`[[0,0],[1,1],[2,2],[0,0]]`):                                       "coordinates[0]: encloses no area",
		rings(`[[0,0],[1,1],[1,0],[0,1],[0,0]]`):                                 "coordinates: crosses itself",
		rings(`[[0,0],[1,91],[1,0],[0,0]]`):                                      "coordinates[0][1]: must be [longitude, latitude]",
		rings(`[[0,0],["1",1],[1,0],[0,0]]`):                                     "coordinates[0][1]: must be [longitude, latitude]",
		rings(`[[0,80],[120,81],[-120,80],[0,80]]`):                              "coordinates[0]: goes round a pole",
		rings(`[[0,0],[1,1],[1,0],[0,0]], [[5,5],[6,6],[6,5],[5,5]]`):            "coordinates[1]: is a hole, but lies outside",
		`{"type": "Feature", "geometry": {"type": "Point"}}`:                     `geometry.type: must be Polygon or MultiPolygon, not "Point"`,
		`{"type": "Feature", "geometry": null}`:                                  "geometry: is empty",
		`{"type": "FeatureCollection", "features": []}`:                          "features: must be a list of one or more features",
		`{"crs": {"properties": {"name": "EPSG:2263"}}, "type": "MultiPolygon"}`: "export the file in WGS 84",
	} {
		_, err := read(text)
		require.ErrorContains(t, err, want, text)
	}
}

func TestABoxWrittenBackwardsIsRefused(t *testing.T) {
	check := fault.NewCheck()
	geo.Box{Lat: []geo.Degrees{17, 18}, Lng: []geo.Degrees{78.4, 78.3}}.Shape(check)
	require.ErrorContains(t, check.Err(fault.InvalidBook), "write [78.3, 78.4]")
}

func TestHidden(t *testing.T) {
	square := box(t, 0, 4, 0, 4)
	for i, c := range []struct {
		shapes []geo.Shape
		want   []int
	}{
		{[]geo.Shape{square, square}, []int{1}},
		{[]geo.Shape{box(t, 1, 3, 1, 3), square}, nil},
		{[]geo.Shape{box(t, 0, 4, 0, 2), box(t, 0, 4, 2, 4), square}, []int{2}},
		{[]geo.Shape{box(t, 0, 4, 0, 3), box(t, 0, 4, 3.00001, 4), square}, nil},
		{[]geo.Shape{polygon(t, `[[0,0],[4,0],[4,4],[0,0]]`), polygon(t, `[[0,0],[4,4],[0,4],[0,0]]`), square}, []int{2}},
		{[]geo.Shape{polygon(t, `[[0,0],[4,0],[4,4],[0,4],[0,0]], [[3,3],[3.1,3],[3,3.1],[3,3]]`), square}, nil},
		// The two overlap except for a wedge near the top, which has no vertex of either.
		{[]geo.Shape{polygon(t, `[[0,0],[4,0],[1.9,4],[0,4],[0,0]]`), polygon(t, `[[0,0],[4,0],[4,4],[2.1,4],[0,0]]`), square}, nil},
		{[]geo.Shape{box(t, 0, 4, 170, -170), polygon(t, `[[179,1],[-179,1],[-179,2],[179,1]]`)}, []int{1}},
		{[]geo.Shape{box(t, 0, 4, 170, 180), polygon(t, `[[179,1],[-179,1],[-179,2],[179,1]]`)}, nil},
	} {
		require.Equal(t, c.want, geo.NewIndex(c.shapes).Hidden(), "case %d", i)
	}
}

func ExamplePoint_MetresTo() {
	fmt.Println(geo.Point{Lat: 0, Lng: 179.5}.MetresTo(geo.Point{Lat: 0, Lng: -179.5}))
	// Output: 111195
}
