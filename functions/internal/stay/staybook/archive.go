package staybook

import (
	"context"
	"maps"

	"github.com/ratecard/ratecard/functions/internal/core/books"
	"github.com/ratecard/ratecard/shared/document"
	"github.com/ratecard/ratecard/shared/money"
	"github.com/ratecard/ratecard/shared/stay"
)

func (v *versions) checkArchived(ctx context.Context) error {
	for at, was := range plansOf(v.before) {
		if was.Status != stay.Archived {
			continue
		}
		was, now, err := v.differing(ctx, at)
		if err != nil {
			return err
		}
		if !document.Same(was, now) {
			return stay.PlanLocked.Errorf("%s is archived, and cannot change; make a new plan", at.plan)
		}
	}
	return nil
}

// checkArchiving validates what a plan gains as it is archived, or comes with if it is new. A book's
// own validation passes over archived plans, so nothing else would. What they name need not exist.
func (v *versions) checkArchiving(ctx context.Context, book books.Sparse) error {
	steps, err := books.Member[money.Steps](book, books.StepsSection)
	if err != nil {
		return err
	}
	for at, now := range plansOf(v.after) {
		home := v.after.Properties[at.property]
		was := v.before.Properties[at.property].Plans[at.plan]
		if now.Status != stay.Archived || was.Status == stay.Archived {
			continue
		}
		if len(now.Rules) > 0 {
			if was, now, err = v.differing(ctx, at); err != nil {
				return err
			}
		}
		if was.Status = now.Status; document.Same(was, now) {
			continue
		}
		now.Status, now.RoomTypeIDs, now.TaxRuleIDs, now.Rules = stay.Draft, nil, nil, maps.Clone(now.Rules)
		for id, rule := range now.Rules {
			rule.RoomTypeID = ""
			now.Rules[id] = rule
		}
		home.Plans = map[string]stay.Plan{at.plan: now}
		if err := (stay.Rules{Properties: map[string]stay.Property{at.property: home}}).Check(steps); err != nil {
			return err
		}
	}
	return nil
}

// restore makes the later version, which is an old one, what it must be to follow the earlier. All that it
// brings back has passed the guard. A plan that it sold is on sale again, unless a locked field differs.
func (v *versions) restore(c *books.Change) (err error) {
	old, newest := v.after, v.before
	newest.Properties = maps.Clone(newest.Properties)
	for id, home := range newest.Properties {
		home.Plans = maps.Clone(home.Plans)
		newest.Properties[id] = home
	}
	for at, now := range plansOf(newest) {
		switch _, then, had := old.Plan(at.plan); {
		case now.Status == stay.Archived && then.Status == stay.Published:
			now.Status = stay.Published
			newest.Properties[at.property].Plans[at.plan] = now
		case now.Status != stay.Draft && then.Status == stay.Draft, now.Status == stay.Published && !had:
			plan := inBook(at.property, at.plan)
			c.NotRestored = append(c.NotRestored, plan[:len(plan)-1])
		}
	}
	v.after, err = old.Restored(newest).After(newest)
	return err
}
