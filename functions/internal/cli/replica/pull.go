package replica

import (
	"context"
	"errors"
	"maps"
	"net/url"
	"slices"

	"github.com/oklog/ulid/v2"

	"github.com/ratecard/ratecard/functions/internal/cli/client"
	"github.com/ratecard/ratecard/functions/internal/stay/stayapi"
	"github.com/ratecard/ratecard/infra/httpapi"
	"github.com/ratecard/ratecard/infra/records"
	"github.com/ratecard/ratecard/infra/store"
	"github.com/ratecard/ratecard/shared/stay"
)

// Pulled says what a replica holds after a pull.
type Pulled struct {
	BookVersion string
	// Changed is false if it was up to date.
	Changed bool
	Plans   int
}

// Origin returns where the replica was last pulled from, which is zero before the first time.
func (r *Replica) Origin(ctx context.Context) (Origin, error) {
	row, err := heads.Ref(one, "").Get(ctx, r.db)
	return row.Value.Origin, err
}

// Pull brings the replica up to date. If it fails midway, the replica prices as before.
func (r *Replica) Pull(ctx context.Context, server client.Client, propertyID string) (Pulled, error) {
	row, err := heads.Ref(one, "").Get(ctx, r.db)
	if err != nil {
		return Pulled{}, err
	}
	path := "/v1/stays/sync?propertyId=" + url.QueryEscape(propertyID)
	first, tag, err := client.GetChanged[httpapi.Data[stayapi.SyncPage]](ctx, server.Strict(), path, row.Value.ETag)
	next := row.Value
	switch changed := tag != next.ETag; {
	case err != nil:
		return Pulled{}, err
	case changed && first.Data.Definitions == nil:
		return Pulled{}, errors.New("the server's answer has no definitions")
	case changed:
		next = head{Definitions: *first.Data.Definitions, BookVersion: first.Data.BookVersion, ETag: tag, Generation: ulid.Make().String()}
		if err := r.storeRules(ctx, server, path, first.Data, next); err != nil {
			return Pulled{}, err
		}
		if err := r.storeTables(ctx, &next); err != nil {
			return Pulled{}, err
		}
	}
	next.Origin = Origin{server.URL, propertyID}
	var b records.Batch
	row.Save(&b, next, records.Forever)
	if err := r.db.Commit(ctx, &b); errors.Is(err, store.ErrConflict) {
		return Pulled{}, errors.New("another sync of this replica finished first")
	} else if err != nil {
		return Pulled{}, err
	}
	earlierPulls := store.Range{Partition: one, Before: next.Generation, Limit: 10}
	return Pulled{next.BookVersion, tag != row.Value.ETag, len(next.planIDs())}, errors.Join(
		plans.Drain(ctx, r.db, earlierPulls, records.Row[map[string]stay.Rule].Discard), tablePieces.Drain(ctx, r.db, earlierPulls, records.Row[[]byte].Discard))
}

func (h head) planIDs() (ids []string) {
	for _, property := range h.Stays.Properties {
		for id := range property.Plans {
			ids = append(ids, id)
		}
	}
	return ids
}

// storeRules gives every plan a record, an empty one if it has no rules, and then follows the pages.
func (r *Replica) storeRules(ctx context.Context, server client.Client, path string, page stayapi.SyncPage, h head) error {
	for ids := h.planIDs(); ; {
		_, err := r.db.CommitEach(ctx, records.Each(ids, func(id string, b *records.Batch) {
			h.rulesRef(id).Unread().Save(b, page.RateRules[id], records.Forever)
		}))
		if err != nil || page.NextCursor == "" {
			return err
		}
		if page, err = client.Data[stayapi.SyncPage](ctx, server.Strict(), path+"&cursor="+url.QueryEscape(page.NextCursor)); err != nil {
			return err
		}
		ids = slices.Collect(maps.Keys(page.RateRules))
	}
}
