package staybook

import (
	"context"
	"iter"
	"maps"
	"slices"

	"github.com/ratecard/ratecard/functions/internal/core/books"
	"github.com/ratecard/ratecard/infra/auth"
	"github.com/ratecard/ratecard/infra/bus"
	"github.com/ratecard/ratecard/infra/records"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/stay"
)

// Refusals are the codes with which the [Guard] refuses a change.
var Refusals = []fault.Code{stay.PlanLocked, stay.ShariaViolation, auth.HITLRequired}

// Guard is the [books.Guard] of the section. It holds each plan to its life, lets
// only a person's approval make an accepted rate, and announces what changes.
func Guard(ctx context.Context, c *books.Change) error {
	v, err := newVersions(c.Before)
	if err != nil {
		return err
	}
	if v.after, err = v.read(c.Book); err != nil {
		return err
	}
	if c.Version.RollbackOf != "" {
		err = v.restore(c)
	} else {
		err = v.follow(ctx, c)
	}
	if err != nil || c.Book.Content.Child(stay.Section) == nil && len(v.after.Properties) == 0 {
		return err
	}
	c.Announce(func(ctx context.Context, b *records.Batch) ([]bus.Event, error) { return v.events(ctx, b, c) })
	c.Book, err = v.write(c.Book)
	return err
}

// follow makes the later version what it must be to follow the earlier.
func (v *versions) follow(ctx context.Context, c *books.Change) (err error) {
	for at, was := range plansOf(v.before) {
		if _, _, kept := v.after.Plan(at.plan); c.Edit && !kept && was.Status != stay.Draft {
			return stay.PlanLocked.Errorf("%s is %s, and only a draft can be deleted; a published plan is archived", at.plan, was.Status)
		}
	}
	if v.after, err = v.after.After(v.before); err != nil {
		return err
	}
	if err := v.checkArchived(ctx); err != nil {
		return err
	}
	if err := v.checkArchiving(ctx, c.Book); err != nil || c.Approved {
		return err
	}
	return v.checkAccepted(ctx, c.Patch == nil && !c.Edit)
}

// planAt is where a plan is.
type planAt struct{ property, plan string }

// plansOf yields the plans in order.
func plansOf(rules stay.Rules) iter.Seq2[planAt, stay.Plan] {
	return func(yield func(planAt, stay.Plan) bool) {
		for _, propertyID := range slices.Sorted(maps.Keys(rules.Properties)) {
			plans := rules.Properties[propertyID].Plans
			for _, id := range slices.Sorted(maps.Keys(plans)) {
				if !yield(planAt{propertyID, id}, plans[id]) {
					return
				}
			}
		}
	}
}
