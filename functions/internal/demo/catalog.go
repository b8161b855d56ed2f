package demo

import (
	"context"
	"time"

	"github.com/ratecard/ratecard/functions/internal/core/inbox"
	"github.com/ratecard/ratecard/functions/internal/retail/catalog"
	"github.com/ratecard/ratecard/infra/function"
	"github.com/ratecard/ratecard/infra/store"
	"github.com/ratecard/ratecard/shared/book"
	"github.com/ratecard/ratecard/shared/money"
	"github.com/ratecard/ratecard/shared/retail"
)

var opened = time.Date(2020, 1, 1, 0, 0, 0, 0, time.UTC)

// stock gives the demo its products, their prices and a customer. Doing so again changes nothing.
func stock(ctx context.Context, p function.Platform, b book.Book) error {
	origin := func(id string) inbox.Origin {
		return inbox.Origin{Tenant: Tenant, ID: store.Hash(Tenant, "demo", id), At: opened, Received: p.Clock.Now()}
	}
	var updates catalog.Updates
	var list catalog.PriceList
	for price, product := range map[string]catalog.Product{
		"1299.99": {ProductID: "prod_123", SKU: "LAPTOP-001", Category: "laptops"},
		"49.99":   {ProductID: "prod_124", SKU: "MOUSE-001", Category: "accessories"},
	} {
		product.AddTo(&updates, origin(product.ProductID))
		list.Prices = append(list.Prices, catalog.Draft{
			ProductID: product.ProductID, SKU: product.SKU, WarehouseID: "WH001",
			BasePrice: money.MustParse(price).Number(), EffectiveFrom: catalog.When(opened.Format(time.RFC3339)),
		})
	}
	catalog.Tier{CustomerID: "cust_456", Tier: "premium"}.AddTo(&updates, origin("cust_456"))

	pricer, err := retail.Compile(*b.Retail, b.CurrencySteps)
	if err != nil {
		return err
	}
	if _, err := (catalog.Catalog{Platform: p, Tenant: Tenant}).Set(ctx, pricer, list, Visitor.Subject); err != nil {
		return err
	}
	return updates.Apply(ctx, p.DB)
}
