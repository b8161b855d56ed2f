package freight

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"unicode"

	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/geo"
)

func (z zoning) addFile(rules ZoneFile, check fault.Check) {
	multiplier, file := z.types.get(rules.Type, check.At("type")), z.geoFiles.open(rules.GeoJSON, check.At("geojson"))
	file.codeProperty = rules.CodeProperty
	codes, byCode := file.byCode()
	for _, code := range codes {
		first, shapes := byCode[code][0], []geo.Shape(nil)
		for _, f := range byCode[code] {
			shapes = append(shapes, f.Shape)
		}
		first.Check.At("properties", rules.CodeProperty).ID(code)
		if z.zones[code] != nil {
			first.Check.Failf("is the zone %q, which an earlier file has made", code)
		}
		made := plainZone(code, first.Check)
		made.Type, made.Priority, made.Shape, made.multiplier, made.file = rules.Type, rules.Priority, geo.Union(shapes...), multiplier, file
		z.zones[code], z.filed[code] = made, made
		if trimmed := strings.TrimSpace(code); trimmed != code {
			z.padded[trimmed] = made
		}
	}
}

// byCode groups the file's features into zones, and lists their codes in the order of the file.
func (g *geoFile) byCode() (codes []string, zones map[string][]geo.Feature) {
	zones = map[string][]geo.Feature{}
	anyCode := slices.ContainsFunc(g.features, func(f geo.Feature) bool { return g.code(f) != "" })
	for _, f := range g.features {
		code, typed := g.code(f), f.Properties[g.codeProperty]
		if code == "" {
			g.reportNoCode(f, anyCode)
			continue
		}
		if len(zones[code]) == 0 {
			codes = append(codes, code)
		} else if other := zones[code][0].Properties[g.codeProperty]; other != typed {
			g.report(geo.Flaw{Check: f.Check, Grave: true, Problem: fmt.Sprintf("is named %q, and another feature %q", typed, other), Remedy: "they are one zone"})
		}
		if zones[code] = append(zones[code], f); code != typed {
			g.report(trimming(f.Check, typed, code))
		}
	}
	return codes, zones
}

// code puts a feature's name on one line. One that is so already keeps its outer spaces unless the
// file is to be repaired, since a book may name it with them, and they decide between zones that overlap.
func (g *geoFile) code(f geo.Feature) string {
	typed := f.Properties[g.codeProperty]
	switch trimmed := strings.TrimSpace(typed); {
	case strings.ContainsFunc(trimmed, unicode.IsControl):
		return strings.Join(strings.Fields(typed), " ")
	case g.repair || trimmed == "" || strings.ContainsFunc(typed, unicode.IsControl):
		return trimmed
	default:
		return typed
	}
}

func (g *geoFile) reportNoCode(f geo.Feature, othersHaveOne bool) {
	problem := fmt.Sprintf("has no property %q to take a zone's code from%s", g.codeProperty, fault.Suggest(g.codeProperty, maps.Keys(f.Properties)))
	if _, has := f.Properties[g.codeProperty]; has {
		problem = fmt.Sprintf("has nothing in its property %q to take a zone's code from", g.codeProperty)
	}
	if !othersHaveOne {
		f.Check.Failf("%s", problem)
	} else if !f.Shape.IsEmpty() {
		g.report(geo.Flaw{Check: f.Check, Grave: true, Problem: problem, Remedy: "it is left out"})
	}
}

func trimming(check fault.Check, typed, code string) geo.Flaw {
	return geo.Flaw{Check: check, Problem: fmt.Sprintf("has stray white space in its name %q", typed), Remedy: fmt.Sprintf("it is the zone %q", code)}
}

// trimTo lets the book name a zone without the outer spaces that its file gives it, unless another zone has that code.
func (z zoning) trimTo(code string) {
	if made := z.padded[code]; made != nil && z.zones[code] == nil {
		made.file.report(trimming(made.at, made.Code, code))
		delete(z.zones, made.Code)
		made.Code, z.zones[code] = code, made
	}
}

// reviewCodes warns of the codes that have kept their outer spaces.
func (z zoning) reviewCodes() {
	for _, trimmed := range slices.Sorted(maps.Keys(z.padded)) {
		if made := z.padded[trimmed]; made.Code != trimmed {
			remedy := fmt.Sprintf("it is not the zone %q unless %s is listed under freight.repair_maps", trimmed, made.file.name)
			made.file.report(geo.Flaw{Check: made.at, Problem: fmt.Sprintf("has stray white space in its name %q", made.Code), Remedy: remedy})
		}
	}
}

// needArea reports figures that would never be charged, because all of the zone was left out of its file.
func (z *zone) needArea(check fault.Check) {
	if z.file != nil && z.Shape.IsEmpty() && !z.inactive && !check.Failed() {
		z.file.report(geo.Flaw{Check: check, Grave: true, Problem: fmt.Sprintf("the feature %q encloses no area", z.Code), Remedy: "this prices no trip"})
	}
}
