package books

import (
	"cmp"
	"context"
	"strconv"

	"github.com/ratecard/ratecard/functions/internal/core/outbox"
	"github.com/ratecard/ratecard/infra/records"
)

// Draft is a change in the making to a tenant's version in force.
type Draft struct {
	// Base is that version, and Sparse its book. Before the first, they are zero and an empty object.
	Base Version
	Sparse

	reader reader
	head   records.Row[head]
	now    head
}

// NewDraft reads the version in force. skip, if not nil, says which large values the change has no need of.
func NewDraft(ctx context.Context, db *records.DB, tenant string, skip Skip) (*Draft, error) {
	row, err := headRef(tenant).Get(ctx, db)
	if err != nil {
		return nil, err
	}
	now := row.Value.at(db.Now())
	r := now.reader(db, tenant)
	d := &Draft{Base: now.Version, Sparse: r.empty(), reader: r, head: row, now: now}
	if row.Found {
		d.Sparse, err = r.tree(ctx, digest(now.Digest), skip)
	}
	return d, err
}

func (d *Draft) next() int64 { return cmp.Or(d.now.Scheduled, &d.Base).number() + 1 }

func (d *Draft) publish(ctx context.Context, b *records.Batch, book Sparse, v Version) (Version, error) {
	id, top, err := d.reader.storeBook(ctx, book)
	if err != nil {
		return v, err
	}
	next := head{Version: d.add(b, v, id, d.next())}
	if sizeOf(top.Members) <= maxTop {
		next.Top = &top
	}
	if d.now.Scheduled != nil {
		next.Scheduled, err = d.carryOver(ctx, b, next.Version)
	}
	d.head.Save(b, next, records.Forever)
	return next.Version, err
}

// add puts a version into the history.
func (d *Draft) add(b *records.Batch, v Version, top digest, number int64) Version {
	v.ID, v.Digest = strconv.FormatInt(number, 10), string(top)
	versionRef(d.reader.tenant, number).Absent().Save(b, v, records.Forever)
	Published.Emit(b, outbox.About{Tenant: d.reader.tenant, Subject: v.ID, Time: v.CreatedAt}, v)
	return v
}
