package soak

import (
	"context"
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/ratecard/ratecard/infra/bus"
)

// post queues a message for the inbound topic, to be delivered up to three times.
func (s *shop) post(_ context.Context, dice *rand.Rand) {
	q, given := s.recent(dice)
	s.mu.Lock()
	defer s.mu.Unlock()
	e := bus.Event{SpecVersion: bus.SpecVersion, ID: s.key(), Source: "soak", Tenant: s.tenant, Time: s.now()}
	switch kind := dice.IntN(5); {
	case kind == 0:
		e.Type, e.Data = "driver.heartbeat", fmt.Appendf(nil, `{"area_id": "area_jkt_01", "driver_id": "d%d"}`, dice.IntN(3))
	case kind == 1:
		e.Type, e.Data = "order.status.changed", fmt.Appendf(nil, `{"area_id": "area_jkt_01", "order_id": "o%d", "status": "pending"}`, dice.IntN(8))
	case kind == 2 && given:
		e.Type, e.Data = "inventory.allocation.failed.v1", fmt.Appendf(nil, `{"quoteId": %q}`, q.ID)
	case e.Time.After(s.stock.at):
		s.stock.at, s.stock.level = e.Time, dice.IntN(1000)
		e.Type, e.Data = "inventory.stock.updated", fmt.Appendf(nil, `{"productId": "p", "warehouseId": "WH001", "stockLevel": %d}`, s.stock.level)
	default:
		return
	}
	for range 1 + dice.IntN(3) {
		s.queued = append(s.queued, Request{Route: "POST /message", Body: encode(e)})
	}
}

// deliver hands over some of the queued messages, in any order. One that fails is queued again.
func (s *shop) deliver(ctx context.Context, dice *rand.Rand) {
	for range 2 {
		if r, ok := s.dequeue(dice); ok && !s.try(ctx, r).OK() {
			s.mu.Lock()
			s.queued = append(s.queued, r)
			s.mu.Unlock()
		}
	}
}

func (s *shop) dequeue(dice *rand.Rand) (r Request, ok bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if len(s.queued) == 0 {
		return r, false
	}
	i := dice.IntN(len(s.queued))
	r = s.queued[i]
	s.queued = slices.Delete(s.queued, i, i+1)
	return r, true
}

// finish delivers what is still queued, newest first.
func (s *shop) finish(ctx context.Context) {
	for _, r := range slices.Backward(s.queued) {
		s.must(ctx, r)
	}
}

func encode[T any](value T) string {
	text, _ := json.Marshal(value) // it is given only plain data
	return string(text)
}

func day(t time.Time) string { return t.Format(time.DateOnly) }
