package catalog

import (
	"context"
	"slices"
	"time"

	"github.com/oklog/ulid/v2"

	"github.com/ratecard/ratecard/infra/records"
	"github.com/ratecard/ratecard/infra/store"
	"github.com/ratecard/ratecard/shared/fault"
)

// A cart reads a whole price record, so one that passes archiveAbove revisions moves
// those of its older half that are over to the archive, where only history looks.
const (
	archiveAbove = 2000
	maxRevisions = 10_000
)

const archive records.Table[[]revision] = "past_prices"

// TooMany is the code of a price that its product has no room for.
var TooMany = fault.Code{Kind: fault.Unprocessable, Name: "TOO_MANY_PRICES"}

func (e editor) save(b *records.Batch, row records.Row[priceRecord]) {
	s := row.Value
	if past := s.takePast(e.now); past != nil {
		archive.Ref(store.Hash(e.Tenant, row.Key.Sort), ulid.Make().String()).Absent().Save(b, past, records.Forever)
	}
	b.Fail(s.checkSize())
	row.Save(b, s, records.Forever)
}

func (s priceRecord) checkSize() error {
	if len(s.Revisions) > maxRevisions {
		return TooMany.Errorf("product %q would have over %d present and future prices at one warehouse", s.ProductID, maxRevisions)
	}
	return nil
}

func (s *priceRecord) takePast(now time.Time) (past []revision) {
	if len(s.Revisions) <= archiveAbove {
		return nil
	}
	type line struct{ sku, currency string }
	settled := map[line]time.Time{} // the start of the last price that is in force for good
	for _, r := range s.Revisions {
		if l := (line{r.SKU, string(r.Currency)}); r.To.IsZero() && r.inForce(now) && r.From.After(settled[l]) {
			settled[l] = r.From
		}
	}
	older, kept := len(s.Revisions)-archiveAbove/2, []revision{}
	for _, r := range s.Revisions[:older] {
		switch {
		case !r.newest() || r.Withdrawn || !r.To.IsZero() && !r.To.After(now):
			past = append(past, r)
		case r.From.Before(settled[line{r.SKU, string(r.Currency)}]):
			r.Until = now // so that history does not bring it back if its successor is withdrawn
			past = append(past, r)
		default:
			kept = append(kept, r)
		}
	}
	s.Revisions = append(kept, s.Revisions[older:]...)
	return past
}

// whole returns a price record with its archive put back.
func (c Catalog) whole(ctx context.Context, s priceRecord) (priceRecord, error) {
	if s.Count == 0 || len(s.Revisions) < archiveAbove/2 {
		return s, nil
	}
	var past []revision
	within := store.Range{Partition: store.Hash(c.Tenant, string(placeOf(s.ProductID, s.WarehouseID))), Limit: 20}
	for row, err := range archive.Rows(ctx, c.DB, within) {
		if err != nil {
			return s, err
		}
		past = append(past, row.Value...)
	}
	s.Revisions = slices.Concat(past, s.Revisions)
	return s, nil
}
