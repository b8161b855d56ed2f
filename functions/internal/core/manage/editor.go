// Package manage changes one section of the price book, a rule at a time, and builds the routes
// that do so. Each change is validated and guarded as a whole book would be, and is a new version.
package manage

import (
	"cmp"
	"context"

	"github.com/ratecard/ratecard/functions/internal/core/books"
	"github.com/ratecard/ratecard/functions/internal/core/examples"
	"github.com/ratecard/ratecard/functions/internal/core/idempotency"
	"github.com/ratecard/ratecard/functions/internal/core/kind"
	"github.com/ratecard/ratecard/infra/auth"
	"github.com/ratecard/ratecard/infra/function"
	"github.com/ratecard/ratecard/infra/httpapi"
	"github.com/ratecard/ratecard/infra/records"
	"github.com/ratecard/ratecard/shared/document"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/formula"
	"github.com/ratecard/ratecard/shared/money"
)

// bookFormat is that of a book which an edit begins.
const bookFormat = 1

// Editor reads and changes one section of tenants' books, whose rules are an R. A section
// that is too large to handle whole replaces Read and sets Skip, and is handled a piece at a time.
type Editor[R any] struct {
	function.Platform
	// Read returns the rules in force. They are shared: do not change them.
	Read func(ctx context.Context, tenant, piece string) (*R, error)
	// Skip, if set, says which values of the section an edit of a piece leaves unread, and as they are.
	Skip func(piece string, path fault.Path) bool

	section  string
	validate func(R, money.Steps, formula.Tables) error
	kinds    kind.List
	guards   []books.Guard
}

// NewEditor returns the editor of a section, on which the prices of some kinds depend.
func NewEditor[R, P any](p function.Platform, section string, compile books.Compile[R, P], kinds kind.List, guards ...books.Guard) *Editor[R] {
	stored := books.NewSection(p.DB, section, func(rules R, _ money.Steps, _ formula.Tables) (*R, error) { return &rules, nil })
	return &Editor[R]{
		Platform: p, section: section, kinds: kinds, guards: guards,
		validate: func(rules R, steps money.Steps, tables formula.Tables) error {
			_, err := compile(rules, steps, tables)
			return err
		},
		Read: func(ctx context.Context, tenant, _ string) (*R, error) {
			edition, err := stored.Current(ctx, tenant)
			return edition.Pricer, err
		},
	}
}

// Request says who asks for a change, and what the book's history calls it.
type Request struct {
	auth.Principal
	Message string
	// Piece is the one that is changed: see [Editor.Skip].
	Piece string
	// Approved is as in [books.Proposal].
	Approved bool
}

// Edit lets change alter the rules in force, and publishes them unless they are as
// before. It calls change again if another version comes first.
func Edit[R, Out any](ctx context.Context, e *Editor[R], r Request, key idempotency.Key, change func(*R) (Out, error)) (Out, error) {
	return idempotency.Update(ctx, e.Platform, key, func(b *records.Batch) (out Out, err error) {
		err = e.Attempt(ctx, b, r, func(rules *R) (err error) {
			out, err = change(rules)
			return err
		})
		return out, err
	})
}

// Attempt is one attempt of [Edit], for a caller that commits the batch itself.
func (e *Editor[R]) Attempt(ctx context.Context, b *records.Batch, r Request, change func(*R) error) error {
	skip := func(path fault.Path) bool {
		if path[0] == e.section {
			return e.Skip != nil && e.Skip(r.Piece, path[1:])
		}
		return path[0] != books.StepsSection
	}
	draft, err := books.NewDraft(ctx, e.DB, r.Tenant, skip)
	if err != nil {
		return err
	}
	next, err := e.apply(ctx, draft.Sparse, change)
	if err != nil || len(document.Diff(draft.Content.Child(e.section), next.Content.Child(e.section))) == 0 {
		return err
	}
	version := books.Version{Author: r.Subject, Message: r.Message}
	guarded, err := draft.Propose(ctx, books.Proposal{Book: next, Version: version, Edit: true, Approved: r.Approved}, e.vetting(ctx, skip))
	if err != nil {
		return err
	}
	if _, err := guarded.Publish(ctx, b); err != nil {
		return err
	}
	return e.warn(ctx, r.Tenant, guarded.Book)
}

// warn tells the caller and the log of the examples that fail in an edited book. They stop no edit.
func (e *Editor[R]) warn(ctx context.Context, tenant string, book books.Sparse) error {
	failures, err := examples.Failures(ctx, e.kinds, book)
	httpapi.Warn(ctx, failures)
	if len(failures) > 0 {
		e.Log.WarnContext(ctx, "examples fail", "tenant", tenant, "count", len(failures), "first", failures[0].String())
	}
	return err
}

// vetting covers the editor's section alone, since an edit leaves the others as they are in every version.
func (e *Editor[R]) vetting(ctx context.Context, skip books.Skip) books.Vetting {
	return books.Vetting{
		Valid: func(book books.Sparse) (books.Sparse, error) {
			if book.Content.Child(e.section) == nil {
				return book, nil
			}
			return e.apply(ctx, book, func(*R) error { return nil })
		},
		Guards: e.guards,
		Schema: func(string) document.Schema { return document.SchemaOf[R]() },
		Skip:   func(func(...fault.Path) bool) books.Skip { return skip },
	}
}

// apply returns the valid book that a change makes of another.
func (e *Editor[R]) apply(ctx context.Context, book books.Sparse, change func(*R) error) (books.Sparse, error) {
	rules, rulesErr := books.Member[R](book, e.section)
	steps, stepsErr := books.Member[money.Steps](book, books.StepsSection)
	if err := cmp.Or(rulesErr, stepsErr); err != nil {
		return book, err
	}
	if err := change(&rules); err != nil {
		return book, err
	}
	valid := func(tables formula.Tables) (R, error) { return rules, e.validate(rules, steps, tables) }
	if _, err := books.WithTables(ctx, book.Part(formula.TablesSection), valid); err != nil {
		return book, err
	}
	if book.Content.Child("format") == nil {
		book, _ = books.WithMember(book, "format", bookFormat) // a number can be written
	}
	return books.WithMember(book, e.section, rules)
}
