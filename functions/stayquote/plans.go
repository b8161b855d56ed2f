package stayquote

import (
	"cmp"
	"context"
	"maps"
	"net/http"
	"slices"

	"github.com/oklog/ulid/v2"

	"github.com/ratecard/ratecard/functions/internal/core/books"
	"github.com/ratecard/ratecard/functions/internal/core/idempotency"
	"github.com/ratecard/ratecard/functions/internal/core/manage"
	"github.com/ratecard/ratecard/functions/internal/stay/staybook"
	"github.com/ratecard/ratecard/infra/auth"
	"github.com/ratecard/ratecard/infra/httpapi"
	"github.com/ratecard/ratecard/infra/records"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/stay"
)

// PlanNotFound is the code of a plan that the tenant does not have.
var PlanNotFound = fault.Code{Kind: fault.NotFound, Name: "RATE_PLAN_NOT_FOUND"}

// RatePlan is a plan without its rules and discounts, which have routes of their own.
type RatePlan struct {
	// TenantID, if set, must be the token's.
	TenantID   string `json:"tenant_id,omitempty"`
	PropertyID string `json:"property_id"`
	// Status is draft, published or archived. Only publish and archive change it.
	Status stay.Status `json:"status,omitempty"`
	stay.Terms
}

type planEntry = manage.Entry[RatePlan]

func entryOf(id, propertyID string, p stay.Plan) planEntry {
	return planEntry{ID: id, Rule: RatePlan{PropertyID: propertyID, Status: p.Status, Terms: p.Terms}}
}

func (h handler) planRoutes() []httpapi.Route {
	const plans, one = " /v1/stays/rate-plans", " /v1/stays/rate-plans/{" + inPlan + "}"
	refusals := []fault.Code{PlanNotFound, fault.InvalidRequest, fault.InvalidBook, books.Scheduled, stay.PlanLocked, stay.ShariaViolation, auth.CrossTenant}
	change := func(pattern, id, summary string) httpapi.Op {
		return httpapi.Op{Pattern: pattern, ID: id, Summary: summary, Scope: auth.Write, Errors: refusals}
	}
	return []httpapi.Route{
		httpapi.Handle(httpapi.Op{
			Pattern: "GET" + plans, ID: "listRatePlans", Summary: "List rate plans", Scope: auth.Read, Bare: true,
			Query: append([]httpapi.Param{{Name: "propertyId", About: "Only this property's."}, {Name: "status", About: "Only those that are draft, published or archived."}}, httpapi.PageParams...),
		}, h.listPlans),
		httpapi.Handle(httpapi.Op{
			Pattern: "POST" + plans, ID: "createRatePlan", Summary: "Make a draft rate plan", Scope: auth.Write, Status: http.StatusCreated, Idempotent: true,
			Errors: []fault.Code{stay.PropertyNotFound, manage.Exists, fault.InvalidBook, books.Scheduled, auth.CrossTenant},
		}, h.createPlan),
		planRoute(h, httpapi.Op{Pattern: "GET" + one, ID: "getRatePlan", Summary: "Get a rate plan", Scope: auth.Read, Errors: []fault.Code{PlanNotFound}}, h.getPlan),
		planRoute(h, change("PUT"+one, "replaceRatePlan", "Replace a rate plan's terms"), h.replacePlan),
		planRoute(h, change("DELETE"+one, "deleteRatePlan", "Delete a draft rate plan"), h.deletePlan),
		planRoute(h, change("POST"+one+"/publish", "publishRatePlan", "Put a rate plan on sale, and lock its core fields"), h.moveTo(stay.Published, "Publish")),
		planRoute(h, change("POST"+one+"/archive", "archiveRatePlan", "Take a rate plan off sale for good"), h.moveTo(stay.Archived, "Archive")),
	}
}

// planRoute is [httpapi.Handle] for a route that may have a plan in its path.
func planRoute[In, Out any](h handler, op httpapi.Op, serve func(context.Context, httpapi.Call[In]) (Out, error)) httpapi.Route {
	return httpapi.Handle(op, func(ctx context.Context, call httpapi.Call[In]) (out Out, _ error) {
		if err := h.checkPlanInPath(ctx, call.Tenant, call.Request); err != nil {
			return out, err
		}
		return serve(ctx, call)
	})
}

