package host

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net/http"
	"os"
	"slices"
	"time"

	"github.com/ratecard/ratecard/infra/auth"
	"github.com/ratecard/ratecard/infra/bus"
	"github.com/ratecard/ratecard/infra/clock"
	"github.com/ratecard/ratecard/infra/config"
	"github.com/ratecard/ratecard/infra/function"
	"github.com/ratecard/ratecard/infra/httpapi"
	"github.com/ratecard/ratecard/infra/records"
	"github.com/ratecard/ratecard/infra/store"
	"github.com/ratecard/ratecard/infra/telemetry"
)

// Cloud opens one cloud's drivers.
type Cloud interface {
	OpenStore(context.Context) (store.Store, error)
	OpenBus(ctx context.Context, topic string) (bus.Publisher, error)
	// LogAttr renames a log line's fields as the cloud's log service wants them.
	LogAttr(groups []string, a slog.Attr) slog.Attr
}

// Config holds the settings of a deployed function, on either cloud.
type Config struct {
	config.Common
	EventsTopic string `envconfig:"RATECARD_EVENTS_TOPIC"`
}

// Deployed is one function, started in a process of its own. It always asks for tokens.
type Deployed struct {
	http.Handler
	*telemetry.Telemetry

	name     string
	triggers function.Triggers
}

// Deploy starts a function, or says what its settings lack.
func Deploy(ctx context.Context, f function.Function, cloud Cloud) (*Deployed, error) {
	EaseCollection()
	fitMemory()
	c, err := config.Load[Config]()
	if err != nil {
		return nil, err
	}
	p := function.Platform{Clock: clock.Real{}, Retention: c.Retention.Std()}
	log := telemetry.NewLogger(os.Stdout, &slog.HandlerOptions{Level: c.LogLevel, ReplaceAttr: cloud.LogAttr})
	if p.Telemetry, err = telemetry.Start(ctx, f.Name, log); err != nil {
		return nil, err
	}
	if p.Hot, err = OpenHot(c.Common); err != nil {
		return nil, err
	}
	state := p.Hot
	warm(ctx, func(ctx context.Context) { _, _ = state.Get(ctx, time.Now(), "warm") })
	gate, err := TokenGate(c.Common, p)
	if err != nil {
		return nil, err
	}
	if err := connect(ctx, &p, f, c, cloud); err != nil {
		return nil, err
	}
	triggers, err := f.Start(p)
	if err != nil {
		return nil, err
	}
	return NewDeployed(f.Name, triggers, gate, p.Telemetry), nil
}

// NewDeployed puts a function's triggers behind a gate.
func NewDeployed(name string, triggers function.Triggers, gate httpapi.Gate, t *telemetry.Telemetry) *Deployed {
	return &Deployed{Handler: httpapi.NewRouter(triggers.Routes, gate, t), Telemetry: t, name: name, triggers: triggers}
}

func connect(ctx context.Context, p *function.Platform, f function.Function, c Config, cloud Cloud) error {
	db, err := cloud.OpenStore(ctx)
	if err != nil {
		return err
	}
	warm(ctx, func(ctx context.Context) { _, _ = db.Get(ctx, store.Key{Table: "warm", Partition: "warm"}) })
	if f.Traits.Has(function.SignsQuotes) {
		if p.QuoteKeys, err = auth.NewKeyring(c.QuoteKeys); err != nil {
			return err
		}
	}
	if f.Traits.Has(function.Publishes) {
		if c.EventsTopic == "" {
			return errors.New("set RATECARD_EVENTS_TOPIC")
		}
		if p.Bus, err = cloud.OpenBus(ctx, c.EventsTopic); err != nil {
			return err
		}
	}
	p.DB = records.New(db, p.Clock, c.StoreTimeout)
	return nil
}

// warm opens a connection while the rest starts, so that the first request does not open each in turn. Nothing depends on it.
func warm(ctx context.Context, call func(context.Context)) {
	go func() {
		ctx, cancel := context.WithTimeout(ctx, 5*time.Second)
		defer cancel()
		call(ctx)
	}()
}

// Refuse logs why a function cannot start, and ends the process.
func Refuse(f function.Function, cloud Cloud, cause error) {
	telemetry.NewLogger(os.Stdout, &slog.HandlerOptions{ReplaceAttr: cloud.LogAttr}).Error("cannot start", "function", f.Name, "error", cause)
	os.Exit(1)
}

// RunSchedule runs the function's job once.
func (d *Deployed) RunSchedule(ctx context.Context) error {
	return d.invoke(ctx, "schedule", d.triggers.Schedule != nil, func(ctx context.Context) error { return d.triggers.Schedule.Run(ctx) })
}

// Receive gives the function a message. After an error the message should come again.
func (d *Deployed) Receive(ctx context.Context, m bus.Message) error {
	return d.invoke(ctx, "messages", d.triggers.Messages != nil, func(ctx context.Context) error { return d.triggers.Messages(ctx, m) })
}

// Changed tells the function of new records. Those of a table that it did not ask for are passed over.
func (d *Deployed) Changed(ctx context.Context, keys ...store.Key) error {
	return d.invoke(ctx, "changes", d.triggers.Changes != nil, func(ctx context.Context) error {
		return d.triggers.Changes.Run(ctx, slices.DeleteFunc(keys, func(key store.Key) bool { return key.Table != d.triggers.Changes.Table }))
	})
}

func (d *Deployed) invoke(ctx context.Context, trigger string, declared bool, run func(context.Context) error) error {
	if !declared {
		run = func(context.Context) error { return fmt.Errorf("%s takes no %s", d.name, trigger) }
	}
	return Invoke(ctx, d.Telemetry, d.name, run)
}
