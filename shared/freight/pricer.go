package freight

import (
	"cmp"
	"maps"
	"slices"
	"time"

	"github.com/ratecard/ratecard/shared/charge"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/money"
	"github.com/ratecard/ratecard/shared/promo"
	"github.com/ratecard/ratecard/shared/quote"
)

// The codes of this package.
var (
	CityNotFound     = fault.Code{Kind: fault.NotFound, Name: "CITY_NOT_FOUND"}
	UnknownVehicle   = fault.Code{Kind: fault.Unprocessable, Name: "UNKNOWN_VEHICLE"}
	OutOfServiceArea = fault.Code{Kind: fault.Unprocessable, Name: "OUT_OF_SERVICE_AREA"}
)

// Pricer prices trips under one version of the rules. It is safe for concurrent
// use. The zero Pricer has no cities.
type Pricer struct {
	lockTime time.Duration
	cities   map[string]*City
	// warnings are those of the cities' figures, of the formulas and of the GeoJSON files.
	warnings   []fault.Field
	promotions charge.Promotions
	formulas   charge.Report
}

// Fare is a price together with what was read on the way to it.
type Fare struct {
	quote.Price
	// PickupZone and DropZone are codes, and empty outside every zone.
	PickupZone, DropZone string
	TimeBand             TimeBand
	RateSource           RateSource
	Route                SourcedRoute
	// VendorCost is the subtotal after surcharges, unrounded.
	VendorCost money.Decimal
	// MarginPercent is what the fare leaves over all costs, before charges and any promotion, to 2 decimals.
	MarginPercent    money.Decimal
	GuardrailApplied bool
	// Uses has that of the promotion, if there is one.
	Uses []promo.Use
}

// LockTime returns how long a fare holds.
func (p *Pricer) LockTime() time.Duration { return p.lockTime }

// Cities lists the cities, in the order of their codes.
func (p *Pricer) Cities() []*City {
	return slices.SortedFunc(maps.Values(p.cities), func(a, b *City) int { return cmp.Compare(a.Code, b.Code) })
}

// City looks a city up, or fails with [CityNotFound].
func (p *Pricer) City(code string) (*City, error) {
	city, known := p.cities[code]
	if !known {
		return nil, CityNotFound.At("city_code", "the price book has no city %.60q%s", code, fault.Suggest(code, maps.Keys(p.cities)))
	}
	return city, nil
}

// Price works out a fare. The same arguments always give the same fare. It takes
// the request and the inputs to have passed their Validate methods.
func (p *Pricer) Price(r Request, in Inputs, now time.Time) (Fare, error) {
	return p.Trace(r, in, now, nil)
}

// Trace is [Pricer.Price] that also notes how each charge came about.
func (p *Pricer) Trace(r Request, in Inputs, now time.Time, trace *charge.Trace) (Fare, error) {
	city, err := p.City(r.CityCode)
	if err != nil {
		return Fare{}, err
	}
	w, err := city.begin(r, in, city.terms.day.bandAt(city.TimeZone.In(cmp.Or(r.QuoteTime, now))))
	if err != nil {
		return Fare{}, err
	}
	w.resolveRates()
	fare, err := w.price()
	if err != nil || city.site.IsIdleFor(r.Facts, r.PromoCode) {
		return fare, err
	}
	order := charge.Order{Facts: r.Facts, PromoCode: r.PromoCode, Customer: r.CustomerID, Usage: in.Usage, Now: now, Trace: trace}
	return p.addCharges(&haul{Request: r, fare: fare, at: cmp.Or(r.QuoteTime, now)}, city, *w.sheet, order)
}

func (w *working) price() (Fare, error) {
	w.chargeBaseFareAndDistance()
	if w.source != CorridorRate {
		w.adjustForCommute()
		w.applyMinimumFare()
		w.shapeDistance()
		w.addSurcharges()
	}
	vendorCost := w.running
	if w.surges() {
		w.applySurge()
	}
	if w.source != CorridorRate {
		w.applyFinalMultipliers()
	}
	w.round()
	lifted := w.guardMargin(vendorCost)

	price, err := w.sheet.Price()
	return Fare{
		Price: price, PickupZone: w.pickup.Code, DropZone: w.drop.Code, TimeBand: timeBands[w.band], RateSource: w.source, Route: w.route,
		VendorCost: vendorCost, MarginPercent: w.guardrail.margin(price.Total, vendorCost), GuardrailApplied: lifted,
	}, err
}
