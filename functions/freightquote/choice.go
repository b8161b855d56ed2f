package freightquote

import (
	"cmp"
	"context"
	"slices"

	"github.com/ratecard/ratecard/functions/internal/core/kind"
	"github.com/ratecard/ratecard/infra/httpapi"
	"github.com/ratecard/ratecard/infra/records"
	"github.com/ratecard/ratecard/shared/charge"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/freight"
	"github.com/ratecard/ratecard/shared/promo"
)

// Choice is a quote for each vehicle, all on one route. Redeem the one that is chosen.
type Choice struct {
	// Quotes are in order of price, the cheapest first.
	Quotes []Fare `json:"quotes"`
	// Refused has the vehicles that the book's formulas, or the promotion code, give no price.
	Refused []Refusal `json:"refused,omitempty"`
}

// Refusal is the error that a request for one vehicle would get.
type Refusal struct {
	VehicleType string `json:"vehicle_type"`
	Code        string `json:"code"`
	Detail      string `json:"detail"`
	Rule        string `json:"rule,omitempty"`
}

// outcome is one vehicle's fare or its refusal. A list of them is the stored form of a [Choice].
type outcome struct {
	*Fare
	Refusal *Refusal `json:"refusal,omitempty"`
}

func (h handler) quoteAll(ctx context.Context, call httpapi.Call[freight.Trip]) (Choice, error) {
	ask, choice := kind.AskOf(h.trips, call), Choice{Quotes: []Fare{}}
	outcomes, err := kind.Commit(ctx, ask, func(b *records.Batch) ([]outcome, error) { return h.everyVehicle(ctx, b, ask, call.Body) })
	for _, o := range outcomes {
		if o.Refusal != nil {
			choice.Refused = append(choice.Refused, *o.Refusal)
		} else {
			choice.Quotes = append(choice.Quotes, *o.Fare)
		}
	}
	slices.SortStableFunc(choice.Quotes, func(a, b Fare) int { return a.Quote.Total.Cmp(b.Quote.Total) })
	return choice, err
}

// everyVehicle asks for one route, and issues a quote on it for each of the city's vehicles. If all are refused, so is the request.
func (h handler) everyVehicle(ctx context.Context, b *records.Batch, ask *kind.Ask, trip freight.Trip) (outcomes []outcome, _ error) {
	edition, err := h.trips.Load(ctx, ask.Book, freight.Request{Trip: trip})
	if err != nil {
		return nil, err
	}
	city, err := edition.Pricer.City(trip.CityCode)
	if err != nil {
		return nil, err
	}
	inputs, err := h.router.Inputs(ctx, ask, edition.Pricer, city, trip, city.Vehicles()...)
	if err != nil {
		return nil, err
	}
	var refusals []error
	for _, vehicle := range city.Vehicles() {
		o, err := h.trips.Price(edition, freight.Request{VehicleType: vehicle.Type, Trip: trip}, inputs, ask.Now)
		if e, ok := fault.AsRefusal(err); ok && slices.Contains(append(charge.Refusals(), promo.Invalid), e.Code) {
			outcomes, refusals = append(outcomes, outcome{Refusal: &Refusal{vehicle.Type, e.Code.Name, e.Detail, e.Rule}}), append(refusals, err)
			continue
		}
		for i := range o.Record.Uses {
			o.Record.Uses[i].Held = false // only one of these quotes is for buying, so its use is counted then
		}
		if err == nil {
			err = h.trips.Issue(ctx, b, ask, &o)
		}
		if err != nil {
			return nil, err
		}
		outcomes = append(outcomes, outcome{Fare: &Fare{o.Record.Quote, o.Details}})
	}
	if len(refusals) == len(outcomes) {
		return nil, cmp.Or(refusals...)
	}
	return outcomes, nil
}
