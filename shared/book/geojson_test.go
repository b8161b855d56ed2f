package book_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding/unicode"

	"github.com/ratecard/ratecard/shared/book"
	"github.com/ratecard/ratecard/shared/document"
)

const town = `freight:
  cities:
    town: # the first city
      currency: INR
      time_zone: Europe/Berlin
      service_area: {geojson: maps/wards.geojson}
      vehicles: {van: {category: mid, rates: {any: {base_fare: 20, per_km: 2}}}}
      zone_files: [{geojson: maps/wards.geojson, code_property: name, priority: 5}]
      zones:
        süd: {special_fee: 3}
`

const wards = `{"type": "FeatureCollection", "name": "wards", "features": [
  {"type": "Feature", "properties": {"name": "süd", "note": null},
   "geometry": {"type": "Polygon", "coordinates": [
     [[7.0, 50.0], [8, 50], [8, 51], [7, 51], [7.0, 50.0]]]}},
  {"type": "Feature", "properties": {"name": "nord"},
   "geometry": {"type": "Polygon", "coordinates": [
     [[7, 51], [8, 51],
      [8, 52], [7, 51]]]}}
]}`

// mapped returns the town's files, with texts replaced in them.
func mapped(oldNew ...string) book.Files {
	r := strings.NewReplacer(oldNew...)
	return book.Files{"town.yaml": r.Replace(town), r.Replace("maps/wards.geojson"): r.Replace(wards)}
}

func TestFaultsInGeoJSONNameFileAndLine(t *testing.T) {
	for _, c := range []struct{ old, new, want string }{
		{"[8, 52], [7, 51]", "[8, 52], [7, 52]", `^maps/wards.geojson:7: .*features\[1\].geometry.coordinates\[0\]: feature "nord": is not closed`},
		{"[8, 52]", "[8, 92]", `^maps/wards.geojson:8: .*must be \[longitude, latitude\]`},
		{"[8, 52]", "[8 52]", `^maps/wards.geojson:8: not valid JSON: invalid character '5'`},
		{"\n]}", "\n]", `^maps/wards.geojson:9: not valid JSON: unexpected EOF`},
		{wards, "", `^maps/wards.geojson: expected JSON, but found nothing`},
		{`"name": "nord"`, `"Name": "nord"`, `^maps/wards.geojson:5: .*has no property "name" to take a zone's code from; did you mean "Name"`},
		{"special_fee: 3", "lat: [1, 2], lng: [1, 2]", `^town.yaml:10: .*has its area from zone_files`},
		{"süd: {", "sud: {", `^town.yaml:10: .*zone_files makes no zone of this code; did you mean "süd"`},
		{"  cities:", "  geojson: {}\n  cities:", `^town.yaml:2: freight.geojson is made from the folder's .geojson files`},
		{"maps/", "../", `must be a path inside the book's folder`},
	} {
		for _, newline := range []string{"\n", "\r\n", "\r"} {
			files := mapped(c.old, c.new)
			for name, text := range files {
				files[name] = strings.ReplaceAll(text, "\n", newline)
			}
			_, err := book.Parse(files)
			require.Error(t, err, c.new)
			require.Regexp(t, c.want, err.Error())
		}
	}
}

func TestGeoJSONSurvivesJSONAndRendering(t *testing.T) {
	files := mapped()
	want := parse(t, files)
	decoded, err := book.Decode(want.Tree())
	require.NoError(t, err)
	rendered, err := book.Render(decoded)
	require.NoError(t, err)
	require.JSONEq(t, wards, rendered["maps/wards.geojson"])
	require.NotContains(t, rendered["freight.yaml"], "coordinates")
	requireSame(t, want, parse(t, rendered))

	files["maps/wards.geojson"], err = unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(wards)
	require.NoError(t, err)
	requireSame(t, want, parse(t, files))
}

func TestEditWritesOnlyTheGeoJSONThatChanges(t *testing.T) {
	editTo := func(from, to book.Files) (book.Files, []document.Change) {
		changes := book.Diff(parse(t, from), parse(t, to))
		edited, err := book.Edit(from, changes)
		require.NoError(t, err)
		requireSame(t, parse(t, to), parse(t, edited))
		return edited, changes
	}
	edited, _ := editTo(mapped(), mapped("special_fee: 3", "special_fee: 4"))
	require.Equal(t, mapped("special_fee: 3", "special_fee: 4"), edited)

	edited, changes := editTo(mapped(), mapped("[7.0, 50.0]", "[6.5, 49.5]"))
	require.Equal(t, town, edited["town.yaml"])
	require.Len(t, changes, 1)

	edited, _ = editTo(mapped(), mapped("maps/wards", "districts"))
	require.Len(t, edited, 2)
	require.Contains(t, edited["town.yaml"], "# the first city")

	both := mapped()
	both["a.yaml"] = clean
	edited, _ = editTo(book.Files{"a.yaml": clean}, both)
	require.JSONEq(t, wards, edited["maps/wards.geojson"])
	edited, _ = editTo(both, book.Files{"a.yaml": clean})
	require.NotContains(t, edited, "maps/wards.geojson")

	_, err := book.Edit(book.Files{"a.yaml": clean, "maps/wards.geojson": "a draft"}, book.Diff(parse(t, edited), parse(t, both)))
	require.ErrorContains(t, err, "maps/wards.geojson would be replaced")
}

func TestCheckWarnsOfHiddenZonesAndUnusedFiles(t *testing.T) {
	files := mapped("süd: {special_fee: 3}", "lid: {priority: 6, lat: [51, 52], lng: [7, 8]}\n        under: {lat: [50.5, 51.5], lng: [7, 8]}")
	files["spare.geojson"] = "{}"
	warnings, err := book.Check(files)
	require.NoError(t, err)
	require.Len(t, warnings, 3)
	require.Regexp(t, `^maps/wards.geojson:5: .* no trip can begin or end in "nord"`, warnings[1].String())
	require.Regexp(t, `^town.yaml:11: freight.cities.town.zones.under: no trip`, warnings[2].String())
	require.Regexp(t, `^spare.geojson:1: .* is used by no city`, warnings[0].String())
}
