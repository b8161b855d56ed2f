package admin

import (
	"cmp"
	"context"

	"github.com/ratecard/ratecard/functions/internal/core/bookapi"
	"github.com/ratecard/ratecard/functions/internal/core/books"
	"github.com/ratecard/ratecard/functions/internal/core/manage"
	"github.com/ratecard/ratecard/functions/internal/core/outbox"
	"github.com/ratecard/ratecard/functions/internal/stay/staybook"
	"github.com/ratecard/ratecard/infra/records"
	"github.com/ratecard/ratecard/shared/book"
	"github.com/ratecard/ratecard/shared/document"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/stay"
)

// refusals are the codes of a draft that cannot follow the newest version.
var refusals = []fault.Code{fault.InvalidBook, stay.PlanLocked, stay.ShariaViolation, books.NotFound}

// proposal is a valid book beside the version that it would follow.
type proposal struct {
	*books.Draft
	book book.Book
	// left is what was not read of the book.
	left books.Gaps
	// newest has only the section that limits what may follow.
	newest book.Book
}

// source is a draft, or else an earlier version.
type source struct {
	bookapi.Draft
	version string
}

// skipOr returns what leaves out the rules that a patch does not touch or, for any other source, the fallback.
func (s source) skipOr(fallback books.Skip) books.Skip {
	if s.Patch != nil {
		return staybook.Untouched(s.Patch)
	}
	return fallback
}

func (h handler) propose(ctx context.Context, tenant string, s source, skip books.Skip) (c proposal, err error) {
	if c.Draft, err = books.NewDraft(ctx, h.DB, tenant, skip); err != nil {
		return c, err
	}
	if c.newest.Stays, err = manage.Member[*stay.Rules](c.Content, stay.Section); err != nil {
		return c, err
	}
	var given books.Sparse
	switch {
	case s.Book != nil:
		given.Content = s.Book
	case s.Patch != nil:
		given = books.Sparse{Content: document.Patch(c.Content, s.Patch), Left: c.Left}
	case s.Staged != "":
		given, err = books.ReadStage(ctx, h.DB, tenant, s.Staged, skip)
	case s.version != "":
		_, given, err = books.Read(ctx, h.DB, tenant, s.version, skip)
	default:
		c.book, err = book.Parse(s.Files)
		return c, err
	}
	if c.left = given.Left; err == nil {
		c.book, err = book.Decode(given.Content)
	}
	return c, err
}

// settle holds the book to the life of a rate plan.
func (c *proposal) settle() (err error) {
	c.book, err = c.book.After(c.newest)
	return err
}

// publish adds the book, and the events of what it changes, to a batch.
func (c *proposal) publish(ctx context.Context, b *records.Batch, tenant string, v books.Version) (books.Version, error) {
	unread := staybook.Unread{}
	unread.StandIn(c.newest.StayRules(), c.Left)
	unread.StandIn(c.book.StayRules(), c.left)
	if v.RollbackOf != "" {
		c.book = c.book.Restored(c.newest)
	}
	if err := c.settle(); err != nil {
		return v, err
	}
	content := c.book.Tree()
	unread.Restore(content, c.Draft)
	if err := unread.Reveal(ctx, c.newest.StayRules(), c.book.StayRules()); err != nil {
		return v, err
	}
	revision := manage.Revision{Tenant: tenant, Version: c.NextID(), Time: cmp.Or(v.EffectiveAt, v.CreatedAt)}
	events := staybook.Events(b, revision, c.newest.StayRules(), c.book.StayRules())
	if !v.EffectiveAt.IsZero() {
		return c.Schedule(ctx, b, content, v, events)
	}
	outbox.Add(b, events)
	return c.Publish(ctx, b, content, v)
}
