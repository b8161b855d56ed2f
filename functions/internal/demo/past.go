package demo

import (
	"context"
	"strconv"
	"time"

	"github.com/ratecard/ratecard/functions/internal/analysis/experiments"
	"github.com/ratecard/ratecard/functions/internal/core/inbox"
	"github.com/ratecard/ratecard/functions/internal/core/kind"
	"github.com/ratecard/ratecard/functions/internal/delivery/market"
	"github.com/ratecard/ratecard/functions/internal/delivery/orders"
	"github.com/ratecard/ratecard/functions/internal/demo/city"
	"github.com/ratecard/ratecard/infra/clock"
	"github.com/ratecard/ratecard/infra/config"
	"github.com/ratecard/ratecard/infra/function"
	"github.com/ratecard/ratecard/infra/hot"
	"github.com/ratecard/ratecard/infra/hot/memory"
	"github.com/ratecard/ratecard/shared/calendar"
	"github.com/ratecard/ratecard/shared/delivery"
)

// The demo's areas for a simulated city.
const (
	// CityArea runs an experiment.
	CityArea = "area_city_01"
	// LiveArea smooths surge over seconds.
	LiveArea = "area_live_01"
)

// LoadPast plays the last 24 hours of a city in [CityArea], through the code that
// serves requests, so that a demo which has just been loaded has something to show.
func LoadPast(ctx context.Context, p function.Platform) error {
	now, step := p.Clock.Now(), 15*time.Minute
	b, err := Book()
	if err != nil {
		return err
	}
	c, pricer, err := city.City{Seed: 1, Beta: -1, Start: now.Truncate(step).Add(-calendar.Day), Length: calendar.Day, Step: step, Customers: 700, AtOnce: 32}.In(b, CityArea)
	if err != nil {
		return err
	}
	past := &past{clock: clock.Hold(c.Start)}
	p.Clock, p.Hot = past.clock, memory.New() // of the past, only what is stored lasts
	past.Service = orders.New(p, market.Config{SignalTimeout: config.MaxSignalTimeout})
	err = c.Play(ctx, past, func(city.Step) error { return market.RecordHistory(ctx, p, Tenant, pricer, []string{CityArea}) })
	if err == nil {
		past.clock.MoveTo(now)
		_, err = experiments.New(p, kind.List{past.Fees}).Learn(ctx, function.NewRun(ctx, time.Minute), time.Minute)
	}
	return err
}

// past serves a city with no server between them.
type past struct {
	*orders.Service
	clock  *clock.Held
	last   city.Market
	events int
}

func (p *past) Report(ctx context.Context, m city.Market) error {
	p.clock.MoveTo(m.At)
	origin := func() inbox.Origin {
		p.events++
		return inbox.Origin{Tenant: Tenant, ID: strconv.Itoa(p.events), At: m.At, Received: m.At}
	}
	news := m.Since(p.last, CityArea)
	facts := []hot.Fact{news.Weather.Fact(origin())}
	for _, driver := range news.Online { // the others have lapsed within a step
		facts = append(facts, driver.Online(origin()))
	}
	for _, order := range news.Orders {
		facts = append(facts, order.Fact(origin()))
	}
	p.last = m
	return p.Hot.Record(ctx, m.At, facts...)
}

func (p *past) Quote(ctx context.Context, r delivery.Request) (city.Offer, error) {
	fee, err := p.Service.Quote(ctx, p.Fees.Ask(Tenant), r)
	return city.Offer{QuoteID: fee.Quote.ID, OrderID: fee.OrderID, Fee: fee.Quote.Total}, err
}

func (p *past) Redeem(ctx context.Context, o city.Offer) error {
	_, err := p.Service.Redeem(ctx, Tenant, o.QuoteID, o.OrderID)
	return err
}
