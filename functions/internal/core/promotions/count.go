package promotions

import (
	"context"
	"fmt"

	"github.com/ratecard/ratecard/infra/records"
	"github.com/ratecard/ratecard/infra/store"
	"github.com/ratecard/ratecard/shared/promo"
)

// Refusal is the error of a use that would pass a limit. It wraps [Overobligation].
type Refusal struct {
	Key    string
	Reason promo.Reason
	// Usage is what was found, which the limits refuse.
	Usage promo.Usage
}

func (r *Refusal) Error() string {
	return fmt.Sprintf("%s cannot be used again (%s); ask for a new price", r.Key, r.Reason)
}

func (r *Refusal) Unwrap() error { return Overobligation.Errorf("%s", r.Error()) }

// Count adds one use to a batch, or fails with a [*Refusal]. Call it within [records.DB.Update].
func (c Counter) Count(ctx context.Context, b *records.Batch, quoteID string, use promo.Use) error {
	if err := c.countCustomer(ctx, b, use); err != nil {
		return err
	}
	row, err := c.shardWithRoom(ctx, c.refs(quoteID), use)
	row.Value.Used = row.Value.Used.plus(tallyOf(use), 1)
	row.Save(b, row.Value, records.Forever)
	return err
}

// Check fails as [Counter.Count] would, going by what [Counter.Read] gives.
func (c Counter) Check(ctx context.Context, use promo.Use) error {
	count, err := c.Read(ctx, use.Customer)
	used := count.In(use.Currency)
	if reason := use.Limits.Refuses(used, use.Discount); err == nil && reason != "" {
		return &Refusal{c.Key, reason, used}
	}
	return err
}

func (c Counter) countCustomer(ctx context.Context, b *records.Batch, use promo.Use) error {
	switch {
	case use.Limits.PerCustomerCap == nil:
		return nil
	case use.Customer == "":
		return &Refusal{Key: c.Key, Reason: promo.CustomerRequired}
	}
	own, err := c.customerRef(use.Customer).Get(ctx, c.DB)
	if err == nil && own.Value >= *use.Limits.PerCustomerCap {
		return &Refusal{c.Key, promo.CustomerCapReached, promo.Usage{CustomerUses: own.Value}}
	}
	own.Save(b, own.Value+1, records.Forever)
	return err
}

func (c Counter) shardWithRoom(ctx context.Context, refs []records.Ref[shard], use promo.Use) (records.Row[shard], error) {
	first, err := refs[0].Get(ctx, c.DB)
	if err != nil || first.Value.takes(use) {
		return first, err
	}
	rows, err := shards.GetMany(ctx, c.DB, refs...)
	if err != nil {
		return first, err
	}
	for _, row := range rows {
		if row.Value.takes(use) {
			return row, nil
		}
	}
	if err := c.dealAgain(ctx, rows, use); err != nil {
		return first, err
	}
	if first, err = refs[0].Get(ctx, c.DB); err == nil && !first.Value.takes(use) {
		err = store.ErrConflict // another use got there first
	}
	return first, err
}

// dealAgain makes room in the first shard, in a commit of its own that counts nothing.
func (c Counter) dealAgain(ctx context.Context, rows []records.Row[shard], use promo.Use) error {
	var total Tally
	values := make([]shard, len(rows))
	for i, row := range rows {
		values[i], total = row.Value, total.plus(row.Value.Used, 1)
	}
	found := total.In(use.Currency)
	if reason := use.Limits.Refuses(found, use.Discount); reason != "" {
		return &Refusal{c.Key, reason, found}
	}
	deal(values, found, use)
	var b records.Batch
	for i, row := range rows {
		row.Save(&b, values[i], records.Forever)
	}
	return c.DB.Commit(ctx, &b)
}
