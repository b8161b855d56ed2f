// Package manage lets a pricer's management routes change their own section of
// the price book. Each change is validated as a whole book would be, and is a new version.
package manage

import (
	"cmp"
	"context"
	"slices"
	"strconv"
	"time"

	"github.com/ratecard/ratecard/functions/internal/core/books"
	"github.com/ratecard/ratecard/functions/internal/core/idempotency"
	"github.com/ratecard/ratecard/infra/auth"
	"github.com/ratecard/ratecard/infra/function"
	"github.com/ratecard/ratecard/infra/records"
	"github.com/ratecard/ratecard/shared/document"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/money"
)

// bookFormat is that of a book which a management route begins.
const bookFormat = 1

// Section reads and changes one section of tenants' books, whose rules are an R.
// A section that is too large to handle whole can replace Read, and set Skip.
type Section[R any] struct {
	function.Platform
	// Read returns the newest rules, as [books.Section.Current] does. They are shared: do not change them.
	Read func(ctx context.Context, tenant string) (*R, error)
	// Skip, if set, says which values of the section an edit leaves unread, and as they are.
	Skip books.Skip
	// Follow, if set, sees valid rules beside those before them, and returns what is to be published.
	Follow func(b *records.Batch, next Revision, before, after R) (R, error)

	name     string
	validate func(R, money.Steps) error
}

// Revision is a version in the making.
type Revision struct {
	Tenant, Version string
	Time            time.Time
}

// NewSection returns the editor of the named section.
func NewSection[R, P any](p function.Platform, name string, compile func(R, money.Steps) (*P, error)) *Section[R] {
	stored := books.NewSection(p.DB, name, func(rules R, _ money.Steps) (*R, error) { return &rules, nil })
	return &Section[R]{
		Platform: p, name: name,
		validate: func(rules R, steps money.Steps) error { _, err := compile(rules, steps); return err },
		Read: func(ctx context.Context, tenant string) (*R, error) {
			edition, err := stored.Current(ctx, tenant)
			return edition.Pricer, err
		},
	}
}

// Request says who asks for a change, and what the book's history calls it.
type Request struct {
	auth.Principal
	Key     idempotency.Key
	Message string
}

// Edit lets change alter the newest rules, and publishes them unless they are as
// before. Whatever change adds to the batch is written with the new version. It
// is called again if another version comes first.
func Edit[R, Out any](ctx context.Context, s *Section[R], r Request, change func(*R, *records.Batch) (Out, error)) (Out, error) {
	return idempotency.Update(ctx, s.Platform, r.Key, func(b *records.Batch) (out Out, err error) {
		err = s.Stage(ctx, b, r, func(rules *R) (err error) {
			out, err = change(rules, b)
			return err
		})
		return out, err
	})
}

// Stage is one attempt of [Edit], for a caller that commits the batch itself. It does not use the request's key.
func (s *Section[R]) Stage(ctx context.Context, b *records.Batch, r Request, change func(*R) error) error {
	draft, err := books.NewDraft(ctx, s.DB, r.Tenant, s.skips)
	if err != nil {
		return err
	}
	rules, rulesErr := Member[R](draft.Content, s.name)
	steps, stepsErr := Member[money.Steps](draft.Content, books.StepsSection)
	if err := cmp.Or(rulesErr, stepsErr); err != nil {
		return err
	}
	if err := change(&rules); err != nil {
		return err
	}
	if err := s.validate(rules, steps); err != nil {
		return err
	}
	if s.Follow != nil {
		before, _ := Member[R](draft.Content, s.name) // it has been read once already
		if rules, err = s.Follow(b, Revision{r.Tenant, draft.NextID(), s.Clock.Now().Truncate(time.Second)}, before, rules); err != nil {
			return err
		}
	}
	return s.publish(ctx, b, draft, rules, r)
}

func (s *Section[R]) skips(path fault.Path) bool {
	if path[0] == s.name {
		return s.Skip != nil && s.Skip(path[1:])
	}
	return path[0] != books.StepsSection
}

func (s *Section[R]) publish(ctx context.Context, b *records.Batch, draft *books.Draft, rules R, r Request) error {
	book, err := WithMember(draft.Content, s.name, rules)
	if err != nil || len(document.Diff(draft.Content.Child(s.name), book.Child(s.name))) == 0 {
		return err
	}
	if book.Child("format") == nil {
		book.Children = append(book.Children, &document.Node{Name: "format", Kind: document.Number, Text: strconv.Itoa(bookFormat)})
	}
	version := books.Version{Author: r.Subject, CreatedAt: s.Clock.Now().Truncate(time.Second), Message: r.Message}
	_, err = draft.Publish(ctx, b, book, version)
	return err
}

// Member reads a section of a book. It refuses a field of a later release, which publishing would otherwise drop.
func Member[T any](book *document.Node, name string) (value T, err error) {
	n, check := book.Child(name), fault.NewCheck().At(name)
	if n == nil {
		return value, nil
	}
	value = document.Decode[T](n, check)
	return value, check.Err(fault.InvalidBook)
}

// WithMember returns a book with one of its sections replaced.
func WithMember[T any](book *document.Node, name string, value T) (*document.Node, error) {
	section, err := document.From(value)
	if err != nil {
		return nil, err
	}
	section.Name = name
	others := slices.DeleteFunc(slices.Clone(book.Children), func(n *document.Node) bool { return n.Name == name })
	return &document.Node{Kind: document.Object, Children: append(others, section)}, nil
}

// Put sets an entry of a map, which it makes if there is none.
func Put[K comparable, V any](rules *map[K]V, id K, rule V) {
	if *rules == nil {
		*rules = map[K]V{}
	}
	(*rules)[id] = rule
}
