package eventingest

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"time"

	"github.com/ratecard/ratecard/functions/internal/core/inbox"
	"github.com/ratecard/ratecard/functions/internal/delivery/market"
	"github.com/ratecard/ratecard/functions/internal/retail/catalog"
	"github.com/ratecard/ratecard/infra/auth"
	"github.com/ratecard/ratecard/infra/bus"
	"github.com/ratecard/ratecard/infra/hot"
	"github.com/ratecard/ratecard/infra/store"
	"github.com/ratecard/ratecard/shared/document"
	"github.com/ratecard/ratecard/shared/fault"
)

// publisher stands for whoever may publish on the inbound topic: they send any event, for the tenant that it names.
var publisher = auth.Principal{Scopes: []auth.Scope{auth.Events}}

// intake is a batch of events, read but not yet applied.
type intake struct {
	sender auth.Principal
	// arrived is the time of an event that has none. It is now, unless the event is being sent again.
	arrived, now time.Time

	accepted int
	facts    []hot.Fact
	demand   []market.Observed
	catalog  catalog.Updates
	tasks    []task
	refused  []refusal
	// reading is the event that is being read.
	reading place
	// forbidden is set if an event names a tenant other than the sender's, or needs a scope that the sender lacks.
	forbidden error
}

type refusal struct {
	index  int
	tenant string
	text   []byte
	cause  error
}

func newIntake(sender auth.Principal, arrived, now time.Time, events []*document.Node) *intake {
	in := &intake{sender: sender, arrived: arrived, now: now}
	for i, n := range events {
		check := fault.NewCheck()
		event := bus.Decode(n, check)
		tenant := cmp.Or(sender.Tenant, event.Tenant)
		in.authorize(event) // even a malformed one, so that it is not kept
		if in.reading = (place{i, n}); !check.Failed() {
			in.add(event, tenant, check)
		}
		if err := check.Err(fault.InvalidRequest); err != nil {
			in.refused = append(in.refused, refusal{index: i, tenant: tenant, text: n.JSON(), cause: err})
		}
	}
	in.accepted = len(events) - len(in.refused)
	return in
}

func (in *intake) authorize(event bus.Inbound) {
	name := typeName(event.Type)
	if t, known := types[name]; known && !in.sender.Can(t.scope) {
		in.forbidden = auth.ScopeMissing.Errorf("%s needs a token with the scope %s; no event was taken in", name, t.scope)
	}
	if event.Tenant != "" && in.sender.Tenant != "" && event.Tenant != in.sender.Tenant {
		in.forbidden = auth.CrossTenant.At("tenantid", "names a tenant other than the token's")
	}
}

func (in *intake) add(event bus.Inbound, tenant string, check fault.Check) {
	name := typeName(event.Type)
	switch t, known := types[name]; {
	case tenant == "":
		check.At("tenantid").Failf("is required of an event that comes by a topic or a queue")
	case !known:
		check.At(event.TypeField).Failf("%q is not a type that is taken in%s", event.Type, cmp.Or(fault.Suggest(name, maps.Keys(types)), fault.Suggest(name, maps.Keys(aliases))))
	default:
		origin := inbox.Origin{Tenant: tenant, ID: store.Hash(tenant, event.Source, event.ID), At: cmp.Or(event.Time, in.arrived), Received: in.now}
		t.read(in, origin, event.Data, check.At("data"))
	}
}

// apply makes each part even if another fails. All are safe to make again.
func (h handler) apply(ctx context.Context, in *intake) error {
	err := h.Hot.Record(ctx, in.now, in.facts...)
	if err != nil {
		err = errors.Join(market.HotUnavailable.Errorf("the market's signals cannot be stored; send the events again shortly"), err)
	}
	return errors.Join(err, in.runTasks(ctx, h.Platform), market.Observe(ctx, h.DB, in.demand), in.catalog.Apply(ctx, h.DB))
}
