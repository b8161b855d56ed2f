package cli

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/ratecard/ratecard/functions/internal/cli/simulate"
	"github.com/ratecard/ratecard/functions/internal/demo/city"
)

const (
	maxSimulatedHours     = 30 * 24
	maxSimulatedCustomers = 1_000_000
)

type simulateCommand struct {
	server
	Area      string        `help:"The delivery area to play in: one of the demo's unless set." placeholder:"ID"`
	Seed      uint64        `help:"The same seed gives the same city." default:"1"`
	Beta      float64       `help:"The customers' true elasticity, from -5 to 0. Write it as --beta=-2." default:"-1"`
	Hours     int           `help:"How many of the city's hours to play, at most 720." default:"24"`
	Customers int           `help:"How many customers ask for a fee, at most a million." default:"4000"`
	Pace      time.Duration `help:"The real time to spread it over, or 0 for as fast as the server goes." default:"1m"`
	Timeout   time.Duration `help:"The real time after which to give up." default:"10m"`
	JSON      bool          `help:"Print only the result, as JSON."`
}

func (c simulateCommand) Validate() error {
	switch {
	case !(c.Beta >= -5 && c.Beta <= 0):
		return errors.New("--beta must be from -5 to 0")
	case c.Hours < 1 || c.Hours > maxSimulatedHours:
		return fmt.Errorf("--hours must be from 1 to %d", maxSimulatedHours)
	case c.Customers < 1 || c.Customers > maxSimulatedCustomers:
		return fmt.Errorf("--customers must be from 1 to %d", maxSimulatedCustomers)
	case c.Pace < 0 || c.Pace >= c.Timeout:
		return fmt.Errorf("--pace must be 0 or more, and under the --timeout of %s", c.Timeout)
	default:
		return nil
	}
}

func (c simulateCommand) Run(ctx context.Context, t Terminal) error {
	ctx, cancel := context.WithTimeout(ctx, c.Timeout)
	defer cancel()
	result, err := c.play(ctx, t)
	switch {
	case err != nil && errors.Is(ctx.Err(), context.DeadlineExceeded):
		return fmt.Errorf("gave up at the --timeout of %s, after %d of %d customers", c.Timeout, result.Customers, c.Customers)
	case err != nil && ctx.Err() != nil:
		return fmt.Errorf("stopped after %d of %d customers", result.Customers, c.Customers)
	case err != nil:
		return err
	case c.JSON:
		return printJSON(t.Out, result)
	default:
		return result.Print(t.Out)
	}
}

func (c simulateCommand) play(ctx context.Context, t Terminal) (simulate.Result, error) {
	s, err := simulate.Prepare(ctx, c.client(), city.City{Seed: c.Seed, Beta: c.Beta, Length: time.Duration(c.Hours) * time.Hour, Customers: c.Customers}, c.Area)
	if err != nil {
		return simulate.Result{}, err
	}
	if c.JSON {
		bar := t.progress("Simulating", c.Customers)
		defer func() { _ = bar.Finish() }()
		return s.Run(ctx, c.Pace, func(row simulate.Row) { _ = bar.Add(row.Customers) })
	}
	s.Introduce(t.Out)
	return s.Run(ctx, c.Pace, func(row simulate.Row) { fmt.Fprintln(t.Out, row) })
}
