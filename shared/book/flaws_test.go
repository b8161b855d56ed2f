package book_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/ratecard/ratecard/shared/book"
	"github.com/ratecard/ratecard/shared/freight"
	"github.com/ratecard/ratecard/shared/geo"
)

const (
	unitSquare = `[[0,0],[1,0],[1,1],[0,1],[0,0]]`
	farSquare  = `[[2,2],[3,2],[3,3],[2,3],[2,2]]`
	repair     = "  repair_maps: [z.geojson]\n"
)

func area(rings ...string) string {
	return `{"type": "Polygon", "coordinates": [` + strings.Join(rings, ",") + `]}`
}

// flawed is a city with more of its rules, and a map of names (as JSON) and geometries.
func flawed(more string, namesAndGeometries ...string) book.Files {
	var features []string
	for i := 0; i < len(namesAndGeometries); i += 2 {
		features = append(features, fmt.Sprintf(`{"type": "Feature", "properties": {"ward": %s}, "geometry": %s}`, namesAndGeometries[i], namesAndGeometries[i+1]))
	}
	return book.Files{"z.geojson": `{"type": "FeatureCollection", "features": [` + strings.Join(features, ",\n") + "]}", "a.yaml": `freight:
  cities:
    c:
      currency: INR
      time_zone: UTC
      service_area: {lat: [-9, 9], lng: [-9, 9]}
      vehicles: {van: {category: small, rates: {any: {base_fare: 500, per_km: 1}}}}
      zone_files: [{geojson: z.geojson, code_property: ward}]
` + more}
}

func requireWarning(t *testing.T, files book.Files, want string) {
	t.Helper()
	warnings, err := book.Check(files)
	require.NoError(t, err)
	require.Contains(t, fmt.Sprint(warnings), want)
}

func fareFrom(t *testing.T, files book.Files, lng, lat geo.Degrees) freight.Fare {
	t.Helper()
	pricer, err := freight.Compile(*parse(t, files).Freight, nil)
	require.NoError(t, err)
	trip := freight.Trip{CityCode: "c", PickupLat: lat, PickupLng: lng, DropLat: -5, DropLng: -5}
	fare, err := pricer.Price(freight.Request{Trip: trip, VehicleType: "van"}, freight.Inputs{}, time.Unix(0, 0))
	require.NoError(t, err)
	return fare
}

func TestAFlawThatCannotMoveAPriceIsAWarningThatNamesItsFeature(t *testing.T) {
	for geometry, want := range map[string]string{
		area(`[[0,0],[1,0],[1,1.000001],[1.000001,1],[0,1],[0,0]]`):                                                        "crosses itself",
		area(`[[1,1.000001],[1.000001,1],[0,1],[0,0],[1,0],[1,1.000001]]`):                                                 "crosses itself",
		area(`[[0,0],[1,0],[1,1.01],[1.000005,1],[0,1],[0,0]]`):                                                            "crosses itself", // a long, thin loop
		area(`[[0,0],[1,0],[1,0.1],[-0.000002,0.2],[1,0.3],[1,1],[0,1],[0,0]]`):                                            "crosses itself", // the sides of a neck overlap
		area(unitSquare, `[[0.8,0.1],[1.000002,0.2],[0.8,0.3],[0.8,0.1]]`):                                                 "crosses itself",
		area(`[[0,0],[1,0],[1,1],[0,1],[0,0.000001]]`):                                                                     "is not closed",
		area(unitSquare, `[[0.1,0.1],[0.2,0.2],[0.1,0.1]]`):                                                                "encloses no area; it is left out",
		`{"type": "MultiPolygon", "coordinates": [[` + unitSquare + `], []]}`:                                              "is empty; it is left out",
		`{"type": "MultiPolygon", "coordinates": [[` + unitSquare + `], [[]]]}`:                                            "encloses no area",
		`{"type": "MultiPolygon", "coordinates": [[[[2,2],[2.1,2],[2,2],[2,2]]], [` + unitSquare + `]]}`:                   "encloses no area",
		`{"type": "GeometryCollection", "geometries": [{"type": "Point", "coordinates": [2,2]},` + area(unitSquare) + `]}`: `must be Polygon or MultiPolygon, not "Point"; it is left out`,
	} {
		files := flawed("", `"a"`, geometry)
		requireWarning(t, files, `feature "a": `+want)
		require.Equal(t, []string{"a", ""}, []string{fareFrom(t, files, 0.5, 0.6).PickupZone, fareFrom(t, files, 2, 2).PickupZone}, geometry)
	}
	requireWarning(t, flawed("", `"a"`, area(unitSquare), `"b"`, "null"), `z.geojson:2: freight.geojson.z.geojson.features[1].geometry: feature "b": is empty; it is left out`)
	requireWarning(t, flawed("", `"a"`, area(unitSquare), "null", "null"), "features[1].geometry: is empty")
}

