// Package stayevents applies what other services say of tenants, room types and
// allocations. The first two edit the price book, so that its validation, its
// history, replay and offline desks all see them.
package stayevents

import (
	"context"

	"github.com/ratecard/ratecard/functions/internal/core/inbox"
	"github.com/ratecard/ratecard/functions/internal/core/manage"
	"github.com/ratecard/ratecard/functions/internal/core/quotes"
	"github.com/ratecard/ratecard/infra/auth"
	"github.com/ratecard/ratecard/infra/function"
	"github.com/ratecard/ratecard/infra/records"
	"github.com/ratecard/ratecard/infra/store"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/quote"
)

// heard has the time of the newest event on each matter.
const heard records.Table[inbox.Latest[bool]] = "stay_events_heard"

// edit changes the book once for an event, unless a later one on the same matter has come. The matter is also the version's message.
func edit[R any](ctx context.Context, e *manage.Editor[R], o inbox.Origin, matter string, change func(*R) error) error {
	return o.Update(ctx, e.DB, func(b *records.Batch) error {
		last, err := heard.Ref(store.Hash(o.Tenant, matter), "").Get(ctx, e.DB)
		if err != nil || o.At.Before(last.Value.At) {
			return err
		}
		last.Save(b, inbox.Latest[bool]{At: o.At}, records.Forever)
		request := manage.Request{Principal: auth.Principal{Tenant: o.Tenant, Subject: "event"}, Message: "Update " + matter}
		return e.Attempt(ctx, b, request, change)
	})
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
