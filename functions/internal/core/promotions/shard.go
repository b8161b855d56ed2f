package promotions

import (
	"github.com/ratecard/ratecard/shared/money"
	"github.com/ratecard/ratecard/shared/promo"
)

// shard is one part of a promotion's count. Its Used can be negative, since a
// use need not be given back where it was counted.
type shard struct {
	Used Tally `json:"used"`
	// Quota is the most that Used may reach. The quotas sum to no more than Limits.
	Quota promo.Usage `json:"quota"`
	// Limits are those under which the quotas were dealt, and are the same in every shard.
	Limits bounds `json:"limits,omitzero"`
}

// bounds are the limits that all customers share.
type bounds struct {
	Uses  *int          `json:"uses,omitempty"`
	Spent *money.Number `json:"spent,omitempty"`
	// Currency is that of Spent.
	Currency money.Code `json:"currency,omitempty"`
}

func boundsOf(use promo.Use) bounds {
	if use.Limits.Budget == nil {
		return bounds{Uses: use.Limits.UsageCap}
	}
	return bounds{use.Limits.UsageCap, use.Limits.Budget, use.Currency}
}

func (b bounds) equal(other bounds) bool {
	return (b.Uses == nil) == (other.Uses == nil) && (b.Uses == nil || *b.Uses == *other.Uses) &&
		(b.Spent == nil) == (other.Spent == nil) && (b.Spent == nil || b.Spent.Equal(other.Spent.Decimal)) && b.Currency == other.Currency
}

// takes reports whether the shard can count a use with no look at the others.
func (s shard) takes(use promo.Use) bool {
	limits, used := boundsOf(use), s.Used.In(use.Currency)
	return s.Limits.equal(limits) &&
		(limits.Uses == nil || used.Uses < s.Quota.Uses) && (limits.Spent == nil || !s.Quota.Spent.Less(used.Spent.Add(use.Discount)))
}

// deal shares out afresh what a use's limits leave of a total: room for the use to the first shard, and the rest evenly.
func deal(shards []shard, total promo.Usage, use promo.Use) {
	limits := boundsOf(use)
	var left promo.Usage
	if limits.Uses != nil {
		left.Uses = *limits.Uses - total.Uses - 1
	}
	if limits.Spent != nil {
		left.Spent = limits.Spent.Sub(total.Spent).Sub(use.Discount)
	}
	for i := range shards {
		s, remaining := &shards[i], len(shards)-i
		used, uses, spent := s.Used.In(use.Currency), left.Uses/remaining, left.Spent.Over(remaining)
		s.Quota, s.Limits = promo.Usage{Uses: used.Uses + uses, Spent: used.Spent.Add(spent)}, limits
		left = promo.Usage{Uses: left.Uses - uses, Spent: left.Spent.Sub(spent)}
	}
	shards[0].Quota = promo.Usage{Uses: shards[0].Quota.Uses + 1, Spent: shards[0].Quota.Spent.Add(use.Discount)}
}
