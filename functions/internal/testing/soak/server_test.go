package soak

import (
	"context"
	"io"
	"net"
	"net/http"
	"os"
	"os/signal"
	"syscall"
	"time"

	"github.com/ratecard/ratecard/functions"
	"github.com/ratecard/ratecard/infra/bus"
	"github.com/ratecard/ratecard/infra/clock"
	"github.com/ratecard/ratecard/infra/config"
	"github.com/ratecard/ratecard/infra/emulator"
	"github.com/ratecard/ratecard/infra/host/local"
	"github.com/ratecard/ratecard/infra/store"
	"github.com/ratecard/ratecard/infra/store/firestore"
)

// What a server is told, in its environment and with each request.
const (
	folderVariable    = "SOAK_FOLDER"
	defectVariable    = "SOAK_DEFECT"
	firestoreVariable = "FIRESTORE_EMULATOR_HOST"

	nowHeader   = "Soak-Now"
	faultHeader = "Soak-Fault"

	// listenerFile is the first after standard error. The cluster keeps it open, so the port outlives each process.
	listenerFile = 3
)

// IsServer reports whether this process was started to [Serve].
func IsServer() bool { return os.Getenv(folderVariable) != "" }

// Serve runs every function as "ratecard serve" does, but on a store that fails when told to.
func Serve() error {
	go func() {
		_, _ = io.Copy(io.Discard, os.Stdin) // ends when the cluster's process does
		os.Exit(0)
	}()
	ctx, stop := signal.NotifyContext(context.Background(), syscall.SIGTERM)
	defer stop()
	listener, err := net.FileListener(os.NewFile(listenerFile, "listener"))
	if err != nil {
		return err
	}
	held, db := clock.Hold(start), new(unsteady)
	s, err := open(context.WithoutCancel(ctx), held, db)
	if err != nil {
		return err
	}
	routes := Defect(os.Getenv(defectVariable)).inHandler(withTriggers(s))
	s.Handler = http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if now, err := time.Parse(time.RFC3339, r.Header.Get(nowHeader)); err == nil {
			held.MoveTo(now) // it goes back only with a new process
		}
		db.fault.Store(storeFault(r.Header.Get(faultHeader)))
		routes.ServeHTTP(w, r)
	})
	return s.Serve(ctx, listener)
}

func open(ctx context.Context, held *clock.Held, db *unsteady) (*local.Server, error) {
	settings, err := config.Load[local.Config]()
	if err != nil {
		return nil, err
	}
	var shared store.Store
	if os.Getenv(firestoreVariable) != "" {
		if shared, err = firestore.Open(ctx, emulator.Project, emulator.Database); err != nil {
			return nil, err
		}
	}
	wrap := func(own store.Store, p bus.Publisher) (store.Store, bus.Publisher) {
		if shared != nil {
			own = shared
		}
		db.Store = defective{own, Defect(os.Getenv(defectVariable))}
		return db, p
	}
	return local.Open(ctx, local.Options{Config: settings, Folder: os.Getenv(folderVariable), Log: io.Discard, Held: held, Wrap: wrap}, functions.All)
}

// withTriggers adds a route for each trigger that a cloud would pull: a schedule, and a message from the topic.
func withTriggers(s *local.Server) http.Handler {
	mux := http.NewServeMux()
	mux.Handle("/", s.Handler)
	trigger := func(pattern string, run func(*http.Request) error) {
		mux.HandleFunc(pattern, func(w http.ResponseWriter, r *http.Request) {
			if err := run(r); err != nil {
				w.WriteHeader(http.StatusServiceUnavailable)
			}
		})
	}
	trigger("POST /schedule/{name}", func(r *http.Request) error { return s.Triggers[r.PathValue("name")].Schedule.Run(r.Context()) })
	trigger("POST /message", func(r *http.Request) error {
		body, err := io.ReadAll(r.Body)
		if err != nil {
			return err
		}
		return s.Triggers["event-ingest"].Messages(r.Context(), bus.Message{Body: body})
	})
	return mux
}
