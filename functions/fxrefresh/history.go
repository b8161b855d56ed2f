package fxrefresh

import (
	"context"

	"github.com/ratecard/ratecard/functions/internal/fx/fxstore"
	"github.com/ratecard/ratecard/infra/httpapi"
	"github.com/ratecard/ratecard/infra/store"
	"github.com/ratecard/ratecard/shared/calendar"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/fx"
)

// history ends a page early, with a cursor, rather than read years of tables that lack the pair.
func (r reader) history(ctx context.Context, call httpapi.Listing) (page httpapi.Page[fx.Snapshot], err error) {
	check := fault.NewCheck()
	pair := pairOf(call.Call, check)
	position, limit := call.After, call.Limit
	if through, given := optional[calendar.Date](call.Call, "through", check); given {
		position = max(position, fxstore.DayKey(through))
	}
	if err := check.Err(fault.InvalidRequest); err != nil {
		return page, err
	}
	tables, next, err := fxstore.History.List(ctx, r.DB, store.Range{Partition: fxstore.Everyone, After: position, Limit: limit * len(preference)})
	var found []fx.Snapshot
	for _, t := range tables {
		if snapshot, has := t.Snapshot(pair); has && len(found) == limit {
			return httpapi.NewPage(found, position), nil
		} else if has {
			found, position = append(found, snapshot), fxstore.OfDay(t.Date, t.Provider).Key.Sort
		}
	}
	return httpapi.NewPage(found, next), err
}
