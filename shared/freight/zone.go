package freight

import (
	"cmp"
	"maps"
	"slices"

	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/geo"
	"github.com/ratecard/ratecard/shared/internal/validate"
)

const maxZones = 50_000

// Zone is a part of a city.
type Zone struct {
	Code, Type string
	Priority   int
	Shape      geo.Shape
}

// zone is a [Zone] with its figures.
type zone struct {
	Zone
	at               fault.Check
	file             *geoFile // nil unless a zone file made it
	inactive, remote bool
	// hasFigures says that the book names the zone, and so may price it otherwise than others of its type.
	hasFigures                    bool
	multiplier, fuel, fee, demand figure
	minFares                      map[*vehicle]figure
	rates                         map[*vehicle]rateTable
	corridors                     map[*zone]map[*vehicle]rateTable
}

// outside stands for whatever no zone holds.
var outside = plainZone("", fault.Check{})

func plainZone(code string, at fault.Check) *zone {
	return &zone{Zone: Zone{Code: code}, at: at, multiplier: figure{value: one}, demand: figure{value: one}}
}

// zoning compiles a city's zones and corridors.
type zoning struct {
	geoFiles geoFiles
	types    zoneTypes
	vehicles map[string]*vehicle
	// filed holds those of the zones that came from files, and padded those whose codes have outer white space, by the codes without it.
	zones, filed, padded map[string]*zone
}

func (z zoning) add(code string, rules ZoneRules, check fault.Check) {
	if !rules.isSet() {
		z.trimTo(code)
	}
	made := z.zones[code]
	if made == nil {
		if !rules.isSet() && len(z.filed) > 0 {
			check.Failf("has no area, and zone_files makes no zone of this code%s", fault.Suggest(code, maps.Keys(z.filed)))
			return
		}
		check.ID(code)
		made = plainZone(code, check)
		made.Shape, z.zones[code] = z.geoFiles.shape(rules.Area, check), made
	} else if rules.isSet() {
		check.Failf("has its area from zone_files, and cannot have another")
	}
	if rules.Type != "" {
		made.Type, made.multiplier = rules.Type, z.types.get(rules.Type, check.At("type"))
	}
	made.Priority = *cmp.Or(rules.Priority, &made.Priority)
	made.inactive, made.remote = rules.Active != nil && !*rules.Active, rules.Remote
	made.hasFigures = true
	made.needArea(check)
	made.fuel = percents.or("0", rules.FuelPercent, check.At("fuel_percent"))
	made.fee = amounts.or("0", rules.SpecialFee, check.At("special_fee"))
	made.demand = factors.or("1", rules.Demand, check.At("demand"))
	made.minFares = byVehicle(z.vehicles, rules.MinFares, check.At("min_fares"), amounts.of)
	made.rates = byVehicle(z.vehicles, rules.Rates, check.At("rates"), newRateTable)
}

func (z zoning) addCorridor(c Corridor, check fault.Check) {
	z.trimTo(c.From)
	z.trimTo(c.To)
	from, fromKnown := validate.Known(c.From, z.zones, "the city has no zone", check.At("from"))
	to, toKnown := validate.Known(c.To, z.zones, "the city has no zone", check.At("to"))
	rates := byVehicle(z.vehicles, c.Rates, check.At("rates"), newRateTable)
	if !fromKnown || !toKnown {
		return
	}
	from.hasFigures, to.hasFigures = true, true
	from.needArea(check.At("from"))
	to.needArea(check.At("to"))
	if _, taken := from.corridors[to]; taken {
		check.Failf("repeats the corridor from %s to %s", c.From, c.To)
	}
	if from.corridors == nil {
		from.corridors = map[*zone]map[*vehicle]rateTable{}
	}
	from.corridors[to] = rates
}

// ranked returns the active zones, each before those that it wins over.
func (z zoning) ranked(check fault.Check) []*zone {
	validate.Size(len(z.zones), maxZones, check)
	active := slices.DeleteFunc(slices.Collect(maps.Values(z.zones)), func(z *zone) bool { return z.inactive || z.Shape.IsEmpty() })
	slices.SortFunc(active, func(a, b *zone) int { return cmp.Or(cmp.Compare(b.Priority, a.Priority), cmp.Compare(a.Code, b.Code)) })
	return active
}

func byVehicle[R, C any](vehicles map[string]*vehicle, rules map[string]R, check fault.Check, compile func(R, fault.Check) C) map[*vehicle]C {
	compiled := make(map[*vehicle]C, len(rules))
	for _, code := range slices.Sorted(maps.Keys(rules)) {
		v, _ := validate.Known(code, vehicles, "the city has no vehicle", check.At(code))
		compiled[v] = compile(rules[code], check.At(code))
	}
	return compiled
}
