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
	"github.com/ratecard/ratecard/shared/document"
	"github.com/ratecard/ratecard/shared/fault"
)

func (h handler) history(ctx context.Context, call bodiless) (page httpapi.Page[books.Version], err error) {
	check := fault.NewCheck()
	position, limit := call.Page(check)
	if err := check.Err(fault.InvalidRequest); err != nil {
		return page, err
	}
	versions, next, err := books.History(ctx, h.DB, call.Tenant, position, limit)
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

func (h handler) check(ctx context.Context, call httpapi.Call[bookapi.Draft]) (bookapi.Comparison, error) {
	draft := source{Draft: call.Body}
	c, err := h.propose(ctx, call.Tenant, draft, draft.skipOr(nil))
	if err == nil {
		err = c.settle()
	}
	if err != nil {
		return bookapi.Comparison{}, err
	}
	return bookapi.Comparison{BaseVersion: c.Base.ID, Changes: bookapi.NewChanges(document.Diff(c.Content, c.book.Tree()))}, nil
}

func (h handler) publish(ctx context.Context, call httpapi.Call[bookapi.Publication]) (books.Version, error) {
	key, err := idempotency.KeyOf(call)
	if err != nil {
		return books.Version{}, err
	}
	p := call.Body
	p.Force = p.Force || p.Patch != nil && p.BaseVersion == ""
	return h.commit(ctx, call.Tenant, key, p, books.Version{Author: call.Subject})
}

func (h handler) rollback(ctx context.Context, call httpapi.Call[bookapi.Rollback]) (books.Version, error) {
	key, err := idempotency.KeyOf(call)
	if err != nil {
		return books.Version{}, err
	}
	r := call.Body
	earlier, _, err := books.Read(ctx, h.DB, call.Tenant, r.Version, everything)
	if err != nil {
		return books.Version{}, err
	}
	p := bookapi.Publication{BaseVersion: r.BaseVersion, Force: r.BaseVersion == "", Message: r.Message}
	return h.commit(ctx, call.Tenant, key, p, books.Version{Author: call.Subject, RollbackOf: earlier.ID})
}

func (h handler) commit(ctx context.Context, tenant string, key idempotency.Key, p bookapi.Publication, v books.Version) (books.Version, error) {
	v.Message, v.CreatedAt, v.EffectiveAt = p.Message, h.Clock.Now().Truncate(time.Second), p.EffectiveAt.Truncate(time.Second)
	from := source{p.Draft, v.RollbackOf}
	return idempotency.Update(ctx, h.Platform, key, func(b *records.Batch) (books.Version, error) {
		c, err := h.propose(ctx, tenant, from, from.skipOr(staybook.AllRules))
		if err != nil {
			return v, err
		}
		if !p.Force && p.BaseVersion != c.Base.ID {
			return v, books.Conflict.At("base_version", "must be the version in force, which is %q; start from that, or set force", c.Base.ID)
		}
		return c.publish(ctx, b, tenant, v)
	})
}
