package admin

import (
	"context"

	"github.com/ratecard/ratecard/functions/internal/core/bookapi"
	"github.com/ratecard/ratecard/functions/internal/core/bookfiles"
	"github.com/ratecard/ratecard/functions/internal/core/books"
	"github.com/ratecard/ratecard/functions/internal/kinds"
	"github.com/ratecard/ratecard/functions/internal/stay/staybook"
	"github.com/ratecard/ratecard/shared/fault"
)

// refusals are the codes of a draft that cannot follow the version in force.
var refusals = append([]fault.Code{fault.InvalidBook, books.NotFound}, staybook.Refusals...)

// proposal is a [books.Proposal] whose book has yet to be read. That is the draft, or else the version that is rolled back to.
type proposal struct {
	bookapi.Draft
	Version  books.Version
	MadeFrom *string
}

// propose validates a whole book, and puts it to the guard of every section.
// It leaves unread what a patch does not touch or, of any other book, what skip says.
func (h handler) propose(ctx context.Context, tenant string, p proposal, skip books.Skip) (*books.Change, error) {
	if p.Patch != nil {
		skip = staybook.Untouched(p.Patch)
	}
	draft, err := books.NewDraft(ctx, h.DB, tenant, skip)
	if err != nil {
		return nil, err
	}
	next := books.Proposal{Patch: p.Patch, Version: p.Version, MadeFrom: p.MadeFrom}
	if p.Patch == nil {
		if next.Book, err = h.bookOf(ctx, tenant, p, draft, skip); err != nil {
			return nil, err
		}
	}
	return draft.Propose(ctx, next, kinds.Vetting(h.kinds))
}

// bookOf returns the book of a proposal that is no patch, valid and in its canonical form.
func (h handler) bookOf(ctx context.Context, tenant string, p proposal, draft *books.Draft, skip books.Skip) (given books.Sparse, err error) {
	switch {
	case p.Files != nil:
		parsed, err := bookfiles.Codec.Parse(p.Files)
		return draft.Replaced(parsed.Tree()), err
	case p.Book != nil:
		given = draft.Replaced(p.Book)
	case p.Staged != "":
		given, err = books.ReadStage(ctx, h.DB, tenant, p.Staged, skip)
	default:
		_, given, err = books.Read(ctx, h.DB, tenant, p.Version.RollbackOf, skip)
	}
	if err != nil {
		return given, err
	}
	return kinds.Vetting(h.kinds).Valid(given)
}
