package staybook

import (
	"context"
	"maps"

	"github.com/ratecard/ratecard/functions/internal/core/books"
	"github.com/ratecard/ratecard/functions/internal/core/kind"
	"github.com/ratecard/ratecard/functions/internal/core/manage"
	"github.com/ratecard/ratecard/infra/function"
	"github.com/ratecard/ratecard/shared/document"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/stay"
)

// NewEditor returns the section's editor. Its pieces are plans' ids: an edit sees the rules of that plan, or of none.
// For reading, give it a library's Read.
func NewEditor(p function.Platform, stays kind.Kind) *manage.Editor[stay.Rules] {
	e := manage.NewEditor(p, stay.Section, stay.Rules.Compile, kind.List{stays}, Guard)
	e.Skip = func(planID string, path fault.Path) bool { return planOf(path) != "" && planOf(path) != planID }
	return e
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
		home := rules.Properties[propertyID]
		rules.Properties, home.Plans = maps.Clone(rules.Properties), maps.Clone(home.Plans)
		rules.Properties[propertyID], home.Plans[planID] = home, plan
	}
	return &rules, err
}

// AllRules is what leaves every plan's rules out of a whole book.
func AllRules(path fault.Path) bool { return path[0] == stay.Section && planOf(path[1:]) != "" }

// Unmixed returns what leaves out of a book that is mixed from valid ones the rules of
// each plan that it has from one of them, together with the room types that they name.
func Unmixed(unmixed func(...fault.Path) bool) books.Skip {
	return func(path fault.Path) bool {
		if !AllRules(path) {
			return false
		}
		plan, property := path[:len(path)-1], path[:len(path)-3]
		return unmixed(plan, property.Key("room_types"))
	}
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
