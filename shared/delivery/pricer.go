package delivery

import (
	"maps"
	"slices"
	"time"

	"github.com/ratecard/ratecard/shared/charge"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/money"
	"github.com/ratecard/ratecard/shared/promo"
	"github.com/ratecard/ratecard/shared/quote"
)

// AreaNotFound is the code for an area that the price book does not have.
var AreaNotFound = fault.Code{Kind: fault.NotFound, Name: "AREA_NOT_FOUND"}

// Pricer prices deliveries under one version of the rules. It is safe for
// concurrent use. The zero Pricer has no areas.
type Pricer struct {
	lockTime   time.Duration
	areas      map[string]*Area
	promotions charge.Promotions
	formulas   charge.Report
}

// Fee is a price together with what was read on the way to it.
type Fee struct {
	quote.Price
	Market Market
	// BaseMultiplier is the area's own, and TotalMultiplier the one charged, after the cap.
	BaseMultiplier, TotalMultiplier money.Decimal
	// Variant is the arm that was charged, where the area runs an experiment.
	Variant string
	// Uses has that of the promotion, if there is one.
	Uses []promo.Use
}

// LockTime returns how long a fee holds.
func (p *Pricer) LockTime() time.Duration { return p.lockTime }

// Areas returns the ids of the areas, in order.
func (p *Pricer) Areas() []string { return slices.Sorted(maps.Keys(p.areas)) }

// Area looks an area up, or fails with [AreaNotFound].
func (p *Pricer) Area(id string) (*Area, error) {
	area, known := p.areas[id]
	if !known {
		return nil, AreaNotFound.At("area_id", "the price book has no area %q%s", id, fault.Suggest(id, maps.Keys(p.areas)))
	}
	return area, nil
}

// Price works out a fee. The same arguments always give the same fee. It takes
// the request and the inputs to have passed their Validate methods.
func (p *Pricer) Price(r Request, in Inputs, now time.Time) (Fee, error) {
	return p.price(&r, &in, now, nil)
}

// Trace is [Pricer.Price] that also notes how each charge came about.
func (p *Pricer) Trace(r Request, in Inputs, now time.Time, trace *charge.Trace) (Fee, error) {
	return p.price(&r, &in, now, trace)
}

func (p *Pricer) price(r *Request, in *Inputs, now time.Time, trace *charge.Trace) (Fee, error) {
	area, err := p.Area(r.AreaID)
	if err != nil {
		return Fee{}, err
	}
	t := area.termsFor(r.UserID, now)
	w := working{terms: t, market: area.market(t, in, now), sheet: *quote.NewSheet(area.currency), multiplier: one}

	w.chargeBaseFee(r.BaseFee)
	w.chargeDistance(r.DistanceKM.Decimal)
	w.applyAreaMultiplier()
	w.applySurge()
	w.applyWeather()
	w.applyPeak()
	w.applyCap()
	w.round()
	w.applyFloorAndCeiling()

	fee := Fee{Market: w.market, BaseMultiplier: t.multiplier.value, TotalMultiplier: w.multiplier, Variant: t.variant}
	if t.site.IsIdleFor(r.Facts, r.PromoCode) {
		fee.Price, err = w.sheet.Price()
	} else {
		fee.Price, fee.Uses, err = p.addCharges(&w, area, r, in, now, trace)
	}
	return fee, err
}
