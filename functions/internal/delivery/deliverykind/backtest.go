package deliverykind

import (
	"context"
	"slices"
	"time"

	"github.com/ratecard/ratecard/functions/internal/core/kind"
	"github.com/ratecard/ratecard/functions/internal/delivery/market"
	"github.com/ratecard/ratecard/infra/records"
	"github.com/ratecard/ratecard/shared/delivery"
	"github.com/ratecard/ratecard/shared/money"
)

var backtest = kind.Backtest[delivery.Pricer, delivery.Request, Inputs, Details]{
	By: "area",
	Parts: func(r delivery.Request, fee result) []kind.Part {
		return []kind.Part{{Name: r.AreaID, Amount: fee.Total}}
	},
	Adapt: adaptMarket,
}

// beta returns an area's elasticity if its fit is good enough to have set its cap.
func beta(ctx context.Context, db *records.DB, tenant, area string) (*float64, error) {
	fit, err := market.LatestFit(ctx, db, tenant, area)
	if fit == nil || fit.Cap == "" {
		return nil, err
	}
	return &fit.Slope.Beta, nil
}

func adaptMarket(base, draft *delivery.Pricer, r delivery.Request, in *Inputs, at time.Time) (assumed string, _ error) {
	was, _ := base.Area(r.AreaID) // it has priced the request
	now, err := draft.Area(r.AreaID)
	if err != nil {
		return "", err
	}
	if place := now.Location(); in.Weather == nil && place != nil && !samePlace(place, was.Location()) {
		assumed = "the weather at the area's new location was not recorded; it is taken to be as recorded, or fair"
	} else if place == nil {
		in.WeatherCode = nil
	}
	if in.Surge == nil {
		return assumed, nil
	}
	old, next := was.Curve(r.UserID, at), now.Curve(r.UserID, at)
	from, to := target(base, r, in.Inputs, at), target(draft, r, in.Inputs, at)
	if !from.Equal(to) || !in.Surge.Equal(from) && !sameCurve(old, next) {
		in.Surge = new(rescale(*in.Surge, from, to))
		assumed = "its surge was smoothed under other rules; it is taken to be as far on its way to the new tier as it was to the old"
	}
	return assumed, nil
}

func samePlace(a, b *delivery.Location) bool {
	return b != nil && a.Lat.Equal(b.Lat) && a.Lng.Equal(b.Lng)
}

func sameCurve(a, b delivery.Curve) bool {
	return a.Rise == b.Rise && a.Fall == b.Fall &&
		slices.EqualFunc(a.Tiers, b.Tiers, func(a, b delivery.Tier) bool { return a.From.Equal(b.From) && a.Multiplier.Equal(b.Multiplier) })
}

// target is the multiplier that smoothing was heading for.
func target(p *delivery.Pricer, r delivery.Request, in delivery.Inputs, at time.Time) money.Decimal {
	in.Surge = nil
	fee, _ := p.Price(r, in, at) // it reads the market even if it cannot charge the fee
	return fee.Market.Surge
}

// rescale moves a smoothed level from one target to another.
func rescale(level, from, to money.Decimal) money.Decimal {
	one := money.Int(1)
	if !level.Less(from) { // settled, or falling: what is still to fall stays on top
		return level.Add(to.Sub(from))
	}
	risen, _ := level.Sub(one).Mul(to.Sub(one)).Div(from.Sub(one)) // from is above the level, and so above 1
	return one.Add(risen).Round(4)
}
