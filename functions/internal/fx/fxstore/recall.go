package fxstore

import (
	"context"
	"time"

	"github.com/ratecard/ratecard/functions/internal/core/books"
	"github.com/ratecard/ratecard/shared/fx"
)

// Recall rebuilds, from the server's own records, the snapshot that an offline
// desk says it converted at, at a time and under a version of the book. It fails
// with [fx.RateUnavailable] if the desk cannot have had that snapshot, and with
// [fx.SnapshotStale] if it had expired by then.
func (s *Source) Recall(ctx context.Context, tenant, bookVersion string, claimed fx.Snapshot, at time.Time) (fx.Snapshot, error) {
	rules, err := s.rules.Load(ctx, books.Ref{Tenant: tenant, Version: bookVersion})
	if err != nil {
		return fx.Snapshot{}, err
	}
	set := fx.Set{Rules: *rules.Pricer}
	if !claimed.Pinned {
		row, err := OfDay(claimed.Date, claimed.Provider).Get(ctx, s.db)
		if err != nil {
			return fx.Snapshot{}, err
		}
		if claimed.CapturedAt.Before(row.Value.CapturedAt) {
			row.Value.CapturedAt = claimed.CapturedAt // the table has been fetched again since the desk's sync
		}
		set.Tables = []fx.Table{row.Value}
	}
	snapshot, err := set.Snapshot(claimed.Pair.Base, claimed.Pair.Quote, at)
	if snapshot.ID != claimed.ID {
		return fx.Snapshot{}, fx.RateUnavailable.Errorf("snapshot %.40q was not the rate of %s at %s", claimed.ID, claimed.Pair, at.Format(time.RFC3339))
	}
	return snapshot, err
}
