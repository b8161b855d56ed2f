package freight

import (
	"cmp"
	"maps"
	"slices"
	"time"

	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/formula"
	"github.com/ratecard/ratecard/shared/geo"
	"github.com/ratecard/ratecard/shared/internal/key"
	"github.com/ratecard/ratecard/shared/internal/validate"
	"github.com/ratecard/ratecard/shared/money"
	"github.com/ratecard/ratecard/shared/quote"
)

const (
	defaultLockTime = 15 * time.Minute
	// maxVehicles lets one trip's quotes for all of them be stored in one write.
	maxVehicles = 32
)

// Compile is [Rules.Compile] for a book without tables.
func Compile(rules Rules, steps money.Steps) (*Pricer, error) { return rules.Compile(steps, nil) }

// Compile validates the rules and prepares them for pricing. The Pricer shares their memory, so do not change them.
func (rules Rules) Compile(steps money.Steps, tables formula.Tables) (*Pricer, error) {
	check := fault.NewCheck().At(string(Kind))
	p := &Pricer{lockTime: quote.LockTime(rules.LockTime, defaultLockTime, check), cities: make(map[string]*City, len(rules.Cities))}
	files, warnings := newGeoFiles(rules, check), fault.NewCheck().At(string(Kind), "cities")
	validate.Each(rules.Cities, check.At("cities"), func(code string, city CityRules, at fault.Check) {
		currency, ok := validate.Currency(city.Currency, steps, at.At("currency"))
		if ok {
			p.cities[code] = newCity(code, city, currency, files, at)
			city.warn(warnings.At(code))
		}
	})
	p.compileFormulas(rules, tables, check)
	p.warnings = slices.Concat(warnings.Found(), p.formulas.Warnings, files.review())
	if err := check.Err(fault.InvalidBook); err != nil {
		return nil, err
	}
	return p, nil
}

func newCity(code string, rules CityRules, currency money.Currency, files geoFiles, check fault.Check) *City {
	check.At("name").OptionalID(rules.Name)
	types := newZoneTypes(rules.ZoneTypes, check.At("zone_types"))
	c := &City{
		Code: code, Name: cmp.Or(rules.Name, code), Currency: currency, TimeZone: rules.TimeZone,
		ServiceArea: files.shape(rules.ServiceArea, check.At("service_area")),
		terms:       newTerms(rules.Figures, currency, types, check),
		vehicles:    map[string]*vehicle{},
	}
	if len(rules.Vehicles) == 0 || len(rules.Vehicles) > maxVehicles {
		check.At("vehicles").Failf("must have from 1 to %d vehicles", maxVehicles)
	}
	validate.Each(rules.Vehicles, check.At("vehicles"), c.addVehicle)
	c.addZones(rules, zoning{files, types, c.vehicles, map[string]*zone{}, map[string]*zone{}, map[string]*zone{}}, check)
	return c
}

func (c *City) addVehicle(code string, rules VehicleRules, check fault.Check) {
	check.At("name").OptionalID(rules.Name)
	if i := slices.IndexFunc(categories[:], func(name string) bool { return key.Same(name, rules.Category) }); i >= 0 {
		rules.Category = categories[i]
	}
	v := &vehicle{
		Vehicle:    Vehicle{Type: code, Name: cmp.Or(rules.Name, code), Category: rules.Category, TwoWheeled: rules.TwoWheeled},
		category:   &c.terms.categories[among(categories[:], rules.Category, check.At("category"))],
		multiplier: factors.or("1", rules.Multiplier, check.At("multiplier")),
		rates:      newRateTable(rules.Rates, check.At("rates")),
	}
	if band := slices.Index(v.rates[:], nil); band >= 0 && v.rates != (rateTable{}) {
		check.At("rates").Failf("needs a rate under %s, or under any", timeBands[band])
	}
	c.vehicles[code] = v
}

func (c *City) addZones(rules CityRules, z zoning, check fault.Check) {
	for i, file := range rules.ZoneFiles {
		z.addFile(file, check.At("zone_files").Index(i))
	}
	for _, code := range slices.Sorted(maps.Keys(rules.Zones)) {
		z.add(code, rules.Zones[code], check.At("zones", code))
	}
	for i, corridor := range rules.Corridors {
		z.addCorridor(corridor, check.At("corridors").Index(i))
	}
	z.reviewCodes()
	c.zones = z.ranked(check.At("zones"))
	shapes := make([]geo.Shape, len(c.zones))
	for i, zone := range c.zones {
		shapes[i] = zone.Shape
	}
	c.index = geo.NewIndex(shapes)
}
