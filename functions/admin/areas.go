package admin

import (
	"cmp"
	"context"
	"time"

	"github.com/ratecard/ratecard/functions/internal/delivery/market"
	"github.com/ratecard/ratecard/infra/auth"
	"github.com/ratecard/ratecard/infra/httpapi"
	"github.com/ratecard/ratecard/shared/calendar"
	"github.com/ratecard/ratecard/shared/delivery"
	"github.com/ratecard/ratecard/shared/fault"
)

func (h handler) areaRoutes() []httpapi.Route {
	return []httpapi.Route{
		httpapi.List(httpapi.Op{
			Pattern: "GET /v1/areas", ID: "listAreas", Summary: "List the delivery areas, with their markets now", Scope: auth.Write,
		}, h.areas),
		httpapi.Handle(httpapi.Op{
			Pattern: "GET /v1/areas/{area_id}/history", ID: "getAreaHistory", Summary: "Get an area's drivers, orders, surge and cap over time",
			Scope: auth.Write, Errors: []fault.Code{delivery.AreaNotFound}, Query: []httpapi.Param{
				{Name: "since", About: "The earliest time, in RFC 3339: a day before until unless set."},
				{Name: "until", About: "The latest time, in RFC 3339: now unless set."},
			},
		}, h.areaHistory),
	}
}

// AreaEntry is one of the book's delivery areas.
type AreaEntry struct {
	AreaID string `json:"area_id"`
	// Market is absent while it cannot be read.
	Market *market.Point `json:"market,omitempty"`
}

func (h handler) areas(ctx context.Context, call httpapi.Listing) (page httpapi.Page[AreaEntry], err error) {
	edition, err := h.delivery.Current(ctx, call.Tenant)
	if err != nil {
		return page, err
	}
	ids, err := httpapi.PageOf(call, edition.Pricer.Areas(), func(id string) string { return id })
	if err != nil {
		return page, err
	}
	points, unread := market.Points(ctx, h.Platform, call.Tenant, edition.Pricer, ids.Data)
	if unread != nil {
		h.Log.WarnContext(ctx, "areas listed without their markets", "error", unread)
	}
	entries := make([]AreaEntry, len(ids.Data))
	for i, id := range ids.Data {
		if entries[i].AreaID = id; unread == nil {
			entries[i].Market = &points[i]
		}
	}
	return httpapi.Expand(ids, entries), nil
}

// AreaHistory is an area's market over a period. A point is kept for 7 days.
type AreaHistory struct {
	AreaID string    `json:"area_id"`
	Since  time.Time `json:"since"`
	Until  time.Time `json:"until"`
	// Points are oldest first.
	Points []market.Point `json:"points"`
}

func (h handler) areaHistory(ctx context.Context, call httpapi.Bodiless) (a AreaHistory, err error) {
	check := fault.NewCheck()
	a.AreaID, a.Until = call.Path("area_id"), cmp.Or(httpapi.QueryAs[time.Time](call, "until", check), h.Now())
	if a.Since = cmp.Or(httpapi.QueryAs[time.Time](call, "since", check), a.Until.Add(-calendar.Day)); a.Until.Before(a.Since) {
		check.At("since").Failf("must not be after %s", a.Until.Format(time.RFC3339))
	}
	if err := check.Err(fault.InvalidRequest); err != nil {
		return a, err
	}
	if _, err = h.area(ctx, call); err == nil {
		a.Points, err = market.History(ctx, h.DB, call.Tenant, a.AreaID, a.Since, a.Until)
	}
	return a, err
}

// area returns the one that a call's path names.
func (h handler) area(ctx context.Context, call httpapi.Bodiless) (*delivery.Area, error) {
	edition, err := h.delivery.Current(ctx, call.Tenant)
	if err != nil {
		return nil, err
	}
	return edition.Pricer.Area(call.Path("area_id"))
}

func (h handler) signals(ctx context.Context, call httpapi.Bodiless) (market.AreaMarket, error) {
	id, now := call.Path("area_id"), h.Clock.Now()
	area, err := h.area(ctx, call)
	if err != nil {
		return market.AreaMarket{}, err
	}
	inputs, _ := h.market.Read(ctx, market.Query{Tenant: call.Tenant, AreaID: id, Area: area, Now: now, Peek: true})
	fit, err := market.LatestFit(ctx, h.DB, call.Tenant, id)
	return market.NewAreaMarket(id, area, inputs, fit, now), err
}
