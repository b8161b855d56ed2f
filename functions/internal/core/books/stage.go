package books

import (
	"context"
	"time"

	"github.com/ratecard/ratecard/infra/records"
	"github.com/ratecard/ratecard/infra/store"
)

// A book that is too large for one request is staged: built up in the store, as
// nodes that belong to no version yet. A stage's id is the digest of its top node.
const stages records.Table[digest] = "book_stages"

const stageLife = 24 * time.Hour

func stageRef(tenant, id string) records.Ref[digest] { return stages.Ref(store.Hash(tenant, id), "") }

// ReadStage returns a staged book. With no id, that is an empty one.
func ReadStage(ctx context.Context, db *records.DB, tenant, id string, skip Skip) (Sparse, error) {
	r := newReader(db, tenant)
	if id == "" {
		return r.empty(), nil
	}
	row, err := stageRef(tenant, id).Get(ctx, db)
	if err != nil {
		return Sparse{}, err
	}
	if !row.Found {
		return Sparse{}, NotFound.Errorf("no book is staged as %.40q; a stage lasts for a day", id)
	}
	return r.tree(ctx, row.Value, skip)
}

// Stage keeps the book, and returns its id.
func (s Sparse) Stage(ctx context.Context) (string, error) {
	r := s.Left.reader
	top := r.plant(s)
	if err := r.store(ctx, top); err != nil {
		return "", err
	}
	var b records.Batch
	stageRef(r.tenant, string(top)).Unread().Save(&b, top, r.db.Now().Add(stageLife))
	return string(top), r.db.Commit(ctx, &b)
}
