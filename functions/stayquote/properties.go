package stayquote

import (
	"context"
	"maps"
	"slices"

	"github.com/ratecard/ratecard/functions/internal/core/manage"
	"github.com/ratecard/ratecard/infra/httpapi"
	"github.com/ratecard/ratecard/shared/calendar"
	"github.com/ratecard/ratecard/shared/stay"
)

// Property is a hotel without its plans. The price book and room_type.updated.v1 change it.
type Property struct {
	Name     string        `json:"name,omitempty"`
	TimeZone calendar.Zone `json:"time_zone"`
	stay.Jurisdiction
	RoomTypes []RoomType `json:"room_types"`
}

// RoomType is a kind of room.
type RoomType struct {
	ID string `json:"id"`
	stay.RoomType
}

func (h handler) listProperties(ctx context.Context, call httpapi.Listing) (page httpapi.Page[manage.Entry[Property]], err error) {
	rules, err := h.library.Read(ctx, call.Tenant, "")
	if err != nil {
		return page, err
	}
	var all []manage.Entry[Property]
	for id, p := range rules.Properties {
		rooms := []RoomType{}
		for _, roomID := range slices.Sorted(maps.Keys(p.RoomTypes)) {
			rooms = append(rooms, RoomType{roomID, p.RoomTypes[roomID]})
		}
		all = append(all, manage.Entry[Property]{ID: id, Rule: Property{p.Name, p.TimeZone, p.Jurisdiction, rooms}})
	}
	return httpapi.PageOf(call, all, func(e manage.Entry[Property]) string { return e.ID })
}
