package freight

import (
	"cmp"
	"encoding/json"
	"fmt"
	"io/fs"
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/geo"
	"github.com/ratecard/ratecard/shared/internal/validate"
)

// geoFiles holds a book's GeoJSON files, by name.
type geoFiles map[string]*geoFile

// geoFile is read when it is first named.
type geoFile struct {
	name   string
	text   json.RawMessage
	check  fault.Check
	repair bool

	read     bool
	features []geo.Feature
	// codeProperty is the one by which a zone file knows the features.
	codeProperty string
	warnings     []fault.Field
	// said keeps a file that several cities read from repeating a warning.
	said map[string]bool
}

func newGeoFiles(rules Rules, check fault.Check) geoFiles {
	files := geoFiles{}
	validate.Each(rules.GeoJSON, check.At("geojson"), func(name string, text json.RawMessage, at fault.Check) {
		if !isFileName(name) {
			at.Failf("must be a path inside the book's folder, such as zones/north.geojson")
		}
		files[name] = &geoFile{name: name, text: text, check: at, said: map[string]bool{}}
	})
	for i, name := range rules.RepairMaps {
		files.named(name, check.At("repair_maps").Index(i)).repair = true
	}
	return files
}

// isFileName holds for the names that can be written into a folder on any system, and read from it again.
func isFileName(name string) bool {
	return fs.ValidPath(name) && strings.EqualFold(path.Ext(name), ".geojson") &&
		!strings.Contains("/"+name, "/.") && !strings.ContainsAny(name, `\:`)
}

// named reports a file that the book lacks, and gives an empty one in its place.
func (g geoFiles) named(name string, at fault.Check) *geoFile {
	file, exists := g[name]
	if !exists {
		at.Failf("the book has no .geojson file %.100q%s", name, fault.Suggest(name, maps.Keys(g)))
		return &geoFile{read: true}
	}
	return file
}

func (g geoFiles) open(name string, at fault.Check) *geoFile {
	file := g.named(name, at)
	if !file.read {
		file.read, file.features = true, geo.ReadFlawed(file.text, file.check)
	}
	if !at.Failed() && !slices.ContainsFunc(file.features, func(f geo.Feature) bool { return !f.Shape.IsEmpty() }) {
		at.Failf("%s has no polygon that encloses an area", name)
	}
	return file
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
	for _, f := range g.open(area.GeoJSON, check.At("geojson")).features {
		shapes = append(shapes, f.Shape)
	}
	return geo.Union(shapes...)
}

// review reports the flaws of the files that were read, and returns the warnings of all.
func (g geoFiles) review() (warnings []fault.Field) {
	for _, name := range slices.Sorted(maps.Keys(g)) {
		file := g[name]
		for _, f := range file.features {
			for _, flaw := range f.Flaws {
				flaw.Problem = file.label(f) + flaw.Problem
				file.report(flaw)
			}
		}
		if warnings = append(warnings, file.warnings...); !file.read {
			warnings = append(warnings, fault.Field{Path: file.check.Path(), Message: "is used by no city"})
		}
	}
	return warnings
}

func (g *geoFile) label(f geo.Feature) string {
	if name := cmp.Or(f.Properties[g.codeProperty], f.Properties["name"], f.Properties["id"]); name != "" {
		return fmt.Sprintf("feature %.60q: ", name)
	}
	return ""
}

// report warns of a flaw, or refuses one that could move a price unless the book asks for the file's repair.
func (g *geoFile) report(f geo.Flaw) {
	if f.Grave && !g.repair {
		f.Check.Failf("%s; correct the map, or list %s under freight.repair_maps so that %s", f.Problem, g.name, f.Remedy)
		return
	}
	if warning := (fault.Field{Path: f.Check.Path(), Message: f.Problem + "; " + f.Remedy}); !g.said[warning.String()] {
		g.warnings, g.said[warning.String()] = append(g.warnings, warning), true
	}
}
