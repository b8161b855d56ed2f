package books

import (
	"cmp"
	"context"
	"strconv"

	"github.com/ratecard/ratecard/functions/internal/core/outbox"
	"github.com/ratecard/ratecard/infra/records"
	"github.com/ratecard/ratecard/shared/document"
	"github.com/ratecard/ratecard/shared/fault"
)

// Published tells of a new version.
const Published outbox.Type[Version] = "pricing.book.published.v1"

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
// They are not in Content, and the next version keeps them as long as it keeps what they are members of.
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

// DropGaps has the next version keep nothing that was left unread.
func (d *Draft) DropGaps() { d.Left.gaps = gaps{} }

// Fill has the next version hold, at a path that its content lacks, a value that was left unread of any of the tenant's books.
func (d *Draft) Fill(path fault.Path, value Part) { d.Left.gaps.add(path, value.link) }

// NextID returns the id of the version that publishing would make.
func (d *Draft) NextID() string { return strconv.FormatInt(d.next(), 10) }

func (d *Draft) next() int64 { return cmp.Or(d.now.Scheduled, &d.Base).number() + 1 }

// Publish stores a validated book, and adds to b the writes that make it the next
// version. They conflict if another version has come since the draft was begun;
// the nodes stored by then belong to no version and harm nothing. It fails with
// [Scheduled] if a version that is waiting would undo it.
func (d *Draft) Publish(ctx context.Context, b *records.Batch, content *document.Node, v Version) (Version, error) {
	id, top, err := d.store(ctx, content)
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
