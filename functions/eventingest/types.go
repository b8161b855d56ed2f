package eventingest

import (
	"cmp"
	"strings"
	"time"

	"github.com/ratecard/ratecard/functions/internal/core/inbox"
	"github.com/ratecard/ratecard/functions/internal/delivery/market"
	"github.com/ratecard/ratecard/functions/internal/retail/catalog"
	"github.com/ratecard/ratecard/functions/internal/stay/stayevents"
	"github.com/ratecard/ratecard/functions/internal/stay/suggestions"
	"github.com/ratecard/ratecard/infra/auth"
	"github.com/ratecard/ratecard/infra/hot"
	"github.com/ratecard/ratecard/shared/document"
	"github.com/ratecard/ratecard/shared/fault"
)

// eventType is the scope that may send a type of event, and what adds one to an intake.
type eventType struct {
	scope auth.Scope
	read  reader
}

var types = map[string]eventType{
	"driver.heartbeat":     {auth.MarketEvents, fact(market.Driver.Online)},
	"driver.offline":       {auth.MarketEvents, fact(market.Driver.Offline)},
	"order.status.changed": {auth.MarketEvents, fact(market.OrderStatus.Fact)},
	"weather.observed":     {auth.MarketEvents, fact(market.Weather.Fact)},
	"demand.observed": {auth.MarketEvents, read(func(in *intake, o inbox.Origin, d market.Demand) {
		in.demand = append(in.demand, market.Observed{Origin: o, Demand: d})
	})},

	"catalog.product.created":        {auth.CatalogEvents, update(catalog.Product.AddTo)},
	"product.demand.updated":         {auth.CatalogEvents, update(catalog.Demand.AddTo)},
	"inventory.stock.updated":        {auth.CatalogEvents, update(catalog.Stock.AddTo)},
	"customer.tier.changed":          {auth.CatalogEvents, update(catalog.Tier.AddTo)},
	"inventory.allocation.failed.v1": {auth.CatalogEvents, alone(stayevents.FailedAllocation.Apply)},

	"ai.suggestion.dynamic_pricing.v1": {auth.SuggestionEvents, alone(suggestions.Advice.Take)},

	// Both edit the price book. A room type's event can move its property to another country's taxes.
	"tenant.config_updated.v1": {auth.TenantEvents, alone(stayevents.TenantConfig.Apply)},
	"room_type.updated.v1":     {auth.TenantEvents, alone(stayevents.RoomType.Apply)},
}

// aliases are the names that retail's services give to types.
var aliases = map[string]string{
	"ProductCreated":      "catalog.product.created",
	"InventoryUpdated":    "inventory.stock.updated",
	"CustomerTierChanged": "customer.tier.changed",
}

// typeName returns the name under which types would have a type.
func typeName(given string) string {
	name := strings.TrimPrefix(given, "melmastoon.")
	return cmp.Or(aliases[name], name)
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
