// Package simulate plays a synthetic city against a server, through its public API.
package simulate

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net/url"
	"time"

	"github.com/ratecard/ratecard/functions/internal/analysis/experiments"
	"github.com/ratecard/ratecard/functions/internal/cli/client"
	"github.com/ratecard/ratecard/functions/internal/delivery/market"
	"github.com/ratecard/ratecard/functions/internal/demo"
	"github.com/ratecard/ratecard/functions/internal/demo/city"
	"github.com/ratecard/ratecard/shared/delivery"
)

const (
	step        = 5 * time.Minute
	rowLength   = 30 * time.Minute
	stepsPerFit = 24
	atOnce      = 8
	// tidying is how long may be spent after the end on taking the city's drivers and orders away.
	tidying = 5 * time.Second
)

// Simulation is a city that is ready to play.
type Simulation struct {
	city.City
	server   server
	lockTime time.Duration
}

// Prepare places a city, of which the seed, elasticity, length and customers are
// set, in an area of a server. Without an area it takes one of the demo's.
func Prepare(ctx context.Context, api client.Client, c city.City, areaID string) (*Simulation, error) {
	newest, err := api.Newest(ctx)
	if err != nil {
		return nil, err
	}
	s := &Simulation{server: server{Client: api}}
	if err := s.server.probeClock(ctx); err != nil {
		return nil, err
	}
	s.server.areaID = cmp.Or(areaID, map[bool]string{true: demo.CityArea, false: demo.LiveArea}[s.server.held])
	c, pricer, err := c.In(newest.Book, s.server.areaID)
	if areaID == "" && errors.Is(err, delivery.AreaNotFound) {
		err = errors.New("this is not the demo: name an area with --area, and not one with real customers, whose surge and cap the city would move")
	}
	if err != nil {
		return nil, err
	}
	now, err := s.server.signals(ctx)
	c.Start, c.Step, c.AtOnce = now.UpdatedAt.Truncate(step).Add(step), step, atOnce
	s.City, s.lockTime = c, pricer.LockTime()
	return s, err
}

// MovesClock reports whether the server's clock follows the city's.
func (s *Simulation) MovesClock() bool { return s.server.held }

// Row is half an hour of the city, and the server's market at its end.
type Row struct {
	city.Step
	Seen market.AreaMarket
}

// Result is what came of a simulation.
type Result struct {
	AreaID     string  `json:"area_id"`
	Seed       uint64  `json:"seed"`
	TrueBeta   float64 `json:"true_beta"`
	MovedClock bool    `json:"moved_clock"`
	Customers  int     `json:"customers"`
	Bought     int     `json:"bought"`
	// PeakSurge is the highest that was seen at the end of a half hour.
	PeakSurge float64 `json:"peak_surge"`
	// Market and Experiment are the server's at the end, with whatever it knew before the start.
	Market     market.AreaMarket   `json:"market"`
	Experiment *experiments.Report `json:"experiment,omitempty"`
}

// Run plays the city, taking no less than a length of real time, and shows each half hour.
func (s *Simulation) Run(ctx context.Context, pace time.Duration, show func(Row)) (r Result, err error) {
	r = Result{AreaID: s.AreaID, Seed: s.Seed, TrueBeta: s.Beta, MovedClock: s.server.held}
	began, steps, row := time.Now(), 0, Row{}
	err = s.Play(ctx, &s.server, func(played city.Step) (err error) {
		r.Customers, r.Bought = r.Customers+played.Customers, r.Bought+played.Bought
		row.Step = city.Step{Market: played.Market, Customers: row.Customers + played.Customers, Bought: row.Bought + played.Bought}
		if steps++; played.At.Truncate(rowLength).Equal(played.At) {
			if row.Seen, err = s.server.signals(ctx); err != nil {
				return err
			}
			show(row)
			r.PeakSurge, row = max(r.PeakSurge, row.Seen.CurrentSurge.Float64()), Row{}
		}
		return cmp.Or(s.runJobs(ctx, steps), sleepUntil(ctx, began.Add(pace/(s.Length/step)*time.Duration(steps))))
	})
	if err = cmp.Or(err, s.leave(ctx)); err != nil {
		return r, err
	}
	return r, s.conclude(ctx, &r)
}

// runJobs stands in for the schedules, which stop with the clock. On the real clock it only makes the history finer.
func (s *Simulation) runJobs(ctx context.Context, steps int) error {
	if s.server.held && steps%stepsPerFit == 0 {
		if err := s.learn(ctx); err != nil {
			return err
		}
	}
	return s.server.runJob(ctx, "market-history")
}

func (s *Simulation) learn(ctx context.Context) error {
	return s.server.runJob(ctx, "elasticity-refit")
}

// leave empties the market, even after an interruption.
func (s *Simulation) leave(ctx context.Context) error {
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), tidying)
	defer cancel()
	return s.server.tell(ctx, city.Market{})
}

// conclude lets the last quotes close, if it can, and fetches what the server made of them.
func (s *Simulation) conclude(ctx context.Context, r *Result) (err error) {
	if s.server.held {
		if err := s.server.moveClock(ctx, s.Start.Add(s.Length+s.lockTime)); err != nil {
			return err
		}
		if err := s.learn(ctx); err != nil {
			return err
		}
		path := fmt.Sprintf("/v1/experiments/%s/-?name=%s", delivery.Kind, url.QueryEscape(s.AreaID))
		if answer, err := client.Data[experiments.Report](ctx, s.server.Client, path); err == nil {
			r.Experiment = &answer
		} else if !errors.Is(err, experiments.NotFound) {
			return err
		}
	}
	r.Market, err = s.server.signals(ctx)
	return err
}

func sleepUntil(ctx context.Context, t time.Time) error {
	select {
	case <-ctx.Done():
	case <-time.After(time.Until(t)):
	}
	return ctx.Err()
}
