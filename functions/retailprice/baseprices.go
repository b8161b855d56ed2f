package retailprice

import (
	"cmp"
	"context"

	"github.com/ratecard/ratecard/functions/internal/core/idempotency"
	"github.com/ratecard/ratecard/functions/internal/retail/catalog"
	"github.com/ratecard/ratecard/infra/httpapi"
	"github.com/ratecard/ratecard/infra/records"
	"github.com/ratecard/ratecard/shared/fault"
)

var filterParams = []httpapi.Param{
	{Name: "productId", About: "Only this product's."},
	{Name: "product_id", About: "The same as productId."},
	{Name: "sku", About: "Only this SKU's."},
	{Name: "warehouseId", About: "Only this warehouse's."},
	{Name: "warehouse_id", About: "The same as warehouseId."},
	{Name: "status", About: "Only those that are active, or inactive."},
}

func (h handler) listPrices(ctx context.Context, call httpapi.Listing) (page httpapi.Page[catalog.Price], err error) {
	filter := catalog.Filter{
		ProductID: cmp.Or(call.Query("productId"), call.Query("product_id")), SKU: call.Query("sku"),
		WarehouseID: cmp.Or(call.Query("warehouseId"), call.Query("warehouse_id")), Status: call.Query("status"),
	}
	if filter.Status != "" && filter.Status != catalog.Active && filter.Status != catalog.Inactive {
		return page, fault.InvalidRequest.At("status", "must be %s or %s", catalog.Active, catalog.Inactive)
	}
	prices, next, err := h.catalog(call.Tenant).List(ctx, filter, call.After, call.Limit)
	return httpapi.NewPage(prices, next), err
}

func (h handler) setPrices(ctx context.Context, call httpapi.Call[catalog.PriceList]) (catalog.Outcome, error) {
	return idempotency.Update(ctx, h.Platform, idempotency.KeyOf(call), func(*records.Batch) (catalog.Outcome, error) {
		pricer, err := h.pricer(ctx, call.Tenant)
		if err != nil {
			return catalog.Outcome{}, err
		}
		return h.catalog(call.Tenant).Set(ctx, pricer, call.Body, call.Subject)
	})
}

func (h handler) getPrice(ctx context.Context, call httpapi.Bodiless) (catalog.Price, error) {
	return h.catalog(call.Tenant).Get(ctx, call.Path("priceId"))
}

func (h handler) amendPrice(ctx context.Context, call httpapi.Call[catalog.Amendment]) (catalog.Price, error) {
	pricer, err := h.pricer(ctx, call.Tenant)
	if err != nil {
		return catalog.Price{}, err
	}
	return h.catalog(call.Tenant).Amend(ctx, pricer, call.Path("priceId"), call.Body, call.Subject)
}

func (h handler) withdrawPrice(ctx context.Context, call httpapi.Bodiless) (catalog.Price, error) {
	return h.catalog(call.Tenant).Withdraw(ctx, call.Path("priceId"), call.Subject)
}
