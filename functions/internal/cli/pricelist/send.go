package pricelist

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net/http"

	"github.com/ratecard/ratecard/functions/internal/cli/client"
	"github.com/ratecard/ratecard/functions/internal/retail/catalog"
	"github.com/ratecard/ratecard/infra/httpapi"
	"github.com/ratecard/ratecard/infra/table"
	"github.com/ratecard/ratecard/shared/fault"
)

const (
	path = "/v1/pricing/base-prices"
	// perRequest keeps a request far from a function's deadline.
	perRequest = 2000
)

// Send sets the prices of rows that have passed [Check], and tells progress of each lot. The outcome has only counts.
func Send(ctx context.Context, c client.Client, rows *table.Table, dryRun bool, progress func(int)) (total catalog.Outcome, err error) {
	// Whether a price without a start ends too soon depends on the server's clock.
	if !dryRun && rows.Len() > perRequest {
		if _, err := send(ctx, c, rows, true, endsUndated, func(int) {}); err != nil {
			return total, err
		}
	}
	total, err = send(ctx, c, rows, dryRun, func(table.Row) bool { return true }, progress)
	if done := total.Created + total.Updated + total.Unchanged; err != nil && done > 0 && !dryRun {
		err = fmt.Errorf("stopped after %d of %d prices; import the file again to finish: %s", done, rows.Len(), err.Error())
	}
	return total, err
}

func endsUndated(row table.Row) bool { return row.Has("effectiveTo") && !row.Has("effectiveFrom") }

func send(ctx context.Context, c client.Client, rows *table.Table, dryRun bool, only func(table.Row) bool, progress func(int)) (total catalog.Outcome, err error) {
	var lot []table.Row
	flush := func() error {
		list := catalog.PriceList{DryRun: dryRun, Prices: make([]catalog.Draft, len(lot))}
		for i, row := range lot {
			list.Prices[i], _ = draft(row)
		}
		answer, err := client.Send[httpapi.Stamped[catalog.Outcome]](ctx, c, http.MethodPost, path, list)
		if err != nil {
			return locate(err, lot, rows)
		}
		progress(len(lot))
		total.Created, total.Updated, total.Unchanged = total.Created+answer.Data.Created, total.Updated+answer.Data.Updated, total.Unchanged+answer.Data.Unchanged
		lot = lot[:0]
		return nil
	}
	for row := range rows.Rows() {
		if only(row) {
			lot = append(lot, row)
		}
		if len(lot) == perRequest {
			if err := flush(); err != nil {
				return total, err
			}
		}
	}
	if len(lot) > 0 {
		err = flush()
	}
	return total, err
}

// locate turns the server's "prices[3].basePrice" into a line and a column of the file.
func locate(err error, lot []table.Row, rows *table.Table) error {
	if failure, ok := errors.AsType[*fault.Error](err); ok {
		for _, field := range failure.Fields {
			var i int
			var column string
			if n, _ := fmt.Sscanf(field.Path.String(), "prices[%d].%s", &i, &column); n > 0 && i >= 0 && i < len(lot) {
				lot[i].Failf(column, "%s", field.Message)
			}
		}
	}
	return cmp.Or(rows.Err(), err)
}
