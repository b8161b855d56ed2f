package freightquote

import (
	"context"

	"github.com/ratecard/ratecard/functions/internal/core/books"
	"github.com/ratecard/ratecard/infra/httpapi"
	"github.com/ratecard/ratecard/shared/freight"
	"github.com/ratecard/ratecard/shared/geo"
	"github.com/ratecard/ratecard/shared/money"
)

// City is a city that freight is priced in.
type City struct {
	CityCode string            `json:"city_code"`
	Name     string            `json:"name"`
	Currency money.Code        `json:"currency"`
	TimeZone string            `json:"time_zone"`
	Vehicles []freight.Vehicle `json:"vehicles"`
}

func (h handler) cities(ctx context.Context, call httpapi.Listing) (page httpapi.Page[City], err error) {
	edition, err := h.trips.Load(ctx, books.Ref{Tenant: call.Tenant}, freight.Request{})
	if err != nil {
		return page, err
	}
	var cities []City
	for _, c := range edition.Pricer.Cities() {
		cities = append(cities, City{c.Code, c.Name, c.Currency.Code(), c.TimeZone.String(), c.Vehicles()})
	}
	return httpapi.PageOf(call, cities, func(c City) string { return c.CityCode })
}

// Zones is a GeoJSON FeatureCollection.
type Zones struct {
	Type        string       `json:"type"`
	BookVersion string       `json:"book_version"`
	ServiceArea geo.Geometry `json:"service_area"`
	// Features are the active zones. Where they overlap the later one wins, so draw them in order.
	Features []Zone `json:"features"`
}

// Zone is a GeoJSON Feature.
type Zone struct {
	Type       string         `json:"type"`
	ID         string         `json:"id"`
	Properties ZoneProperties `json:"properties"`
	Geometry   geo.Geometry   `json:"geometry"`
}

// ZoneProperties describe a zone.
type ZoneProperties struct {
	Code     string `json:"code"`
	Type     string `json:"type,omitempty"`
	Priority int    `json:"priority"`
}

func (h handler) zones(ctx context.Context, call httpapi.Bodiless) (Zones, error) {
	edition, err := h.trips.Load(ctx, books.Ref{Tenant: call.Tenant}, freight.Request{})
	if err != nil {
		return Zones{}, err
	}
	city, err := edition.Pricer.City(call.Path("city_code"))
	if err != nil {
		return Zones{}, err
	}
	ranked := city.Zones()
	features := make([]Zone, len(ranked))
	for i, z := range ranked {
		features[len(ranked)-1-i] = Zone{"Feature", z.Code, ZoneProperties{z.Code, z.Type, z.Priority}, z.Shape.Geometry()}
	}
	return Zones{"FeatureCollection", edition.Version, city.ServiceArea.Geometry(), features}, nil
}
