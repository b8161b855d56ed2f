package books

import (
	"cmp"
	"context"
	"strconv"

	"github.com/ratecard/ratecard/infra/bus"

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

// Published tells of a new version.
const Published outbox.Type[Version] = "pricing.book.published.v1"

// Proposal asks for a valid book to follow the one in force.
type Proposal struct {
	Book Sparse
	// Version says who asks, why and for when. Its id and its digest are filled in.
	Version Version
	// MadeFrom, if set, is the version that must still be in force.
	MadeFrom *string
	// Edit says that it changes a rule on purpose, so what it drops is meant to be gone.
	Edit bool
	// Approved says that it is a suggestion which a person has accepted.
	Approved bool
}

// Guard holds the changes of one section to its rules. It may refuse a change, or put another Book in its place.
type Guard func(context.Context, *Change) error

// Change is a proposal that has passed the guards. There is no other way to a new book:
// whole books, patches, management routes, events and rollbacks all come through here.
type Change struct {
	Proposal
	// Before is the book in force.
	Before Sparse

	draft      *Draft
	announcers []Announcer
}

// Announcer makes the events of a change. It is called only if that is published.
type Announcer func(context.Context, *records.Batch) ([]bus.Event, error)

// Propose puts a proposal to the guards of the sections that it can change.
func (d *Draft) Propose(ctx context.Context, p Proposal, guards ...Guard) (*Change, error) {
	if p.MadeFrom != nil && *p.MadeFrom != d.Base.ID {
		return nil, Conflict.At("base_version", "must be the version in force, which is %q; start from that, or set force", d.Base.ID)
	}
	p.Version.ID = strconv.FormatInt(d.next(), 10)
	c := &Change{Proposal: p, Before: d.Sparse, draft: d}
	for _, guard := range guards {
		if err := guard(ctx, c); err != nil {
			return nil, err
		}
	}
	return c, nil
}

// Base returns the version in force, which is zero before the first.
func (c *Change) Base() Version { return c.draft.Base }

// Announce adds to the events of the change.
func (c *Change) Announce(a Announcer) { c.announcers = append(c.announcers, a) }

// About describes an event of the change, which is of the time when that takes effect.
func (c *Change) About(subject string) outbox.About {
	return outbox.About{Tenant: c.draft.reader.tenant, Subject: subject, Time: c.Version.Start()}
}

// Publish stores the book, and adds to b its events and the writes that make it the
// next version. They conflict if another version has come since the draft was begun;
// the nodes stored by then belong to no version and harm nothing. It fails with
// [Scheduled] if a version that is waiting stands in its way.
func (c *Change) Publish(ctx context.Context, b *records.Batch) (Version, error) {
	var events []bus.Event
	for _, announce := range c.announcers {
		some, err := announce(ctx, b)
		if err != nil {
			return Version{}, err
		}
		events = append(events, some...)
	}
	if !c.Version.EffectiveAt.IsZero() {
		return c.draft.schedule(ctx, b, c.Book, c.Version, events)
	}
	outbox.Add(b, events)
	return c.draft.publish(ctx, b, c.Book, c.Version)
}
