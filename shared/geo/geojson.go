package geo

import (
	"slices"
	"strings"

	"github.com/ratecard/ratecard/shared/document"
	"github.com/ratecard/ratecard/shared/fault"
)

// Feature is an area that was read from GeoJSON.
type Feature struct {
	Shape Shape
	// Properties holds those that are text or numbers, and the feature's id as "id" unless one has that name.
	Properties map[string]string
	// Check stands where the feature does.
	Check fault.Check
	// Flaws lists what [ReadFlawed] has read past.
	Flaws []Flaw
}

// Read returns the areas of a GeoJSON text (RFC 7946): a FeatureCollection, a
// Feature or a geometry, made of polygons. It reports what is wrong by its path.
func Read(text []byte, check fault.Check) []Feature {
	features := ReadFlawed(text, check)
	for _, f := range features {
		for _, flaw := range f.Flaws {
			flaw.Check.Failf("%s", flaw.Problem)
		}
	}
	return features
}

// ReadFlawed is [Read] for maps as they are published. It mends or leaves out what it
// can, and lists that with each feature, whose shape may then be empty.
func ReadFlawed(text []byte, check fault.Check) []Feature {
	root, err := document.ParseJSON(text)
	if err != nil {
		check.Failf("%v", err)
		return nil
	}
	if crs := textOf(root.Child("crs").Child("properties").Child("name")); !inDegrees(crs) {
		check.At("crs").Failf("is %.60q; export the file in WGS 84 (EPSG:4326)", crs)
		return nil
	}
	switch textOf(root.Child("type")) {
	case "FeatureCollection":
		return each(root.Child("features"), "features", check.At("features"), readFeature)
	case "Feature":
		return []Feature{readFeature(root, check)}
	default:
		var found flaws
		shape := found.readGeometry(root, check)
		return []Feature{{Shape: shape, Check: check, Flaws: found}}
	}
}

// inDegrees reads the name of a coordinate system, which GeoJSON once allowed.
func inDegrees(crs string) bool {
	return crs == "" || strings.HasSuffix(crs, "CRS84") || strings.HasSuffix(crs, ":4326")
}

func readFeature(n *document.Node, check fault.Check) Feature {
	var found flaws
	f := Feature{Properties: map[string]string{}, Check: check}
	if geometry := n.Child("geometry"); geometry != nil {
		f.Shape = found.readGeometry(geometry, check.At("geometry"))
	} else {
		check.At("geometry").Failf("is required")
	}
	f.Flaws = found
	members := []*document.Node{n.Child("id")}
	if properties := n.Child("properties"); properties != nil {
		members = append(members, properties.Children...)
	}
	for _, member := range members {
		if member != nil && (member.Kind == document.String || member.Kind == document.Number) {
			f.Properties[member.Name] = member.Text
		}
	}
	return f
}

func (f *flaws) readGeometry(n *document.Node, check fault.Check) Shape {
	switch kind := textOf(n.Child("type")); {
	case n.Kind == document.Null, kind == "MultiPolygon" && isEmptyList(n.Child("coordinates")), kind == "GeometryCollection" && isEmptyList(n.Child("geometries")):
		f.add(check, false, leftOut, "is empty")
	case kind == "Polygon":
		return f.readPolygon(n.Child("coordinates"), check.At("coordinates"))
	case kind == "MultiPolygon":
		return Union(each(n.Child("coordinates"), "polygons", check.At("coordinates"), f.readPolygon)...)
	case kind == "GeometryCollection":
		return Union(each(n.Child("geometries"), "geometries", check.At("geometries"), f.readGeometry)...)
	case slices.Contains([]string{"Point", "MultiPoint", "LineString", "MultiLineString"}, kind):
		f.add(check.At("type"), mayBeOutline(kind, n.Child("coordinates")), leftOut, notAnArea, kind)
	default:
		check.At("type").Failf(notAnArea, kind)
	}
	return Shape{}
}

const notAnArea = "must be Polygon or MultiPolygon, not %.40q"

// mayBeOutline holds for lines that could have been drawn round an area.
func mayBeOutline(kind string, coordinates *document.Node) bool {
	return kind == "MultiLineString" || kind == "LineString" && coordinates != nil && len(coordinates.Children) > 2
}

func isEmptyList(n *document.Node) bool {
	return n != nil && n.Kind == document.List && len(n.Children) == 0
}

// each reads the items of a list that must have some.
func each[T any](list *document.Node, what string, check fault.Check, read func(*document.Node, fault.Check) T) []T {
	if list == nil || list.Kind != document.List || len(list.Children) == 0 {
		check.Failf("must be a list of one or more %s", what)
		return nil
	}
	items := make([]T, len(list.Children))
	for i, item := range list.Children {
		items[i] = read(item, check.Index(i))
	}
	return items
}

func textOf(n *document.Node) string {
	if n == nil {
		return ""
	}
	return n.Text
}
