// Package stayevents applies what other services say of tenants, room types and
// allocations. The first two edit the price book, so that its validation, its
// history, replay and offline desks all see them.
package stayevents

import (
	"context"

	"github.com/ratecard/ratecard/functions/internal/core/inbox"
	"github.com/ratecard/ratecard/functions/internal/core/kind"
	"github.com/ratecard/ratecard/functions/internal/core/manage"
	"github.com/ratecard/ratecard/functions/internal/core/quotes"
	"github.com/ratecard/ratecard/functions/internal/stay/staybook"
	"github.com/ratecard/ratecard/functions/internal/stay/staykind"
	"github.com/ratecard/ratecard/infra/auth"
	"github.com/ratecard/ratecard/infra/function"
	"github.com/ratecard/ratecard/infra/records"
	"github.com/ratecard/ratecard/infra/store"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/quote"
)

// heard has the time of the newest event on each field of a matter.
const heard records.Table[inbox.Order] = "stay_events_heard"

func heardOf(ctx context.Context, db *records.DB, o inbox.Origin, matter string) (records.Row[inbox.Order], error) {
	return heard.Ref(store.Hash(o.Tenant, matter), "").Get(ctx, db)
}

// stays returns the kind whose examples an event can break.
func stays(p function.Platform) kind.Kind { return staykind.New(p, staybook.NewLibrary(p.DB)) }

// edit returns what fills a batch with an event's change to the book. The matter is also the version's message.
// The change is to take only the fields that the order admits.
func edit[R any](
	ctx context.Context, e *manage.Editor[R], o inbox.Origin, matter string, change func(*records.Batch, *R, *inbox.Order) error,
) func(*records.Batch) error {
	return func(b *records.Batch) error {
		order, err := heardOf(ctx, e.DB, o, matter)
		if err != nil || o.At.Before(order.Value.At) {
			return err
		}
		request := manage.Request{Principal: auth.Principal{Tenant: o.Tenant, Subject: "event"}, Message: "Update " + matter}
		err = e.Attempt(ctx, b, request, func(rules *R) error { return change(b, rules, &order.Value) })
		order.Save(b, order.Value, records.Forever)
		return err
	}
}

// set changes a value if the event gives one.
func set[T any](value, given *T) {
	if given != nil {
		*value = *given
	}
}

// FailedAllocation is the data of the event inventory.allocation.failed.v1.
type FailedAllocation struct {
	QuoteID string `json:"quoteId"`
}

// Validate checks the id.
func (f FailedAllocation) Validate(check fault.Check) { check.At("quoteId").ID(f.QuoteID) }

// Apply marks the quote stale if it is open, which gives back what it holds.
func (f FailedAllocation) Apply(ctx context.Context, p function.Platform, o inbox.Origin) error {
	_, err := quotes.New(p).Lapse(ctx, o.Tenant, f.QuoteID, quote.Stale)
	return err
}
