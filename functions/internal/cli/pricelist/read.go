// Package pricelist moves base prices between a spreadsheet and a server.
package pricelist

import (
	"context"
	"errors"
	"strings"
	"time"

	"github.com/ratecard/ratecard/functions/internal/cli/client"
	"github.com/ratecard/ratecard/functions/internal/retail/catalog"
	"github.com/ratecard/ratecard/infra/table"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/retail"
)

// Columns are those of a price list. Each is named as the field of a [catalog.Draft] that it fills.
var Columns = []table.Column{
	{Name: "productId", Aliases: []string{"product"}, Required: true},
	{Name: "sku"},
	{Name: "warehouseId", Aliases: []string{"warehouse"}},
	{Name: "basePrice", Aliases: []string{"price", "unit price"}, Required: true},
	{Name: "currency"},
	{Name: "effectiveFrom", Aliases: []string{"from", "valid from"}},
	{Name: "effectiveTo", Aliases: []string{"to", "valid to"}},
}

// Pricer compiles the server's newest retail rules, which say what a valid price is.
func Pricer(ctx context.Context, c client.Client) (*retail.Pricer, error) {
	newest, err := c.Newest(ctx)
	if err != nil || newest.Book.Retail == nil {
		return new(retail.Pricer), err
	}
	return retail.Compile(*newest.Book.Retail, newest.Book.CurrencySteps)
}

// Check validates every row as the server will, so that a bad one is found before any is sent.
func Check(rows *table.Table, p *retail.Pricer) error {
	type seen struct {
		line  int
		terms string
	}
	first := make(map[string]seen, rows.Len())
	for row := range rows.Rows() {
		d, readable := draft(row)
		if !readable {
			continue
		}
		identity, terms, err := d.Check(p)
		if failure, failed := errors.AsType[*fault.Error](err); failed {
			for _, field := range failure.Fields {
				row.Failf(field.Path.String(), "%s", field.Message)
			}
		} else if earlier, again := first[identity]; !again {
			first[identity] = seen{row.Line(), terms}
		} else if earlier.terms != terms {
			row.Failf("", "contradicts line %d, which has the same product, SKU, warehouse and start", earlier.line)
		}
	}
	return rows.Err()
}

func draft(row table.Row) (d catalog.Draft, readable bool) {
	price, priced := row.Decimal("basePrice")
	d = catalog.Draft{
		ProductID: row.Text("productId"), SKU: row.Text("sku"), WarehouseID: row.Text("warehouseId"), BasePrice: price.Number(),
		EffectiveFrom: when(row, "effectiveFrom"), EffectiveTo: when(row, "effectiveTo"),
	}
	if row.Has("currency") {
		if err := d.Currency.UnmarshalText([]byte(strings.ToUpper(row.Text("currency")))); err != nil {
			row.Failf("currency", "%v", err)
			return d, false
		}
	}
	return d, priced && d.ProductID != "" && row.Has("effectiveFrom") == (d.EffectiveFrom != "")
}

// when leaves a date alone a date, for the server to place at the warehouse.
func when(row table.Row, column string) catalog.When {
	switch t, dateOnly, ok := row.Time(column); {
	case !ok:
		return ""
	case dateOnly:
		return catalog.When(t.Format(time.DateOnly))
	default:
		return catalog.When(t.Format(time.RFC3339Nano))
	}
}
