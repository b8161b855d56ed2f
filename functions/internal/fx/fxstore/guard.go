package fxstore

import (
	"cmp"
	"context"

	"github.com/ratecard/ratecard/functions/internal/core/books"
	"github.com/ratecard/ratecard/functions/internal/core/outbox"
	"github.com/ratecard/ratecard/infra/bus"
	"github.com/ratecard/ratecard/infra/records"
	"github.com/ratecard/ratecard/shared/fx"
)

const (
	pinUpdated outbox.Type[PinnedRate] = "pricing.fx_pin.updated.v1"
	pinRemoved outbox.Type[PinnedRate] = "pricing.fx_pin.removed.v1"
)

// Guard is the [books.Guard] of the section. It refuses nothing, and announces the pins that change.
func Guard(_ context.Context, c *books.Change) error {
	before, beforeErr := books.Member[fx.Rules](c.Before, books.FXSection)
	after, afterErr := books.Member[fx.Rules](c.Book, books.FXSection)
	c.Announce(func(_ context.Context, b *records.Batch) (events []bus.Event, _ error) {
		was, is := byPlace(before), byPlace(after)
		for _, pin := range Pins(before) {
			if _, kept := is[pin.Place()]; !kept {
				events = append(events, pinRemoved.Event(b, c.About(pin.Pair.String()), pin))
			}
		}
		for _, pin := range Pins(after) {
			if !was[pin.Place()].equal(pin) {
				events = append(events, pinUpdated.Event(b, c.About(pin.Pair.String()), pin))
			}
		}
		return events, nil
	})
	return cmp.Or(beforeErr, afterErr)
}

func byPlace(rules fx.Rules) map[string]PinnedRate {
	pins := map[string]PinnedRate{}
	for _, pin := range Pins(rules) {
		pins[pin.Place()] = pin
	}
	return pins
}
