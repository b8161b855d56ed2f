// Package catalog keeps the facts of retail that are too many, or change too
// fast, for the price book: base prices, products, stock and customers' tiers.
package catalog

import (
	"cmp"
	"time"

	"github.com/ratecard/ratecard/infra/function"
	"github.com/ratecard/ratecard/infra/records"
	"github.com/ratecard/ratecard/shared/money"
	"github.com/ratecard/ratecard/shared/retail"
)

// Catalog is one tenant's.
type Catalog struct {
	function.Platform
	Tenant string
}

// Facts adds to a look-up all that is known of a cart's products and customer. Call the result once that has run.
func (c Catalog) Facts(l *records.Lookup, r retail.Request) func(*retail.Pricer, time.Time) retail.Inputs {
	buyer, lines := new(records.Row[customer]), make([]lineRows, len(r.Items))
	if r.CustomerID != "" {
		buyer = customerRef(c.Tenant, r.CustomerID).In(l)
	}
	for i, item := range r.Items {
		lines[i] = c.line(l, item)
	}
	return func(p *retail.Pricer, now time.Time) retail.Inputs {
		in := retail.Inputs{
			Items:    make([]retail.Facts, len(lines)),
			Customer: retail.Customer{Tier: buyer.Value.Tier.Value, Segments: buyer.Value.Segments.Value},
		}
		for i, item := range r.Items {
			currency, _, _ := p.Warehouse(item.WarehouseID) // the pricer refuses one that it does not know
			in.Items[i] = lines[i].facts(item.SKU, currency.Code(), now)
		}
		return in
	}
}

type lineRows struct {
	here, anywhere *records.Row[priceRecord]
	product        *records.Row[product]
	stock          *records.Row[stock]
}

func (c Catalog) line(l *records.Lookup, item retail.Item) lineRows {
	return lineRows{
		here:     c.recordRef(placeOf(item.ProductID, item.WarehouseID)).In(l),
		anywhere: c.recordRef(placeOf(item.ProductID, "")).In(l),
		product:  productRef(c.Tenant, item.ProductID).In(l),
		stock:    stockRef(c.Tenant, item.ProductID, item.WarehouseID).In(l),
	}
}

func (r lineRows) prices(sku string, currency money.Code, now time.Time) prices {
	p := prices{here: r.here.Value, anywhere: r.anywhere.Value, sku: cmp.Or(sku, r.product.Value.Entry.Value.SKU), currency: currency}
	if sku == "" && p.at(now).revision == nil {
		p.sku = p.onlySKU(now)
	}
	return p
}

func (r lineRows) facts(sku string, currency money.Code, now time.Time) retail.Facts {
	prices, entry, demand := r.prices(sku, currency, now), r.product.Value.Entry.Value, r.product.Value.Demand.Value
	f := retail.Facts{
		Category: entry.Category, Brand: entry.Brand, TaxClass: entry.TaxClass,
		ViewCount24h: demand.ViewCount24h, ConversionRate: demand.ConversionRate, StockLevel: r.stock.Value.level(prices.sku),
	}
	if sku == "" {
		f.SKU = prices.sku
	}
	if found := prices.at(now); found.revision != nil {
		f.BasePrice, f.PriceID = new(found.Price), found.id()
	}
	return f
}
