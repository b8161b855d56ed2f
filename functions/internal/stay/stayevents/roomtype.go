package stayevents

import (
	"context"
	"fmt"

	"github.com/ratecard/ratecard/functions/internal/core/inbox"
	"github.com/ratecard/ratecard/functions/internal/core/manage"
	"github.com/ratecard/ratecard/functions/internal/stay/staybook"
	"github.com/ratecard/ratecard/infra/function"
	"github.com/ratecard/ratecard/infra/records"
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
	return o.Update(ctx, p.DB, edit(ctx, staybook.NewEditor(p, stays(p)), o, matter, func(b *records.Batch, rules *stay.Rules, order *inbox.Order) error {
		property, known := rules.Properties[r.PropertyID]
		room, listed := property.RoomTypes[r.RoomTypeID]
		if newest := order.Admit(o, "roomTypeId"); !newest && !listed {
			return nil // it has been taken out of the book since a later event
		}
		if !known && r.TimeZone == nil {
			return stay.PropertyNotFound.At("timeZone", "is required, since the price book has no property %q", r.PropertyID)
		}
		set(&room.Name, inbox.Given(order, o, "name", r.Name))
		set(&room.MaxOccupancy, inbox.Given(order, o, "maxOccupancy", r.MaxOccupancy))
		if active := inbox.Given(order, o, "active", r.Active); active != nil {
			room.Disabled = !*active
		}
		manage.Set(&property.RoomTypes, r.RoomTypeID, &room)
		err := r.locate(ctx, p.DB, b, o, &property)
		manage.Set(&rules.Properties, r.PropertyID, &property)
		return err
	}))
}

// locate sets the property's own fields, whose order is judged across all its room types.
func (r RoomType) locate(ctx context.Context, db *records.DB, b *records.Batch, o inbox.Origin, property *stay.Property) error {
	if r.TimeZone == nil && r.Country == nil && r.Region == nil {
		return nil
	}
	order, err := heardOf(ctx, db, o, fmt.Sprintf("the property %q", r.PropertyID))
	set(&property.TimeZone, inbox.Given(&order.Value, o, "timeZone", r.TimeZone))
	set(&property.Country, inbox.Given(&order.Value, o, "country", r.Country))
	set(&property.Region, inbox.Given(&order.Value, o, "region", r.Region))
	order.Save(b, order.Value, records.Forever)
	return err
}
