package staybook

import (
	"context"
	"slices"

	"github.com/ratecard/ratecard/functions/internal/core/books"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/stay"
)

// versions is the section in two books, while most plans' rules stay in the store.
// Each such plan gets one rule in their place, whose id stands for them all. That goes
// wherever the plan is carried, and differs between the two if the rules do.
type versions struct {
	before, after stay.Rules
	// unread has the rules behind each stand-in.
	unread map[string]books.Part
}

// newVersions reads the earlier version.
func newVersions(before books.Sparse) (v *versions, err error) {
	v = &versions{unread: map[string]books.Part{}}
	v.before, err = v.read(before)
	return v, err
}

func (v *versions) read(book books.Sparse) (stay.Rules, error) {
	rules, err := books.Member[stay.Rules](book, stay.Section)
	for at, plan := range plansOf(rules) {
		if part := book.Left.At(inBook(at.property, at.plan)...); part.Exists() {
			v.unread[part.ID()], plan.Rules = part, map[string]stay.Rule{part.ID(): {}}
			rules.Properties[at.property].Plans[at.plan] = plan
		}
	}
	return rules, err
}

// write returns a book with the later version, in which the stand-ins are gaps again.
func (v *versions) write(book books.Sparse) (books.Sparse, error) {
	book, err := books.WithMember(book, stay.Section, v.after)
	if err != nil {
		return book, err
	}
	book.Left = book.Left.Without(stay.Section)
	for _, plan := range plansWithRules(book.Content) {
		if rules := plan.Child("rules").Children; len(rules) == 1 && v.unread[rules[0].Name].Exists() {
			book.Left.Put(plan.rulesPath, v.unread[rules[0].Name])
			plan.detachRules()
		}
	}
	return book, nil
}

// differing returns a plan as each version has it, with all the rules that differ and few others.
func (v *versions) differing(ctx context.Context, at planAt) (was, now stay.Plan, _ error) {
	was, now = v.before.Properties[at.property].Plans[at.plan], v.after.Properties[at.property].Plans[at.plan]
	wasUnread, nowUnread := v.behind(was), v.behind(now)
	if wasUnread.ID() == nowUnread.ID() {
		return was, now, nil
	}
	wasRest, nowRest, err := books.Apart(ctx, wasUnread, nowUnread)
	if err == nil && wasUnread.Exists() {
		was.Rules, _, err = books.Decode[map[string]stay.Rule](ctx, wasRest, nil)
	}
	if err == nil && nowUnread.Exists() {
		now.Rules, _, err = books.Decode[map[string]stay.Rule](ctx, nowRest, nil)
	}
	return was, now, err
}

// behind returns the rules that a plan has a stand-in for, if it has one.
func (v *versions) behind(plan stay.Plan) books.Part {
	for id := range plan.Rules {
		return v.unread[id]
	}
	return books.Part{}
}

func inBook(propertyID, planID string) fault.Path {
	return slices.Insert(rulesPath(propertyID, planID), 0, stay.Section)
}
