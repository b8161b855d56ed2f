package stayquote

import (
	"cmp"
	"maps"
	"net/http"

	"github.com/ratecard/ratecard/functions/internal/core/manage"
	"github.com/ratecard/ratecard/functions/internal/stay/staybook"
	"github.com/ratecard/ratecard/functions/internal/stay/staykind"
	"github.com/ratecard/ratecard/infra/auth"
	"github.com/ratecard/ratecard/infra/httpapi"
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

// inPlan is the wildcard of a plan, which leaves {id} to the rules and discounts in it.
const inPlan = "ratePlanId"

// planRoutes only make their changes. Whether one is allowed is for [staybook.Guard] to say, as it is for a whole book.
func (h handler) planRoutes() []httpapi.Route {
	plans := manage.Collection[stay.Rules, RatePlan]{
		Editor: h.editor, Place: manage.Place[stay.Rules, RatePlan]{All: allPlans, Set: setPlan},
		Path: "/v1/stays/rate-plans", Name: "plans", Noun: "rate plan", Prefix: "rate_", Wildcard: inPlan, Piece: inPlan, Admit: admitPlan,
		Query: []httpapi.Param{{Name: "propertyId", About: "Only this property's."}, {Name: "status", About: "Only those that are draft, published or archived."}},
		Keep: func(l httpapi.Listing, p RatePlan) bool {
			return cmp.Or(l.Query("propertyId"), p.PropertyID) == p.PropertyID && cmp.Or(stay.Status(l.Query("status")), p.Status) == p.Status
		},
		ReadScope: auth.Read, Missing: PlanNotFound, Refusals: append([]fault.Code{auth.CrossTenant, stay.PropertyNotFound}, staybook.Refusals...),
	}
	return append(plans.Routes(),
		plans.Action("publish", "Put a rate plan on sale, and lock its core fields", func(p *RatePlan) { p.Status = stay.Published }),
		plans.Action("archive", "Take a rate plan off sale; only a rollback brings it back", func(p *RatePlan) { p.Status = stay.Archived }),
	)
}

func allPlans(rules *stay.Rules, _ *http.Request) (map[string]RatePlan, error) {
	all := map[string]RatePlan{}
	for propertyID, property := range rules.Properties {
		for id, plan := range property.Plans {
			all[id] = RatePlan{PropertyID: propertyID, Status: plan.Status, Terms: plan.Terms}
		}
	}
	return all, nil
}

func setPlan(rules *stay.Rules, _ *http.Request, id string, p *RatePlan) error {
	home, plan, _ := rules.Plan(id)
	if p == nil {
		delete(rules.Properties[home].Plans, id)
		return nil
	}
	property, known := rules.Properties[p.PropertyID]
	if !known {
		return stay.PropertyNotFound.At("propertyId", "the price book has no property %.60q%s", p.PropertyID, fault.Suggest(p.PropertyID, maps.Keys(rules.Properties)))
	}
	plan.Status, plan.Terms = p.Status, p.Terms
	manage.Set(&property.Plans, id, &plan)
	rules.Properties[p.PropertyID] = property
	return nil
}

// admitPlan refuses a body that says what only the path, the token or another route can.
func admitPlan(by auth.Principal, old, body *RatePlan) error {
	old = cmp.Or(old, &RatePlan{PropertyID: body.PropertyID, Status: stay.Draft})
	switch err := staykind.CheckTenant(by.Tenant, body.TenantID); {
	case err != nil:
		return err
	case body.PropertyID != old.PropertyID:
		return stay.PlanLocked.At("propertyId", "is %s, and cannot change; make a new plan", old.PropertyID)
	case cmp.Or(body.Status, old.Status) != old.Status:
		return fault.InvalidRequest.At("status", "must be %s, or left out; publish and archive are routes of their own", old.Status)
	}
	body.TenantID, body.Status = "", old.Status
	return nil
}

func findPlan(rules *stay.Rules, id string) (propertyID string, _ stay.Plan, _ error) {
	propertyID, plan, found := rules.Plan(id)
	if !found {
		return "", plan, PlanNotFound.Errorf("there is no rate plan %.60q", id)
	}
	return propertyID, plan, nil
}
