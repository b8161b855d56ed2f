package freightquote

import (
	"context"
	"slices"

	"go.opentelemetry.io/otel/attribute"

	"github.com/ratecard/ratecard/functions/internal/core/idempotency"
	"github.com/ratecard/ratecard/infra/httpapi"
	"github.com/ratecard/ratecard/infra/records"
	"github.com/ratecard/ratecard/shared/freight"
	"github.com/ratecard/ratecard/shared/money"
	"github.com/ratecard/ratecard/shared/quote"
)

// Fare is one vehicle's quote for a trip.
type Fare struct {
	Quote quote.Quote `json:"quote"`
	Details
}

// Details are what an answer says of a fare besides its quote.
type Details struct {
	VehicleType string `json:"vehicle_type"`
	// PickupZone is null outside every zone.
	PickupZone *string `json:"pickup_zone" jsonschema:"nullable"`
	// DropZone is null outside every zone.
	DropZone *string `json:"drop_zone" jsonschema:"nullable"`
	// TimeBand is morning, afternoon or evening.
	TimeBand freight.TimeBand `json:"time_band"`
	// RateSource is corridor, inter_zone, zone_time, zone or city.
	RateSource       freight.RateSource   `json:"rate_source"`
	Route            freight.SourcedRoute `json:"route"`
	GuardrailApplied bool                 `json:"guardrail_applied"`
	// MarginPercent is what the price leaves over all costs.
	MarginPercent money.Decimal `json:"margin_percent"`
}

// Choice is a quote for each vehicle, all on one route. Redeem the one that is chosen.
type Choice struct {
	// Quotes are in order of price, the cheapest first.
	Quotes []Fare `json:"quotes"`
}

func (h handler) quote(ctx context.Context, call httpapi.Call[freight.Request]) (Fare, error) {
	fares, err := issue(ctx, h, call, call.Body.Trip, func(city *freight.City) ([]freight.Vehicle, error) {
		vehicle, err := city.Vehicle(call.Body.VehicleType)
		return []freight.Vehicle{vehicle}, err
	})
	if err != nil {
		return Fare{}, err
	}
	return fares[0], nil
}

func (h handler) quoteAll(ctx context.Context, call httpapi.Call[freight.Trip]) (Choice, error) {
	fares, err := issue(ctx, h, call, call.Body, func(city *freight.City) ([]freight.Vehicle, error) { return city.Vehicles(), nil })
	slices.SortStableFunc(fares, func(a, b Fare) int { return a.Quote.Total.Cmp(b.Quote.Total) })
	return Choice{fares}, err
}

// picker says which of a city's vehicles to quote for.
type picker func(*freight.City) ([]freight.Vehicle, error)

// issue prices a trip and stores its quotes in one write. A repeated request asks for no route.
func issue[In any](ctx context.Context, h handler, call httpapi.Call[In], trip freight.Trip, pick picker) ([]Fare, error) {
	key, err := idempotency.KeyOf(call)
	if err != nil {
		return nil, err
	}
	fares, err := idempotency.Update(ctx, h.Platform, key, func(b *records.Batch) ([]Fare, error) {
		o, err := h.gather(ctx, call.Tenant, trip, pick)
		if err != nil {
			return nil, err
		}
		return h.issueAll(b, o)
	})
	if err == nil {
		h.quoted.Add(ctx, len(fares), attribute.String("kind", string(freight.Kind)), attribute.Bool("stored", true))
	}
	return fares, err
}
