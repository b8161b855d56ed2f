package soak

import (
	"context"
	"crypto/rand"
	mathrand "math/rand/v2"
	"net/http"
	"net/http/httptest"
	"slices"
	"sync/atomic"
	"time"

	"github.com/ratecard/ratecard/infra/auth"
	"github.com/ratecard/ratecard/infra/emulator"
)

// cluster is the servers and all that they stand on.
type cluster struct {
	Options
	servers []*instance
	redis   *emulator.Process
	tokens  auth.Config
	client  *http.Client
	sink    *sink
	history *History
	ticks   atomic.Int64
	// fail ends the run.
	fail  context.CancelCauseFunc
	stops []func()
}

// startCluster starts everything. The caller must close it, even after an error.
func startCluster(ctx context.Context, o Options, fail context.CancelCauseFunc) (c *cluster, err error) {
	c = &cluster{
		Options: o, fail: fail, history: &History{Faults: map[string]int{}, Tenants: map[string]*Ledger{}},
		tokens: auth.Config{Key: rand.Text() + rand.Text(), Algorithm: "HS256", Issuer: "soak", Audience: "soak", TenantClaim: "tenant"},
		client: &http.Client{Transport: &http.Transport{MaxIdleConnsPerHost: 2 * callers}},
	}
	c.sink = &sink{history: c.history}
	subscriber := httptest.NewServer(c.sink)
	c.stops = append(c.stops, subscriber.Close, c.client.CloseIdleConnections)
	if c.redis, err = emulator.Redis(context.WithoutCancel(ctx), emulator.FreeAddress()); err != nil {
		return c, err
	}
	c.stops = append(c.stops, func() { c.redis.Kill() })
	environment := []string{
		folderVariable + "=" + o.Folder, defectVariable + "=" + string(o.Defect),
		"RATECARD_JWT_KEY=" + c.tokens.Key, "RATECARD_JWT_ALGORITHM=HS256", "RATECARD_JWT_ISSUER=soak", "RATECARD_JWT_AUDIENCE=soak",
		"RATECARD_REDIS_URL=redis://" + c.redis.String(), "RATECARD_EVENTS_URL=" + subscriber.URL,
		"RATECARD_STORE_TIMEOUT=" + patience.String(), // a busy machine is no outage, and repeats would only make it busier
	}
	if o.Firestore {
		db, err := emulator.Firestore(context.WithoutCancel(ctx), emulator.FreeAddress())
		if err != nil {
			return c, err
		}
		c.stops, environment = append(c.stops, db.Kill), append(environment, firestoreVariable+"="+db.String())
	}
	for range o.Servers {
		server, err := startInstance(ctx, environment, fail)
		if err != nil {
			return c, err
		}
		c.stops, c.servers = append(c.stops, server.stop), append(c.servers, server)
	}
	return c, nil
}

func (c *cluster) close() {
	for _, stop := range slices.Backward(c.stops) {
		stop()
	}
}

// now is the true time, from which each server's clock may be skewed.
func (c *cluster) now() time.Time { return start.Add(time.Duration(c.ticks.Load()) * tick) }

// dice returns the run's random source of a given number.
func (c *cluster) dice(n int) *mathrand.Rand { return mathrand.New(mathrand.NewPCG(c.Seed, uint64(n))) }

func pick[T any](dice *mathrand.Rand, from []T) T { return from[dice.IntN(len(from))] }
