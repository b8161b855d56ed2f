package books

import (
	"context"
	"strconv"
	"time"

	"github.com/ratecard/ratecard/functions/internal/core/outbox"
	"github.com/ratecard/ratecard/infra/bus"
	"github.com/ratecard/ratecard/infra/records"
	"github.com/ratecard/ratecard/shared/document"
	"github.com/ratecard/ratecard/shared/fault"
)

// Draft is a change in the making to a tenant's version in force.
type Draft struct {
	// Base is that version, and Sparse its book. Before the first, they are zero and an empty object.
	Base Version
	Sparse

	reader reader
	skip   Skip
	head   records.Row[head]
	// time is when Base was in force and the queue was waiting. The draft's versions are made at it.
	time  time.Time
	queue []waiting
}

// NewDraft reads the version in force. skip, if not nil, says which large values the change has no need of.
func NewDraft(ctx context.Context, db *records.DB, tenant string, skip Skip) (*Draft, error) {
	row, err := headRef(tenant).Get(ctx, db)
	if err != nil {
		return nil, err
	}
	at := db.Now().UTC().Truncate(time.Second)
	now := row.Value.at(at)
	r := now.reader(db, tenant)
	d := &Draft{Base: now.Version, Sparse: r.empty(), reader: r, skip: skip, head: row, time: at, queue: now.queue()}
	if row.Found {
		d.Sparse, err = r.tree(ctx, digest(now.Digest), skip)
	}
	return d, err
}

// after returns the version that is in force once so many of those that wait have taken effect.
func (d *Draft) after(waiting int) Version {
	if waiting == 0 {
		return d.Base
	}
	return d.queue[waiting-1].Version
}

func (d *Draft) next() int64 { return d.after(len(d.queue)).number() + 1 }

// Published tells of a new version.
const Published outbox.Type[Version] = "pricing.book.published.v1"

// Proposal asks for a book to follow the one in force.
type Proposal struct {
	// Book is valid. In its place, Patch is a JSON merge patch to the book as that will be when the version takes effect.
	Book  Sparse
	Patch *document.Node
	// Version says who asks, why and for when. The rest of it is filled in.
	Version Version
	// MadeFrom, if set, is the version that must still be in force, or the waiting one that this is to follow.
	MadeFrom *string
	// Edit says that it changes a rule on purpose, so what it drops is meant to be gone.
	Edit bool
	// Approved says that it is a suggestion which a person has accepted.
	Approved bool
	// Unannounced leaves out the events that the guards make.
	Unannounced bool
}

// Vetting is what a book must pass. It covers the sections that a proposal can change,
// both in that and in each waiting version that is made again on top of it.
type Vetting struct {
	// Valid returns a book in its canonical form, or its faults.
	Valid  func(Sparse) (Sparse, error)
	Guards []Guard
	// Schema returns that of a section.
	Schema func(section string) document.Schema
	// Skip says what can be left unread of a book that is mixed from valid ones.
	// unmixed reports whether it has all of some values from just one of them.
	Skip func(unmixed func(...fault.Path) bool) Skip
}

// Guard holds the changes of one section to its rules. It may refuse a change, or put another Book in its place.
type Guard func(context.Context, *Change) error

// Change is a proposal that has passed the guards. There is no other way to a new book:
// whole books, patches, management routes, events and rollbacks all come through here.
type Change struct {
	Proposal
	// Before is the book that it follows.
	Before Sparse
	// NotRestored is where a guard has kept a rollback from bringing back what its version had.
	NotRestored []fault.Path

	draft      *Draft
	vetting    Vetting
	announcers []Announcer
}

// Announcer makes the events of a change. It is called only if that is published.
type Announcer func(context.Context, *records.Batch) ([]bus.Event, error)

// Propose puts a proposal to the guards of the sections that it can change.
func (d *Draft) Propose(ctx context.Context, p Proposal, v Vetting) (_ *Change, err error) {
	earlier := d.after(due(d.queue, p.Version.EffectiveAt))
	follows := p.MadeFrom != nil && *p.MadeFrom == earlier.ID
	if p.MadeFrom != nil && *p.MadeFrom != d.Base.ID && !follows {
		return nil, Conflict.At("base_version", "must be the version in force, which is %q; start from that, or set force", d.Base.ID)
	}
	p.Version.ID, p.Version.CreatedAt = strconv.FormatInt(d.next(), 10), d.time
	c := &Change{Proposal: p, Before: d.Sparse, draft: d, vetting: v}
	if earlier != d.Base && (follows || p.Patch != nil) {
		c.Before, err = d.reader.tree(ctx, digest(earlier.Digest), d.skip)
	}
	if err == nil && p.Patch != nil {
		c.Book, err = v.Valid(c.Before.With(document.Patch(c.Before.Content, p.Patch)))
	}
	if err == nil {
		err = c.guard(ctx)
	}
	if err != nil {
		return nil, err
	}
	return c, nil
}

func (c *Change) guard(ctx context.Context) error {
	for _, guard := range c.vetting.Guards {
		if err := guard(ctx, c); err != nil {
			return err
		}
	}
	return nil
}

// Base returns the version in force, which is zero before the first.
func (c *Change) Base() Version { return c.draft.Base }

// Announce adds to the events of the change.
func (c *Change) Announce(a Announcer) {
	if !c.Unannounced {
		c.announcers = append(c.announcers, a)
	}
}

// About describes an event of the change, which is of the time when that takes effect.
func (c *Change) About(subject string) outbox.About {
	return outbox.About{Tenant: c.draft.reader.tenant, Subject: subject, Time: c.Version.Start()}
}

func (c *Change) events(ctx context.Context, b *records.Batch) (events []bus.Event, _ error) {
	for _, announce := range c.announcers {
		some, err := announce(ctx, b)
		if err != nil {
			return nil, err
		}
		events = append(events, some...)
	}
	return events, nil
}

// Publish stores the book, and adds to b its events and the writes that make it the
// next version. They conflict if another version has come since the draft was begun;
// the nodes stored by then belong to no version and harm nothing. It fails with
// [Scheduled] if a version that is waiting stands in its way.
func (c *Change) Publish(ctx context.Context, b *records.Batch) (Version, error) {
	d, t := c.draft, c.draft.timeline(b, c.vetting)
	if !c.Version.EffectiveAt.IsZero() {
		return c.schedule(ctx, t)
	}
	events, err := c.events(ctx, b)
	if err != nil {
		return Version{}, err
	}
	outbox.Add(b, events)
	t.inForce = t.add(Traced{Version: c.Version}, d.reader.plant(c.Book))
	for i, w := range d.queue {
		if err := t.carry(ctx, w, digest(d.after(i).Digest)); err != nil {
			return Version{}, err
		}
	}
	return t.inForce, t.save(ctx)
}
