package promotions

import (
	"github.com/ratecard/ratecard/shared/money"
	"github.com/ratecard/ratecard/shared/promo"
)

// tally is a number of uses, and the sum of their discounts.
type tally struct {
	Uses  int           `json:"uses,omitempty"`
	Spent money.Decimal `json:"spent,omitzero"`
}

func (t tally) plus(other tally) tally { return tally{t.Uses + other.Uses, t.Spent.Add(other.Spent)} }

func (t tally) minus(other tally) tally { return tally{t.Uses - other.Uses, t.Spent.Sub(other.Spent)} }

// shard is one part of a promotion's count. Its Used can be negative, since a
// use need not be given back where it was counted.
type shard struct {
	Used tally `json:"used"`
	// Quota is the most that Used may reach. The quotas sum to no more than Limits.
	Quota tally `json:"quota"`
	// Limits are those under which the quotas were dealt, and are the same in every shard.
	Limits bounds `json:"limits,omitzero"`
}

// bounds are the limits that all customers share.
type bounds struct {
	Uses  *int          `json:"uses,omitempty"`
	Spent *money.Number `json:"spent,omitempty"`
}

func boundsOf(l promo.Limits) bounds { return bounds{l.UsageCap, l.Budget} }

func (b bounds) equal(other bounds) bool {
	return (b.Uses == nil) == (other.Uses == nil) && (b.Uses == nil || *b.Uses == *other.Uses) &&
		(b.Spent == nil) == (other.Spent == nil) && (b.Spent == nil || b.Spent.Equal(other.Spent.Decimal))
}

// takes reports whether the shard can count a use with no look at the others.
func (s shard) takes(use tally, limits bounds) bool {
	after := s.Used.plus(use)
	return s.Limits.equal(limits) &&
		(limits.Uses == nil || after.Uses <= s.Quota.Uses) && (limits.Spent == nil || !s.Quota.Spent.Less(after.Spent))
}

// deal shares out afresh what the limits have left: room for one use to the first shard, and the rest evenly.
func deal(shards []shard, use tally, limits bounds) {
	taken := use
	for _, s := range shards {
		taken = taken.plus(s.Used)
	}
	var left tally
	if limits.Uses != nil {
		left.Uses = *limits.Uses - taken.Uses
	}
	if limits.Spent != nil {
		left.Spent = limits.Spent.Sub(taken.Spent)
	}
	for i := range shards {
		s, remaining := &shards[i], len(shards)-i
		share := tally{left.Uses / remaining, left.Spent.Over(remaining)}
		s.Quota, s.Limits, left = s.Used.plus(share), limits, left.minus(share)
	}
	shards[0].Quota = shards[0].Quota.plus(use)
}
