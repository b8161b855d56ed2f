package cli

import (
	"context"
	"fmt"
	"os"
	"strings"

	"github.com/ratecard/ratecard/functions/internal/cli/pricelist"
	"github.com/ratecard/ratecard/infra/table"
	"github.com/ratecard/ratecard/shared/calendar"
	"github.com/ratecard/ratecard/shared/money"
)

type importPricesCommand struct {
	File string `arg:"" help:"The price list, or an export of WooCommerce, Shopify, Magento, PrestaShop or Google Merchant."`
	server
	tableFlags
	Zone       calendar.Zone `group:"File" help:"The time zone of times without an offset: UTC unless set. A date alone is the warehouse's." placeholder:"NAME"`
	Column     []string      `group:"File" sep:"none" help:"The column of a field: product, sku, warehouse, price, currency, from or to. Repeat it for others." placeholder:"FIELD=HEADER"`
	Currency   money.Code    `group:"File" help:"The currency of rows that have none." placeholder:"CODE"`
	Warehouse  string        `group:"File" help:"The warehouse of rows that have none." placeholder:"ID"`
	SalePrices bool          `group:"File" help:"Also import the sale prices of a shop's export, for their dates."`
	DryRun     bool          `help:"Validate the file and count what would change, but set nothing."`
}

func (c importPricesCommand) Validate() error {
	_, err := c.chosen()
	return err
}

func (c importPricesCommand) chosen() (pricelist.Chosen, error) {
	chosen := pricelist.Chosen{}
	for _, flag := range c.Column {
		field, header, ok := strings.Cut(flag, "=")
		if !ok {
			return nil, fmt.Errorf("--column must be FIELD=HEADER, such as price=Retail, not %q", flag)
		}
		if err := chosen.Add(field, header); err != nil {
			return nil, fmt.Errorf("--column: %w", err)
		}
	}
	return chosen, nil
}

func (c importPricesCommand) Run(ctx context.Context, t Terminal) error {
	list, err := c.list(t, func() (pricelist.Seller, error) { return pricelist.FetchSeller(ctx, c.client()) })
	if err != nil {
		return err
	}
	bar := t.progress("Importing", list.Len())
	counts, err := list.Send(ctx, c.client(), c.DryRun, func(n int) { _ = bar.Add(n) })
	_ = bar.Finish()
	verb := map[bool]string{false: "Imported", true: "Would import"}[c.DryRun]
	return t.done(err, "%s %d prices: %d new, %d changed, %d unchanged.", verb, list.Len(), counts.Created, counts.Updated, counts.Unchanged)
}

// list reads the file and checks it, and prints the notices. It asks for the seller only once the file can be read.
func (c importPricesCommand) list(t Terminal, ask func() (pricelist.Seller, error)) (pricelist.List, error) {
	rows, mapping, err := c.read()
	if err != nil {
		return pricelist.List{}, err
	}
	t.notify(c.File, rows.Notices())
	seller, err := ask()
	if err != nil {
		return pricelist.List{}, err
	}
	list, err := pricelist.Read(rows, mapping, seller, pricelist.Options{Currency: c.Currency, Warehouse: c.Warehouse, Sales: c.SalePrices})
	t.notify(c.File, list.Notices)
	return list, err
}

func (c importPricesCommand) read() (rows *table.Table, mapping pricelist.Mapping, err error) {
	chosen, err := c.chosen()
	if err != nil {
		return nil, mapping, err
	}
	file, err := table.Read(c.File, c.options(c.Zone))
	if err != nil {
		return nil, mapping, err
	}
	if mapping, err = pricelist.Map(file, chosen); err != nil {
		return nil, mapping, err
	}
	rows, err = file.Table(mapping.Columns())
	return rows, mapping, err
}

type exportPricesCommand struct {
	File string `arg:"" default:"-" help:"The file to write, or - for standard output."`
	server
	BOM bool `help:"Begin with a byte-order mark, without which Excel garbles letters such as é."`
}

func (c exportPricesCommand) Run(ctx context.Context, t Terminal) error {
	bar := t.progress("Exporting", -1)
	text, count, err := pricelist.Fetch(ctx, c.client(), func(n int) { _ = bar.Add(n) })
	if c.BOM {
		text = append([]byte("\ufeff"), text...)
	}
	switch _ = bar.Finish(); {
	case err != nil:
	case c.File == "-":
		_, err = t.Out.Write(text)
	default:
		err = t.done(os.WriteFile(c.File, text, 0o644), "Exported %d prices to %s.", count, c.File)
	}
	return err
}
