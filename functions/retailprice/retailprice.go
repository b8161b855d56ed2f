// Package retailprice prices carts and products, and manages base prices and retail's rules.
package retailprice

import (
	"context"
	"net/http"
	"slices"

	"github.com/ratecard/ratecard/functions/internal/core/books"
	"github.com/ratecard/ratecard/functions/internal/core/kind"
	"github.com/ratecard/ratecard/functions/internal/core/quotes"
	"github.com/ratecard/ratecard/functions/internal/retail/catalog"
	"github.com/ratecard/ratecard/functions/internal/retail/retailkind"
	"github.com/ratecard/ratecard/infra/auth"
	"github.com/ratecard/ratecard/infra/function"
	"github.com/ratecard/ratecard/infra/httpapi"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/retail"
)

// Function declares retail-price.
var Function = function.Define("retail-price", function.HotPath|function.SignsQuotes, func(p function.Platform, _ struct{}) function.Triggers {
	h := handler{quotes.New(p), retailkind.New(p)}
	return function.Triggers{Routes: slices.Concat(h.cartRoutes(), h.productRoutes(), h.basePriceRoutes(), h.ruleRoutes())}
})

type handler struct {
	quotes.Service
	carts *retailkind.Service
}

func (h handler) catalog(tenant string) catalog.Catalog {
	return catalog.Catalog{Platform: h.Platform, Tenant: tenant}
}

func (h handler) pricer(ctx context.Context, tenant string) (*retail.Pricer, error) {
	edition, err := h.carts.Load(ctx, books.Ref{Tenant: tenant}, retail.Request{})
	return edition.Pricer, err
}

// stamped gives an operation retail's envelope.
func (h handler) stamped(op httpapi.Op) httpapi.Op {
	op.Stamp = h.Clock
	return op
}

func (h handler) cartRoutes() []httpapi.Route {
	return []httpapi.Route{
		httpapi.Handle(h.stamped(httpapi.Op{
			Pattern: "POST /v1/pricing/calculate", ID: "calculateCart", Summary: "Price a cart, and hold the price",
			Scope: auth.Read, Idempotent: true, Query: kind.Params, Errors: h.carts.About().Refusals,
		}), h.calculate),
		httpapi.Handle(h.stamped(httpapi.Op{
			Pattern: "POST /v1/pricing/bulk-calculate", ID: "calculateCarts", Summary: "Price several carts, each by itself",
			Scope: auth.Read, Idempotent: true, Query: kind.Params, Bulk: true,
		}), h.calculateMany),
		httpapi.Handle(h.stamped(httpapi.Op{
			Pattern: "POST /v1/pricing/validate-discount", ID: "validateDiscount", Summary: "See whether a cart's coupons apply, storing nothing",
			Scope: auth.Read, Errors: h.carts.About().Refusals,
		}), h.validateDiscount),
	}
}

func (h handler) productRoutes() []httpapi.Route {
	price := func(path, id, summary string, query []httpapi.Param) httpapi.Route {
		return httpapi.Handle(h.stamped(httpapi.Op{Pattern: "GET /v1/pricing/" + path, ID: id, Summary: summary, Scope: auth.Read, Query: query, Errors: h.carts.About().Refusals}), h.productPrice)
	}
	history := func(path, id string) httpapi.Route {
		return httpapi.Handle(h.stamped(httpapi.Op{
			Pattern: "GET /v1/pricing/" + path, ID: id, Summary: "Get a product's past base prices, and its lowest prior price",
			Scope: auth.Read, Query: itemParams, Errors: []fault.Code{retail.PriceNotFound, retail.WarehouseNotFound},
		}), h.history)
	}
	anyone := append(slices.Clone(productParams), httpapi.Param{Name: "customerId", About: "The customer."})
	return []httpapi.Route{
		price("products/{productId}/price", "getProductPrice", "Get a product's price, storing nothing", anyone),
		price("product/{productId}", "getProduct", "Get a product's price, storing nothing", anyone),
		price("customer/{customerId}/product/{productId}", "getPersonalPrice", "Get a product's price for a customer, storing nothing", productParams),
		history("price-history/{productId}", "getPriceHistory"),
		history("history/{productId}", "getHistory"),
		httpapi.List(h.stamped(httpapi.Op{
			Pattern: "GET /v1/pricing/price-history/{productId}/calculations", ID: "listCalculations",
			Summary: "List what a product was quoted at in carts, oldest first", Scope: auth.Write, Bulk: true, Query: quotes.PeriodParams,
		}), h.calculations),
	}
}

func (h handler) basePriceRoutes() []httpapi.Route {
	const all, one = " /v1/pricing/base-prices", " /v1/pricing/base-prices/{priceId}"
	unknown := []fault.Code{catalog.Unknown, catalog.TooMany}
	return []httpapi.Route{
		httpapi.List(h.stamped(httpapi.Op{Pattern: "GET" + all, ID: "listBasePrices", Summary: "List base prices", Scope: auth.Read, Query: filterParams}), h.listPrices),
		httpapi.Handle(h.stamped(httpapi.Op{
			Pattern: "POST" + all, ID: "setBasePrices", Summary: "Set base prices",
			Scope: auth.Write, Status: http.StatusCreated, Idempotent: true, Bulk: true, Errors: []fault.Code{catalog.TooMany},
		}), h.setPrices),
		httpapi.Handle(h.stamped(httpapi.Op{Pattern: "GET" + one, ID: "getBasePrice", Summary: "Get a base price", Scope: auth.Read, Errors: unknown}), h.getPrice),
		httpapi.Handle(h.stamped(httpapi.Op{Pattern: "PUT" + one, ID: "amendBasePrice", Summary: "Change a base price from now on", Scope: auth.Write, Errors: unknown}), h.amendPrice),
		httpapi.Handle(h.stamped(httpapi.Op{Pattern: "DELETE" + one, ID: "withdrawBasePrice", Summary: "Deactivate a base price", Scope: auth.Write, Errors: unknown}), h.withdrawPrice),
	}
}
