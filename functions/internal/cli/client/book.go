package client

import (
	"bytes"
	"context"
	"errors"
	"iter"
	"net/http"
	"net/url"
	"strings"

	"github.com/ratecard/ratecard/functions/internal/core/bookapi"
	"github.com/ratecard/ratecard/functions/internal/core/books"
	"github.com/ratecard/ratecard/functions/internal/stay/staybook"
	"github.com/ratecard/ratecard/infra/httpapi"
	"github.com/ratecard/ratecard/shared/book"
	"github.com/ratecard/ratecard/shared/document"
)

// partSize is what the smallest function can check well within its memory and its time.
const partSize = 1 << 20

// Edition fetches a version of the book, a part at a time, or whole from a server that has no such route.
func (c Client) Edition(ctx context.Context, version string) (e bookapi.Edition, err error) {
	var whole *document.Node
	for cursor, more := "", true; more; more = cursor != "" {
		part, err := c.part(ctx, version, cursor)
		if errors.Is(err, httpapi.RouteNotFound) {
			return Data[bookapi.Edition](ctx, c.Strict(), "/v1/book/versions/"+url.PathEscape(version))
		}
		if err != nil {
			return e, err
		}
		e.Version, whole, cursor = part.Version, document.Patch(whole, part.Patch), part.NextCursor
	}
	e.Book, err = decode[book.Book](c.Strict(), bytes.NewReader(whole.JSON()))
	return e, err
}

func (c Client) part(ctx context.Context, version, cursor string) (bookapi.Download, error) {
	return Data[bookapi.Download](ctx, c, "/v1/book/versions/"+url.PathEscape(version)+"/parts?cursor="+url.QueryEscape(cursor))
}

// InForce is the version that [Client.Newest] would give, for which it fetches only the first part.
func (c Client) InForce(ctx context.Context) (books.Version, error) {
	first, err := c.part(ctx, books.Latest, "")
	if errors.Is(err, books.NotFound) {
		return books.Version{}, nil
	}
	return first.Version, err
}

// Draft returns what stands for a book in a request. One that is large is sent ahead, in parts.
func (c Client) Draft(ctx context.Context, b book.Book) (draft bookapi.Draft, _ error) {
	tree := b.Tree()
	if len(tree.JSON()) <= partSize {
		return bookapi.Draft{Book: tree}, nil
	}
	for _, part := range staybook.Split(tree, partSize) {
		answer, err := Post[bookapi.Stage](ctx, c, "/v1/book/parts", bookapi.Upload{Patch: part, Onto: draft.Staged})
		if err != nil {
			return draft, err
		}
		draft.Staged = answer.Staged
	}
	return draft, nil
}

// Newest fetches the newest version. Before the first, that is an empty book with no id.
func (c Client) Newest(ctx context.Context) (bookapi.Edition, error) {
	edition, err := c.Edition(ctx, books.Latest)
	if errors.Is(err, books.NotFound) {
		return bookapi.Edition{Book: book.Book{Format: book.Format}}, nil
	}
	return edition, err
}

// History fetches the versions, newest first and a page at a time.
func (c Client) History(ctx context.Context) iter.Seq2[[]books.Version, error] {
	return Pages[books.Version](ctx, c, http.MethodGet, "/v1/book/versions")
}

// Publish makes a new version.
func (c Client) Publish(ctx context.Context, p bookapi.Publication) (bookapi.Published, error) {
	return Post[bookapi.Published](ctx, c, "/v1/book/versions", p)
}

// RollBack makes a new version with an earlier one's content.
func (c Client) RollBack(ctx context.Context, r bookapi.Rollback) (bookapi.Published, error) {
	return Post[bookapi.Published](ctx, c, "/v1/book/rollback", r)
}

// Schedule fetches the versions that are waiting.
func (c Client) Schedule(ctx context.Context) (bookapi.Schedule, error) {
	return Data[bookapi.Schedule](ctx, c, "/v1/book/schedule")
}

// Unschedule calls off a version that is waiting: the next, if none is named.
func (c Client) Unschedule(ctx context.Context, version string) (books.Version, error) {
	path := strings.TrimSuffix("/v1/book/scheduled/"+url.PathEscape(version), "/")
	answer, err := Send[httpapi.Data[books.Version]](ctx, c, http.MethodDelete, path, struct{}{})
	return answer.Data, err
}