func TestAFlawThatCouldMoveAPriceNeedsRepairMaps(t *testing.T) {
	for _, c := range []struct{ more, name, geometry, problem, zone string }{
		{"", `"b"`, area(`[[2,2],[3,3],[3,2],[2,3],[2,2]]`), `"b": crosses itself`, "b"},
		{"", `"b"`, area(`[[2,2],[3,2],[3,3.0001],[3.0001,3],[2,3],[2,2]]`), `"b": crosses itself`, "b"}, // a loop of 11 m
		{"", `"b"`, area(`[[2,2],[3,2],[3,2.1],[1.9,2.2],[3,2.3],[3,3],[2,3],[2,2]]`), `"b": crosses itself`, "b"},
		{"", `"b"`, area(farSquare, `[[2.1,2.1],[2.2,1.9],[2.3,2.1],[2.1,2.1]]`), `"b": crosses itself`, "b"},
		{"", `"b"`, area(`[[2,2],[3,2],[3,3],[2,3]]`), `"b": is not closed`, "b"},
		{"", `"b"`, area(`[[4,4],[5,4],[5,5],[4,4]]`, farSquare), `"b": is a hole, but lies outside`, "b"},
		{"", `"b"`, area(`[[4,4],[5,4],[4,4],[4,4]]`, farSquare), `"b": encloses no area`, "b"},
		{"", `"b"`, `{"type": "LineString", "coordinates": ` + farSquare + `}`, `"b": must be Polygon`, ""},
		{"", "null", area(farSquare), `has no property "ward"`, ""},
		{"", `" "`, area(farSquare), `has nothing in its property "ward"`, ""},
		{"", `"a\n"`, area(farSquare), `is named "a\n", and another feature "a"`, "a"},
		{"      zones: {b: {special_fee: 7}}\n", `"b"`, "null", `zones.b: the feature "b" encloses no area`, ""},
		{"      corridors: [{from: a, to: b, rates: {}}]\n", `"b"`, "null", `to: the feature "b" encloses no area`, ""},
	} {
		_, err := book.Parse(flawed(c.more, `"a"`, area(unitSquare), c.name, c.geometry))
		require.ErrorContains(t, err, c.problem)
		require.ErrorContains(t, err, "list z.geojson under freight.repair_maps")

		repaired := flawed(c.more+repair, `"a"`, area(unitSquare), c.name, c.geometry)
		requireWarning(t, repaired, c.problem)
		require.Equal(t, c.zone, fareFrom(t, repaired, 2.9, 2.5).PickupZone, c.problem)
	}
}

func TestRepairMapsDoesNotPassAMapThatGivesNoZone(t *testing.T) {
	for want, files := range map[string]book.Files{
		"z.geojson has no polygon that encloses an area": flawed(repair, `"a"`, "null"),
		`has no property "ward"`:                         flawed(repair, "null", area(unitSquare)),
		`did you mean "z.geojson"`:                       flawed("  repair_maps: [y.geojson]\n", `"a"`, area(unitSquare)),
	} {
		_, err := book.Parse(files)
		require.ErrorContains(t, err, want)
	}
}

func TestWhiteSpaceInANameDoesNotLoseAFee(t *testing.T) {
	const fee = "      zones: {North End: {special_fee: 70}}\n"
	want := fareFrom(t, flawed(fee, `"North End"`, area(unitSquare)), 0.5, 0.5)
	for _, name := range []string{`"North End\n"`, `"\tNorth End\r\n"`, `"North\nEnd"`, `" North End "`, `"North End\u00a0"`} {
		files := flawed(fee, name, area(unitSquare))
		requireWarning(t, files, name+`; it is the zone "North End"`)
		require.Equal(t, want, fareFrom(t, files, 0.5, 0.5))
	}
}

func TestANameWithOuterSpacesStaysAZoneOfItsOwnUntilRepaired(t *testing.T) {
	const fee = "      zones: {a: {special_fee: 70}}\n"
	files := flawed(fee, `"a"`, area(unitSquare), `"a "`, area(farSquare))
	requireWarning(t, files, `"a "; it is not the zone "a" unless z.geojson is listed under freight.repair_maps`)
	require.Equal(t, "a ", fareFrom(t, files, 2.5, 2.5).PickupZone)
	require.Equal(t, "a", fareFrom(t, flawed(fee+repair, `"a"`, area(unitSquare), `"a "`, area(farSquare)), 2.5, 2.5).PickupZone)
}
