package stayquote

import (
	"cmp"
	"context"
	"slices"

	"github.com/ratecard/ratecard/functions/internal/core/books"
	"github.com/ratecard/ratecard/functions/internal/stay/suggestions"
	"github.com/ratecard/ratecard/infra/auth"
	"github.com/ratecard/ratecard/infra/httpapi"
	"github.com/ratecard/ratecard/infra/records"
	"github.com/ratecard/ratecard/shared/calendar"
	"github.com/ratecard/ratecard/shared/document"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/stay"
)

func (h handler) suggestionRoutes() []httpapi.Route {
	return []httpapi.Route{
		httpapi.List(httpapi.Op{
			Pattern: "GET /v1/stays/suggestions", ID: "listRateSuggestions", Summary: "List suggested rates with their provenance, in order of night",
			Scope: auth.Read, Query: []httpapi.Param{
				{Name: "status", About: "Only those that are pending, accepted, rejected, superseded or expired."},
				{Name: "propertyId", About: "Only this property's."},
				{Name: "from", About: "The first night."},
			},
		}, h.listSuggestions),
		httpapi.Handle(httpapi.Op{
			Pattern: "GET /v1/stays/suggestions/{id}", ID: "getRateSuggestion", Summary: "Get a suggested rate", Scope: auth.Read, Errors: []fault.Code{suggestions.NotFound},
		}, h.getSuggestion),
		httpapi.Handle(httpapi.Op{
			Pattern: "POST /v1/stays/suggestions/{id}/accept", ID: "acceptRateSuggestion", Summary: "Make a suggested rate a rule", Scope: auth.Approve, Warns: true,
			Errors: []fault.Code{suggestions.NotFound, suggestions.NotPending, OutOfRange, PlanNotFound, books.Scheduled, stay.PlanLocked, stay.NoRatePlan, stay.ShariaViolation, fault.InvalidBook},
		}, h.accept),
		httpapi.Handle(httpapi.Op{
			Pattern: "POST /v1/stays/suggestions/{id}/reject", ID: "rejectRateSuggestion", Summary: "Turn a suggested rate down", Scope: auth.Approve,
			Errors: []fault.Code{suggestions.NotFound, suggestions.NotPending},
		}, h.reject),
	}
}

func (h handler) listSuggestions(ctx context.Context, call httpapi.Listing) (page httpapi.Page[suggestions.Suggestion], err error) {
	check, q := fault.NewCheck(), suggestions.Query{Status: suggestions.Status(call.Query("status")), PropertyID: call.Query("propertyId")}
	q.Position, q.Limit, q.From = call.After, call.Limit, httpapi.QueryAs[calendar.Date](call.Call, "from", check)
	if !slices.Contains(suggestions.Statuses, cmp.Or(q.Status, suggestions.Pending)) {
		check.At("status").Failf("must be one of %s", suggestions.Statuses)
	}
	if err := check.Err(fault.InvalidRequest); err != nil {
		return page, err
	}
	list, next, err := suggestions.List(ctx, h.Platform, call.Tenant, q)
	return httpapi.NewPage(list, next), err
}

func (h handler) getSuggestion(ctx context.Context, call httpapi.Bodiless) (suggestions.Suggestion, error) {
	row, err := suggestions.Get(ctx, h.DB, call.Tenant, call.Path("id"))
	return row.Value.At(h.Clock.Now()), err
}

// Rejection turns a suggestion down.
type Rejection struct {
	Reason string `json:"reason,omitempty"`
}

// Validate checks the reason.
func (r Rejection) Validate(check fault.Check) { check.At("reason").OptionalID(r.Reason) }

func (h handler) reject(ctx context.Context, call httpapi.Call[httpapi.Raw[Rejection]]) (suggestions.Suggestion, error) {
	body, err := optional(call.Body)
	if err != nil {
		return suggestions.Suggestion{}, err
	}
	return h.decide(ctx, call.Principal, call.Path("id"), suggestions.Rejected, func(_ *records.Batch, s suggestions.Suggestion) error {
		s.Decision.Reason = body.Reason
		return nil
	})
}

// optional decodes a body that may be left out.
func optional[T any](raw httpapi.Raw[T]) (body T, err error) {
	if len(raw.Bytes) == 0 {
		return body, nil
	}
	return document.Unmarshal[T](raw.Bytes)
}

// decide closes a pending suggestion, in one write with whatever else fill adds. It may add to the decision.
func (h handler) decide(
	ctx context.Context, by auth.Principal, id string, status suggestions.Status, fill func(*records.Batch, suggestions.Suggestion) error,
) (s suggestions.Suggestion, err error) {
	err = h.DB.Update(ctx, func(b *records.Batch) error {
		row, err := suggestions.Get(ctx, h.DB, by.Tenant, id)
		if err != nil {
			return err
		}
		if s = row.Value.At(h.Clock.Now()); s.Status != suggestions.Pending {
			return suggestions.NotPending.Errorf("the suggestion is %s", s.Status)
		}
		s.Status, s.Decision = status, &suggestions.Decision{By: by.Subject, At: h.Now()}
		err = fill(b, s)
		suggestions.Save(b, by.Tenant, row, s, s.Decision.At)
		return err
	})
	return s, err
}
