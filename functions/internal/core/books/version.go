// Package books stores each tenant's price book as immutable versions, and keeps
// the compiled sections that functions price with. It knows no pricer.
package books

import (
	"cmp"
	"context"
	"strconv"
	"sync"
	"time"

	"github.com/ratecard/ratecard/shared/document"

	"github.com/ratecard/ratecard/infra/records"
	"github.com/ratecard/ratecard/infra/store"
	"github.com/ratecard/ratecard/shared/fault"
)

// The codes of this package.
var (
	NotFound = fault.Code{Kind: fault.NotFound, Name: "BOOK_NOT_FOUND"}
	Conflict = fault.Code{Kind: fault.Conflict, Name: "BOOK_CONFLICT"}
)

// Latest stands for the version in force wherever one is asked for.
const Latest = "latest"

// Version describes one version of a price book. It must not gain fields: the first release's commands refuse an answer with one that they do not know.
type Version struct {
	// ID counts up from "1".
	ID string `json:"version"`
	// Digest is a hash of the content: equal books have equal digests.
	Digest string `json:"digest"`
	// Author is the subject of the token that published it.
	Author    string    `json:"author"`
	CreatedAt time.Time `json:"created_at"`
	// EffectiveAt is set on a scheduled version. It takes effect then, unless it is called off or made again first.
	EffectiveAt time.Time `json:"effective_at,omitzero"`
	Message     string    `json:"message,omitempty"`
	// RollbackOf is the version whose content this one brought back.
	RollbackOf string `json:"rollback_of,omitempty"`
}

// Traced is a version with the one that it was made again from.
type Traced struct {
	Version
	// ScheduledAs is set on a scheduled version that was made again. It is the number that the change had at first.
	ScheduledAs string `json:"scheduled_as,omitempty"`
}

// first returns the number that a scheduled change was given when it was made.
func (v Traced) first() string { return cmp.Or(v.ScheduledAs, v.ID) }

const versions records.Table[Traced] = "book_versions"

func versionRef(tenant string, number int64) records.Ref[Traced] {
	return versions.Ref(store.Join(tenant), store.Descending(number))
}

func find(ctx context.Context, db *records.DB, tenant, id string) (head, error) {
	if id == Latest {
		row, err := headRef(tenant).Get(ctx, db)
		if err == nil && !row.Found {
			err = NotFound.Errorf("no price book has been published yet")
		}
		return row.Value.at(db.Now()), err
	}
	v, err := trace(ctx, db, tenant, id)
	return head{Version: v.Version}, err
}

func trace(ctx context.Context, db *records.DB, tenant, id string) (Traced, error) {
	number, _ := strconv.ParseInt(id, 10, 64) // 0, which no version has, if it is no number
	row, err := versionRef(tenant, number).Get(ctx, db)
	if err == nil && !row.Found {
		err = noVersion(id)
	}
	return row.Value, err
}

func noVersion(id string) error { return NotFound.Errorf("the price book has no version %.40q", id) }

// Read returns a version, by its id or the [Latest], and the book that it holds, without what skip leaves out if it is not nil.
func Read(ctx context.Context, db *records.DB, tenant, id string, skip Skip) (Version, Sparse, error) {
	h, err := find(ctx, db, tenant, id)
	if err != nil {
		return Version{}, Sparse{}, err
	}
	book, err := h.reader(db, tenant).tree(ctx, digest(h.Digest), skip)
	return h.Version, book, err
}

// Start returns when the version takes effect.
func (v Version) Start() time.Time { return cmp.Or(v.EffectiveAt, v.CreatedAt) }

func (v Version) number() int64 {
	n, _ := strconv.ParseInt(v.ID, 10, 64) // 0 before the first
	return n
}

// History lists versions, newest first, from a position that an earlier call returned as next.
func History(ctx context.Context, db *records.DB, tenant, position string, limit int) (list []Version, next string, err error) {
	return records.Select(ctx, db, versions, store.Range{Partition: store.Join(tenant), After: position, Limit: limit}, limit,
		func(v Traced) (Version, bool) { return v.Version, true })
}

// Exist reports whether any tenant has a price book.
func Exist(ctx context.Context, db *records.DB) (bool, error) {
	some, _, err := heads.List(ctx, db, store.Range{Partition: headsPartition, Limit: 1})
	return len(some) > 0, err
}

// Ref names a book to price with: one of a tenant's versions, or a book that has not been published.
type Ref struct {
	Tenant string
	// Version is empty, or [Latest], for the one in force.
	Version string

	unpublished *unpublished
}

// unpublished is a book that is no version.
type unpublished struct {
	origin
	top digest
	// pricers has, by loader and piece, what has been compiled of it.
	pricers sync.Map
}

// InMemory returns a book that no store holds.
func InMemory(content *document.Node) Sparse { return newReader(nil, "").empty().With(content) }

// Ref returns the book, with what was left unread of it, without storing it.
func (s Sparse) Ref() Ref {
	from := s.Left.origin
	from.unsaved = nodeSet{}
	top := from.unsaved.addObject(s.Content, s.Left.gaps)
	return Ref{Tenant: from.tenant, unpublished: &unpublished{origin: from, top: top}}
}

// IsPublished reports whether the book is one of the tenant's versions.
func (r Ref) IsPublished() bool { return r.unpublished == nil }
