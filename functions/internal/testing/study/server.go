package study

import (
	"context"
	"fmt"
	"time"

	"github.com/ratecard/ratecard/functions/internal/analysis/experiments"
	"github.com/ratecard/ratecard/functions/internal/core/kind"
	"github.com/ratecard/ratecard/functions/internal/delivery/market"
	"github.com/ratecard/ratecard/functions/internal/demo/city"
	"github.com/ratecard/ratecard/infra/hot"
	"github.com/ratecard/ratecard/shared/delivery"
	"github.com/ratecard/ratecard/shared/elasticity"
	"github.com/ratecard/ratecard/shared/money"
	"github.com/ratecard/ratecard/shared/quote"
)

// memoryServer serves one customer at a time with the service's own pricer, smoothing,
// observations and fit, but keeps everything in memory.
type memoryServer struct {
	pricer *delivery.Pricer
	design *kind.Design
	area   *delivery.Area
	gauge  hot.Gauge

	now    time.Time
	level  hot.Level
	inputs delivery.Inputs
	issued int
	// uncounted are the quotes since the last refit, oldest first.
	uncounted []experiments.Outcome
	sales     market.Sales
}

func (s *memoryServer) Report(_ context.Context, m city.Market) error {
	s.now, s.level = m.At, s.gauge.Advance(s.level, m.Orders, m.Drivers, m.At)
	surge, err := money.Factor(s.level.Value)
	s.inputs.Surge, s.inputs.Weather = &surge, new(m.Weather())
	return err
}

func (s *memoryServer) Quote(_ context.Context, r delivery.Request) (city.Offer, error) {
	fee, err := s.pricer.Price(r, s.inputs, s.now)
	s.issued++
	q := quote.Quote{ID: fmt.Sprintf("%09d", s.issued), Price: quote.Price{Total: fee.Total}, CreatedAt: s.now, ExpiresAt: s.now.Add(s.pricer.LockTime())}
	o := experiments.Outcome{Design: s.design, Arm: fee.Variant, User: r.UserID, First: q, Subtotal: s.area.Subtotal(r)}
	if r.OrderID != "" {
		o = s.uncounted[len(s.uncounted)-1]
	}
	o.Quote = q
	s.uncounted = append(s.uncounted, o)
	return city.Offer{QuoteID: q.ID, OrderID: o.First.ID, Fee: fee.Total}, err
}

func (s *memoryServer) Redeem(context.Context, city.Offer) error {
	s.uncounted[len(s.uncounted)-1].Quote.Status = quote.Redeemed
	return nil
}

// refit counts the quotes that have closed, and puts the cap that follows in force.
func (s *memoryServer) refit() elasticity.Fit {
	for ; len(s.uncounted) > 0 && s.uncounted[0].Quote.ExpiresAt.Before(s.now); s.uncounted = s.uncounted[1:] {
		if sale, ok := s.uncounted[0].Sale(); ok {
			s.sales.Add(sale)
		}
	}
	fit := elasticity.Estimate(s.sales.Observations(s.now))
	s.inputs.LearnedCap = fit.Cap.Decimal()
	return fit
}

// plain fits the log of conversion to the log of price by least squares, on the observations that have a logarithm.
func (s *memoryServer) plain() elasticity.Fit {
	var seen []elasticity.Observation
	for _, o := range s.sales.Observations(s.now) {
		if o.Demand > 0 {
			seen = append(seen, elasticity.Observation{Price: o.Price, Demand: o.Demand / float64(o.Offered)})
		}
	}
	return elasticity.Estimate(seen)
}
