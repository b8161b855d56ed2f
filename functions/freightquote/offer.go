package freightquote

import (
	"context"
	"slices"
	"time"

	"go.opentelemetry.io/otel/attribute"

	"github.com/ratecard/ratecard/functions/internal/core/books"
	"github.com/ratecard/ratecard/functions/internal/core/quotes"
	"github.com/ratecard/ratecard/infra/feeds/routing"
	"github.com/ratecard/ratecard/infra/records"
	"github.com/ratecard/ratecard/shared/freight"
	"github.com/ratecard/ratecard/shared/quote"
)

// offer is all that it takes to price a trip.
type offer struct {
	books.Edition[freight.Pricer]
	tenant   string
	trip     freight.Trip
	vehicles []freight.Vehicle
	inputs   freight.Inputs
	now      time.Time
}

// gather refuses what it can before it pays for a route.
func (h handler) gather(ctx context.Context, tenant string, trip freight.Trip, pick picker) (o offer, err error) {
	o = offer{tenant: tenant, trip: trip, now: h.Now()}
	if o.Edition, err = h.rules.Current(ctx, tenant); err != nil {
		return o, err
	}
	city, err := o.Pricer.City(trip.CityCode)
	if err != nil {
		return o, err
	}
	if o.vehicles, err = pick(city); err != nil {
		return o, err
	}
	if err = city.Serves(trip); err == nil && trip.Route == nil {
		o.inputs.Route, err = h.findRoute(ctx, o)
	}
	return o, err
}

// findRoute returns nil where no service answers, and the pricer then estimates.
func (h handler) findRoute(ctx context.Context, o offer) (*freight.SourcedRoute, error) {
	twoWheeled := !slices.ContainsFunc(o.vehicles, func(v freight.Vehicle) bool { return !v.TwoWheeled })
	answer := h.finder.Find(ctx, o.tenant, routing.Query{From: o.trip.Pickup(), To: o.trip.Drop(), TwoWheeled: twoWheeled, Departure: o.trip.QuoteTime}, o.now)
	if answer.Failures != nil {
		h.degraded.Add(ctx, 1, attribute.String("signal", "route"))
		h.Log.WarnContext(ctx, "signal degraded", "signal", "route", "city_code", o.trip.CityCode, "error", answer.Failures)
	}
	switch r := answer.Route; {
	case answer.NoRoute:
		return nil, NoRoute.Errorf("no road joins the pickup and the drop; check both points, or send a route")
	case r == nil:
		return nil, nil
	case r.DistanceM > freight.MaxDistanceM || max(r.DurationS, r.DurationInTrafficS) > freight.MaxDurationS:
		return nil, NoRoute.Errorf("the way by road from the pickup to the drop is too long to price")
	default:
		return &freight.SourcedRoute{Source: r.Source, Route: freight.Route{DistanceM: r.DistanceM, DurationS: r.DurationS, DurationInTrafficS: r.DurationInTrafficS}}, nil
	}
}

func (h handler) issueAll(b *records.Batch, o offer) (fares []Fare, err error) {
	fares = make([]Fare, len(o.vehicles))
	for i, vehicle := range o.vehicles {
		if fares[i], err = h.issueOne(b, o, freight.Request{VehicleType: vehicle.Type, Trip: o.trip}); err != nil {
			return nil, err
		}
	}
	return fares, nil
}

func (h handler) issueOne(b *records.Batch, o offer, request freight.Request) (Fare, error) {
	fare, err := o.Pricer.Price(request, o.inputs, o.now)
	if err != nil {
		return Fare{}, err
	}
	details := Details{
		VehicleType: request.VehicleType, PickupZone: orNull(fare.PickupZone), DropZone: orNull(fare.DropZone), TimeBand: fare.TimeBand,
		RateSource: fare.RateSource, Route: fare.Route, GuardrailApplied: fare.GuardrailApplied, MarginPercent: fare.MarginPercent,
	}
	r, err := quotes.NewRecord(request, freight.Inputs{Route: &fare.Route}, details) // an estimate too, so that a replay needs no trigonometry
	if err == nil {
		r.Quote, err = h.Open(o.tenant, "", quote.Quote{Kind: freight.Kind, Price: fare.Price, BookVersion: o.Version}, o.now, o.Pricer.LockTime())
	}
	h.Issue(b, o.tenant, r)
	return Fare{r.Quote, details}, err
}

func orNull(code string) *string {
	if code == "" {
		return nil
	}
	return &code
}
