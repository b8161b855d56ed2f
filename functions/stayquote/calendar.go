package stayquote

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/ratecard/ratecard/functions/internal/core/books"
	"github.com/ratecard/ratecard/infra/auth"
	"github.com/ratecard/ratecard/infra/httpapi"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/stay"
)

// plansPerMonth keeps a page small at 100 room types.
const plansPerMonth = 10

func (h handler) calendarRoute() httpapi.Route {
	return httpapi.List(httpapi.Op{
		Pattern: "GET /v1/stays/properties/{id}/calendar", ID: "getStayCalendar", Summary: "See a property's nightly prices for a month, by plan",
		Scope: auth.Read, Bulk: true, Errors: []fault.Code{stay.PropertyNotFound, PlanNotFound},
		Query: []httpapi.Param{
			{Name: "month", About: "The month, such as 2030-03.", Required: true},
			{Name: "ratePlanId", About: "The one plan to show. Otherwise a page has up to 10, the best ranked first."},
		},
	}, h.calendar)
}

func (h handler) calendar(ctx context.Context, call httpapi.Listing) (page httpapi.Page[stay.PlanMonth], err error) {
	check, propertyID := fault.NewCheck(), call.Path("id")
	check.At("id").ID(propertyID)
	month, err := time.Parse("2006-01", call.Query("month"))
	if err != nil || month.Year() == 0 {
		check.At("month").Failf("must be a month such as 2030-03")
	}
	if err := check.Err(fault.InvalidRequest); err != nil {
		return page, err
	}
	edition, err := h.library.Pricer(ctx, books.Ref{Tenant: call.Tenant}, propertyID)
	if err != nil {
		return page, err
	}
	plans, err := edition.Pricer.Plans(propertyID)
	if err != nil {
		return page, err
	}
	if only := call.Query("ratePlanId"); slices.Contains(plans, only) {
		plans = []string{only}
	} else if only != "" {
		return page, PlanNotFound.At("ratePlanId", "%s has no published plan %.60q", propertyID, only)
	}
	call.Limit = min(call.Limit, plansPerMonth)
	shown, err := httpapi.PageOf(call, plans, func(id string) string { return fmt.Sprintf("%05d", slices.Index(plans, id)) }) // in order of rank
	if err != nil {
		return page, err
	}
	months, err := edition.Pricer.Month(propertyID, shown.Data, month.Year(), month.Month())
	if err != nil {
		return page, err
	}
	return httpapi.Expand(shown, months), nil
}
