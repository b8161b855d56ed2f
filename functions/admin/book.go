package admin

import (
	"context"
	"encoding/json"
	"net/http"
	"strings"
	"time"

	"github.com/ratecard/ratecard/functions/internal/core/bookapi"
	"github.com/ratecard/ratecard/functions/internal/core/books"
	"github.com/ratecard/ratecard/functions/internal/core/idempotency"
	"github.com/ratecard/ratecard/functions/internal/stay/staybook"
	"github.com/ratecard/ratecard/infra/httpapi"
	"github.com/ratecard/ratecard/infra/records"
)

func (h handler) history(ctx context.Context, call httpapi.Listing) (httpapi.Page[books.Version], error) {
	versions, next, err := books.History(ctx, h.DB, call.Tenant, call.After, call.Limit)
	return httpapi.NewPage(versions, next), err
}

func (h handler) edition(ctx context.Context, call httpapi.Bodiless) (bookapi.Edition, error) {
	return h.read(ctx, call.Tenant, call.Path("version"))
}

func (h handler) read(ctx context.Context, tenant, version string) (e bookapi.Edition, err error) {
	var stored books.Sparse
	if e.Version, stored, err = books.Read(ctx, h.DB, tenant, version, nil); err == nil {
		err = json.Unmarshal(stored.Content.JSON(), &e.Book)
	}
	return e, err
}

func (h handler) publish(ctx context.Context, call httpapi.Call[bookapi.Publication]) (bookapi.Published, error) {
	body := call.Body
	p := proposal{Draft: body.Draft, Version: books.Version{Author: call.Subject, Message: body.Message, EffectiveAt: body.EffectiveAt.Truncate(time.Second)}}
	if !body.Force && (body.Patch == nil || body.BaseVersion != "") {
		p.MadeFrom = &body.BaseVersion
	}
	return commit(ctx, h, call, p)
}

func (h handler) rollback(ctx context.Context, call httpapi.Call[bookapi.Rollback]) (bookapi.Published, error) {
	earlier, _, err := books.Read(ctx, h.DB, call.Tenant, call.Body.Version, books.Everything)
	if err != nil {
		return bookapi.Published{}, err
	}
	p := proposal{Version: books.Version{Author: call.Subject, Message: call.Body.Message, RollbackOf: earlier.ID}}
	if call.Body.BaseVersion != "" {
		p.MadeFrom = &call.Body.BaseVersion
	}
	return commit(ctx, h, call, p)
}

func commit[In any](ctx context.Context, h handler, call httpapi.Call[In], p proposal) (bookapi.Published, error) {
	answer, err := idempotency.Update(ctx, h.Platform, idempotency.KeyOf(call), func(b *records.Batch) (answer bookapi.Published, _ error) {
		change, err := h.propose(ctx, call.Tenant, p, staybook.AllRules)
		if err != nil {
			return answer, err
		}
		if answer.Warnings, err = h.review(ctx, change, changedSections(change), p.Files); err != nil {
			return answer, err
		}
		for _, path := range change.NotRestored {
			answer.NotRestored = append(answer.NotRestored, path.String())
		}
		answer.Version, err = change.Publish(ctx, b)
		return answer, err
	})
	if p.Patch == nil && p.Files == nil && isFirstReleasesCommand(call.Request) {
		return bookapi.Published{Version: answer.Version}, err
	}
	return answer, err
}

// isFirstReleasesCommand knows those commands by their headers. They refuse an answer
// with a field that they do not know, and so would fail after they had published.
func isFirstReleasesCommand(r *http.Request) bool {
	return strings.HasPrefix(r.UserAgent(), "Go-http-client/") && r.Header.Get("Accept") == "" && r.Header.Get("Content-Type") != ""
}
