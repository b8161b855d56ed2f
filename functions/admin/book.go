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

func (h handler) edition(ctx context.Context, call bodiless) (bookapi.Edition, error) {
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
	return h.commit(ctx, call.Tenant, idempotency.KeyOf(call), p)
}

func (h handler) rollback(ctx context.Context, call httpapi.Call[bookapi.Rollback]) (books.Version, error) {
	earlier, _, err := books.Read(ctx, h.DB, call.Tenant, call.Body.Version, everything)
	if err != nil {
		return books.Version{}, err
	}
	p := proposal{Version: books.Version{Author: call.Subject, Message: call.Body.Message, RollbackOf: earlier.ID}}
	if call.Body.BaseVersion != "" {
		p.MadeFrom = &call.Body.BaseVersion
	}
	return h.commit(ctx, call.Tenant, idempotency.KeyOf(call), p)
}

func (h handler) commit(ctx context.Context, tenant string, key idempotency.Key, p proposal) (books.Version, error) {
	return idempotency.Update(ctx, h.Platform, key, func(b *records.Batch) (books.Version, error) {
		change, err := h.propose(ctx, tenant, p, staybook.AllRules)
		if err != nil {
			return books.Version{}, err
		}
		return change.Publish(ctx, b)
	})
}
