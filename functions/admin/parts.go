package admin

import (
	"context"
	"net/http"
	"strconv"
	"strings"

	"github.com/ratecard/ratecard/functions/internal/core/bookapi"
	"github.com/ratecard/ratecard/functions/internal/core/books"
	"github.com/ratecard/ratecard/functions/internal/stay/staybook"
	"github.com/ratecard/ratecard/infra/auth"
	"github.com/ratecard/ratecard/infra/httpapi"
	"github.com/ratecard/ratecard/infra/records"
	"github.com/ratecard/ratecard/shared/fault"
)

func (h handler) partRoutes() []httpapi.Route {
	return []httpapi.Route{
		httpapi.Handle(httpapi.Op{
			Pattern: "GET /v1/book/versions/{version}/parts", ID: "getBookPart", Summary: `Get a version of the price book, or the "latest", a part at a time`,
			Scope: auth.Write, Errors: []fault.Code{books.NotFound},
			Query: []httpapi.Param{{Name: "cursor", About: "The next_cursor of the part before. It keeps to that part's version."}},
		}, h.download),
		httpapi.Handle(httpapi.Op{
			Pattern: "POST /v1/book/parts", ID: "stageBookPart", Summary: "Send a draft a part at a time",
			Scope: auth.Write, Status: http.StatusCreated, Bulk: true, Errors: refusals,
		}, h.upload),
	}
}

func (h handler) download(ctx context.Context, call httpapi.Bodiless) (bookapi.Download, error) {
	version, from, err := readCursor(call.Query("cursor"), call.Path("version"))
	if err != nil {
		return bookapi.Download{}, err
	}
	e, err := books.ReadExcerpt(ctx, h.DB, call.Tenant, version, from, records.MaxPageBytes)
	return bookapi.Download{Version: e.Version, Patch: e.Patch, NextCursor: cursorOf(e)}, err
}

// cursorOf writes the version and the place of the next excerpt, with dots between the numbers.
func cursorOf(e books.Excerpt) string {
	if e.Next == nil {
		return ""
	}
	numbers := []string{e.ID}
	for _, branch := range e.Next {
		numbers = append(numbers, strconv.Itoa(branch))
	}
	return strings.Join(numbers, ".")
}

func readCursor(cursor, asked string) (version string, from books.Place, _ error) {
	if cursor == "" {
		return asked, nil, nil
	}
	version, place, _ := strings.Cut(cursor, ".")
	for text := range strings.SplitSeq(place, ".") {
		branch, err := strconv.ParseUint(text, 10, 31)
		if err != nil || asked != version && asked != books.Latest {
			return "", nil, httpapi.ErrCursor
		}
		from = append(from, int(branch))
	}
	return version, from, nil
}

func (h handler) upload(ctx context.Context, call httpapi.Call[bookapi.Upload]) (stage bookapi.Stage, err error) {
	stage.Staged, err = staybook.Stage(ctx, h.DB, call.Tenant, call.Body.Onto, call.Body.Patch)
	return stage, err
}
