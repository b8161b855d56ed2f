// Package market keeps what is known of each delivery area: its drivers, orders,
// weather and elasticity. Events feed it, and quotes read it.
package market

import (
	"strings"
	"time"

	"github.com/ratecard/ratecard/functions/internal/core/inbox"
	"github.com/ratecard/ratecard/infra/hot"
	"github.com/ratecard/ratecard/infra/store"
	"github.com/ratecard/ratecard/shared/delivery"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/money"
)

// How long each kind of event is believed.
const (
	driverLifetime  = 5 * time.Minute
	orderLifetime   = time.Hour
	weatherLifetime = 30 * time.Minute
)

func driversKey(tenant, area string) string { return "drivers:" + store.Join(tenant, area) }
func pendingKey(tenant, area string) string { return "pending:" + store.Join(tenant, area) }
func weatherKey(tenant, area string) string { return "weather:" + store.Join(tenant, area) }

func fact(o inbox.Origin, key string, lifetime time.Duration) hot.Fact {
	return hot.Fact{Key: key, ID: o.ID, At: o.At, Until: o.Happened().Add(lifetime)}
}

// Driver is the data of driver.heartbeat and driver.offline.
type Driver struct {
	AreaID   string `json:"area_id"`
	DriverID string `json:"driver_id"`
}

// Validate checks the ids.
func (d Driver) Validate(check fault.Check) {
	check.At("area_id").ID(d.AreaID)
	check.At("driver_id").ID(d.DriverID)
}

// Online puts the driver in the area, and so in no other.
func (d Driver) Online(o inbox.Origin) hot.Fact {
	f := d.Offline(o)
	f.Set = driversKey(o.Tenant, d.AreaID)
	return f
}

// Offline takes the driver out of whichever area they were in.
func (d Driver) Offline(o inbox.Origin) hot.Fact {
	return fact(o, "driver:"+store.Join(o.Tenant, d.DriverID), driverLifetime)
}

// OrderStatus is the data of order.status.changed.
type OrderStatus struct {
	AreaID  string `json:"area_id"`
	OrderID string `json:"order_id"`
	Status  string `json:"status"`
}

// Validate checks the ids.
func (s OrderStatus) Validate(check fault.Check) {
	check.At("area_id").ID(s.AreaID)
	check.At("order_id").ID(s.OrderID)
	check.At("status").ID(s.Status)
}

// Fact counts the order while it is pending.
func (s OrderStatus) Fact(o inbox.Origin) hot.Fact {
	f := fact(o, "order:"+store.Join(o.Tenant, s.OrderID), orderLifetime)
	if strings.EqualFold(s.Status, "pending") {
		f.Set = pendingKey(o.Tenant, s.AreaID)
	}
	return f
}

// Weather is the data of weather.observed.
type Weather struct {
	AreaID     string        `json:"area_id"`
	Multiplier money.Decimal `json:"multiplier"`
}

// Validate checks the id and the range.
func (w Weather) Validate(check fault.Check) {
	check.At("area_id").ID(w.AreaID)
	delivery.ValidateWeather(w.Multiplier, check.At("multiplier"))
}

// Fact sets the area's weather, in place of the feed's.
func (w Weather) Fact(o inbox.Origin) hot.Fact {
	f := fact(o, weatherKey(o.Tenant, w.AreaID), weatherLifetime)
	f.Value = w.Multiplier.String()
	return f
}
