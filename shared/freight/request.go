package freight

import (
	"time"

	"github.com/ratecard/ratecard/shared/charge"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/formula"
	"github.com/ratecard/ratecard/shared/geo"
	"github.com/ratecard/ratecard/shared/money"
	"github.com/ratecard/ratecard/shared/promo"
)

// The limits on a route.
const (
	MaxDistanceM = 5_000_000
	MaxDurationS = 30 * 24 * 60 * 60
)

// Request asks for one vehicle's fare.
type Request struct {
	VehicleType string `json:"vehicle_type"`
	Trip
}

// Validate checks the request without a price book.
func (r Request) Validate(check fault.Check) {
	check.At("vehicle_type").ID(r.VehicleType)
	r.Trip.Validate(check)
}

// Trip is a journey from one point of a city to another.
type Trip struct {
	CityCode  string      `json:"city_code"`
	PickupLat geo.Degrees `json:"pickup_lat"`
	PickupLng geo.Degrees `json:"pickup_lng"`
	DropLat   geo.Degrees `json:"drop_lat"`
	DropLng   geo.Degrees `json:"drop_lng"`
	// QuoteTime is when the trip begins: now unless set. It picks the time band and the traffic.
	QuoteTime time.Time `json:"quote_time,omitzero"`
	// ItemValue is what the load is worth, in the city's currency.
	ItemValue *money.Decimal `json:"item_value,omitempty"`
	// Route is looked up unless set.
	Route *Route `json:"route,omitempty"`
	// Facts are those that the book declares.
	Facts     formula.Facts `json:"facts,omitzero"`
	PromoCode string        `json:"promo_code,omitempty"`
	// CustomerID is needed by a promotion with a cap for each customer.
	CustomerID string `json:"customer_id,omitempty"`
}

// Pickup returns where the trip begins.
func (t Trip) Pickup() geo.Point { return geo.Point{Lat: t.PickupLat, Lng: t.PickupLng} }

// Drop returns where the trip ends.
func (t Trip) Drop() geo.Point { return geo.Point{Lat: t.DropLat, Lng: t.DropLng} }

// Validate checks the trip without a price book.
func (t Trip) Validate(check fault.Check) {
	check.At("city_code").ID(t.CityCode)
	t.PickupLat.CheckLat(check.At("pickup_lat"))
	t.PickupLng.CheckLng(check.At("pickup_lng"))
	t.DropLat.CheckLat(check.At("drop_lat"))
	t.DropLng.CheckLng(check.At("drop_lng"))
	if year := t.QuoteTime.Year(); !t.QuoteTime.IsZero() && (year < 1970 || year > 2200) {
		check.At("quote_time").Failf("must be in the years 1970 to 2200")
	}
	if t.ItemValue != nil {
		check.At("item_value").Between(*t.ItemValue, zero, money.Limit())
	}
	charge.ValidateCode(t.PromoCode, check.At("promo_code"))
	check.At("customer_id").OptionalID(t.CustomerID)
	if t.Route != nil {
		t.Route.Validate(check.At("route"))
	}
}

// Route is the way by road. Without both durations there is no traffic surge.
type Route struct {
	DistanceM int `json:"distance_m"`
	// DurationS is the time that it takes on clear roads.
	DurationS          int `json:"duration_s,omitempty"`
	DurationInTrafficS int `json:"duration_in_traffic_s,omitempty"`
}

// Validate checks the ranges.
func (r Route) Validate(check fault.Check) {
	check.At("distance_m").Count(r.DistanceM, 0, MaxDistanceM)
	check.At("duration_s").Count(r.DurationS, 0, MaxDurationS)
	check.At("duration_in_traffic_s").Count(r.DurationInTrafficS, 0, MaxDurationS)
}

// The sources of a route, besides the names of routing services.
const (
	FromRequest  = "request"
	FromEstimate = "estimate"
)

// SourcedRoute is a route and where it came from.
type SourcedRoute struct {
	Route
	// Source is request, google, osrm or estimate.
	Source string `json:"source,omitempty"`
}

// Inputs are the facts that were looked up for a quote.
type Inputs struct {
	// Route counts where the request has none. Without either, the route is estimated.
	Route *SourcedRoute `json:"route,omitempty"`
	// Usage is that of the request's promotion, if it has limits.
	Usage promo.Usage `json:"usage,omitzero"`
}

// Validate checks the route.
func (in Inputs) Validate(check fault.Check) {
	if in.Route != nil {
		in.Route.Validate(check.At("route"))
	}
}
