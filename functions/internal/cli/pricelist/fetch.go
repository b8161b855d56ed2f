package pricelist

import (
	"bytes"
	"context"
	"net/url"

	"github.com/ratecard/ratecard/functions/internal/cli/client"
	"github.com/ratecard/ratecard/functions/internal/retail/catalog"
	"github.com/ratecard/ratecard/infra/httpapi"
	"github.com/ratecard/ratecard/infra/table"
)

// Fetch returns the active prices as CSV that an import reads back, and counts them.
func Fetch(ctx context.Context, c client.Client, progress func(int)) (text []byte, count int, err error) {
	file := new(bytes.Buffer)
	out := table.NewWriter(file, draftFields...)
	for query := (url.Values{"status": {catalog.Active}, "limit": {"200"}}); ; {
		page, err := client.Get[httpapi.Stamped[[]catalog.Price]](ctx, c, path+"?"+query.Encode())
		if err != nil {
			return nil, 0, err
		}
		for _, p := range page.Data {
			if err := out.Write(cells(p)...); err != nil {
				return nil, 0, err
			}
		}
		progress(len(page.Data))
		if count += len(page.Data); page.Meta.NextCursor == "" {
			err = out.Flush()
			return file.Bytes(), count, err
		}
		query.Set("cursor", page.Meta.NextCursor)
	}
}

func cells(p catalog.Price) []table.Cell {
	var to table.Cell
	if p.EffectiveTo != nil {
		to = table.TimeCell(*p.EffectiveTo)
	}
	return []table.Cell{
		table.TextCell(p.ProductID), table.TextCell(p.SKU), table.TextCell(p.WarehouseID),
		table.NumberCell(p.BasePrice.Decimal), table.TextCell(string(p.Currency)), table.TimeCell(p.EffectiveFrom), to,
	}
}
