// Package staybook reads and edits the section stays of tenants' books. That can
// hold a million rules, so it is handled as an outline: all but the plans' rules,
// which are read only for the plans and the seasons that a request needs.
package staybook

import (
	"context"
	"slices"

	"github.com/ratecard/ratecard/functions/internal/core/books"
	"github.com/ratecard/ratecard/infra/records"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/formula"
	"github.com/ratecard/ratecard/shared/money"
	"github.com/ratecard/ratecard/shared/stay"
)

// Everywhere stands for all properties wherever one is asked for.
const Everywhere = ""

// Outline is the section, with one property or all, and without most plans' rules. It is shared: do not change it.
type Outline struct {
	stay.Rules
	Steps money.Steps

	pricer *stay.Pricer
	// unread returns the rules of a plan, if they were left out.
	unread func(propertyID, planID string) books.Part
	tables books.Part
}

// Library keeps the outlines and the rules that an instance has needed.
type Library struct {
	*books.Loader[Outline]
	seasons *cache[[]books.Season]
	rates   *cache[*stay.Rates]
}

// NewLibrary returns a library, to be kept for the life of the instance. The pieces of its loader are properties' ids.
func NewLibrary(db *records.DB) *Library {
	return &Library{books.NewLoader(db, planOutline), newSeasonCache(), newRateCache()}
}

func planOutline(ctx context.Context, book books.Part, propertyID string) (string, func() (*Outline, error), error) {
	s, err := book.Sources(ctx, stay.Section)
	return s.ID(), func() (o *Outline, err error) {
		o = &Outline{tables: s.Tables.Fresh()}
		if propertyID == Everywhere {
			err = o.readAll(ctx, s.Rules)
		} else {
			err = o.readOne(ctx, s.Rules, propertyID)
		}
		if err != nil {
			return nil, err
		}
		return books.CompileFrom(ctx, s, o.Rules, func(rules stay.Rules, steps money.Steps, tables formula.Tables) (_ *Outline, err error) {
			o.Steps = steps
			o.pricer, err = rules.Prepare(steps, tables)
			return o, err
		})
	}, err
}

func (o *Outline) readAll(ctx context.Context, section books.Part) (err error) {
	var left books.Gaps
	o.Rules, left, err = books.Decode[stay.Rules](ctx, section, func(path fault.Path) bool { return planOf(path) != "" })
	o.unread = func(propertyID, planID string) books.Part { return left.At(rulesPath(propertyID, planID)...) }
	return err
}

func (o *Outline) readOne(ctx context.Context, section books.Part, id string) (err error) {
	if o.Rules, _, err = books.Decode[stay.Rules](ctx, section, func(path fault.Path) bool { return path[0] == "properties" }); err != nil {
		return err
	}
	home := fault.Path{"properties", id}
	part, err := section.Member(ctx, home...)
	if o.Properties = nil; err != nil || !part.Exists() {
		return err
	}
	property, left, err := books.Decode[stay.Property](ctx, part, func(path fault.Path) bool { return planOf(home.Key(path...)) != "" })
	o.Properties = map[string]stay.Property{id: property}
	o.unread = func(_, planID string) books.Part { return left.At(rulesPath(id, planID)[len(home):]...) }
	return err
}

// rulesPath returns where in the section a plan's rules are.
func rulesPath(propertyID, planID string) fault.Path {
	return fault.Path{"properties", propertyID, "plans", planID, "rules"}
}

// planOf returns the plan whose rules are at a path in the section, if any's are.
func planOf(path fault.Path) string {
	if len(path) == 5 && slices.Equal(path, rulesPath(path[1], path[3])) {
		return path[3]
	}
	return ""
}

// RulesOf returns the rules of a plan that the outline has.
func (o *Outline) RulesOf(ctx context.Context, propertyID, planID string) (map[string]stay.Rule, error) {
	if rules := o.Properties[propertyID].Plans[planID].Rules; rules != nil {
		return rules, nil
	}
	rules, _, err := books.Decode[map[string]stay.Rule](ctx, o.unread(propertyID, planID), nil)
	return rules, err
}

// Tables returns those that the outline's formulas use, as they are written.
func (o *Outline) Tables(ctx context.Context) (map[string]formula.Table, error) {
	section, used := o.tables.Fresh(), map[string]formula.Table{}
	for _, name := range o.pricer.Formulas().Tables {
		table, err := section.Member(ctx, name)
		if err != nil {
			return nil, err
		}
		if used[name], _, err = books.Decode[formula.Table](ctx, table, nil); err != nil {
			return nil, err
		}
	}
	return used, nil
}
