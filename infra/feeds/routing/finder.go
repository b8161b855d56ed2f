package routing

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"golang.org/x/sync/singleflight"

	"github.com/ratecard/ratecard/infra/breaker"
	"github.com/ratecard/ratecard/infra/hot"
	"github.com/ratecard/ratecard/infra/hot/memory"
	"github.com/ratecard/ratecard/infra/store"
)

const (
	// bucket is how long an answer is kept, and how far apart departures that share it may be.
	bucket = 2 * time.Hour
	// standIn is how long an answer is kept that OSRM gave only because Google failed.
	standIn = 5 * time.Minute
	week    = 7 * 24 * time.Hour
)

// Finder asks Google and then OSRM, as far as they are set up, and caches what
// they say. It leaves a service alone for 30 seconds after 3 failures in a row.
type Finder struct {
	services []service
	cache    cache
	asking   singleflight.Group
}

type service struct {
	route func(context.Context, Query) (Route, error)
	guard *breaker.Breaker
}

// NewFinder returns a finder whose answers all instances share through the hot state.
func NewFinder(c Config, shared hot.State) *Finder {
	f := new(Finder)
	if c.Cache {
		f.cache = cache{memory.New(), shared}
	}
	patience := breaker.Settings{Timeout: c.Timeout, Failures: 3, Pause: 30 * time.Second, Expected: ErrNoRoute}
	if key := strings.TrimSpace(c.GoogleKey); key != "" {
		f.services = append(f.services, service{google{c.GoogleURL, key}.route, breaker.New("google-routes", patience)})
	}
	if c.OSRMURL != "" {
		f.services = append(f.services, service{osrm{c.OSRMURL, c.OSRMRadius}.route, breaker.New("osrm", patience)})
	}
	return f
}

// Answer is what came of a query.
type Answer struct {
	// Route is nil if no service answered, or if NoRoute.
	Route   *Route `json:"route,omitempty"`
	NoRoute bool   `json:"no_route,omitempty"`
	// Failures are those of the services that were asked in vain.
	Failures error `json:"-"`
}

// Find answers a tenant's query. Those for the same route that come together share one call.
func (f *Finder) Find(ctx context.Context, tenant string, q Query, now time.Time) Answer {
	if len(f.services) == 0 {
		return Answer{}
	}
	q.Departure = departure(q.Departure, now)
	key := q.key(tenant, now)
	answer, _, _ := f.asking.Do(key, func() (any, error) {
		ctx := context.WithoutCancel(ctx)
		answer, cached := f.cache.get(ctx, now, key)
		if !cached {
			answer = f.ask(ctx, q)
			f.cache.put(ctx, now, key, answer)
		}
		return answer, nil
	})
	return answer.(Answer)
}

// departure returns a time that Google takes: none for one that has come or nearly
// has, and for one over a month off the same hour of a nearer week.
func departure(wanted, now time.Time) time.Time {
	if wanted.Before(now.Add(time.Minute)) {
		return time.Time{}
	}
	return wanted.Add(-max(wanted.Sub(now)-4*week, 0).Truncate(week))
}

func (f *Finder) ask(ctx context.Context, q Query) (a Answer) {
	for _, s := range f.services {
		var route Route
		err := s.guard.Do(ctx, func(ctx context.Context) (err error) { route, err = s.route(ctx, q); return err })
		if err == nil {
			err = route.check(q) // outside the breaker: one odd trip is no reason to leave a service alone
		}
		switch {
		case err == nil:
			return Answer{Route: &route, Failures: a.Failures}
		case errors.Is(err, ErrNoRoute):
			return Answer{NoRoute: true, Failures: a.Failures}
		default:
			a.Failures = errors.Join(a.Failures, err)
		}
	}
	return a
}

// key takes points to about a metre.
func (q Query) key(tenant string, now time.Time) string {
	if !q.Departure.IsZero() {
		now = q.Departure
	}
	return fmt.Sprintf("route:%s:%.5f,%.5f:%.5f,%.5f:%t:%d", store.Join(tenant), q.From.Lat, q.From.Lng, q.To.Lat, q.To.Lng, q.TwoWheeled, now.Truncate(bucket).Unix())
}
