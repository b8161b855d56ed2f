package freight

import (
	"maps"
	"slices"
	"strconv"

	"github.com/ratecard/ratecard/shared/calendar"
	"github.com/ratecard/ratecard/shared/charge"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/geo"
	"github.com/ratecard/ratecard/shared/money"
)

// City is one compiled city. Its fields are for reading.
type City struct {
	Code, Name  string
	Currency    money.Currency
	TimeZone    calendar.Zone
	ServiceArea geo.Shape

	terms    terms
	vehicles map[string]*vehicle
	zones    []*zone
	index    *geo.Index
	site     *charge.Site
}

// Vehicle is a type of vehicle that a city offers.
type Vehicle struct {
	Type       string `json:"vehicle_type"`
	Name       string `json:"name"`
	Category   string `json:"category"`
	TwoWheeled bool   `json:"two_wheeled"`
}

type vehicle struct {
	Vehicle
	category   *category
	multiplier figure
	rates      rateTable
}

// Vehicles lists the city's vehicles, in the order of their types.
func (c *City) Vehicles() (all []Vehicle) {
	for _, code := range slices.Sorted(maps.Keys(c.vehicles)) {
		all = append(all, c.vehicles[code].Vehicle)
	}
	return all
}

// Vehicle looks a type of vehicle up, or fails with [UnknownVehicle].
func (c *City) Vehicle(vehicleType string) (Vehicle, error) {
	v, offered := c.vehicles[vehicleType]
	if !offered {
		return Vehicle{}, UnknownVehicle.At("vehicle_type", "%s has no vehicle %q%s", c.Name, vehicleType, fault.Suggest(vehicleType, maps.Keys(c.vehicles)))
	}
	return v.Vehicle, nil
}

// Zones lists the active zones, each before those that it wins over.
func (c *City) Zones() []Zone {
	all := make([]Zone, len(c.zones))
	for i, z := range c.zones {
		all[i] = z.Zone
	}
	return all
}

func (c *City) zoneAt(p geo.Point) *zone {
	if i, found := c.index.Find(p); found {
		return c.zones[i]
	}
	return outside
}

// Serves fails with [OutOfServiceArea] unless both ends of a trip are in the service area.
func (c *City) Serves(t Trip) error {
	if err := c.serves("pickup", t.Pickup()); err != nil {
		return err
	}
	return c.serves("drop", t.Drop())
}

func (c *City) serves(end string, p geo.Point) error {
	if c.ServiceArea.Contains(p) {
		return nil
	}
	hint := ""
	if c.ServiceArea.Contains(geo.Point{Lat: p.Lng, Lng: p.Lat}) {
		hint = "; its latitude and longitude look swapped"
	}
	return OutOfServiceArea.At(end+"_lat", "the %s at (%s, %s) is outside the service area of %s%s", end, p.Lat, p.Lng, c.Name, hint)
}

func (c *City) route(t Trip, in Inputs) SourcedRoute {
	switch {
	case t.Route != nil:
		return SourcedRoute{*t.Route, FromRequest}
	case in.Route != nil:
		return *in.Route
	}
	metres := c.terms.detour.value.Times(t.Pickup().MetresTo(t.Drop()))
	seconds, _ := metres.Times(3600).Div(c.terms.speedKMH.value.Times(1000)) // the speed is at least 1
	return SourcedRoute{Route{whole(metres), whole(seconds), whole(seconds)}, FromEstimate}
}

func whole(d money.Decimal) int {
	n, _ := strconv.Atoi(d.Round(0).String()) // no way round the world overflows
	return n
}