func (h handler) checkPlanInPath(ctx context.Context, tenant string, r *http.Request) error {
	if httpapi.PathIsExact(r, inPlan) {
		return nil
	}
	rules, err := h.library.Read(ctx, tenant, "")
	if err != nil {
		return err
	}
	var ids []string
	for _, property := range rules.Properties {
		ids = slices.AppendSeq(ids, maps.Keys(property.Plans))
	}
	return httpapi.CheckPath(r, inPlan, slices.Values(ids))
}

func findPlan(rules *stay.Rules, id string) (propertyID string, _ stay.Plan, _ error) {
	propertyID, plan, found := rules.Plan(id)
	if !found {
		return "", plan, PlanNotFound.Errorf("there is no rate plan %.60q", id)
	}
	return propertyID, plan, nil
}

func notArchived(id string, plan stay.Plan) error {
	if plan.Status == stay.Archived {
		return stay.PlanLocked.Errorf("%s is archived, and cannot change; make a new plan", id)
	}
	return nil
}

func (h handler) listPlans(ctx context.Context, call bodiless) (page httpapi.Page[planEntry], err error) {
	rules, err := h.library.Read(ctx, call.Tenant, "")
	if err != nil {
		return page, err
	}
	all, home, status := map[string]RatePlan{}, call.Query("propertyId"), stay.Status(call.Query("status"))
	for propertyID, property := range rules.Properties {
		for id, plan := range property.Plans {
			if cmp.Or(home, propertyID) == propertyID && cmp.Or(status, plan.Status) == plan.Status {
				all[id] = entryOf(id, propertyID, plan).Rule
			}
		}
	}
	return manage.PageOf(call, all)
}

func (h handler) getPlan(ctx context.Context, call bodiless) (planEntry, error) {
	rules, err := h.library.Read(ctx, call.Tenant, "")
	if err != nil {
		return planEntry{}, err
	}
	propertyID, plan, err := findPlan(rules, call.Path(inPlan))
	return entryOf(call.Path(inPlan), propertyID, plan), err
}

func (h handler) createPlan(ctx context.Context, call httpapi.Call[planEntry]) (planEntry, error) {
	key, err := idempotency.KeyOf(call)
	body, id := call.Body.Rule, cmp.Or(call.Body.ID, "rate_"+ulid.Make().String())
	if err := cmp.Or(err, checkTenant(call.Principal, body.TenantID), keepsStatus(body, stay.Draft)); err != nil {
		return planEntry{}, err
	}
	return h.editPlan(ctx, manage.Request{Principal: call.Principal, Key: key, Message: "Add"}, id, func(rules *stay.Rules) (planEntry, error) {
		property, known := rules.Properties[body.PropertyID]
		if !known {
			return planEntry{}, stay.PropertyNotFound.At("propertyId", "the price book has no property %.60q%s", body.PropertyID, fault.Suggest(body.PropertyID, maps.Keys(rules.Properties)))
		}
		if _, _, taken := rules.Plan(id); taken {
			return planEntry{}, manage.Exists.At("id", "there is a rate plan %q already", id)
		}
		manage.Put(&property.Plans, id, stay.Plan{Status: stay.Draft, Terms: body.Terms})
		rules.Properties[body.PropertyID] = property
		return entryOf(id, body.PropertyID, property.Plans[id]), nil
	})
}

func keepsStatus(body RatePlan, status stay.Status) error {
	if cmp.Or(body.Status, status) != status {
		return fault.InvalidRequest.At("status", "must be %s, or left out; publish and archive are routes of their own", status)
	}
	return nil
}

// editPlan publishes a change to one plan. The request's message is only its verb.
func (h handler) editPlan(ctx context.Context, r manage.Request, id string, change func(*stay.Rules) (planEntry, error)) (planEntry, error) {
	r.Message += " rate plan " + id
	entry, err := manage.Edit(ctx, staybook.NewEditor(h.Platform, id), r, func(rules *stay.Rules, _ *records.Batch) (planEntry, error) { return change(rules) })
	return entry, planEntry{ID: id}.Blame(err, "plans")
}
