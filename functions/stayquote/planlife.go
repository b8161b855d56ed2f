package stayquote

import (
	"cmp"
	"context"

	"github.com/ratecard/ratecard/functions/internal/core/manage"
	"github.com/ratecard/ratecard/infra/auth"
	"github.com/ratecard/ratecard/infra/httpapi"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/stay"
)

// These handlers only make the change. Whether it is allowed is [stay.Rules.After]'s to say, as it is for a whole book.

func (h handler) replacePlan(ctx context.Context, call httpapi.Call[planEntry]) (planEntry, error) {
	body, id := call.Body.Rule, call.Path(inPlan)
	if cmp.Or(call.Body.ID, id) != id {
		return planEntry{}, fault.InvalidRequest.At("id", "must be the one in the path, or left out")
	}
	if err := checkTenant(call.Principal, body.TenantID); err != nil {
		return planEntry{}, err
	}
	return h.changePlan(ctx, call.Principal, "Change", id, func(home string, plan *stay.Plan) error {
		if body.PropertyID != home {
			return stay.PlanLocked.At("propertyId", "is %s, and cannot change; make a new plan", home)
		}
		plan.Terms = body.Terms
		return cmp.Or(notArchived(id, *plan), keepsStatus(body, plan.Status))
	})
}

func (h handler) moveTo(status stay.Status, verb string) func(context.Context, bodiless) (planEntry, error) {
	return func(ctx context.Context, call bodiless) (planEntry, error) {
		return h.changePlan(ctx, call.Principal, verb, call.Path(inPlan), func(_ string, plan *stay.Plan) error {
			plan.Status = status
			return nil
		})
	}
}

func (h handler) changePlan(ctx context.Context, by auth.Principal, verb, id string, change func(home string, _ *stay.Plan) error) (planEntry, error) {
	return h.editPlan(ctx, manage.Request{Principal: by, Message: verb}, id, func(rules *stay.Rules) (planEntry, error) {
		home, plan, err := findPlan(rules, id)
		if err == nil {
			err = change(home, &plan)
			rules.Properties[home].Plans[id] = plan
		}
		return entryOf(id, home, plan), err
	})
}

func (h handler) deletePlan(ctx context.Context, call bodiless) (planEntry, error) {
	id := call.Path(inPlan)
	return h.editPlan(ctx, manage.Request{Principal: call.Principal, Message: "Remove"}, id, func(rules *stay.Rules) (planEntry, error) {
		home, plan, err := findPlan(rules, id)
		if err == nil && plan.Status != stay.Draft {
			err = stay.PlanLocked.Errorf("%s is %s, and only a draft can be deleted; a published plan is archived", id, plan.Status)
		}
		delete(rules.Properties[home].Plans, id)
		return entryOf(id, home, plan), err
	})
}
