package admin

import (
	"context"

	"github.com/ratecard/ratecard/functions/internal/core/books"
	"github.com/ratecard/ratecard/infra/auth"
	"github.com/ratecard/ratecard/infra/httpapi"
	"github.com/ratecard/ratecard/infra/records"
	"github.com/ratecard/ratecard/shared/fault"
)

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

func (h handler) scheduled(ctx context.Context, call bodiless) (books.Version, error) {
	draft, err := books.NewDraft(ctx, h.DB, call.Tenant, everything)
	if err != nil {
		return books.Version{}, err
	}
	return draft.Pending()
}

func (h handler) unschedule(ctx context.Context, call bodiless) (v books.Version, err error) {
	err = h.DB.Update(ctx, func(b *records.Batch) error {
		draft, err := books.NewDraft(ctx, h.DB, call.Tenant, everything)
		if err == nil {
			v, err = draft.Unschedule(b, books.Version{Author: call.Subject, CreatedAt: h.Now(), Message: "Call off the scheduled version"})
		}
		return err
	})
	return v, err
}
