package freightkind

import (
	"context"
	"log/slog"
	"slices"

	"go.opentelemetry.io/otel/attribute"

	"github.com/ratecard/ratecard/functions/internal/core/kind"
	"github.com/ratecard/ratecard/infra/feeds/routing"
	"github.com/ratecard/ratecard/infra/function"
	"github.com/ratecard/ratecard/infra/telemetry"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/freight"
)

// NoRoute is the code for two points that, by a routing service's word, no road joins.
var NoRoute = fault.Code{Kind: fault.Unprocessable, Name: "NO_ROUTE"}

// Router asks the routing services for the way of a trip.
type Router struct {
	finder   *routing.Finder
	log      *slog.Logger
	degraded telemetry.Counter
}

// NewRouter returns a router, to be kept for the life of the instance.
func NewRouter(p function.Platform, c routing.Config) Router {
	return Router{routing.NewFinder(c, p.Hot), p.Log, p.Counter("ratecard.signals.degraded", "Signals that fell back because their source failed.")}
}

// Inputs returns those of a trip in any of some vehicles. It refuses what it can before it pays for a route.
func (r Router) Inputs(ctx context.Context, ask *kind.Ask, p *freight.Pricer, city *freight.City, trip freight.Trip, vehicles ...freight.Vehicle) (in freight.Inputs, err error) {
	if err := city.Serves(trip); err != nil {
		return in, err
	}
	if in.Usage, err = ask.UsageOf(ctx, trip.CustomerID, p.Promotions().Limited(trip.PromoCode)); err != nil || trip.Route != nil {
		return in, err
	}
	twoWheeled := !slices.ContainsFunc(vehicles, func(v freight.Vehicle) bool { return !v.TwoWheeled })
	answer := r.finder.Find(ctx, ask.Book.Tenant, routing.Query{From: trip.Pickup(), To: trip.Drop(), TwoWheeled: twoWheeled, Departure: trip.QuoteTime}, ask.Now)
	if answer.Failures != nil {
		r.degraded.Add(ctx, 1, attribute.String("signal", "route"))
		r.log.WarnContext(ctx, "signal degraded", "signal", "route", "city_code", trip.CityCode, "error", answer.Failures)
	}
	in.Route, err = routeOf(answer)
	return in, err
}

// routeOf returns nil where no service answered, and the pricer then estimates.
func routeOf(answer routing.Answer) (*freight.SourcedRoute, error) {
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
