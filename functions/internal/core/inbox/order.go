package inbox

import (
	"maps"
	"slices"
	"sync/atomic"
	"time"
)

// maxFields bounds an [Order]. Past it, the field that is longest unheard of makes room.
const maxFields = 5000

// Latest is what the newest event on some matter said.
type Latest[T any] struct {
	At    time.Time `json:"at"`
	Value T         `json:"value"`
}

// Take keeps an event's word, unless a later one is known. Equal times apply as they arrive.
func (l *Latest[T]) Take(o Origin, value T) {
	if !o.At.Before(l.At) {
		l.At, l.Value = o.At, value
	}
}

// Order is [Latest] for a matter whose events each give only some of its fields. It has the times, and not the values.
type Order struct {
	// At is the time of every field that Fields lacks.
	At     time.Time            `json:"at"`
	Fields map[string]time.Time `json:"fields,omitempty"`
}

// Admit reports whether an event's word on a field stands, as no later one is known, and if so notes its time.
func (r *Order) Admit(o Origin, field string) bool {
	if o.At.Before(r.At) || o.At.Before(r.Fields[field]) {
		return false
	}
	if r.Fields == nil {
		r.Fields = map[string]time.Time{}
	}
	if r.Fields[field] = o.At; len(r.Fields) > maxFields {
		r.At = slices.MinFunc(slices.Collect(maps.Values(r.Fields)), time.Time.Compare)
		maps.DeleteFunc(r.Fields, func(_ string, at time.Time) bool { return at.Equal(r.At) })
	}
	return true
}

// Given returns an event's value of a field, or nil if it gives none or a later one is known.
func Given[T any](r *Order, o Origin, field string, value *T) *T {
	if value == nil || !r.Admit(o, field) {
		return nil
	}
	return value
}

var lastArrival atomic.Int64

// NextArrival orders events of equal time: it follows the real clock, and never repeats.
func NextArrival() int64 {
	for {
		last := lastArrival.Load()
		if next := max(time.Now().UnixNano(), last+1); lastArrival.CompareAndSwap(last, next) {
			return next
		}
	}
}
