// Package promotions counts the uses of promotions, and never lets them pass a limit.
//
// A promotion's count is split over [store.Shards] records, and what its limits
// have left is dealt out among them as quotas. So a use writes one shard, and a
// popular code is not held to the write rate of one record. All of them are
// written only to deal again: when the limits change, or when there is room but
// no shard has enough of it.
package promotions

import (
	"context"
	"slices"

	"github.com/ratecard/ratecard/infra/records"
	"github.com/ratecard/ratecard/infra/store"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/money"
	"github.com/ratecard/ratecard/shared/promo"
)

// Overobligation is the code of a use that would pass a promotion's limit.
var Overobligation = fault.Code{Kind: fault.Conflict, Name: "PROMO_OVEROBLIGATION"}

const (
	shards    records.Table[shard] = "promotion_uses"
	customers records.Table[int]   = "customer_uses"
)

// Counter is the count of one of a tenant's promotions.
type Counter struct {
	DB          *records.DB
	Tenant, Key string
}

// refs names the shards, beginning with the one that a quote's id falls in.
func (c Counter) refs(quoteID string) []records.Ref[shard] {
	first, refs := slices.Index(store.Shards, store.Shard(quoteID)), make([]records.Ref[shard], len(store.Shards))
	for i := range refs {
		refs[i] = shards.Ref(store.Hash(c.Tenant, c.Key, store.Shards[(first+i)%len(refs)]), "")
	}
	return refs
}

func (c Counter) customerRef(customer string) records.Ref[int] {
	return customers.Ref(store.Hash(c.Tenant, c.Key, customer), "")
}

// Count is how far a promotion has been used by all, and by one customer.
type Count struct {
	Tally
	CustomerUses int
}

// In returns the count as it bears on a use in a currency.
func (c Count) In(currency money.Code) promo.Usage {
	used := c.Tally.In(currency)
	used.CustomerUses = c.CustomerUses
	return used
}

// In adds the count to a look-up, with a customer's own unless that is empty. Call the result once the look-up has run.
func (c Counter) In(l *records.Lookup, customer string) func() Count {
	own, rows := new(records.Row[int]), []*records.Row[shard]{}
	if customer != "" {
		own = c.customerRef(customer).In(l)
	}
	for _, ref := range c.refs("") {
		rows = append(rows, ref.In(l))
	}
	return func() Count {
		var total Tally
		for _, row := range rows {
			total = total.plus(row.Value.Used, 1)
		}
		return Count{total, own.Value}
	}
}

// Read returns the count, as [Counter.In] does, at most [records.Freshness] late.
func (c Counter) Read(ctx context.Context, customer string) (Count, error) {
	lookup := c.DB.NewLookup()
	count := c.In(lookup, customer)
	err := lookup.Run(ctx)
	return count(), err
}

// GiveBack adds to a batch the undoing of a use that [Counter.Count] counted.
func (c Counter) GiveBack(ctx context.Context, b *records.Batch, quoteID string, use promo.Use) error {
	row, err := c.refs(quoteID)[0].Get(ctx, c.DB)
	row.Value.Used = row.Value.Used.plus(tallyOf(use), -1)
	row.Save(b, row.Value, records.Forever)
	if err != nil || use.Limits.PerCustomerCap == nil {
		return err
	}
	own, err := c.customerRef(use.Customer).Get(ctx, c.DB)
	own.Save(b, own.Value-1, records.Forever)
	return err
}
