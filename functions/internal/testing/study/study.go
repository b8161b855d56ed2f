// Package study plays many simulated markets with a known elasticity, to measure
// how often the closed loop finds it.
package study

import (
	"context"
	"errors"
	"runtime"
	"strconv"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/ratecard/ratecard/functions/internal/delivery/deliverykind"
	"github.com/ratecard/ratecard/functions/internal/delivery/market"
	"github.com/ratecard/ratecard/functions/internal/demo"
	"github.com/ratecard/ratecard/functions/internal/demo/city"
	"github.com/ratecard/ratecard/shared/calendar"
	"github.com/ratecard/ratecard/shared/elasticity"
)

const refitEvery = 3 * time.Hour

// Market is the demo's city area, with its experiment, and a city in it.
type Market struct {
	Beta float64
	// Switchback, if set, assigns windows of this length in place of users.
	Switchback            time.Duration
	Days, CustomersPerDay int
}

// Fits are those at the end of one run: the loop's, and that of plain least squares on the same observations.
type Fits struct{ Loop, Plain elasticity.Fit }

// Run plays the market once for each seed from 1 up, on all cores.
func (m Market) Run(ctx context.Context, seeds int) ([]Fits, error) {
	all := make([]Fits, seeds)
	var runs errgroup.Group
	runs.SetLimit(runtime.GOMAXPROCS(0))
	for i := range all {
		runs.Go(func() (err error) {
			all[i], err = m.play(ctx, uint64(i+1))
			return err
		})
	}
	return all, runs.Wait()
}

func (m Market) play(ctx context.Context, seed uint64) (Fits, error) {
	b, err := demo.Book()
	if err != nil {
		return Fits{}, err
	}
	experiment := b.Delivery.Areas[demo.CityArea].Experiment
	if experiment.Salt += strconv.FormatUint(seed, 10); m.Switchback > 0 { // each run draws its own arms
		experiment.Switchback = new(calendar.Duration(m.Switchback))
	}
	c, pricer, cityErr := city.City{
		Seed: seed, Beta: m.Beta, Start: time.Date(2030, 3, 4, 0, 0, 0, 0, time.UTC),
		Length: time.Duration(m.Days) * calendar.Day, Step: 5 * time.Minute, Customers: m.Days * m.CustomersPerDay,
	}.In(b, demo.CityArea)
	designs, err := deliverykind.Designs(*b.Delivery, b.CurrencySteps)
	if err := errors.Join(cityErr, err); err != nil {
		return Fits{}, err
	}
	d := &memoryServer{pricer: pricer, area: c.Area, design: (*designs)[demo.CityArea], gauge: market.Query{Area: c.Area}.Gauge()}
	err = c.Play(ctx, d, func(s city.Step) error {
		if s.At.Sub(c.Start)%refitEvery == 0 {
			d.refit()
		}
		return ctx.Err()
	})
	return Fits{Loop: d.refit(), Plain: d.plain()}, err
}

// Score sums up one estimator's fits of a market.
type Score struct {
	// MeanBeta and MeanReach, which is half an interval's width, are over the fits that have a slope.
	MeanBeta, MeanReach float64
	// Covered counts the fits whose interval holds the truth.
	Covered int
	// Caps counts the fits by their cap.
	Caps map[elasticity.Cap]int
}

// Score compares the fits of all runs with the truth.
func (m Market) Score(all []Fits) (loop, plain Score) {
	return m.score(all, func(f Fits) elasticity.Fit { return f.Loop }), m.score(all, func(f Fits) elasticity.Fit { return f.Plain })
}

func (m Market) score(all []Fits, of func(Fits) elasticity.Fit) Score {
	s, slopes := Score{Caps: map[elasticity.Cap]int{}}, 0.0
	for _, fits := range all {
		fit := of(fits)
		if s.Caps[fit.Cap]++; fit.Slope == nil {
			continue
		}
		s.MeanBeta, s.MeanReach, slopes = s.MeanBeta+fit.Slope.Beta, s.MeanReach+(fit.Slope.High-fit.Slope.Low)/2, slopes+1
		if fit.Slope.Low <= m.Beta && m.Beta <= fit.Slope.High {
			s.Covered++
		}
	}
	s.MeanBeta, s.MeanReach = s.MeanBeta/slopes, s.MeanReach/slopes
	return s
}
