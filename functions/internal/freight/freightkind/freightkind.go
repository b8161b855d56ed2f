// Package freightkind defines the kind freight: a trip across a city in one vehicle.
package freightkind

import (
	"cmp"
	"context"
	"time"

	"github.com/ratecard/ratecard/functions/internal/core/books"
	"github.com/ratecard/ratecard/functions/internal/core/kind"
	"github.com/ratecard/ratecard/functions/internal/core/promotions"
	"github.com/ratecard/ratecard/infra/function"
	"github.com/ratecard/ratecard/shared/charge"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/freight"
	"github.com/ratecard/ratecard/shared/money"
	"github.com/ratecard/ratecard/shared/promo"
)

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

// Service prices the kind, and issues its quotes.
type Service = kind.Service[freight.Pricer, freight.Request, freight.Inputs, Details]

type result = kind.Result[freight.Inputs, Details]

// New returns the kind.
func New(p function.Platform, router Router) *Service {
	const section = string(freight.Kind)
	return kind.New(p, kind.Definition[freight.Pricer, freight.Request, freight.Inputs, Details]{
		About: kind.About{Name: freight.Kind, Section: section, Refusals: []fault.Code{
			freight.CityNotFound, freight.UnknownVehicle, freight.OutOfServiceArea, NoRoute, promo.Invalid, promotions.Overobligation,
		}},
		Load: kind.Whole[freight.Request](books.NewSection(p.DB, section, freight.Rules.Compile)),
		Gather: func(ctx context.Context, ask *kind.Ask, p *freight.Pricer, r freight.Request) (freight.Inputs, error) {
			city, vehicle, err := vehicleOf(p, r)
			if err != nil {
				return freight.Inputs{}, err
			}
			return router.Inputs(ctx, ask, p, city, r.Trip, vehicle)
		},
		Price:    price,
		LockTime: kind.SameForAll[freight.Request]((*freight.Pricer).LockTime),
		Terms:    func(p *freight.Pricer, key string) (promo.Terms, bool) { return p.Promotions().Terms(key) },
		Offers:   func(p *freight.Pricer) []charge.Offer { return p.Promotions().All() },
		Backtest: kind.Backtest[freight.Pricer, freight.Request, freight.Inputs, Details]{By: "zone", Parts: byZone, Restate: estimateAfresh, Adapt: adaptRoute},
	})
}

func vehicleOf(p *freight.Pricer, r freight.Request) (city *freight.City, vehicle freight.Vehicle, err error) {
	if city, err = p.City(r.CityCode); err == nil {
		vehicle, err = city.Vehicle(r.VehicleType)
	}
	return city, vehicle, err
}

// price keeps an estimated route among the inputs too, so that a replay needs no trigonometry.
func price(p *freight.Pricer, r freight.Request, in freight.Inputs, at time.Time, trace *charge.Trace) (result, error) {
	fare, err := p.Trace(r, in, at, trace)
	return result{Price: fare.Price, Inputs: freight.Inputs{Route: &fare.Route, Usage: in.Usage}, Uses: fare.Uses, Details: Details{
		VehicleType: r.VehicleType, PickupZone: orNull(fare.PickupZone), DropZone: orNull(fare.DropZone), TimeBand: fare.TimeBand,
		RateSource: fare.RateSource, Route: fare.Route, GuardrailApplied: fare.GuardrailApplied, MarginPercent: fare.MarginPercent,
	}}, err
}

func orNull(code string) *string {
	if code == "" {
		return nil
	}
	return &code
}

func byZone(r freight.Request, fare result) []kind.Part {
	return []kind.Part{{Name: r.CityCode + "/" + *cmp.Or(fare.Details.PickupZone, new("no zone")), Amount: fare.Total}}
}

// estimateAfresh has each book estimate a route by its own figures.
func estimateAfresh(_ kind.Book[freight.Pricer], _ freight.Request, in freight.Inputs, _ time.Time) (freight.Inputs, error) {
	if in.Route != nil && in.Route.Source == freight.FromEstimate {
		in.Route = nil
	}
	return in, nil
}

func adaptRoute(base, draft *freight.Pricer, r freight.Request, in *freight.Inputs, _ time.Time) (assumed string, _ error) {
	_, was, _ := vehicleOf(base, r) // it has priced the request
	_, now, err := vehicleOf(draft, r)
	if in.Route != nil && in.Route.Source == "google" && was.TwoWheeled != now.TwoWheeled {
		assumed = "its route was found for another number of wheels; it is taken to be the same"
	}
	return assumed, err
}
