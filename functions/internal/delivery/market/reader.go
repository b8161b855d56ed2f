package market

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"time"

	lru "github.com/hashicorp/golang-lru/v2"
	"go.opentelemetry.io/otel/attribute"

	"github.com/ratecard/ratecard/infra/config"
	"github.com/ratecard/ratecard/infra/feeds/openmeteo"
	"github.com/ratecard/ratecard/infra/function"
	"github.com/ratecard/ratecard/infra/hot"
	"github.com/ratecard/ratecard/infra/store"
	"github.com/ratecard/ratecard/infra/telemetry"
	"github.com/ratecard/ratecard/shared/delivery"
	"github.com/ratecard/ratecard/shared/money"
)

// The names under which a signal is reported as degraded.
const (
	signalDrivers    = "drivers_online"
	signalOrders     = "pending_orders"
	signalWeather    = "weather"
	signalElasticity = "elasticity"
)

const areasRemembered = 10_000

// Config holds the settings of a function that reads the market.
type Config struct {
	openmeteo.Config
	// SignalTimeout bounds the wait for the weather feed, and that for the learned cap.
	SignalTimeout time.Duration `envconfig:"RATECARD_SIGNAL_TIMEOUT" default:"500ms"`
}

// Validate checks the time-out.
func (c Config) Validate() error {
	return config.CheckSignalTimeout("RATECARD_SIGNAL_TIMEOUT", c.SignalTimeout)
}

// Reader gathers an area's signals. It never fails: each signal falls back alone.
type Reader struct {
	function.Platform
	timeout   time.Duration
	feed      *feed
	lastKnown *lru.Cache[string, known]
	degraded  telemetry.Counter
}

// known is a reading, and when the hot state last gave one.
type known struct {
	hot.Reading
	at time.Time
}

// NewReader returns a reader.
func NewReader(p function.Platform, c Config) *Reader {
	lastKnown, _ := lru.New[string, known](areasRemembered) // fails only for a size below 1
	return &Reader{
		Platform: p, timeout: c.SignalTimeout, feed: newFeed(p.Hot, openmeteo.New(c.Config, c.SignalTimeout)), lastKnown: lastKnown,
		degraded: p.Counter("ratecard.signals.degraded", "Signals that fell back because their source failed."),
	}
}

// Query names the market to read.
type Query struct {
	Tenant, AreaID, UserID string
	Area                   *delivery.Area
	Now                    time.Time
	// Peek leaves the smoothed surge as it is.
	Peek bool
	// Also is a key of the hot state to read in the same round trip.
	Also string
}

// Read returns the market's inputs, and the value under q.Also.
func (r *Reader) Read(ctx context.Context, q Query) (in delivery.Inputs, also string) {
	fallBack := func(signal string, cause error) {
		in.Degraded = append(in.Degraded, signal)
		r.degraded.Add(ctx, 1, attribute.String("signal", signal))
		r.Log.WarnContext(ctx, "signal degraded", "signal", signal, "area_id", q.AreaID, "error", cause)
	}
	learnedCap := r.askForCap(ctx, q)

	reading, hotErr := r.sample(ctx, q)
	in = inputsOf(reading)
	if err := cmp.Or(hotErr, lost(reading, driversKey, q)); err != nil {
		fallBack(signalDrivers, err)
	}
	if err := cmp.Or(hotErr, lost(reading, pendingKey, q)); err != nil {
		fallBack(signalOrders, err)
	}

	reported, cachedCode, also := reading.Also[0], reading.Also[1], reading.Also[2]
	weatherErr := hotErr
	if multiplier, err := money.Parse(reported); err == nil {
		in.Weather = &multiplier
	} else if place := q.Area.Location(); place != nil {
		in.WeatherCode, weatherErr = r.feed.code(ctx, q.Tenant, *place, cachedCode, q.Now)
	}
	if in.Weather == nil {
		weatherErr = cmp.Or(weatherErr, lost(reading, weatherKey, q))
	}
	if weatherErr != nil {
		fallBack(signalWeather, weatherErr)
	}

	var err error
	if in.LearnedCap, err = learnedCap(); err != nil {
		fallBack(signalElasticity, err)
	}
	return in, also
}

var errLost = errors.New("the tenant's events are more than this process has room for; use Redis")

