package freightquote

import (
	"context"
	"slices"

	"github.com/ratecard/ratecard/functions/internal/core/kind"
	"github.com/ratecard/ratecard/functions/internal/freight/freightkind"
	"github.com/ratecard/ratecard/infra/httpapi"
	"github.com/ratecard/ratecard/infra/records"
	"github.com/ratecard/ratecard/shared/freight"
	"github.com/ratecard/ratecard/shared/quote"
)

// Fare is one vehicle's quote for a trip.
type Fare struct {
	Quote quote.Quote `json:"quote"`
	freightkind.Details
}

// Choice is a quote for each vehicle, all on one route. Redeem the one that is chosen.
type Choice struct {
	// Quotes are in order of price, the cheapest first.
	Quotes []Fare `json:"quotes"`
}

// quote commits a list of one fare, which is the stored form of this route's answer too.
func (h handler) quote(ctx context.Context, call httpapi.Call[freight.Request]) (Fare, error) {
	ask := kind.AskOf(h.trips, call)
	fares, err := kind.Commit(ctx, ask, func(b *records.Batch) ([]Fare, error) {
		o, err := h.trips.Quote(ctx, b, ask, call.Body)
		return []Fare{{o.Record.Quote, o.Details}}, err
	})
	if err != nil {
		return Fare{}, err
	}
	return fares[0], nil
}

func (h handler) quoteAll(ctx context.Context, call httpapi.Call[freight.Trip]) (Choice, error) {
	ask := kind.AskOf(h.trips, call)
	fares, err := kind.Commit(ctx, ask, func(b *records.Batch) ([]Fare, error) { return h.everyVehicle(ctx, b, ask, call.Body) })
	slices.SortStableFunc(fares, func(a, b Fare) int { return a.Quote.Total.Cmp(b.Quote.Total) })
	return Choice{fares}, err
}

// everyVehicle asks for one route, and issues a quote on it for each of the city's vehicles.
func (h handler) everyVehicle(ctx context.Context, b *records.Batch, ask *kind.Ask, trip freight.Trip) ([]Fare, error) {
	edition, err := h.trips.Load(ctx, ask.Book, freight.Request{Trip: trip})
	if err != nil {
		return nil, err
	}
	city, err := edition.Pricer.City(trip.CityCode)
	if err != nil {
		return nil, err
	}
	inputs, err := h.router.Inputs(ctx, ask, city, trip, city.Vehicles()...)
	if err != nil {
		return nil, err
	}
	fares := []Fare{}
	for _, vehicle := range city.Vehicles() {
		o, err := h.trips.Price(edition, freight.Request{VehicleType: vehicle.Type, Trip: trip}, inputs, ask.Now)
		if err == nil {
			err = h.trips.Issue(ctx, b, ask, &o)
		}
		if err != nil {
			return nil, err
		}
		fares = append(fares, Fare{o.Record.Quote, o.Details})
	}
	return fares, nil
}
