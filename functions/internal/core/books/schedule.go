package books

import (
	"context"
	"maps"
	"slices"
	"time"

	"github.com/ratecard/ratecard/functions/internal/core/outbox"
	"github.com/ratecard/ratecard/infra/bus"
	"github.com/ratecard/ratecard/infra/records"
	"github.com/ratecard/ratecard/shared/fault"
)

// The codes of scheduling.
var (
	Scheduled    = fault.Code{Kind: fault.Conflict, Name: "BOOK_SCHEDULED"}
	NotScheduled = fault.Code{Kind: fault.NotFound, Name: "NOTHING_SCHEDULED"}
)

// Effective tells that a scheduled change has taken effect. It names the version that first held the change.
const Effective outbox.Type[Version] = "pricing.book.effective.v1"

// Pending returns the version that has yet to take effect, or fails with [NotScheduled].
func (d *Draft) Pending() (Version, error) {
	if d.now.Scheduled == nil {
		return Version{}, NotScheduled.Errorf("no version of the price book is waiting to take effect")
	}
	return *d.now.Scheduled, nil
}

// schedule publishes a version that takes effect at its EffectiveAt. The events wait until then.
func (d *Draft) schedule(ctx context.Context, b *records.Batch, book Sparse, v Version, events []bus.Event) (Version, error) {
	switch pending := d.now.Scheduled; {
	case pending != nil:
		return v, Scheduled.Errorf("version %s is to take effect at %s, and only one can wait; unschedule it first", pending.ID, pending.EffectiveAt.Format(time.RFC3339))
	case d.Base.ID == "":
		return v, fault.InvalidRequest.At("effective_at", "the first version cannot wait")
	case !v.EffectiveAt.After(v.CreatedAt):
		return v, fault.InvalidRequest.At("effective_at", "must be after the server's time, %s", v.CreatedAt.Format(time.RFC3339))
	}
	top, _, err := d.reader.storeBook(ctx, book)
	if err != nil {
		return v, err
	}
	v = d.add(b, v, top, d.next())
	d.now.Scheduled = &v
	d.head.Save(b, d.now, records.Forever)
	about := outbox.About{Tenant: d.reader.tenant, Subject: v.ID, Time: v.EffectiveAt}
	outbox.Defer(b, about, append(events, Effective.Event(b, about, v)))
	return v, nil
}

// Unschedule calls the pending version off, by publishing the one in force again.
func (d *Draft) Unschedule(b *records.Batch, v Version) (Version, error) {
	pending, err := d.Pending()
	if err != nil {
		return v, err
	}
	v.RollbackOf = d.Base.ID
	v = d.add(b, v, digest(d.Base.Digest), d.next())
	d.head.Save(b, head{Version: v, Top: d.now.Top}, records.Forever)
	outbox.Cancel(b, outbox.About{Tenant: d.reader.tenant, Time: pending.EffectiveAt})
	return v, nil
}

// carryOver makes the pending version again on top of a new one, so that it will
// not undo that. Sections are valid each by itself, so whole ones can be mixed
// unchecked, unless the rounding steps under them all differ. It returns nil if
// the new version leaves the pending one nothing to do.
func (d *Draft) carryOver(ctx context.Context, b *records.Batch, next Version) (*Version, error) {
	pending := *d.now.Scheduled
	var sections [3]map[string]link
	for i, v := range []Version{d.Base, next, pending} {
		var err error
		if sections[i], err = d.reader.sections(ctx, v); err != nil {
			return nil, err
		}
	}
	base, merged, later := sections[0], sections[1], sections[2]
	mine, theirs := differing(base, merged), differing(base, later)
	for _, name := range theirs {
		if merged[name].String() == later[name].String() {
			continue
		}
		if slices.Contains(mine, name) || slices.Contains(mine, StepsSection) || name == StepsSection {
			return nil, Scheduled.Errorf("version %s changes %s at %s; wait for that, or unschedule it", pending.ID, name, pending.EffectiveAt.Format(time.RFC3339))
		}
		if merged[name] = later[name]; later[name].String() == "" {
			delete(merged, name)
		}
	}
	made := nodeSet{}
	top := made.group(merged, 0)
	if top == digest(next.Digest) {
		outbox.Cancel(b, outbox.About{Tenant: d.reader.tenant, Time: pending.EffectiveAt})
		return nil, nil
	}
	pending.CreatedAt = next.CreatedAt
	return new(d.add(b, pending, top, d.next()+1)), d.reader.store(ctx, made)
}

func (r reader) sections(ctx context.Context, v Version) (map[string]link, error) {
	_, _, err := r.value(ctx, link{Node: digest(v.Digest)}, func(fault.Path) bool { return true })
	members := map[string]link{}
	r.seen.gather(members, digest(v.Digest))
	return members, err
}

func differing(a, b map[string]link) []string {
	names := slices.Sorted(slices.Values(slices.AppendSeq(slices.Collect(maps.Keys(a)), maps.Keys(b))))
	return slices.DeleteFunc(slices.Compact(names), func(name string) bool { return a[name].String() == b[name].String() })
}

// InForce returns when a version took effect, and when another took its place, which is zero if none has been set to.
func InForce(ctx context.Context, db *records.DB, tenant, id string) (from, until time.Time, err error) {
	h, err := find(ctx, db, tenant, id)
	for number := h.number() + 1; err == nil; number++ {
		var next records.Row[Version]
		if next, err = versionRef(tenant, number).Get(ctx, db); !next.Found || !until.IsZero() && !next.Value.CreatedAt.Before(until) {
			break
		}
		if until = next.Value.Start(); next.Value.EffectiveAt.IsZero() { // else it may have been called off
			break
		}
	}
	return h.Start(), until, err
}
