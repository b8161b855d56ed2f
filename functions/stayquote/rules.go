package stayquote

import (
	"cmp"
	"context"
	"maps"
	"net/http"
	"slices"
	"strings"

	"github.com/ratecard/ratecard/shared/calendar"

	"github.com/ratecard/ratecard/functions/internal/core/promotions"
	"github.com/ratecard/ratecard/shared/money"

	"github.com/ratecard/ratecard/functions/internal/core/manage"
	"github.com/ratecard/ratecard/functions/internal/stay/staybook"
	"github.com/ratecard/ratecard/infra/auth"
	"github.com/ratecard/ratecard/infra/httpapi"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/stay"
)

func (h handler) ruleRoutes() []httpapi.Route {
	return slices.Concat(
		ofPlan(h, "rules", "rate rule", "rru_", func(p *stay.Plan) *map[string]stay.Rule { return &p.Rules }).Routes(),
		ofPlan(h, "discounts", "discount", "dsc_", func(p *stay.Plan) *map[string]stay.Discount { return &p.Discounts }).Routes(),
		ofSection(h, "taxes", "tax rule", "tax_", func(r *stay.Rules) *map[string]stay.Tax { return &r.Taxes }).Routes(),
		ofSection(h, "fees", "fee rule", "fee_", func(r *stay.Rules) *map[string]stay.Fee { return &r.Fees }).Routes(),
		[]httpapi.Route{httpapi.List(httpapi.Op{
			Pattern: "GET /v1/stays/properties", ID: "listStayProperties", Summary: "List properties, with their room types", Scope: auth.Read,
		}, h.listProperties)},
	)
}

// ofSection describes a map of the section.
func ofSection[T any](h handler, name, noun, prefix string, of func(*stay.Rules) *map[string]T) manage.Collection[stay.Rules, T] {
	return manage.Collection[stay.Rules, T]{
		Editor: h.editor, Place: manage.Field(of), Path: "/v1/stays/" + strings.ReplaceAll(noun, " ", "-") + "s",
		Name: name, Noun: noun, Family: "Stay", Prefix: prefix, Refusals: staybook.Refusals,
	}
}

// ofPlan describes a map that each plan has.
func ofPlan[T any](h handler, name, noun, prefix string, of func(*stay.Plan) *map[string]T) manage.Collection[stay.Rules, T] {
	c := ofSection[T](h, name, noun, prefix, nil)
	c.Path, c.Piece, c.Errors = "/v1/stays/rate-plans/{"+inPlan+"}/"+name, inPlan, []fault.Code{PlanNotFound, auth.HITLRequired}
	c.All = func(rules *stay.Rules, r *http.Request) (map[string]T, error) {
		plans, _ := allPlans(rules, r) // it cannot fail
		_, plan, err := findPlan(rules, r.PathValue(inPlan))
		return *of(&plan), cmp.Or(httpapi.CheckPath(r, inPlan, maps.Keys(plans)), err)
	}
	c.Set = func(rules *stay.Rules, r *http.Request, id string, rule *T) error {
		home, plan, _ := rules.Plan(r.PathValue(inPlan)) // All has found it
		manage.Set(of(&plan), id, rule)
		rules.Properties[home].Plans[r.PathValue(inPlan)] = plan
		return nil
	}
	return c
}

func (h handler) promotionRoutes() []httpapi.Route {
	c := ofSection(h, "promotions", "promotion", "prm_", func(r *stay.Rules) *map[string]stay.Promotion { return &r.Promotions })
	return append(c.Routes(),
		c.Action("activate", "Activate a promotion", func(p *stay.Promotion) { p.Disabled = false }),
		c.Action("deactivate", "Deactivate a promotion", func(p *stay.Promotion) { p.Disabled = true }),
		c.Action("expire", "End a promotion", func(p *stay.Promotion) { p.Period = p.Until(h.Now()) }),
		manage.View(c, "usage", "getUsageOfStayPromotion", "Count the uses of a promotion", h.usage),
	)
}

// Usage is how far a promotion has been used, by quotes that are open or redeemed.
type Usage struct {
	Uses     int  `json:"uses"`
	UsageCap *int `json:"usageCap,omitempty"`
	// Spent is in the promotion's currency or, if it has none, in the one that all its uses were in.
	Spent           money.Decimal                `json:"spent"`
	SpentByCurrency map[money.Code]money.Decimal `json:"spentByCurrency,omitempty"`
}

func (h handler) usage(ctx context.Context, tenant string, e manage.Entry[stay.Promotion]) (Usage, error) {
	used, err := promotions.Counter{DB: h.DB, Tenant: tenant, Key: stay.PromotionKey(e.ID)}.Read(ctx, "")
	return Usage{used.Uses, e.Rule.UsageCap, used.Spent(e.Rule.Currency), used.ByCurrency}, err
}

// Property is a hotel without its plans. The price book and room_type.updated.v1 change it.
type Property struct {
	Name     string        `json:"name,omitempty"`
	TimeZone calendar.Zone `json:"time_zone"`
	stay.Jurisdiction
	RoomTypes []RoomType `json:"room_types"`
}

// RoomType is a kind of room.
type RoomType struct {
	ID string `json:"id"`
	stay.RoomType
}

func (h handler) listProperties(ctx context.Context, call httpapi.Listing) (page httpapi.Page[manage.Entry[Property]], err error) {
	rules, err := h.library.Read(ctx, call.Tenant, "")
	if err != nil {
		return page, err
	}
	var all []manage.Entry[Property]
	for id, p := range rules.Properties {
		rooms := []RoomType{}
		for _, roomID := range slices.Sorted(maps.Keys(p.RoomTypes)) {
			rooms = append(rooms, RoomType{roomID, p.RoomTypes[roomID]})
		}
		all = append(all, manage.Entry[Property]{ID: id, Rule: Property{p.Name, p.TimeZone, p.Jurisdiction, rooms}})
	}
	return httpapi.PageOf(call, all, func(e manage.Entry[Property]) string { return e.ID })
}
