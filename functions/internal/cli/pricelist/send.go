package pricelist

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net/http"
	"slices"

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

// Send sets the prices, and tells progress of each lot. The outcome has only counts.
// A list of several lots has a dry run first, since only the server knows its clock and each product's room.
func (l List) Send(ctx context.Context, c client.Client, dryRun bool, progress func(int)) (total catalog.Outcome, err error) {
	if dryRun {
		return l.send(ctx, c, true, progress)
	}
	if l.Len() > perRequest {
		if _, err := l.send(ctx, c, true, func(int) {}); err != nil {
			return total, err
		}
	}
	total, err = l.send(ctx, c, false, progress)
	if done := total.Created + total.Updated + total.Unchanged; err != nil && done > 0 {
		err = fmt.Errorf("stopped after %d of %d prices; import the file again to finish: %s", done, l.Len(), err.Error())
	}
	return total, err
}

func (l List) send(ctx context.Context, c client.Client, dryRun bool, progress func(int)) (total catalog.Outcome, _ error) {
	most := catalog.MaxDrafts
	if dryRun {
		most = catalog.MaxDryRun
	}
	for _, lot := range l.lots(most) {
		list := catalog.PriceList{DryRun: dryRun, Prices: make([]catalog.Draft, len(lot))}
		for i, e := range lot {
			list.Prices[i] = e.Draft
		}
		answer, err := client.Send[httpapi.Stamped[catalog.Outcome]](ctx, c, http.MethodPost, path, list)
		if err != nil {
			return total, locate(err, lot, l.rows)
		}
		progress(len(lot))
		total.Created, total.Updated, total.Unchanged = total.Created+answer.Data.Created, total.Updated+answer.Data.Updated, total.Unchanged+answer.Data.Unchanged
	}
	return total, nil
}

// lots keeps together the prices of one product at one warehouse, up to most of them, so that the server judges them as a whole.
func (l List) lots(most int) (lots [][]*entry) {
	type place struct{ product, warehouse string }
	var groups [][]*entry
	index := map[place]int{}
	for i := range l.entries {
		e := &l.entries[i]
		at := place{e.ProductID, e.WarehouseID}
		if _, known := index[at]; !known {
			index[at], groups = len(groups), append(groups, nil)
		}
		groups[index[at]] = append(groups[index[at]], e)
	}
	for _, group := range groups {
		for part := range slices.Chunk(group, most) {
			if last := len(lots) - 1; last >= 0 && len(lots[last])+len(part) <= perRequest {
				lots[last] = append(lots[last], part...)
			} else {
				lots = append(lots, part)
			}
		}
	}
	return lots
}

// locate turns the server's "prices[3].basePrice" into a line and a column of the file.
func locate(err error, lot []*entry, rows *table.Table) error {
	if failure, ok := errors.AsType[*fault.Error](err); ok {
		for _, field := range failure.Fields {
			var i int
			var column string
			if n, _ := fmt.Sscanf(field.Path.String(), "prices[%d].%s", &i, &column); n > 0 && i >= 0 && i < len(lot) {
				lot[i].row.Failf(column, "%s", field.Message)
			}
		}
	}
	return cmp.Or(rows.Err(), err)
}
