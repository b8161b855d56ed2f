package delivery

import (
	"math"

	"github.com/ratecard/ratecard/shared/charge"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/formula"
	"github.com/ratecard/ratecard/shared/money"
	"github.com/ratecard/ratecard/shared/promo"
)

var maxDistance = money.Int(1000)

// Request asks for one delivery's fee.
type Request struct {
	// OrderID names the price lock. One is made up where it is absent.
	OrderID string `json:"order_id,omitempty"`
	// UserID picks the variant where the area runs an experiment.
	UserID string `json:"user_id"`
	AreaID string `json:"area_id"`
	// BaseFee replaces the area's.
	BaseFee *money.Number `json:"base_fee,omitempty"`
	// DistanceKM is from 0 to 1000.
	DistanceKM money.Number `json:"distance_km"`
	// Facts are those that the book declares.
	Facts     formula.Facts `json:"facts,omitzero"`
	PromoCode string        `json:"promo_code,omitempty"`
}

// Validate checks the request without a price book.
func (r Request) Validate(check fault.Check) {
	check.At("order_id").OptionalID(r.OrderID)
	check.At("user_id").ID(r.UserID)
	check.At("area_id").ID(r.AreaID)
	if r.BaseFee != nil {
		check.At("base_fee").Between(r.BaseFee.Decimal, zero, money.Limit())
	}
	check.At("distance_km").Between(r.DistanceKM.Decimal, zero, maxDistance)
	charge.ValidateCode(r.PromoCode, check.At("promo_code"))
}

// Equal reports whether two requests ask the same, however their numbers are written.
func (r Request) Equal(other Request) bool {
	sameFee := r.BaseFee == other.BaseFee ||
		r.BaseFee != nil && other.BaseFee != nil && r.BaseFee.Equal(other.BaseFee.Decimal)
	return sameFee && r.DistanceKM.Equal(other.DistanceKM.Decimal) && r.Facts.Equal(other.Facts) && promo.Code(r.PromoCode) == promo.Code(other.PromoCode) &&
		r.OrderID == other.OrderID && r.UserID == other.UserID && r.AreaID == other.AreaID
}

// Inputs are the facts of the market at the time of a quote. The zero value is a calm market.
type Inputs struct {
	DriversOnline int `json:"drivers_online,omitempty"`
	PendingOrders int `json:"pending_orders,omitempty"`
	// Surge is the smoothed multiplier. It counts up to the highest tier. Where it is absent, the load's own tier applies.
	Surge *money.Decimal `json:"surge,omitempty"`
	// Weather is a multiplier that was reported by event. It wins over WeatherCode.
	Weather *money.Decimal `json:"weather,omitempty"`
	// WeatherCode is the WMO code that the weather feed gave.
	WeatherCode *int `json:"weather_code,omitempty"`
	// LearnedCap is the cap that the area's elasticity gave.
	LearnedCap *money.Decimal `json:"learned_cap,omitempty"`
	// Degraded names the signals that fell back because their source failed.
	Degraded []string `json:"degraded,omitempty"`
	// Usage is that of the request's promotion, if it has limits.
	Usage promo.Usage `json:"usage,omitzero"`
}

// Validate checks that the inputs are such as a market can give.
func (in Inputs) Validate(check fault.Check) {
	check.At("drivers_online").Count(in.DriversOnline, 0, math.MaxInt32)
	check.At("pending_orders").Count(in.PendingOrders, 0, math.MaxInt32)
	if in.Surge != nil {
		check.At("surge").Between(*in.Surge, one, maxMultiplier)
	}
	if in.Weather != nil {
		ValidateWeather(*in.Weather, check.At("weather"))
	}
	if in.LearnedCap != nil {
		check.At("learned_cap").Between(*in.LearnedCap, one, maxMultiplier)
	}
}
