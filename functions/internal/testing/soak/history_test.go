package soak

import (
	"encoding/json"
	"net/http"
	"sync"
	"sync/atomic"

	"github.com/tidwall/gjson"

	"github.com/ratecard/ratecard/functions/internal/core/books"
	"github.com/ratecard/ratecard/functions/internal/core/quotes"
	"github.com/ratecard/ratecard/infra/bus"
	"github.com/ratecard/ratecard/shared/promo"
)

// History is all that the callers and a subscriber saw, and what was left at the end.
type History struct {
	Operations int
	// Faults counts the turns of each.
	Faults    map[string]int
	Exchanges []Exchange
	// Events has every delivery, repeats too.
	Events  []bus.Event
	Tenants map[string]*Ledger

	mu sync.Mutex
}

func (h *History) change(apply func()) {
	h.mu.Lock()
	defer h.mu.Unlock()
	apply()
}

// Request is what a tenant asks.
type Request struct {
	Tenant, Route, Body string
	// Key is its Idempotency-Key, if any.
	Key string
}

// Exchange is one attempt at a request.
type Exchange struct {
	Request
	// Status is 0 where no answer came.
	Status int
	Answer string
}

// Firm reports whether the answer says what became of the request.
func (e Exchange) Firm() bool { return e.Status != 0 && e.Status != http.StatusServiceUnavailable }

// OK reports whether the request succeeded.
func (e Exchange) OK() bool { return e.Status/100 == 2 }

// Get returns a part of the answer.
func (e Exchange) Get(path string) gjson.Result { return gjson.Get(e.Answer, path) }

// Ledger is what a tenant has, once the faults have stopped and every quote has lapsed.
type Ledger struct {
	// Quotes are by id. Unswept are the same, before time was moved on.
	Quotes, Unswept map[string]quotes.Record
	// Identical has the verdict of each quote's replay.
	Identical map[string]bool
	Versions  []books.Version
	// Usage is the count of each promotion, by its key.
	Usage map[string]promo.Usage
	// Stock is the level that a cart finds, and NewestStock the one in the newest message.
	Stock, NewestStock string
}

// sink is the subscriber to outgoing events.
type sink struct {
	history         *History
	refuses, denies atomic.Bool
}

func (s *sink) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	var events []bus.Event
	taken := !s.refuses.Load() && json.NewDecoder(r.Body).Decode(&events) == nil
	if taken {
		s.history.change(func() { s.history.Events = append(s.history.Events, events...) })
	}
	if !taken || s.denies.Load() {
		w.WriteHeader(http.StatusServiceUnavailable)
	}
}
