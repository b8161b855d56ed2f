package books

import (
	"context"
	"errors"

	lru "github.com/hashicorp/golang-lru/v2"
	"golang.org/x/sync/singleflight"

	"github.com/ratecard/ratecard/infra/records"
	"github.com/ratecard/ratecard/infra/store"
)

const (
	currentKept = 1024
	pastKept    = 16
)

// Edition is a piece of one version, compiled into a P. Where the book lacks
// the piece, or there is no book, the Pricer is the zero P.
type Edition[P any] struct {
	Version string
	Pricer  *P

	source string // changes whenever what was compiled does
}

// Plan says how to load a piece of a book: a name for its content, and what compiles it.
// That is not called if the content is the same as in the newest edition.
type Plan[P any] func(ctx context.Context, book Part, piece string) (source string, compile func() (*P, error), err error)

// Loader keeps pieces of tenants' books, each under a name, and compiles each edition once.
type Loader[P any] struct {
	db            *records.DB
	plan          Plan[P]
	current, past *lru.Cache[string, Edition[P]]
	loading       singleflight.Group
}

// NewLoader returns a loader, to be kept for the life of the instance.
func NewLoader[P any](db *records.DB, plan Plan[P]) *Loader[P] {
	l := &Loader[P]{db: db, plan: plan}
	l.current, _ = lru.New[string, Edition[P]](currentKept) // fails only for a size below 1
	l.past, _ = lru.New[string, Edition[P]](pastKept)
	return l
}

// Current returns the edition in force, at most [records.Freshness] late. While
// the store is down it returns the last one that it saw.
func (l *Loader[P]) Current(ctx context.Context, tenant, piece string) (Edition[P], error) {
	key := store.Join(tenant, piece)
	last, known := l.current.Get(key)
	row, err := headRef(tenant).Recent(ctx, l.db)
	if h := row.Value.at(l.db.Now()); err == nil && (!known || last.Version != h.ID) {
		var next Edition[P]
		if next, err = l.load(ctx, tenant, piece, h, last); err == nil {
			l.current.Add(key, next)
			return next, nil
		}
	}
	if known && errors.Is(err, records.Unavailable) {
		return last, nil
	}
	return last, err
}

// Load returns the edition of any book. That of an unpublished one has no version, and is kept only as long as its Ref.
func (l *Loader[P]) Load(ctx context.Context, book Ref, piece string) (Edition[P], error) {
	switch {
	case !book.IsPublished():
		return l.compile(ctx, book.unpublished, piece)
	case book.Version == "" || book.Version == Latest:
		return l.Current(ctx, book.Tenant, piece)
	default:
		return l.at(ctx, book.Tenant, piece, book.Version)
	}
}

func (l *Loader[P]) compile(ctx context.Context, book *unpublished, piece string) (Edition[P], error) {
	type key struct {
		loader *Loader[P]
		piece  string
	}
	if pricer, known := book.pricers.Load(key{l, piece}); known {
		return Edition[P]{Pricer: pricer.(*P)}, nil
	}
	_, compile, err := l.plan(ctx, Part{book.newReader(), link{Node: book.top}}, piece)
	if err != nil {
		return Edition[P]{}, err
	}
	pricer, err := compile()
	if err == nil {
		book.pricers.Store(key{l, piece}, pricer)
	}
	return Edition[P]{Pricer: pricer}, err
}

func (l *Loader[P]) at(ctx context.Context, tenant, piece, id string) (Edition[P], error) {
	key := store.Join(tenant, piece, id)
	if edition, known := l.past.Get(key); known {
		return edition, nil
	}
	v, err := find(ctx, l.db, tenant, id)
	if err != nil {
		return Edition[P]{}, err
	}
	current, _ := l.current.Peek(store.Join(tenant, piece))
	edition, err := l.load(ctx, tenant, piece, v, current)
	if err == nil {
		l.past.Add(store.Join(tenant, piece, v.ID), edition)
	}
	return edition, err
}

// load lets requests that need the same edition share one read of it.
func (l *Loader[P]) load(ctx context.Context, tenant, piece string, v head, similar Edition[P]) (Edition[P], error) {
	edition, err, _ := l.loading.Do(store.Join(tenant, piece, v.ID), func() (any, error) {
		source, compile, err := l.plan(context.WithoutCancel(ctx), Part{v.reader(l.db, tenant), link{Node: digest(v.Digest)}}, piece)
		edition := Edition[P]{Version: v.ID, Pricer: similar.Pricer, source: source}
		if err == nil && (similar.Pricer == nil || source != similar.source) {
			edition.Pricer, err = compile()
		}
		return edition, err
	})
	return edition.(Edition[P]), err
}
