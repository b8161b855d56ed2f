package folder

import (
	"cmp"
	"slices"

	"github.com/ratecard/ratecard/shared/book"
	"github.com/ratecard/ratecard/shared/booking"
	"github.com/ratecard/ratecard/shared/delivery"
	"github.com/ratecard/ratecard/shared/freight"
	"github.com/ratecard/ratecard/shared/retail"
	"github.com/ratecard/ratecard/shared/stay"
)

// ware is something that a book prices, and the ware that it is part of, if any.
type ware struct{ name, within string }

// OffSale names, in order, what one book prices and the next does not, but not the parts of what goes whole.
func OffSale(before, next book.Book) (names []string) {
	gone := onSale(before)
	for kept := range onSale(next) {
		delete(gone, kept)
	}
	for w := range gone {
		if w.within == "" {
			names = append(names, w.name)
		} else if !gone[ware{name: w.within}] {
			names = append(names, w.name+" of "+w.within)
		}
	}
	slices.Sort(names)
	return names
}

func onSale(b book.Book) map[ware]bool {
	wares := map[ware]bool{}
	add := func(noun, id, within string) { wares[ware{noun + " " + id, within}] = true }
	for id := range cmp.Or(b.Delivery, new(delivery.Rules)).Areas {
		add("delivery area", id, "")
	}
	for id, city := range cmp.Or(b.Freight, new(freight.Rules)).Cities {
		add("freight city", id, "")
		for vehicle := range city.Vehicles {
			add("vehicle", vehicle, "freight city "+id)
		}
	}
	for id := range cmp.Or(b.Retail, new(retail.Rules)).Warehouses {
		add("warehouse", id, "")
	}
	for id := range cmp.Or(b.Booking, new(booking.Rules)).Products {
		add("booking product", id, "")
	}
	for id := range b.Tariffs {
		add("tariff", id, "")
	}
	stays := b.StayRules()
	for id, property := range stays.Properties {
		for planID, plan := range property.Plans {
			if plan.Status == stay.Published && (plan.ShariaCompliant || !stays.ShariaOnly) {
				add("rate plan", planID, id)
			}
		}
		for roomID, room := range property.RoomTypes {
			if !room.Disabled {
				add("room type", roomID, id)
			}
		}
	}
	return wares
}
