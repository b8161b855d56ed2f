package admin

import (
	"context"
	"encoding/json"
	"time"

	"github.com/ratecard/ratecard/infra/auth"
	"github.com/ratecard/ratecard/shared/fault"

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

func (h handler) scheduleRoutes() []httpapi.Route {
	none := []fault.Code{books.NotScheduled}
	return []httpapi.Route{
		httpapi.Handle(httpapi.Op{
			Pattern: "GET /v1/book/scheduled", ID: "getScheduledBook", Summary: "Get the version that is waiting to take effect", Scope: auth.Write, Errors: none,
		}, h.scheduled),
		httpapi.Handle(httpapi.Op{
			Pattern: "DELETE /v1/book/scheduled", ID: "unscheduleBook", Summary: "Call that version off, by publishing the one in force again", Scope: auth.Write, Errors: none,
		}, h.unschedule),
	}
}

func everything(fault.Path) bool { return true }

func (h handler) scheduled(ctx context.Context, call httpapi.Bodiless) (books.Version, error) {
	draft, err := books.NewDraft(ctx, h.DB, call.Tenant, everything)
	if err != nil {
		return books.Version{}, err
	}
	return draft.Pending()
}

func (h handler) unschedule(ctx context.Context, call httpapi.Bodiless) (v books.Version, err error) {
	err = h.DB.Update(ctx, func(b *records.Batch) error {
		draft, err := books.NewDraft(ctx, h.DB, call.Tenant, everything)
		if err == nil {
			v, err = draft.Unschedule(b, books.Version{Author: call.Subject, CreatedAt: h.Now(), Message: "Call off the scheduled version"})
		}
		return err
	})
	return v, err
}
