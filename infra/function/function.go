// Package function is the contract between a function and the hosts that run
// it. A function declares its triggers once and knows no cloud; a host supplies
// the [Platform] and calls the triggers.
package function

import (
	"context"
	"fmt"
	"log/slog"
	"time"

	"github.com/ratecard/ratecard/infra/auth"
	"github.com/ratecard/ratecard/infra/bus"
	"github.com/ratecard/ratecard/infra/clock"
	"github.com/ratecard/ratecard/infra/config"
	"github.com/ratecard/ratecard/infra/hot"
	"github.com/ratecard/ratecard/infra/httpapi"
	"github.com/ratecard/ratecard/infra/records"
	"github.com/ratecard/ratecard/infra/store"
	"github.com/ratecard/ratecard/infra/telemetry"
)

// Platform is the outside world, as a host provides it.
type Platform struct {
	*telemetry.Telemetry
	Clock     clock.Clock
	DB        *records.DB
	Hot       hot.State
	Bus       bus.Publisher
	QuoteKeys *auth.Keyring
	// Retention is how long quotes are kept. Zero is for good.
	Retention time.Duration
}

// Idle returns a platform with no store, on which a function can be started but not called.
func Idle() Platform {
	return Platform{Telemetry: telemetry.Unexported(slog.Default()), Clock: clock.Real{}}
}

// Now returns the clock's time to the second, as quotes, tokens and versions have it.
func (p Platform) Now() time.Time { return p.Clock.Now().Truncate(time.Second) }

// Triggers are the ways in which a function is called.
type Triggers struct {
	Routes   []httpapi.Route
	Schedule *Schedule
	// Messages takes what arrives on the inbound topic or queue. After an error the message comes again.
	Messages func(context.Context, bus.Message) error
	Changes  *Changes
}

// Schedule runs a job regularly. Runs may overlap or repeat.
type Schedule struct {
	Every time.Duration
	Run   func(context.Context) error
}

// Changes is told of the records that are added to a table, by a store that can
// tell. A function that has it must have a [Schedule] too, which does the same
// work for whatever it was not told of.
type Changes struct {
	Table string
	Run   func(context.Context, []store.Key) error
}

// Traits say what a deployment must give a function beyond the store.
type Traits uint8

// The traits.
const (
	HotPath     Traits = 1 << iota // customers wait for it, so it may be kept warm
	SignsQuotes                    // it needs [Platform.QuoteKeys]
	Publishes                      // it needs [Platform.Bus]
	CallsFeeds                     // it needs a way out to the internet
)

// Has reports whether a trait is among these.
func (t Traits) Has(trait Traits) bool { return t&trait != 0 }

// Function is a function that has yet to be given its platform.
type Function struct {
	Name   string
	Traits Traits
	// Settings lists the names of its own environment variables.
	Settings func() []string
	// Start reads the function's settings and returns its triggers. It does no I/O.
	Start func(Platform) (Triggers, error)
}

// Define declares a function whose settings are the envconfig struct C.
func Define[C any](name string, traits Traits, start func(Platform, C) Triggers) Function {
	return Function{Name: name, Traits: traits, Settings: config.Names[C], Start: func(p Platform) (Triggers, error) {
		settings, err := config.Load[C]()
		if err != nil {
			return Triggers{}, fmt.Errorf("%s: %w", name, err)
		}
		return start(p, settings), nil
	}}
}
