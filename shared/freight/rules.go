// Package freight prices a trip across a city by vehicle, zone, distance and time of day:
//
//	cost  = (base fare + distance charge × shaping) × zone type × remote area + fuel + special fees
//	price = round(cost × min(traffic × time × demand, cap) × final multipliers)
//
// A guardrail then lifts any price that would leave too little over the cost.
// The book's charges and a promotion follow. [Rules.Compile] turns a price book's rules into a [Pricer].
package freight

import (
	"encoding/json"

	"github.com/ratecard/ratecard/shared/calendar"
	"github.com/ratecard/ratecard/shared/charge"
	"github.com/ratecard/ratecard/shared/formula"
	"github.com/ratecard/ratecard/shared/geo"
	"github.com/ratecard/ratecard/shared/money"
	"github.com/ratecard/ratecard/shared/quote"
)

// Kind is the kind of a freight quote, and the name of its section of the price book.
const Kind quote.Kind = "freight"

// Rules is the freight section of a price book.
type Rules struct {
	// LockTime is how long a fare holds: 15 minutes unless set.
	LockTime *calendar.Duration   `json:"lock_time,omitempty"`
	Cities   map[string]CityRules `json:"cities,omitempty"`
	// GeoJSON holds the book's .geojson files, by their paths in its folder.
	GeoJSON map[string]json.RawMessage `json:"geojson,omitempty"`
	// RepairMaps names the files whose flaws are mended even where that could move a price.
	RepairMaps []string `json:"repair_maps,omitempty"`
	// Facts are what requests can tell the formulas.
	Facts map[string]formula.Fact `json:"facts,omitempty"`
	// Promotions are by code.
	Promotions map[string]charge.Promotion `json:"promotions,omitempty"`
}

// CityRules describes one city.
type CityRules struct {
	Name     string        `json:"name,omitempty"`
	Currency money.Code    `json:"currency"`
	TimeZone calendar.Zone `json:"time_zone"`
	// ServiceArea must hold both ends of a trip.
	ServiceArea Area `json:"service_area"`
	Figures
	Vehicles map[string]VehicleRules `json:"vehicles"`
	// ZoneTypes gives a type of zone its multiplier. A name that is not built in makes a new type.
	ZoneTypes map[string]money.Decimal `json:"zone_types,omitempty"`
	ZoneFiles []ZoneFile               `json:"zone_files,omitempty"`
	Zones     map[string]ZoneRules     `json:"zones,omitempty"`
	Corridors []Corridor               `json:"corridors,omitempty"`

	Values map[string]formula.Source `json:"values,omitempty"`
	// Charges follow the fare, once the guardrail has lifted it.
	Charges []charge.Rule `json:"charges,omitempty"`
}

// Area is a box, or all that a GeoJSON file covers.
type Area struct {
	geo.Box
	// GeoJSON is the file's path in the book's folder.
	GeoJSON string `json:"geojson,omitempty"`
}

// VehicleRules describes one type of vehicle in one city.
type VehicleRules struct {
	Name string `json:"name,omitempty"`
	// Category is small, mid or heavy.
	Category string `json:"category"`
	// TwoWheeled asks for routes that a motorcycle can take.
	TwoWheeled bool `json:"two_wheeled,omitempty"`
	// Multiplier is 1 unless set.
	Multiplier *money.Decimal `json:"multiplier,omitempty"`
	// Rates are the city's default, and must cover every time band.
	Rates Rates `json:"rates"`
}

// ZoneFile makes a zone of each feature of a GeoJSON file. Features with the same code are one zone.
type ZoneFile struct {
	GeoJSON string `json:"geojson"`
	// CodeProperty names the property that holds a zone's code.
	CodeProperty string `json:"code_property"`
	Type         string `json:"type,omitempty"`
	Priority     int    `json:"priority,omitempty"`
}

// ZoneRules describes a zone, or adds figures to one that a [ZoneFile] makes.
type ZoneRules struct {
	Type string `json:"type,omitempty"`
	// Priority decides between zones that overlap: the highest wins, and then the first code.
	Priority *int `json:"priority,omitempty"`
	Area
	// Active is true unless set. A zone that is not holds no point.
	Active *bool `json:"active,omitempty"`
	// Remote adds the city's remote_percent to a trip whose other end is remote too.
	Remote      bool           `json:"remote,omitempty"`
	FuelPercent *money.Decimal `json:"fuel_percent,omitempty"`
	SpecialFee  *money.Decimal `json:"special_fee,omitempty"`
	// Demand is the surge of trips that begin here: 1 unless set.
	Demand *money.Decimal `json:"demand,omitempty"`
	// MinFares are, by vehicle, the least base fares of trips that begin here.
	MinFares map[string]money.Decimal `json:"min_fares,omitempty"`
	// Rates are by vehicle.
	Rates map[string]Rates `json:"rates,omitempty"`
}

// Corridor sets the whole fare from one zone to another, in that direction.
type Corridor struct {
	From string `json:"from"`
	To   string `json:"to"`
	// Rates are by vehicle.
	Rates map[string]Rates `json:"rates"`
}
