package admin

import (
	"context"
	"encoding/json"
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

func (h handler) publish(ctx context.Context, call httpapi.Call[bookapi.Publication]) (books.Version, error) {
	body := call.Body
	p := proposal{Draft: body.Draft, Version: books.Version{Author: call.Subject, Message: body.Message, EffectiveAt: body.EffectiveAt.Truncate(time.Second)}}
	if !body.Force && (body.Patch == nil || body.BaseVersion != "") {
		p.MadeFrom = &body.BaseVersion
	}
	return commit(ctx, h, call.Tenant, idempotency.KeyOf(call), p, func(v books.Version, _ *books.Change) books.Version { return v })
}

// explain must be asked for, since released commands refuse an answer with a field that they do not know.
var explain = httpapi.Param{Name: "explain", Flag: true, About: "Also list, in not_restored, the plans that are archived rather than brought back as they were."}

func (h handler) rollback(ctx context.Context, call httpapi.Call[bookapi.Rollback]) (bookapi.Restoration, error) {
	earlier, _, err := books.Read(ctx, h.DB, call.Tenant, call.Body.Version, books.Everything)
	if err != nil {
		return bookapi.Restoration{}, err
	}
	p := proposal{Version: books.Version{Author: call.Subject, Message: call.Body.Message, RollbackOf: earlier.ID}}
	if call.Body.BaseVersion != "" {
		p.MadeFrom = &call.Body.BaseVersion
	}
	r, err := commit(ctx, h, call.Tenant, idempotency.KeyOf(call), p, bookapi.NewRestoration)
	if !call.Flag(explain.Name) {
		r.NotRestored = nil
	}
	return r, err
}

// commit publishes a proposal, and keeps with it the answer that it makes of that.
func commit[Out any](ctx context.Context, h handler, tenant string, key idempotency.Key, p proposal, answer func(books.Version, *books.Change) Out) (Out, error) {
	return idempotency.Update(ctx, h.Platform, key, func(b *records.Batch) (none Out, _ error) {
		change, err := h.propose(ctx, tenant, p, staybook.AllRules)
		if err != nil {
			return none, err
		}
		v, err := change.Publish(ctx, b)
		return answer(v, change), err
	})
}
