package retailprice

import (
	"cmp"
	"context"
	"strconv"
	"time"

	"github.com/ratecard/ratecard/functions/internal/core/books"
	"github.com/ratecard/ratecard/functions/internal/retail/catalog"
	"github.com/ratecard/ratecard/infra/httpapi"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/formula"
	"github.com/ratecard/ratecard/shared/money"
	"github.com/ratecard/ratecard/shared/quote"
	"github.com/ratecard/ratecard/shared/retail"
)

var (
	itemParams = []httpapi.Param{
		{Name: "warehouseId", About: "The book's default warehouse unless set."},
		{Name: "sku", About: "The product's own unless set."},
	}
	productParams = append([]httpapi.Param{
		{Name: "quantity", About: "1 unless set."},
		{Name: "customerTier", About: "In place of the customer's own."},
		{Name: "channel", About: "As in a cart's context."},
		{Name: "region", About: "As in a cart's context."},
		{Name: "currency", About: "As in a cart's context."},
		{Name: "facts", About: "The cart's facts, as a JSON object."},
		{Name: "itemFacts", About: "The line's facts, as a JSON object."},
	}, itemParams...)
)

// Product is a product's price, which is held for nobody.
type Product struct {
	Pricing ProductPricing `json:"pricing"`
	Quote   quote.Quote    `json:"quote"`
}

// ProductPricing is what a cart of one line would cost.
type ProductPricing struct {
	retail.Item
	BasePrice money.Number `json:"basePrice"`
	// FinalPrice is for one unit, and TotalPrice for all, before any tax that is added.
	FinalPrice  money.Number        `json:"finalPrice"`
	TotalPrice  money.Number        `json:"totalPrice"`
	Discounts   []retail.Discount   `json:"discounts"`
	Tax         retail.Taxed        `json:"tax"`
	Currency    money.Code          `json:"currency"`
	Conversions []retail.Conversion `json:"conversions,omitempty"`
	// ValidUntil is how long a cart priced now would hold.
	ValidUntil time.Time `json:"validUntil"`
}

func (h handler) productPrice(ctx context.Context, call httpapi.Bodiless) (Product, error) {
	_, item, err := h.item(ctx, call)
	if err != nil {
		return Product{}, err
	}
	check := fault.NewCheck()
	r := retail.Request{
		Items: []retail.Item{item}, CustomerID: cmp.Or(call.Path("customerId"), call.Query("customerId")), CustomerTier: call.Query("customerTier"),
		Context: retail.Context{Channel: call.Query("channel"), Region: call.Query("region"), Currency: httpapi.QueryAs[money.Code](call, "currency", check)},
	}
	r.Facts, r.Items[0].Facts = factsIn(call, "facts", check), factsIn(call, "itemFacts", check)
	if r.Validate(check); check.Failed() {
		return Product{}, check.Err(fault.InvalidRequest)
	}
	o, err := h.carts.Preview(ctx, books.Ref{Tenant: call.Tenant}, r)
	if err != nil {
		return Product{}, err
	}
	line := o.Details.Items[0]
	return Product{Quote: o.Record.Quote, Pricing: ProductPricing{
		Item: line.Item, BasePrice: line.BasePrice, FinalPrice: line.FinalUnitPrice, TotalPrice: line.TotalPrice, Discounts: line.Discounts,
		Tax: line.Tax, Currency: o.Record.Quote.Currency, Conversions: o.Details.Conversions, ValidUntil: h.Now().Add(o.LockTime),
	}}, nil
}

func factsIn(call httpapi.Bodiless, param string, check fault.Check) formula.Facts {
	facts, err := formula.ParseFacts(cmp.Or(call.Query(param), "{}"))
	if err != nil {
		check.At(param).Failf("must be a JSON object: %v", err)
	}
	return facts
}

// item reads what a product's route asks about.
func (h handler) item(ctx context.Context, call httpapi.Bodiless) (*retail.Pricer, retail.Item, error) {
	pricer, err := h.pricer(ctx, call.Tenant)
	if err != nil {
		return nil, retail.Item{}, err
	}
	check := fault.NewCheck()
	item := retail.Item{ProductID: call.Path("productId"), SKU: call.Query("sku"), WarehouseID: cmp.Or(call.Query("warehouseId"), pricer.DefaultWarehouse())}
	if item.Quantity, err = strconv.Atoi(cmp.Or(call.Query("quantity"), "1")); err != nil {
		return nil, item, fault.InvalidRequest.At("quantity", "must be a whole number")
	}
	item.Validate(check)
	return pricer, item, check.Err(fault.InvalidRequest)
}

func (h handler) history(ctx context.Context, call httpapi.Bodiless) (catalog.History, error) {
	pricer, item, err := h.item(ctx, call)
	if err != nil {
		return catalog.History{}, err
	}
	return h.catalog(call.Tenant).History(ctx, pricer, item)
}
