package retail

import (
	"slices"

	"github.com/ratecard/ratecard/shared/charge"
	"github.com/ratecard/ratecard/shared/promo"
)

// explainRefusal notes why a promotion or a coupon that was tried did not apply, if it did not.
func (c *cart) explainRefusal(rule *head, step string, refused promo.Reason) {
	if refused != "" && c.trace != nil {
		c.trace.Skip(charge.Step{Rule: rule.rule, Code: step, Label: rule.name}, "it %s (%s)", refused.Wording(), refused)
	}
}

// explainIdleRules notes why each of the other rules took nothing off. Those for other goods or buyers come last.
func (p *Pricer) explainIdleRules(c *cart) {
	if c.trace == nil {
		return
	}
	applied := map[*head]bool{}
	for _, l := range c.sorted {
		for _, d := range l.Discounts {
			applied[d.by] = true
		}
	}
	rules := slices.Concat(
		idleOf(p.experiments, ByExperiment, "the cart has no customerId, another experiment comes first, or the customer's variant changes nothing"),
		idleOf(p.tiers, ByTier, "the quantity is outside its own, or another rule gives as much"),
		idleOf(p.bulk, ByBulk, "the quantity reaches none of its breaks, or another rule gives as much"),
		idleOf(p.dynamic, ByDynamic, "its conditions do not hold, or what they go by is not known"),
		idleOf(p.promotions, ByPromotion, ""),
	)
	var others []charge.Step
	for _, r := range rules {
		step, first := charge.Step{Rule: r.rule, Code: r.step, Label: r.name}, slices.IndexFunc(c.sorted, r.inScope)
		switch {
		case applied[r.head]:
		case first < 0:
			others = append(others, step)
		case r.period.Ended(c.sorted[first].local):
			c.trace.Skip(step, "it %s", promo.Expired.Wording())
		case !r.period.Started(c.sorted[first].local):
			c.trace.Skip(step, "it %s", promo.NotStarted.Wording())
		case !slices.ContainsFunc(c.sorted, r.covers):
			c.trace.Skip(step, "it %s", promo.CurrencyMismatch.Wording())
		case r.why != "" && (r.when == nil || c.formulas.hasHeld(r.when)):
			c.trace.Skip(step, "%s", r.why)
		}
	}
	for _, step := range others {
		c.trace.Skip(step, "no line of the cart is in its scope")
	}
}

// idle is a rule with the reason why it may take nothing off a line that it covers.
type idle struct {
	*head
	step, why string
}

func idleOf[T any](rules index[T], step, why string) (all []idle) {
	for _, e := range rules.all() {
		all = append(all, idle{&e.head, step, why})
	}
	return all
}

// hasHeld is false for a condition that has been worked out and never held, which its own steps say.
func (r *reckoning) hasHeld(when *charge.Condition) bool {
	held, asked := r.held[when]
	return held || !asked
}