// lost fails if the hot state may have dropped some of what it was told under one of the area's keys.
func lost(reading hot.Reading, key func(tenant, area string) string, q Query) error {
	if len(reading.Lost) > 0 && slices.Contains(reading.Lost, key(q.Tenant, q.AreaID)) {
		return errLost
	}
	return nil
}

func inputsOf(reading hot.Reading) delivery.Inputs {
	in := delivery.Inputs{DriversOnline: reading.Supply, PendingOrders: reading.Demand}
	if surge, err := money.Factor(reading.Level.Value); err == nil {
		in.Surge = &surge
	}
	return in
}

// sample reads the gauge. If that fails, smoothing goes on in this instance from
// the last counts known, until the orders among them would have aged out.
func (r *Reader) sample(ctx context.Context, q Query) (hot.Reading, error) {
	g := q.Gauge()
	reading, err := r.Hot.Sample(ctx, q.Now, g)
	last := known{reading, q.Now}
	if err != nil {
		if last, _ = r.lastKnown.Get(g.Key); q.Now.Sub(last.at) > orderLifetime {
			last.Demand, last.Supply = 0, 0
		}
		last.Level, last.Also = g.Advance(last.Level, last.Demand, last.Supply, q.Now), make([]string, len(g.Also))
	}
	r.lastKnown.Add(g.Key, known{hot.Reading{Demand: last.Demand, Supply: last.Supply, Level: last.Level}, last.at})
	return last.Reading, err
}

// Gauge returns the gauge that smooths the query's surge.
func (q Query) Gauge() hot.Gauge {
	curve := q.Area.Curve(q.UserID, q.Now)
	g := hot.Gauge{
		Key:    "surge:" + store.Join(q.Tenant, q.AreaID, curve.Variant),
		Demand: pendingKey(q.Tenant, q.AreaID), Supply: driversKey(q.Tenant, q.AreaID),
		Steps: make([]hot.Step, len(curve.Tiers)), Rise: curve.Rise, Fall: curve.Fall, Peek: q.Peek,
		Also: []string{weatherKey(q.Tenant, q.AreaID), feedKey(q.Tenant, q.Area.Location()), q.Also},
	}
	for i, tier := range curve.Tiers {
		from := tier.From.Mul(money.Int(hot.RatioScale)) // whole, since a tier has at most 4 decimals
		g.Steps[i] = hot.Step{From: int64(from.Float64()), Target: tier.Multiplier.Float64()}
	}
	return g
}

// askForCap starts the read of the learned cap, and returns the function that waits for it.
func (r *Reader) askForCap(ctx context.Context, q Query) func() (*money.Decimal, error) {
	type answer struct {
		learned *money.Decimal
		err     error
	}
	answered, deadline := make(chan answer, 1), time.Now().Add(r.timeout)
	go func() {
		row, err := capsRef(q.Tenant).Recent(ctx, r.DB)
		answered <- answer{row.Value[q.AreaID].Decimal(), err}
	}()
	return func() (*money.Decimal, error) {
		if len(answered) > 0 { // it came in time, however long the other signals took
			deadline = time.Now().Add(r.timeout)
		}
		select {
		case a := <-answered:
			return a.learned, a.err
		case <-time.After(time.Until(deadline)):
			return nil, context.DeadlineExceeded
		}
	}
}

// Signals is the market as answers show it.
type Signals struct {
	DriversOnline int `json:"drivers_online"`
	PendingOrders int `json:"pending_orders"`
	// LoadRatio is pending orders per driver, to 2 decimals.
	LoadRatio money.Number `json:"load_ratio"`
	Weather   money.Number `json:"weather"`
	// TimeFactor multiplies the fee only where the area sets charge_peak.
	TimeFactor money.Number `json:"time_factor"`
	// Degraded names the signals that fell back: drivers_online, pending_orders, weather or elasticity.
	Degraded []string `json:"degraded"`
}

// NewSignals puts inputs together with what an area made of them.
func NewSignals(in delivery.Inputs, m delivery.Market) Signals {
	return Signals{
		DriversOnline: in.DriversOnline, PendingOrders: in.PendingOrders, LoadRatio: m.LoadRatio.Number(),
		Weather: m.Weather.Number(), TimeFactor: m.TimeFactor.Number(), Degraded: append([]string{}, in.Degraded...),
	}
}
