// Package demo is the built-in tenant that a newcomer tries first.
package demo

import (
	"context"
	"embed"
	"io/fs"
	"time"

	"github.com/ratecard/ratecard/functions/internal/core/inbox"
	"github.com/ratecard/ratecard/functions/internal/kinds"
	"github.com/ratecard/ratecard/functions/internal/retail/catalog"
	"github.com/ratecard/ratecard/infra/store"
	"github.com/ratecard/ratecard/shared/money"
	"github.com/ratecard/ratecard/shared/retail"

	"github.com/ratecard/ratecard/functions/internal/core/books"
	"github.com/ratecard/ratecard/infra/auth"
	"github.com/ratecard/ratecard/infra/function"
	"github.com/ratecard/ratecard/infra/records"
	"github.com/ratecard/ratecard/shared/book"
)

// Tenant is the demo's tenant.
const Tenant = "demo"

// Visitor is who a request without a token is taken to be from.
var Visitor = auth.Principal{Tenant: Tenant, Subject: "demo", Scopes: auth.Scopes}

//go:embed book
var files embed.FS

// Book returns the demo's price book.
func Book() (book.Book, error) {
	folder, err := fs.Sub(files, "book")
	if err != nil {
		return book.Book{}, err
	}
	return book.Read(folder)
}

// Load publishes the demo's price book, unless any tenant has one.
func Load(ctx context.Context, p function.Platform) error {
	return p.DB.Update(ctx, func(b *records.Batch) error {
		// Begun before the check, so that it conflicts with a server that is loading the demo too.
		draft, err := books.NewDraft(ctx, p.DB, Tenant, nil)
		if err != nil {
			return err
		}
		if used, err := books.Exist(ctx, p.DB); used || err != nil {
			return err
		}
		demo, err := Book()
		if err != nil {
			return err
		}
		if err := Stock(ctx, p, demo); err != nil {
			return err
		}
		first := books.Version{Author: Visitor.Subject, Message: "The demo"}
		change, err := draft.Propose(ctx, books.Proposal{Book: draft.With(demo.Tree()), Version: first, Unannounced: true}, kinds.Vetting(kinds.All(p, kinds.Config{})))
		if err == nil {
			_, err = change.Publish(ctx, b)
		}
		return err
	})
}

var opened = time.Date(2020, 1, 1, 0, 0, 0, 0, time.UTC)

// Stock gives the demo its products, their prices and a customer. Doing so again changes nothing.
func Stock(ctx context.Context, p function.Platform, b book.Book) error {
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

	pricer, err := book.CompileWith(b, *b.Retail, retail.Rules.Compile)
	if err != nil {
		return err
	}
	if _, err := (catalog.Catalog{Platform: p, Tenant: Tenant}).Set(ctx, pricer, list, Visitor.Subject); err != nil {
		return err
	}
	return updates.Apply(ctx, p.DB)
}
