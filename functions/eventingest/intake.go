package eventingest

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"time"

	"go.opentelemetry.io/otel/attribute"

	"github.com/ratecard/ratecard/functions/internal/core/inbox"
	"github.com/ratecard/ratecard/functions/internal/delivery/market"
	"github.com/ratecard/ratecard/functions/internal/retail/catalog"
	"github.com/ratecard/ratecard/functions/internal/stay/stayevents"
	"github.com/ratecard/ratecard/functions/internal/stay/suggestions"
	"github.com/ratecard/ratecard/infra/auth"
	"github.com/ratecard/ratecard/infra/bus"
	"github.com/ratecard/ratecard/infra/hot"
	"github.com/ratecard/ratecard/infra/store"
	"github.com/ratecard/ratecard/shared/document"
	"github.com/ratecard/ratecard/shared/fault"
)

// readers has, for each type of event, what adds one to an intake.
var readers = map[string]reader{
	"driver.heartbeat":     fact(market.Driver.Online),
	"driver.offline":       fact(market.Driver.Offline),
	"order.status.changed": fact(market.OrderStatus.Fact),
	"weather.observed":     fact(market.Weather.Fact),
	"demand.observed": read(func(in *intake, o inbox.Origin, d market.Demand) {
		in.demand = append(in.demand, market.Observed{Origin: o, Demand: d})
	}),
	"catalog.product.created": update(catalog.Product.AddTo),
	"product.demand.updated":  update(catalog.Demand.AddTo),
	"inventory.stock.updated": update(catalog.Stock.AddTo),
	"customer.tier.changed":   update(catalog.Tier.AddTo),

	"tenant.config_updated.v1":         alone(stayevents.TenantConfig.Apply),
	"room_type.updated.v1":             alone(stayevents.RoomType.Apply),
	"inventory.allocation.failed.v1":   alone(stayevents.FailedAllocation.Apply),
	"ai.suggestion.dynamic_pricing.v1": alone(suggestions.Advice.Take),
}

const maxAhead = 24 * time.Hour

type reader func(*intake, inbox.Origin, *document.Node, fault.Check)

func read[Data any](add func(*intake, inbox.Origin, Data)) reader {
	return func(in *intake, o inbox.Origin, n *document.Node, check fault.Check) {
		if data := document.DecodeKnown[Data](n, check); !check.Failed() {
			add(in, o, data)
		}
	}
}

func fact[Data any](of func(Data, inbox.Origin) hot.Fact) reader {
	return read(func(in *intake, o inbox.Origin, data Data) { in.facts = append(in.facts, of(data, o)) })
}

func update[Data any](add func(Data, *catalog.Updates, inbox.Origin)) reader {
	return func(in *intake, o inbox.Origin, n *document.Node, check fault.Check) {
		checkNotAhead(o, check)
		read(func(in *intake, o inbox.Origin, data Data) { add(data, &in.catalog, o) })(in, o, n, check)
	}
}

// checkNotAhead refuses an event that would outrank every true one until its time came.
func checkNotAhead(o inbox.Origin, check fault.Check) {
	if o.At.Sub(o.Received) > maxAhead {
		check.Failf("is of a time more than %s ahead; mend the sender's clock", maxAhead)
	}
}

// intake is a batch of events, read but not yet applied.
type intake struct {
	now      time.Time
	accepted int
	facts    []hot.Fact
	demand   []market.Observed
	catalog  catalog.Updates
	tasks    []task
	refused  []refusal
	// reading is the event that is being read.
	reading place
	// foreign is set if an event names a tenant other than the caller's.
	foreign error
}

type refusal struct {
	index  int
	tenant string
	text   []byte
	cause  error
}

// newIntake reads events for a caller's tenant or, if that is empty, for the tenants that they name.
func newIntake(now time.Time, caller string, events []*document.Node) *intake {
	in := &intake{now: now}
	for i, n := range events {
		check := fault.NewCheck()
		event := bus.Decode(n, check)
		tenant := cmp.Or(caller, event.Tenant)
		if event.Tenant != "" && event.Tenant != tenant {
			in.foreign = auth.CrossTenant.At("tenantid", "names a tenant other than the token's")
		}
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

func (in *intake) add(event bus.Inbound, tenant string, check fault.Check) {
	switch add, known := readers[event.Type]; {
	case tenant == "":
		check.At("tenantid").Failf("is required of an event that comes by a topic or a queue")
	case !known:
		check.At("type").Failf("%q is not a type that is taken in%s", event.Type, fault.Suggest(event.Type, maps.Keys(readers)))
	default:
		origin := inbox.Origin{Tenant: tenant, ID: store.Hash(tenant, event.Source, event.ID), At: cmp.Or(event.Time, in.now), Received: in.now}
		add(in, origin, event.Data, check.At("data"))
	}
}

// apply makes each part even if another fails. All are safe to make again.
func (h handler) apply(ctx context.Context, in *intake) error {
	err := h.Hot.Record(ctx, in.now, in.facts...)
	if err != nil {
		err = errors.Join(market.HotUnavailable.Errorf("the market's signals cannot be stored; send the events again shortly"), err)
	}
	err = errors.Join(err, in.runTasks(ctx, h.Platform))
	if err = errors.Join(err, market.Observe(ctx, h.DB, in.demand), in.catalog.Apply(ctx, h.DB), h.deadLetter(ctx, in)); err == nil {
		h.received.Add(ctx, in.accepted, attribute.Bool("accepted", true))
		h.received.Add(ctx, len(in.refused), attribute.Bool("accepted", false))
	}
	return err
}
