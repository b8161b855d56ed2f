// Package clouds runs the packaged functions on emulators, each in a process of
// its own as when deployed, behind one loopback port.
package clouds

import (
	"archive/zip"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"net"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"time"

	"github.com/ratecard/ratecard/functions"
	"github.com/ratecard/ratecard/functions/internal/demo"
	"github.com/ratecard/ratecard/infra/auth"
	"github.com/ratecard/ratecard/infra/emulator"
	"github.com/ratecard/ratecard/infra/function"
	"github.com/ratecard/ratecard/infra/records"
	"github.com/ratecard/ratecard/infra/store"
)

// patience allows for emulators that have yet to warm up.
const patience = 30 * time.Second

// Stack is what running on either cloud's emulators has in common.
type Stack struct {
	// URL is the front's, and Token gives the demo tenant every scope.
	URL, Token string
	Functions  []functions.Declared
	Routing    Routing
	// Dist is the folder that "make package" wrote, and Work one to unpack into.
	Dist, Work string
	Log        io.Writer

	environment []string
	mu          sync.Mutex
	stops       []func()
}

// New prepares a stack, and starts its Redis. The caller must [Stack.Close] it, even after an error.
func New(ctx context.Context, dist string, log io.Writer) (s *Stack, err error) {
	s = &Stack{Dist: dist, Log: log}
	if _, err := os.Stat(filepath.Join(dist, "gcp")); err != nil {
		return s, fmt.Errorf("the output of make package %w", emulator.ErrMissing)
	}
	if s.Work, err = os.MkdirTemp("", "ratecard-stack-"); err != nil {
		return s, err
	}
	s.OnClose(func() { os.RemoveAll(s.Work) })
	if s.Functions, err = functions.Declarations(); err != nil {
		return s, err
	}
	s.Routing = newRouting(s.Functions)
	tokens := auth.Config{Key: rand.Text() + rand.Text(), Algorithm: "HS256", Issuer: "stack", Audience: "stack", TenantClaim: "tenant"}
	if s.Token, err = tokens.Issue(demo.Visitor, time.Now(), 24*time.Hour); err != nil {
		return s, err
	}
	redis, err := s.Start(ctx, emulator.Redis)
	s.Setenv("RATECARD_JWT_KEY="+tokens.Key, "RATECARD_JWT_ALGORITHM=HS256", "RATECARD_JWT_ISSUER=stack", "RATECARD_JWT_AUDIENCE=stack",
		"RATECARD_QUOTE_KEYS="+rand.Text()+rand.Text(), "RATECARD_REDIS_URL=redis://"+redis.String(),
		"RATECARD_STORE_TIMEOUT="+patience.String(), "RATECARD_REDIS_TIMEOUT=5s", "RATECARD_SIGNAL_TIMEOUT=5s")
	return s, err
}

// Setenv adds to the environment of the functions, which inherit none.
func (s *Stack) Setenv(variables ...string) { s.environment = append(s.environment, variables...) }

// Environment returns the functions' environment, with more.
func (s *Stack) Environment(more ...string) []string { return slices.Concat(s.environment, more) }

// Start runs a service until the stack is closed.
func (s *Stack) Start(ctx context.Context, service emulator.Service) (emulator.Address, error) {
	at := emulator.FreeAddress()
	p, err := service(context.WithoutCancel(ctx), at)
	if err == nil {
		s.OnClose(p.Kill)
	}
	return at, err
}

// OnClose adds to what [Stack.Close] does, last first.
func (s *Stack) OnClose(stop func()) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.stops = append(s.stops, stop)
}

// Close stops everything that was started.
func (s *Stack) Close() {
	for _, stop := range slices.Backward(s.stops) {
		stop()
	}
}

// Unpack extracts a function's zip, and returns the folder.
func (s *Stack) Unpack(cloud, name string) (string, error) {
	archive, err := zip.OpenReader(filepath.Join(s.Dist, cloud, name+".zip"))
	if errors.Is(err, fs.ErrNotExist) {
		return "", fmt.Errorf("run make package again: %w", err)
	} else if err != nil {
		return "", err
	}
	defer archive.Close()
	folder := filepath.Join(s.Work, cloud, name)
	return folder, os.CopyFS(folder, archive)
}

// Serve loads the demo into the store, and puts a front at an address.
func (s *Stack) Serve(ctx context.Context, address string, db store.Store, front http.Handler) error {
	p := function.Idle()
	p.DB = records.New(db, p.Clock, patience)
	if err := demo.Load(ctx, p); err != nil {
		return err
	}
	listener, err := new(net.ListenConfig).Listen(ctx, "tcp", address)
	if err != nil {
		return err
	}
	server := &http.Server{Handler: front, ReadHeaderTimeout: patience}
	go func() { _ = server.Serve(listener) }() // it ends by being closed
	s.OnClose(func() { server.Close() })
	s.URL = "http://" + listener.Addr().String()
	return nil
}

// Every calls work regularly until the stack is closed, and logs its failures.
func (s *Stack) Every(interval time.Duration, work func(context.Context) error) {
	ctx, cancel := context.WithCancel(context.Background())
	var wg sync.WaitGroup
	s.OnClose(func() { cancel(); wg.Wait() })
	wg.Go(func() {
		for {
			select {
			case <-ctx.Done():
				return
			case <-time.After(interval):
				if err := work(ctx); err != nil && ctx.Err() == nil {
					fmt.Fprintln(s.Log, err)
				}
			}
		}
	})
}

// WatchChanges stands in for the stores' change triggers, which the emulators
// lack: it polls each table that a function asks for, and tells of what is there.
func (s *Stack) WatchChanges(db store.Store, tell func(ctx context.Context, name string, key store.Key) error) {
	for _, f := range s.Functions {
		if f.Changes == nil {
			continue
		}
		s.Every(time.Second, func(ctx context.Context) (err error) {
			for _, shard := range store.Shards {
				found, scanErr := db.Scan(ctx, store.Range{Table: f.Changes.Table, Partition: shard, Limit: 100})
				for _, record := range found {
					err = errors.Join(err, tell(ctx, f.Name, record.Key))
				}
				err = errors.Join(err, scanErr)
			}
			return err
		})
	}
}
