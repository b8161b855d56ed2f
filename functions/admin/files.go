package admin

import (
	"context"
	"strconv"

	"github.com/ratecard/ratecard/functions/internal/core/bookapi"
	"github.com/ratecard/ratecard/functions/internal/core/bookfiles"
	"github.com/ratecard/ratecard/functions/internal/core/books"
	"github.com/ratecard/ratecard/infra/auth"
	"github.com/ratecard/ratecard/infra/httpapi"
	"github.com/ratecard/ratecard/shared/book"
	"github.com/ratecard/ratecard/shared/fault"
)

func (h handler) fileRoutes() []httpapi.Route {
	return []httpapi.Route{
		httpapi.Handle(httpapi.Op{
			Pattern: "GET /v1/book/versions/{version}/files", ID: "getBookFiles", Summary: `Get a version of the price book, or the "latest", as files to edit`,
			Scope: auth.Write, Bulk: true, Errors: []fault.Code{books.NotFound},
		}, h.files),
		httpapi.Handle(httpapi.Op{
			Pattern: "GET /v1/book/versions/{version}/changes", ID: "getBookChanges", Summary: "See how a version of the price book differs from another",
			Scope: auth.Write, Bulk: true, Errors: []fault.Code{books.NotFound},
			Query: []httpapi.Param{{Name: "from", About: `The version to compare with, or "latest": the one numbered before unless set.`}},
		}, h.changes),
		httpapi.Handle(httpapi.Op{
			Pattern: "POST /v1/book/merge", ID: "mergeBookFiles", Summary: "Bring what has been published since into a draft's files",
			Scope: auth.Write, Bulk: true, Errors: []fault.Code{fault.InvalidBook, books.NotFound, books.Conflict},
		}, h.merge),
	}
}

func (h handler) files(ctx context.Context, call httpapi.Bodiless) (bookapi.Folder, error) {
	edition, err := h.edition(ctx, call)
	if err != nil {
		return bookapi.Folder{}, err
	}
	files, err := bookfiles.Codec.Render(edition.Book)
	return bookapi.Folder{Version: edition.Version, Files: files}, err
}

func (h handler) changes(ctx context.Context, call httpapi.Bodiless) (bookapi.Difference, error) {
	to, err := h.edition(ctx, call)
	if err != nil {
		return bookapi.Difference{}, err
	}
	other := call.Query("from")
	if number, _ := strconv.Atoi(to.ID); other == "" && number > 1 {
		other = strconv.Itoa(number - 1)
	}
	from, err := h.readBase(ctx, call.Tenant, other)
	return bookapi.Difference{Version: to.Version, From: from.ID, Changes: bookapi.NewChanges(book.Diff(from.Book, to.Book))}, err
}

// readBase takes no version to mean the empty book that comes before the first.
func (h handler) readBase(ctx context.Context, tenant, version string) (bookapi.Edition, error) {
	if version == "" {
		return bookapi.Edition{Book: book.Book{Format: book.Format}}, nil
	}
	return h.read(ctx, tenant, version)
}

func (h handler) merge(ctx context.Context, call httpapi.Call[bookapi.Merge]) (merged bookapi.Merged, err error) {
	mine, err := bookfiles.Codec.Parse(call.Body.Files)
	if err != nil {
		return merged, err
	}
	newest, err := h.read(ctx, call.Tenant, books.Latest)
	if err != nil {
		return merged, err
	}
	base, err := h.readBase(ctx, call.Tenant, call.Body.BaseVersion)
	if err != nil {
		return merged, err
	}
	incoming, clashing := bookapi.Incoming(base.Book, mine, newest.Book)
	files, err := bookfiles.Codec.Edit(call.Body.Files, incoming)
	if err != nil {
		return merged, books.Conflict.Errorf("version %s cannot be brought into these files: %v", newest.ID, err)
	}
	return bookapi.Merged{BaseVersion: newest.ID, Files: files, Clashes: bookapi.NewChanges(clashing)}, nil
}
