package books

import (
	"cmp"
	"context"
	"slices"
	"strconv"
	"time"

	"github.com/ratecard/ratecard/functions/internal/core/outbox"
	"github.com/ratecard/ratecard/infra/records"
	"github.com/ratecard/ratecard/shared/fault"
)

// timeline writes a tenant's next head: the version in force, and then each that waits, in order of time.
// Each is a whole book that holds the changes of all before it, so it is made again, under a new number,
// when one of those changes. So the numbers of the versions that come into force only ever rise.
type timeline struct {
	draft   *Draft
	batch   *records.Batch
	vetting Vetting
	merger  merger

	inForce Version
	queue   []waiting
	number  int64 // of the next version
}

func (d *Draft) timeline(b *records.Batch, v Vetting) *timeline {
	return &timeline{draft: d, batch: b, vetting: v, merger: merger{d.reader, v.Schema}, inForce: d.Base, number: d.next()}
}

// last returns the book that the next waiting version will follow.
func (t *timeline) last() digest {
	if len(t.queue) == 0 {
		return digest(t.inForce.Digest)
	}
	return digest(t.queue[len(t.queue)-1].Digest)
}

// add puts a version into the history.
func (t *timeline) add(v Traced, top digest) Version {
	v.ID, v.Digest, v.CreatedAt = strconv.FormatInt(t.number, 10), string(top), t.draft.time
	versionRef(t.draft.reader.tenant, t.number).Absent().Save(t.batch, v, records.Forever)
	Published.Emit(t.batch, outbox.About{Tenant: t.draft.reader.tenant, Subject: v.ID, Time: v.CreatedAt}, v.Version)
	t.number++
	return v.Version
}

// enqueue makes a version wait, under the next number.
func (t *timeline) enqueue(w waiting, top digest) {
	w.ScheduledAs = w.first()
	w.Version = t.add(w.Traced, top)
	t.queue = append(t.queue, w)
}

// carry keeps a waiting version's changes after a change that takes effect at once. was is the
// book that it followed until now. Neither may undo the other, so they cannot change one value in two ways.
func (t *timeline) carry(ctx context.Context, w waiting, was digest) error {
	next, err := t.merger.replay(ctx, was, digest(w.Digest), t.last())
	if err != nil {
		return err
	}
	if clashes := slices.Concat(next.overruled, next.lacking); len(clashes) > 0 {
		return w.clash(clashes[0])
	}
	// What it only repeats has changed, and it must not bring that back.
	from, fromErr := t.merger.replay(ctx, was, t.last(), w.From)
	to, toErr := t.merger.replay(ctx, was, t.last(), w.To)
	if err := cmp.Or(fromErr, toErr); err != nil {
		return err
	}
	w.From, w.To = from.top, to.top
	if done, err := t.merger.same(ctx, w.From, w.To); done || err != nil {
		outbox.Cancel(t.batch, t.about(w), w.Slot)
		return err
	}
	c, err := t.vet(ctx, w, next.top)
	if err == nil {
		t.enqueue(w, t.draft.reader.plant(c.Book))
	}
	return err
}

// remake makes a waiting version's changes in the book that it now follows, and its events from what then differs.
// Where an earlier version sets the same value, this one has the last word.
func (t *timeline) remake(ctx context.Context, w waiting) error {
	next, err := t.merger.replay(ctx, w.From, w.To, t.last())
	if err != nil {
		return err
	}
	if len(next.lacking) > 0 {
		return Scheduled.Errorf("%s changes %s, which would not be there by then", w, next.lacking[0])
	}
	c, err := t.vet(ctx, w, next.top)
	if err != nil {
		return err
	}
	events, err := c.events(ctx, t.batch)
	if err != nil {
		return err
	}
	t.enqueue(w, t.draft.reader.plant(c.Book))
	first := head{Version: t.queue[len(t.queue)-1].Version}
	if w.ID != "" {
		first, err = find(ctx, t.draft.reader.db, t.draft.reader.tenant, w.first())
	}
	about := t.about(w)
	about.Subject = first.ID
	outbox.Defer(t.batch, about, w.Slot, append(events, Effective.Event(t.batch, about, first.Version)))
	return err
}

// vet holds the book that a waiting version is to have to all that it would meet if it were published at its time.
func (t *timeline) vet(ctx context.Context, w waiting, top digest) (*Change, error) {
	r := t.draft.reader
	skip := t.vetting.Skip(func(paths ...fault.Path) bool {
		return r.agree(ctx, top, digest(w.Digest), paths) || r.agree(ctx, top, t.last(), paths)
	})
	before, beforeErr := r.tree(ctx, t.last(), skip)
	book, err := r.tree(ctx, top, skip)
	if err := cmp.Or(beforeErr, err); err != nil {
		return nil, err
	}
	c := &Change{Proposal: Proposal{Version: w.Version}, Before: before, draft: t.draft, vetting: t.vetting}
	c.Version.ID = cmp.Or(w.first(), strconv.FormatInt(t.number, 10))
	if c.Book, err = t.vetting.Valid(book); err == nil {
		err = c.guard(ctx)
	}
	if refusal, refused := fault.AsRefusal(err); refused {
		return nil, Scheduled.Errorf("%s could not take effect together with the other changes: %s", w, refusal.Detail)
	}
	return c, err
}

// agree reports whether two books are known to hold the very same at some paths.
func (r reader) agree(ctx context.Context, a, b digest, paths []fault.Path) bool {
	return !slices.ContainsFunc(paths, func(path fault.Path) bool {
		mine, err := Part{r, link{Node: a}}.Member(ctx, path...)
		theirs, otherErr := Part{r, link{Node: b}}.Member(ctx, path...)
		return err != nil || otherErr != nil || !mine.link.is(theirs.link)
	})
}

func (t *timeline) about(w waiting) outbox.About {
	return outbox.About{Tenant: t.draft.reader.tenant, Time: w.EffectiveAt}
}

// save stores the books' new nodes, and adds the head to the batch.
func (t *timeline) save(ctx context.Context) error {
	r, top := t.draft.reader, digest(t.inForce.Digest)
	tops := []digest{top}
	for _, w := range t.queue {
		tops = append(tops, digest(w.Digest), w.From, w.To)
	}
	if err := cmp.Or(r.fetch(ctx, top), r.store(ctx, tops...)); err != nil {
		return err
	}
	next := newHead(t.inForce, t.queue)
	if n := r.seen[top]; sizeOf(n.Members) <= maxTop {
		next.Top = &n
	}
	t.draft.head.Save(t.batch, next, records.Forever)
	return nil
}

func (w waiting) clash(at fault.Path) error {
	return Scheduled.Errorf("%s changes %s too; wait for that, or unschedule it", w, at)
}

func (w waiting) String() string {
	if w.ID == "" {
		return "this version"
	}
	return "version " + w.ID + ", which waits for " + w.EffectiveAt.Format(time.RFC3339) + ","
}
