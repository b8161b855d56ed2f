package stayquote

import (
	"context"
	"net/http"
	"slices"

	"github.com/ratecard/ratecard/functions/internal/core/books"
	"github.com/ratecard/ratecard/functions/internal/core/manage"
	"github.com/ratecard/ratecard/functions/internal/stay/staybook"
	"github.com/ratecard/ratecard/infra/auth"
	"github.com/ratecard/ratecard/infra/httpapi"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/stay"
)

type collection[T any] = manage.Collection[stay.Rules, T]

// inPlan is the wildcard of a plan, which leaves {id} to the rules and discounts in it.
const inPlan = "ratePlanId"

// resource is one map of the section, as routes.
type resource[T any] struct {
	// path is that of the list, and title the rule's name in operations' ids.
	path, title string
	collection[T]
	// of is set for a map that each plan has.
	of func(*stay.Plan) *map[string]T
}

func (h handler) ruleRoutes() []httpapi.Route {
	const plan = "/v1/stays/rate-plans/{" + inPlan + "}"
	return slices.Concat(
		resource[stay.Rule]{plan + "/rules", "RateRule", collection[stay.Rule]{Name: "rules", Noun: "rate rule", Prefix: "rru_"},
			func(p *stay.Plan) *map[string]stay.Rule { return &p.Rules }}.routes(h),
		resource[stay.Discount]{plan + "/discounts", "Discount", collection[stay.Discount]{Name: "discounts", Noun: "discount", Prefix: "dsc_"},
			func(p *stay.Plan) *map[string]stay.Discount { return &p.Discounts }}.routes(h),
		resource[stay.Tax]{"/v1/stays/tax-rules", "TaxRule", collection[stay.Tax]{Name: "taxes", Noun: "tax rule", Prefix: "tax_",
			Of: func(r *stay.Rules) *map[string]stay.Tax { return &r.Taxes }}, nil}.routes(h),
		resource[stay.Fee]{"/v1/stays/fee-rules", "FeeRule", collection[stay.Fee]{Name: "fees", Noun: "fee rule", Prefix: "fee_",
			Of: func(r *stay.Rules) *map[string]stay.Fee { return &r.Fees }}, nil}.routes(h),
		[]httpapi.Route{httpapi.Handle(httpapi.Op{
			Pattern: "GET /v1/stays/properties", ID: "listStayProperties", Summary: "List properties, with their room types",
			Scope: auth.Read, Query: httpapi.PageParams, Bare: true,
		}, h.listProperties)},
	)
}

// open returns the collection that a request is about.
func (r resource[T]) open(h handler, request *http.Request) collection[T] {
	c, planID := r.collection, request.PathValue(inPlan)
	c.Section = staybook.NewEditor(h.Platform, planID)
	c.Read = func(ctx context.Context, tenant string) (*stay.Rules, error) {
		return h.library.Read(ctx, tenant, planID)
	}
	if r.of == nil {
		return c
	}
	c.Within = func(rules *stay.Rules, editing bool) (map[string]T, error) {
		home, plan, err := findPlan(rules, planID)
		if err != nil || !editing {
			return *r.of(&plan), err
		}
		if *r.of(&plan) == nil {
			*r.of(&plan) = map[string]T{}
			rules.Properties[home].Plans[planID] = plan
		}
		return *r.of(&plan), notArchived(planID, plan)
	}
	return c
}

func (r resource[T]) routes(h handler) []httpapi.Route {
	list, create := r.op("GET", "", "list", "List each"), r.op("POST", "", "create", "Make a", manage.Exists)
	list.ID, list.Query, list.Bare = list.ID+"s", httpapi.PageParams, true
	create.Status, create.Idempotent = http.StatusCreated, true
	return []httpapi.Route{
		serve(h, r, list, collection[T].List),
		serve(h, r, create, byHand(collection[T].Create)),
		serve(h, r, r.op("GET", "/{id}", "get", "Get a", manage.NotFound), collection[T].Get),
		serve(h, r, r.op("PUT", "/{id}", "replace", "Replace a", manage.NotFound), byHand(collection[T].Replace)),
		serve(h, r, r.op("DELETE", "/{id}", "delete", "Delete a", manage.NotFound), collection[T].Delete),
	}
}

func (r resource[T]) op(method, path, verb, summary string, codes ...fault.Code) httpapi.Op {
	if r.of != nil {
		codes = append(codes, PlanNotFound, auth.HITLRequired)
	}
	if method != http.MethodGet {
		codes = append(codes, books.Scheduled, fault.InvalidBook, stay.PlanLocked, stay.ShariaViolation)
	}
	return httpapi.Op{Pattern: method + " " + r.path + path, ID: verb + "Stay" + r.title, Summary: summary + " " + r.Noun, Scope: auth.Write, Errors: codes}
}

// method is one of a collection's handlers.
type method[T, In, Out any] = func(collection[T], context.Context, httpapi.Call[In]) (Out, error)

// byHand refuses a rate rule that claims to be an accepted suggestion.
func byHand[T any](write method[T, manage.Entry[T], manage.Entry[T]]) method[T, manage.Entry[T], manage.Entry[T]] {
	return func(c collection[T], ctx context.Context, call httpapi.Call[manage.Entry[T]]) (manage.Entry[T], error) {
		if rule, isRate := any(call.Body.Rule).(stay.Rule); isRate && rule.Source == stay.Accepted {
			return call.Body, auth.HITLRequired.At("source", "becomes %s only when a person accepts a suggestion", stay.Accepted)
		}
		return write(c, ctx, call)
	}
}

func serve[T, In, Out any](h handler, r resource[T], op httpapi.Op, m method[T, In, Out]) httpapi.Route {
	return planRoute(h, op, func(ctx context.Context, call httpapi.Call[In]) (Out, error) {
		return m(r.open(h, call.Request), ctx, call)
	})
}
