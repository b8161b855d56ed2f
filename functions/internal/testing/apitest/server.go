// Package apitest runs the whole product in a test, on SQLite with a held clock,
// and holds every answer against the OpenAPI document.
package apitest

import (
	"context"
	"net/http/httptest"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/ratecard/ratecard/functions"
	"github.com/ratecard/ratecard/functions/internal/demo"
	"github.com/ratecard/ratecard/infra/auth"
	"github.com/ratecard/ratecard/infra/bus"
	"github.com/ratecard/ratecard/infra/clock"
	"github.com/ratecard/ratecard/infra/config"
	"github.com/ratecard/ratecard/infra/emulator"
	"github.com/ratecard/ratecard/infra/function"
	"github.com/ratecard/ratecard/infra/host/local"
	"github.com/ratecard/ratecard/infra/store"
	"github.com/ratecard/ratecard/infra/store/storetest"
)

// Start is the time at which a server's clock first stands: 10:00 on a Monday in Jakarta.
var Start = time.Date(2030, 3, 4, 3, 0, 0, 0, time.UTC)

// Server is the demo, with tokens on. As a [Client] it is the demo tenant with every scope.
type Server struct {
	Client
	Options local.Options
	Local   *local.Server
	Store   *storetest.Faulty
	Bus     *Bus
	Log     *emulator.Transcript
}

// New starts a server, after letting the test change its options.
func New(t testing.TB, changes ...func(*local.Options)) *Server {
	settings, err := config.Load[local.Config]()
	require.NoError(t, err)
	settings.StoreTimeout = time.Minute // a busy machine is no outage
	settings.RedisTimeout = config.MaxSignalTimeout
	s := &Server{Options: local.Options{Config: settings, Folder: t.TempDir(), Held: clock.Hold(Start)}, Bus: new(Bus), Log: new(emulator.Transcript)}
	for _, change := range changes {
		change(&s.Options)
	}
	o := s.Options
	o.Log, o.Wrap = s.Log, func(db store.Store, _ bus.Publisher) (store.Store, bus.Publisher) {
		if s.Options.Wrap != nil {
			db, _ = s.Options.Wrap(db, s.Bus)
		}
		s.Store = &storetest.Faulty{Store: db}
		return s.Store, s.Bus
	}

	s.Local, err = local.Open(t.Context(), o, functions.All)
	require.NoError(t, err)
	require.NoError(t, demo.Load(t.Context(), s.Local.Platform))
	listening := httptest.NewServer(s.Local)
	t.Cleanup(func() {
		listening.Close()
		require.NoError(t, s.Local.Close(context.Background()))
	})
	s.Client = Client{T: t, URL: listening.URL}
	s.Client = s.As(demo.Tenant, auth.Scopes...)
	return s
}

// Twin starts another server with the same data folder, clock and Redis.
func (s *Server) Twin(changes ...func(*local.Options)) *Server {
	return New(s.T, append([]func(*local.Options){func(o *local.Options) { *o = s.Options }}, changes...)...)
}

// As returns a client with a token for a tenant.
func (s *Server) As(tenant string, scopes ...auth.Scope) Client {
	keys, err := local.LoadKeys(s.Options.Folder)
	require.NoError(s.T, err)
	c := s.Client
	c.Token, err = keys.Complete(s.Options.Common).Issue(auth.Principal{Tenant: tenant, Subject: "tester", Scopes: scopes}, Start, 10*365*24*time.Hour)
	require.NoError(s.T, err)
	return c
}

// Platform returns what the server's functions run on.
func (s *Server) Platform() function.Platform { return s.Local.Platform }

// Wait moves the clock on.
func (s *Server) Wait(d time.Duration) { s.Options.Held.MoveTo(s.Options.Held.Now().Add(d)) }

// Run runs a function's schedule once.
func (s *Server) Run(name string) error { return s.Local.Triggers[name].Schedule.Run(s.T.Context()) }

// Relayed relays the outbox, and returns the events that have been published since it was last asked.
func (s *Server) Relayed() []bus.Event {
	require.NoError(s.T, s.Run("event-relay"))
	s.Bus.mu.Lock()
	defer s.Bus.mu.Unlock()
	events := s.Bus.events
	s.Bus.events = nil
	return events
}

// Bus gathers published events.
type Bus struct {
	// Err, if set, fails every publication.
	Err    error
	mu     sync.Mutex
	events []bus.Event
}

// Publish implements [bus.Publisher].
func (b *Bus) Publish(_ context.Context, events []bus.Event) error {
	b.mu.Lock()
	defer b.mu.Unlock()
	if b.Err == nil {
		b.events = append(b.events, events...)
	}
	return b.Err
}
