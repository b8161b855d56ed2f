package retailprice

import (
	"context"
	"net/http"
	"slices"
	"strings"

	"github.com/ratecard/ratecard/functions/internal/core/books"
	"github.com/ratecard/ratecard/functions/internal/core/manage"
	"github.com/ratecard/ratecard/functions/internal/core/promotions"
	"github.com/ratecard/ratecard/infra/auth"
	"github.com/ratecard/ratecard/infra/httpapi"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/money"
	"github.com/ratecard/ratecard/shared/promo"
	"github.com/ratecard/ratecard/shared/retail"
)

type collection[T any] = manage.Collection[retail.Rules, T]

func (h handler) ruleRoutes() []httpapi.Route {
	s := manage.NewSection(h.Platform, string(retail.Kind), retail.Compile)
	promotions := collection[retail.Promotion]{Section: s, Name: "promotions", Noun: "promotion",
		Of: func(r *retail.Rules) *map[string]retail.Promotion { return &r.Promotions }}
	coupons := collection[retail.Promotion]{Section: s, Name: "coupons", Noun: "coupon", Fold: promo.Code,
		Of: func(r *retail.Rules) *map[string]retail.Promotion { return &r.Coupons }}
	return slices.Concat(
		managed(h, collection[retail.Warehouse]{Section: s, Name: "warehouses", Noun: "warehouse",
			Of: func(r *retail.Rules) *map[string]retail.Warehouse { return &r.Warehouses }}),
		managed(h, collection[retail.Experiment]{Section: s, Name: "experiments", Noun: "experiment",
			Of: func(r *retail.Rules) *map[string]retail.Experiment { return &r.Experiments }}),
		managed(h, collection[retail.TierRule]{Section: s, Name: "customer_tiers", Noun: "customer tier",
			Of: func(r *retail.Rules) *map[string]retail.TierRule { return &r.CustomerTiers }}),
		managed(h, collection[retail.BulkRule]{Section: s, Name: "bulk_discounts", Noun: "bulk discount",
			Of: func(r *retail.Rules) *map[string]retail.BulkRule { return &r.BulkDiscounts }}),
		managed(h, collection[retail.DynamicRule]{Section: s, Name: "dynamic_rules", Noun: "dynamic rule",
			Of: func(r *retail.Rules) *map[string]retail.DynamicRule { return &r.DynamicRules }}),
		managed(h, promotions), managed(h, coupons),
		[]httpapi.Route{h.usageRoute(promotions, retail.PromotionKey), h.usageRoute(coupons, retail.CouponKey)},
	)
}

// operation describes a route of a collection.
func operation[T any](c collection[T], method, path, verb string, codes ...fault.Code) httpapi.Op {
	words := strings.Fields(c.Noun)
	for i, word := range words {
		words[i] = strings.ToUpper(word[:1]) + word[1:]
	}
	return httpapi.Op{
		Pattern: method + " /v1/pricing/" + strings.ReplaceAll(c.Name, "_", "-") + path,
		ID:      strings.ToLower(verb) + "Retail" + strings.Join(words, ""), Summary: verb + " one " + c.Noun, Scope: auth.Write, Errors: codes,
	}
}

func managed[T any](h handler, c collection[T]) []httpapi.Route {
	list, create := operation(c, "GET", "", "List"), operation(c, "POST", "", "Create", manage.Exists, fault.InvalidBook, books.Scheduled)
	list.ID, list.Summary = list.ID+"s", "List "+c.Noun+"s"
	create.Status, create.Idempotent = http.StatusCreated, true
	return []httpapi.Route{
		listing(h, list, c.List),
		route(h, create, c.Create),
		route(h, operation(c, "GET", "/{id}", "Get", manage.NotFound), c.Get),
		route(h, operation(c, "PUT", "/{id}", "Replace", manage.NotFound, fault.InvalidBook, books.Scheduled), c.Replace),
		route(h, operation(c, "DELETE", "/{id}", "Delete", manage.NotFound, fault.InvalidBook, books.Scheduled), c.Delete),
	}
}

// Usage is how far a promotion or a coupon has been used, beside its limits.
type Usage struct {
	Uses     int           `json:"uses"`
	UsageCap *int          `json:"usageCap,omitempty"`
	Spent    money.Number  `json:"spent"`
	Budget   *money.Number `json:"budget,omitempty"`
}

func (h handler) usageRoute(c collection[retail.Promotion], keyOf func(string) string) httpapi.Route {
	op := operation(c, "GET", "/{id}/usage", "Get", manage.NotFound)
	op.ID, op.Summary = op.ID+"Usage", "See how far a "+c.Noun+" has been used"
	return route(h, op, func(ctx context.Context, call bodiless) (Usage, error) {
		entry, err := c.Get(ctx, call)
		if err != nil {
			return Usage{}, err
		}
		used, err := promotions.Counter{DB: h.DB, Tenant: call.Tenant, Key: keyOf(entry.ID)}.Read(ctx)
		return Usage{used.Uses, entry.Rule.UsageCap, used.Spent.Number(), entry.Rule.Budget}, err
	})
}
