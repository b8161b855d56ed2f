package fxstore

import (
	"time"

	"github.com/ratecard/ratecard/functions/internal/core/outbox"
	"github.com/ratecard/ratecard/infra/bus"
	"github.com/ratecard/ratecard/infra/records"
	"github.com/ratecard/ratecard/shared/fx"
)

const pinUpdated outbox.Type[PinnedRate] = "pricing.fx_pin.updated.v1"

// PinnedRate is a pin with its pair.
type PinnedRate struct {
	Pair fx.Pair `json:"pair"`
	fx.Pin
}

// Pin puts pins into a tenant's rules, each in the place of any of its pair,
// whichever way round that was written. It adds to a batch the events of those that are new.
func Pin(b *records.Batch, tenant string, now time.Time, rules *fx.Rules, pins ...PinnedRate) {
	if rules.Pins == nil {
		rules.Pins = map[fx.Pair]fx.Pin{}
	}
	var events []bus.Event
	for _, p := range pins {
		if old := rules.Pins[p.Pair]; old.Rate.Equal(p.Rate) && old.From == p.From && old.Through == p.Through {
			continue
		}
		delete(rules.Pins, p.Pair.Inverse())
		rules.Pins[p.Pair] = p.Pin
		events = append(events, pinUpdated.Event(b, outbox.About{Tenant: tenant, Subject: p.Pair.String(), Time: now}, p))
	}
	outbox.Add(b, events)
}
