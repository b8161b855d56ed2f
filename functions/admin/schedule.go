package admin

import (
	"context"

	"github.com/ratecard/ratecard/functions/internal/core/bookapi"
	"github.com/ratecard/ratecard/functions/internal/core/books"
	"github.com/ratecard/ratecard/functions/internal/kinds"
	"github.com/ratecard/ratecard/infra/auth"
	"github.com/ratecard/ratecard/infra/httpapi"
	"github.com/ratecard/ratecard/infra/records"
	"github.com/ratecard/ratecard/shared/fault"
)

func (h handler) scheduleRoutes() []httpapi.Route {
	return []httpapi.Route{
		httpapi.Handle(httpapi.Op{
			Pattern: "GET /v1/book/schedule", ID: "getBookSchedule", Summary: "Get all the versions that are waiting to take effect", Scope: auth.Write,
		}, h.schedule),
		httpapi.Handle(httpapi.Op{
			Pattern: "GET /v1/book/scheduled", ID: "getScheduledBook", Summary: "Get the version that is next to take effect",
			Scope: auth.Write, Errors: []fault.Code{books.NotScheduled},
		}, h.scheduled),
		httpapi.Handle(httpapi.Op{
			Pattern: "DELETE /v1/book/scheduled", ID: "unscheduleBook", Summary: "Call that version off, by publishing the one in force again",
			Scope: auth.Write, Errors: []fault.Code{books.NotScheduled, books.Scheduled},
		}, h.unschedule),
		httpapi.Handle(httpapi.Op{
			Pattern: "DELETE /v1/book/scheduled/{version}", ID: "unscheduleBookVersion", Summary: "Call off any version that is waiting, by any number that it has had",
			Scope: auth.Write, Errors: []fault.Code{books.NotScheduled, books.Scheduled, books.NotFound},
		}, h.unschedule),
	}
}

func (h handler) schedule(ctx context.Context, call httpapi.Bodiless) (bookapi.Schedule, error) {
	draft, err := books.NewDraft(ctx, h.DB, call.Tenant, books.Everything)
	if err != nil {
		return bookapi.Schedule{}, err
	}
	return bookapi.Schedule{InForce: draft.Base.ID, Waiting: append([]books.Traced{}, draft.Waiting()...)}, nil
}

func (h handler) scheduled(ctx context.Context, call httpapi.Bodiless) (books.Version, error) {
	draft, err := books.NewDraft(ctx, h.DB, call.Tenant, books.Everything)
	if err != nil {
		return books.Version{}, err
	}
	return draft.Pending(ctx, "")
}

func (h handler) unschedule(ctx context.Context, call httpapi.Bodiless) (v books.Version, err error) {
	err = h.DB.Update(ctx, func(b *records.Batch) error {
		draft, err := books.NewDraft(ctx, h.DB, call.Tenant, books.Everything)
		if err != nil {
			return err
		}
		pending, err := draft.Pending(ctx, call.Path("version"))
		if err == nil {
			v, err = draft.Unschedule(ctx, b, pending, books.Version{Author: call.Subject, Message: "Call off version " + pending.ID}, kinds.Vetting(h.kinds))
		}
		return err
	})
	return v, err
}
