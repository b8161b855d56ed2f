package fxstore

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"github.com/ratecard/ratecard/functions/internal/core/books"
	"github.com/ratecard/ratecard/functions/internal/core/manage"
	"github.com/ratecard/ratecard/functions/internal/core/outbox"
	"github.com/ratecard/ratecard/infra/bus"
	"github.com/ratecard/ratecard/infra/function"
	"github.com/ratecard/ratecard/infra/records"
	"github.com/ratecard/ratecard/shared/fx"
)

const (
	pinUpdated outbox.Type[PinnedRate] = "pricing.fx_pin.updated.v1"
	pinRemoved outbox.Type[PinnedRate] = "pricing.fx_pin.removed.v1"
)

// PinnedRate is a pin with its pair.
type PinnedRate struct {
	Pair fx.Pair `json:"pair"`
	fx.Pin
}

// NewEditor returns the editor of the section.
func NewEditor(p function.Platform) *manage.Editor[fx.Rules] {
	return manage.NewEditor(p, books.FXSection, fx.Compile, Guard)
}

// Pin puts a pin into a tenant's rules, in the place of any of its pair, whichever way round that was written.
func Pin(rules *fx.Rules, pair fx.Pair, pin fx.Pin) {
	if !same(rules.Pins[pair], pin) {
		delete(rules.Pins, pair.Inverse())
		manage.Set(&rules.Pins, pair, &pin)
	}
}

func same(a, b fx.Pin) bool {
	return a.Rate.Equal(b.Rate) && a.From == b.From && a.Through == b.Through
}

// Guard is the [books.Guard] of the section. It refuses nothing, and announces the pins that change.
func Guard(_ context.Context, c *books.Change) error {
	before, beforeErr := books.Member[fx.Rules](c.Before, books.FXSection)
	after, afterErr := books.Member[fx.Rules](c.Book, books.FXSection)
	c.Announce(func(_ context.Context, b *records.Batch) (events []bus.Event, _ error) {
		for _, pair := range slices.SortedFunc(maps.Keys(before.Pins), fx.Pair.Compare) {
			if after.Pins[pair].Rate.Sign() == 0 && after.Pins[pair.Inverse()].Rate.Sign() == 0 {
				events = append(events, pinRemoved.Event(b, c.About(pair.String()), PinnedRate{pair, before.Pins[pair]}))
			}
		}
		for _, pair := range slices.SortedFunc(maps.Keys(after.Pins), fx.Pair.Compare) {
			if !same(before.Pins[pair], after.Pins[pair]) {
				events = append(events, pinUpdated.Event(b, c.About(pair.String()), PinnedRate{pair, after.Pins[pair]}))
			}
		}
		return events, nil
	})
	return cmp.Or(beforeErr, afterErr)
}
