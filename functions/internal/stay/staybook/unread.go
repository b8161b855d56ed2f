package staybook

import (
	"context"
	"errors"
	"slices"

	"github.com/ratecard/ratecard/functions/internal/core/books"
	"github.com/ratecard/ratecard/shared/document"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/stay"
)

// AllRules is what leaves every plan's rules out of a whole book.
func AllRules(path fault.Path) bool { return path[0] == stay.Section && planOf(path[1:]) != "" }

// Unread lets one book follow another while their plans' rules stay in the store.
// Each such plan gets one rule in their place, whose id stands for them all. That goes
// wherever the plan is carried, and differs between two versions if the rules do.
type Unread map[string]books.Part

// StandIn gives a stand-in to each plan whose rules were left out of a whole book.
func (u Unread) StandIn(rules stay.Rules, left books.Gaps) {
	for propertyID, property := range rules.Properties {
		for planID, plan := range property.Plans {
			if part := left.At(inBook(propertyID, planID)...); part.Exists() {
				u[part.ID()], plan.Rules = part, map[string]stay.Rule{part.ID(): {}}
				property.Plans[planID] = plan
			}
		}
	}
}

// Restore takes the stand-ins out of a book, and has a draft publish the rules in their place.
func (u Unread) Restore(book *document.Node, draft *books.Draft) {
	draft.DropGaps()
	for path, plan := range plansWithRules(book) {
		if rules := plan.Child("rules").Children; len(rules) == 1 && u[rules[0].Name].Exists() {
			draft.Fill(path, u[rules[0].Name])
			detachRules(plan)
		}
	}
}

// Reveal replaces stand-ins that differ with the rules that do, as far as [Events] will tell of each.
// The two versions are then good for nothing else.
func (u Unread) Reveal(ctx context.Context, before, after stay.Rules) (err error) {
	told := 0
	for _, propertyID := range union(before.Properties, after.Properties) {
		was, now := before.Properties[propertyID].Plans, after.Properties[propertyID].Plans
		for _, planID := range union(was, now) {
			if err = u.reveal(ctx, planID, was, now); err != nil {
				return err
			}
			if told += len(differences("", Change{}, was[planID].Rules, now[planID].Rules, nil)); told > maxDetailed {
				return nil
			}
		}
	}
	return nil
}

func (u Unread) reveal(ctx context.Context, planID string, was, now map[string]stay.Plan) error {
	a, b := u.behind(was[planID]), u.behind(now[planID])
	if a.ID() == b.ID() {
		return nil
	}
	first, second, err := books.Apart(ctx, a, b)
	if err != nil {
		return err
	}
	return errors.Join(u.replace(ctx, was, planID, first), u.replace(ctx, now, planID, second))
}

func (u Unread) replace(ctx context.Context, plans map[string]stay.Plan, id string, rules books.Part) (err error) {
	if plan := plans[id]; u.behind(plan).Exists() {
		plan.Rules, _, err = books.Decode[map[string]stay.Rule](ctx, rules, nil)
		plans[id] = plan
	}
	return err
}

// behind returns the rules that a plan has a stand-in for, if it has one.
func (u Unread) behind(plan stay.Plan) books.Part {
	for id := range plan.Rules {
		return u[id]
	}
	return books.Part{}
}

func inBook(propertyID, planID string) fault.Path {
	return slices.Insert(rulesPath(propertyID, planID), 0, stay.Section)
}
