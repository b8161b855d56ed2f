package replica

import (
	"context"
	"fmt"
	"slices"

	"github.com/ratecard/ratecard/functions/internal/cli/client"
	"github.com/ratecard/ratecard/functions/internal/stay/stayapi"
	"github.com/ratecard/ratecard/infra/records"
	"github.com/ratecard/ratecard/infra/store"
)

// Settled is an offline price, and what the server made of it.
type Settled struct {
	Price  stayapi.OfflinePrice `json:"price"`
	Report stayapi.Report       `json:"report"`
}

// Push sends the prices that are waiting, the sales first and otherwise the oldest, and tells of each.
// One that the server has answered for waits no longer, and stays in the file with its report.
func (r *Replica) Push(ctx context.Context, server client.Client, tell func(Settled)) error {
	if err := r.push(ctx, server, true, tell); err != nil {
		return err
	}
	return r.push(ctx, server, false, tell)
}

func (r *Replica) push(ctx context.Context, server client.Client, onlySales bool, tell func(Settled)) error {
	for page, err := range waiting.Pages(ctx, r.db, store.Range{Partition: one, Limit: stayapi.MaxPush}) {
		if err != nil {
			return err
		}
		page = slices.DeleteFunc(page, func(row records.Row[stayapi.OfflinePrice]) bool { return onlySales && row.Value.Reference == "" })
		if len(page) == 0 {
			continue
		}
		var push stayapi.Push
		for _, row := range page {
			push.Quotes = append(push.Quotes, row.Value)
		}
		answer, err := client.Post[stayapi.Receipt](ctx, server, "/v1/stays/sync/quotes", push)
		if err != nil {
			return err
		}
		if got := len(answer.Results); got != len(page) {
			return fmt.Errorf("the server reported on %d of %d prices", got, len(page))
		}
		var b records.Batch
		for i, row := range page {
			s := Settled{row.Value, answer.Results[i]}
			tell(s)
			row.Discard(&b)
			settled.Ref(one, s.Price.ID).Unread().Save(&b, s, records.Forever)
		}
		if err := r.db.Commit(ctx, &b); err != nil {
			return err
		}
	}
	return nil
}

// Pushed tells of every price that has been pushed, oldest first.
func (r *Replica) Pushed(ctx context.Context, tell func(Settled)) error {
	for row, err := range settled.Rows(ctx, r.db, store.Range{Partition: one, Limit: stayapi.MaxPush}) {
		if err != nil {
			return err
		}
		tell(row.Value)
	}
	return nil
}
