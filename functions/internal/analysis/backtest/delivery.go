package backtest

import (
	"slices"
	"time"

	"github.com/ratecard/ratecard/shared/book"
	"github.com/ratecard/ratecard/shared/delivery"
	"github.com/ratecard/ratecard/shared/money"
)

const byArea = "area"

var deliveries = trial[delivery.Pricer, delivery.Request, delivery.Inputs]{
	by:      byArea,
	compile: section(func(b book.Book) *delivery.Rules { return b.Delivery }, delivery.Compile),
	price: func(s side[delivery.Pricer], r delivery.Request, in delivery.Inputs, at time.Time) (priced, error) {
		fee, err := s.pricer.Price(r, in, at)
		return whole(r.AreaID, fee.Price), err
	},
	adapt: adaptMarket,
}

func adaptMarket(before, after side[delivery.Pricer], r delivery.Request, in *delivery.Inputs, at time.Time) (assumed assumption, _ error) {
	was, _ := before.pricer.Area(r.AreaID) // it has priced the request
	now, err := after.pricer.Area(r.AreaID)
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
	from, to := target(before.pricer, r, *in, at), target(after.pricer, r, *in, at)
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
