package books

import (
	"cmp"
	"context"
	"slices"
	"time"

	"github.com/ratecard/ratecard/functions/internal/core/outbox"
	"github.com/ratecard/ratecard/infra/records"
	"github.com/ratecard/ratecard/shared/document"
	"github.com/ratecard/ratecard/shared/fault"
)

// The codes of scheduling.
var (
	Scheduled    = fault.Code{Kind: fault.Conflict, Name: "BOOK_SCHEDULED"}
	NotScheduled = fault.Code{Kind: fault.NotFound, Name: "NOTHING_SCHEDULED"}
)

// Effective tells that a scheduled change has taken effect. It names the version that first held the change.
const Effective outbox.Type[Version] = "pricing.book.effective.v1"

// maxWaiting is as many versions as one commit can make again.
const maxWaiting = 20

// waiting is a version that has yet to take effect.
type waiting struct {
	Traced
	// From and To are two books that differ in just the values that it sets. They keep
	// its own changes apart from those of the versions before it, which may come and go.
	From digest `json:"from,omitempty"`
	To   digest `json:"to,omitempty"`
	// Slot tells its deferred events from those of another version for the same second.
	Slot string `json:"slot,omitempty"`
}

// Waiting returns the versions that have yet to take effect, in the order in which they will.
func (d *Draft) Waiting() (list []Traced) {
	for _, w := range d.queue {
		list = append(list, w.Traced)
	}
	return list
}

// Pending returns a version that is waiting, by any number that it has had, or else the next. It fails with [NotScheduled].
func (d *Draft) Pending(ctx context.Context, id string) (Version, error) {
	if len(d.queue) == 0 {
		return Version{}, NotScheduled.Errorf("no version of the price book is waiting to take effect")
	}
	if id == "" {
		return d.queue[0].Version, nil
	}
	named, err := trace(ctx, d.reader.db, d.reader.tenant, id)
	if err != nil {
		return Version{}, err
	}
	for _, w := range d.queue {
		if w.first() == named.first() {
			return w.Version, nil
		}
	}
	return Version{}, NotScheduled.Errorf("version %s is not waiting to take effect", named.ID)
}

// schedule publishes a version that takes effect at its EffectiveAt. Its events wait until then.
func (c *Change) schedule(ctx context.Context, t *timeline) (Version, error) {
	d, w := c.draft, waiting{Traced: Traced{Version: c.Version}, Slot: c.Version.ID}
	switch {
	case d.Base.ID == "":
		return Version{}, fault.InvalidRequest.At("effective_at", "the first version cannot wait")
	case !w.EffectiveAt.After(d.time):
		return Version{}, fault.InvalidRequest.At("effective_at", "must be after the server's time, %s", d.time.Format(time.RFC3339))
	case len(d.queue) >= maxWaiting:
		return Version{}, Scheduled.Errorf("%d versions are waiting, and no more can; unschedule one, or give the rules themselves dates", len(d.queue))
	}
	w.From, w.To = d.reader.plant(c.Before.With(unset(c.Before.Content, c.Patch))), d.reader.plant(c.Book)
	w.ID, w.Digest = "", string(w.To)

	place := due(d.queue, w.EffectiveAt)
	t.queue = slices.Clone(d.queue[:place])
	for _, later := range slices.Concat([]waiting{w}, d.queue[place:]) {
		if err := t.remake(ctx, later); err != nil {
			return Version{}, err
		}
	}
	if err := t.checkSameSecond(ctx, place); err != nil {
		return Version{}, err
	}
	return t.queue[place].Version, t.save(ctx)
}

// unset returns an object without the values that a patch sets, so that even one which it only repeats counts as its own.
func unset(object, patch *document.Node) *document.Node {
	if patch == nil {
		return object
	}
	rest, named := &document.Node{Kind: document.Object, Name: object.Name}, patch.Members()
	for _, member := range object.Children {
		switch set := named[member.Name]; {
		case set == nil || set.Kind == document.Null:
			rest.Children = append(rest.Children, member)
		case set.Kind == document.Object && member.Kind == document.Object:
			rest.Children = append(rest.Children, unset(member, set))
		}
	}
	return rest
}

// checkSameSecond refuses a version that would undo another for the same second, since time cannot decide between them.
func (t *timeline) checkSameSecond(ctx context.Context, place int) error {
	added, was := t.queue[place], digest(t.inForce.Digest)
	for _, w := range t.queue[:place] {
		if w.EffectiveAt.Equal(added.EffectiveAt) {
			both, err := t.merger.replay(ctx, was, digest(w.Digest), digest(added.Digest))
			if err != nil {
				return err
			}
			if clashes := slices.Concat(both.overruled, both.lacking); len(clashes) > 0 {
				return w.clash(clashes[0])
			}
		}
		was = digest(w.Digest)
	}
	return nil
}

// Unschedule calls a version off that [Draft.Pending] has found, by publishing the one in force again.
// It fails with [Scheduled] if a later one cannot do without it.
func (d *Draft) Unschedule(ctx context.Context, b *records.Batch, pending, v Version, vetting Vetting) (Version, error) {
	t, place := d.timeline(b, vetting), slices.IndexFunc(d.queue, func(w waiting) bool { return w.ID == pending.ID })
	v.RollbackOf = d.Base.ID
	t.inForce = t.add(Traced{Version: v}, digest(d.Base.Digest))
	for _, earlier := range d.queue[:place] {
		t.enqueue(earlier, digest(earlier.Digest))
	}
	outbox.Cancel(b, t.about(d.queue[place]), d.queue[place].Slot)
	for _, later := range d.queue[place+1:] {
		if err := t.remake(ctx, later); err != nil {
			return Version{}, err
		}
	}
	return t.inForce, t.save(ctx)
}

// Displaces reports whether a version kept one with a lower number from ever taking effect.
func (v Version) Displaces(earlier Version) bool {
	return v.CreatedAt.Before(earlier.EffectiveAt) && !v.Start().After(earlier.EffectiveAt)
}

// InForce returns when a version took effect, and when another takes its place, which is zero if none has been set to.
// It is for callers who may not read the book: a version that has never been in force is [NotFound], as one that does not exist is.
func InForce(ctx context.Context, db *records.DB, tenant, id string) (from, until time.Time, _ error) {
	h, err := find(ctx, db, tenant, id)
	if err != nil || h.EffectiveAt.After(db.Now()) {
		return from, until, cmp.Or(err, noVersion(id))
	}
	for number := h.number() + 1; ; number++ {
		row, err := versionRef(tenant, number).Get(ctx, db)
		switch next := row.Value; {
		case err != nil || !row.Found || !until.IsZero() && !next.CreatedAt.Before(until):
			return h.Start(), until, err
		case next.Displaces(h.Version):
			return from, time.Time{}, noVersion(id)
		case next.EffectiveAt.IsZero():
			return h.Start(), next.CreatedAt, nil
		case until.IsZero() || next.EffectiveAt.Before(until):
			until = next.EffectiveAt
		}
	}
}
