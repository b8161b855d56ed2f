package freight

import (
	"encoding/json"
	"io/fs"
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/geo"
	"github.com/ratecard/ratecard/shared/internal/validate"
)

// geoFiles reads each of a book's GeoJSON files when it is first named.
type geoFiles struct {
	files map[string]json.RawMessage
	read  map[string][]geo.Feature
	check fault.Check
}

func newGeoFiles(files map[string]json.RawMessage, check fault.Check) geoFiles {
	validate.Each(files, check, func(name string, _ json.RawMessage, at fault.Check) {
		if !isFileName(name) {
			at.Failf("must be a path inside the book's folder, such as zones/north.geojson")
		}
	})
	return geoFiles{files, map[string][]geo.Feature{}, check}
}

// isFileName holds for the names that can be written into a folder on any system, and read from it again.
func isFileName(name string) bool {
	return fs.ValidPath(name) && strings.EqualFold(path.Ext(name), ".geojson") &&
		!strings.Contains("/"+name, "/.") && !strings.ContainsAny(name, `\:`)
}

func (g geoFiles) features(name string, at fault.Check) []geo.Feature {
	text, exists := g.files[name]
	if !exists {
		at.Failf("the book has no .geojson file %.100q%s", name, fault.Suggest(name, maps.Keys(g.files)))
		return nil
	}
	if _, done := g.read[name]; !done {
		g.read[name] = geo.Read(text, g.check.At(name))
	}
	return g.read[name]
}

func (a Area) isSet() bool { return a.isBox() || a.GeoJSON != "" }
func (a Area) isBox() bool { return a.Lat != nil || a.Lng != nil }

func (g geoFiles) shape(area Area, check fault.Check) geo.Shape {
	if area.isBox() == (area.GeoJSON != "") {
		check.Failf("needs either lat and lng, or geojson")
		return geo.Shape{}
	}
	if area.isBox() {
		return area.Shape(check)
	}
	var shapes []geo.Shape
	for _, f := range g.features(area.GeoJSON, check.At("geojson")) {
		shapes = append(shapes, f.Shape)
	}
	return geo.Union(shapes...)
}

func (g geoFiles) unused() (warnings []fault.Field) {
	for _, name := range slices.Sorted(maps.Keys(g.files)) {
		if _, used := g.read[name]; !used {
			warnings = append(warnings, fault.Field{Path: g.check.At(name).Path(), Message: "is used by no city"})
		}
	}
	return warnings
}
