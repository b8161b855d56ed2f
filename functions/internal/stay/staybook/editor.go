package staybook

import (
	"context"

	"github.com/ratecard/ratecard/functions/internal/core/books"
	"github.com/ratecard/ratecard/functions/internal/core/manage"
	"github.com/ratecard/ratecard/functions/internal/core/outbox"
	"github.com/ratecard/ratecard/infra/function"
	"github.com/ratecard/ratecard/infra/records"
	"github.com/ratecard/ratecard/shared/document"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/money"
	"github.com/ratecard/ratecard/shared/stay"
)

// Editor changes the section.
type Editor = manage.Section[stay.Rules]

// NewEditor returns an editor that sees the rules of one plan, or of none if the id is empty.
// It has no Read: that is a [Library]'s job.
func NewEditor(p function.Platform, planID string) *Editor {
	e := manage.NewSection(p, stay.Section, func(r stay.Rules, steps money.Steps) (*stay.Rules, error) { return &r, r.Check(steps) })
	e.Read, e.Follow = nil, follow
	e.Skip = func(path fault.Path) bool { return planOf(path) != "" && planOf(path) != planID }
	return e
}

// follow holds a new version of the rules to the life of a plan, and adds its events to the batch.
func follow(b *records.Batch, next manage.Revision, before, after stay.Rules) (stay.Rules, error) {
	after, err := after.After(before)
	if err == nil {
		outbox.Add(b, Events(b, next, before, after))
	}
	return after, err
}

// Read returns the newest outline of all properties, and with it the rules of one plan, unless the id is empty.
func (l *Library) Read(ctx context.Context, tenant, planID string) (*stay.Rules, error) {
	edition, err := l.Current(ctx, tenant, Everywhere)
	if err != nil {
		return nil, err
	}
	rules := edition.Pricer.Rules
	if propertyID, plan, found := rules.Plan(planID); found {
		plan.Rules, err = edition.Pricer.RulesOf(ctx, propertyID, planID)
		rules.Properties = map[string]stay.Property{propertyID: {Plans: map[string]stay.Plan{planID: plan}}}
	}
	return &rules, err
}

// Untouched returns what leaves out of a whole book the rules that a merge patch can neither change nor make invalid.
func Untouched(patch *document.Node) books.Skip {
	return func(path fault.Path) bool {
		if !AllRules(path) {
			return false
		}
		n := patch
		for _, step := range path[:len(path)-1] { // down to the plan
			if n.Kind != document.Object || step == "plans" && n.Child("room_types") != nil {
				return false
			}
			if n = n.Child(step); n == nil {
				return true
			}
		}
		return false
	}
}
