package stayevents

import (
	"context"
	"fmt"

	"github.com/ratecard/ratecard/functions/internal/core/inbox"
	"github.com/ratecard/ratecard/functions/internal/core/manage"
	"github.com/ratecard/ratecard/functions/internal/stay/staybook"
	"github.com/ratecard/ratecard/infra/function"
	"github.com/ratecard/ratecard/shared/calendar"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/stay"
)

// RoomType is the data of the event room_type.updated.v1. What it leaves out stays as it is.
type RoomType struct {
	PropertyID   string  `json:"propertyId"`
	RoomTypeID   string  `json:"roomTypeId"`
	Name         *string `json:"name,omitempty"`
	MaxOccupancy *int    `json:"maxOccupancy,omitempty"`
	// Active is false to take the room type off sale.
	Active *bool `json:"active,omitempty"`
	// These are the property's. One that the book lacks is added, and needs its time zone.
	TimeZone *calendar.Zone `json:"timeZone,omitempty"`
	Country  *string        `json:"country,omitempty"`
	Region   *string        `json:"region,omitempty"`
}

// Validate checks the ids. The rest is checked as part of the book.
func (r RoomType) Validate(check fault.Check) {
	check.At("propertyId").ID(r.PropertyID)
	check.At("roomTypeId").ID(r.RoomTypeID)
}

// Apply adds or changes the room type.
func (r RoomType) Apply(ctx context.Context, p function.Platform, o inbox.Origin) error {
	matter := fmt.Sprintf("the room type %q of %q", r.RoomTypeID, r.PropertyID)
	return edit(ctx, staybook.NewEditor(p), o, matter, func(rules *stay.Rules) error {
		property, known := rules.Properties[r.PropertyID]
		if !known && r.TimeZone == nil {
			return stay.PropertyNotFound.At("timeZone", "is required, since the price book has no property %q", r.PropertyID)
		}
		set(&property.TimeZone, r.TimeZone)
		set(&property.Country, r.Country)
		set(&property.Region, r.Region)
		room := property.RoomTypes[r.RoomTypeID]
		set(&room.Name, r.Name)
		set(&room.MaxOccupancy, r.MaxOccupancy)
		if r.Active != nil {
			room.Disabled = !*r.Active
		}
		manage.Set(&property.RoomTypes, r.RoomTypeID, &room)
		manage.Set(&rules.Properties, r.PropertyID, &property)
		return nil
	})
}
