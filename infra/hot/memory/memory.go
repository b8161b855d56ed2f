// Package memory keeps hot state in the process, in bounded memory.
package memory

import (
	"cmp"
	"context"
	"sync"
	"time"

	"github.com/ratecard/ratecard/infra/hot"
)

// Each of these is for one kind of key, and one tenant can have half of it: see [expiring].
const (
	maxFacts   = 400_000
	maxWindows = 200_000
	maxLevels  = 200_000
	maxCached  = 8192
)

// levelLifetime is how long a gauge that is not sampled keeps its level.
const levelLifetime = 7 * 24 * time.Hour

// State is a [hot.State] for one process.
type State struct {
	mu      sync.Mutex
	facts   *expiring[hot.Fact]
	seen    *expiring[struct{}]
	sizes   map[string]int
	windows *expiring[*window]
	levels  *expiring[hot.Level]
	cache   *expiring[string]
	// lost has, for each owner of sets or values, the last moment of any fact that was evicted from them.
	lost *expiring[time.Time]
}

type window struct {
	ends  time.Time
	count int
}

// New returns an empty state.
func New() *State { return newState(maxFacts) }

func newState(facts int) *State {
	s := &State{
		sizes: map[string]int{}, seen: newExpiring[struct{}](facts, nil), lost: newExpiring[time.Time](maxFacts, nil),
		windows: newExpiring[*window](maxWindows, nil), levels: newExpiring[hot.Level](maxLevels, nil), cache: newExpiring[string](maxCached, nil),
	}
	s.facts = newExpiring(facts, func(f hot.Fact) { s.resize(f.Set, -1) })
	return s
}

// Record implements [hot.State].
func (s *State) Record(_ context.Context, now time.Time, facts ...hot.Fact) error {
	defer s.lock(now)()
	for _, fact := range facts {
		if _, seen := s.seen.get(fact.ID); seen || fact.Until.Before(now) {
			continue
		}
		o := ownerOf(fact.Key)
		s.seen.put(o, fact.ID, struct{}{}, fact.Until)
		if known, ok := s.facts.get(fact.Key); ok && known.At.UnixMicro() > fact.At.UnixMicro() {
			continue
		}
		s.resize(fact.Set, +1)
		if evicted := s.facts.put(o, fact.Key, fact, fact.Until); evicted != nil {
			s.lose(*evicted)
		}
	}
	return nil
}

func (s *State) lose(f hot.Fact) {
	o := ownerOf(cmp.Or(f.Set, f.Key))
	if until, _ := s.lost.get(o.String()); until.Before(f.Until) {
		s.lost.put(o, o.String(), f.Until, f.Until)
	}
}

// Sample implements [hot.State].
func (s *State) Sample(_ context.Context, now time.Time, g hot.Gauge) (hot.Reading, error) {
	defer s.lock(now)()
	last, _ := s.levels.get(g.Key)
	r := hot.Reading{Demand: s.sizes[g.Demand], Supply: s.sizes[g.Supply], Also: make([]string, len(g.Also))}
	if r.Level = g.Advance(last, r.Demand, r.Supply, now); !g.Peek {
		s.levels.put(ownerOf(g.Key), g.Key, r.Level, now.Add(levelLifetime))
	}
	for i, key := range g.Also {
		r.Also[i] = s.value(key)
	}
	if s.lost.all.Len() > 0 {
		for _, key := range append([]string{g.Demand, g.Supply}, g.Also...) {
			if _, lost := s.lost.get(ownerOf(key).String()); lost {
				r.Lost = append(r.Lost, key)
			}
		}
	}
	return r, nil
}

// Put implements [hot.State].
func (s *State) Put(_ context.Context, now time.Time, key, value string, until time.Time) error {
	defer s.lock(now)()
	s.cache.put(ownerOf(key), key, value, until)
	return nil
}

// Get implements [hot.State].
func (s *State) Get(_ context.Context, now time.Time, key string) (string, error) {
	defer s.lock(now)()
	return s.value(key), nil
}

// Allow implements [hot.Limiter].
func (s *State) Allow(_ context.Context, now time.Time, key string, limit int, length time.Duration) (time.Duration, error) {
	defer s.lock(now)()
	w, open := s.windows.get(key)
	if !open || !now.Before(w.ends) {
		w = &window{ends: now.Add(length)}
		s.windows.put(ownerOf(key), key, w, w.ends)
	}
	if w.count++; w.count > limit {
		return w.ends.Sub(now), nil
	}
	return 0, nil
}

// Close implements [hot.State].
func (*State) Close() error { return nil }

// lock takes the lock and drops what has expired.
func (s *State) lock(now time.Time) (unlock func()) {
	s.mu.Lock()
	s.facts.expire(now)
	s.seen.expire(now)
	s.lost.expire(now)
	s.windows.expire(now)
	s.levels.expire(now)
	s.cache.expire(now)
	return s.mu.Unlock
}

func (s *State) value(key string) string {
	if cached, ok := s.cache.get(key); ok {
		return cached
	}
	fact, _ := s.facts.get(key)
	return fact.Value
}

func (s *State) resize(set string, by int) {
	if s.sizes[set] += by; s.sizes[set] == 0 || set == "" {
		delete(s.sizes, set)
	}
}
