package city

import (
	"fmt"
	"time"

	"github.com/ratecard/ratecard/functions/internal/delivery/market"
	"github.com/ratecard/ratecard/infra/store"
	"github.com/ratecard/ratecard/shared/money"
)

// Market is the state of the city at one time.
type Market struct {
	// At is in the city's zone.
	At              time.Time
	Drivers, Orders int
	Raining         bool
}

var rain = money.MustParse("1.2")

// Weather returns the multiplier to report.
func (m Market) Weather() money.Decimal {
	if m.Raining {
		return rain
	}
	return money.Int(1)
}

// News is the data of the events that tell a service of a market.
type News struct {
	Online, Offline []market.Driver
	Orders          []market.OrderStatus
	Weather         market.Weather
}

// Since returns what turns an earlier market into this one, in an area.
func (m Market) Since(before Market, areaID string) News {
	news, prefix := News{Weather: market.Weather{AreaID: areaID, Multiplier: m.Weather()}}, "sim_"+store.Hash(areaID)[:6]
	for i := range max(m.Drivers, before.Drivers) {
		if driver := (market.Driver{AreaID: areaID, DriverID: fmt.Sprintf("%s_d%d", prefix, i)}); i < m.Drivers {
			news.Online = append(news.Online, driver)
		} else {
			news.Offline = append(news.Offline, driver)
		}
	}
	for i := range max(m.Orders, before.Orders) {
		order := market.OrderStatus{AreaID: areaID, OrderID: fmt.Sprintf("%s_o%d", prefix, i), Status: "pending"}
		if i >= m.Orders {
			order.Status = "delivered"
		}
		news.Orders = append(news.Orders, order)
	}
	return news
}
