package stay

import (
	"time"

	"github.com/ratecard/ratecard/shared/calendar"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/formula"
	"github.com/ratecard/ratecard/shared/fx"
	"github.com/ratecard/ratecard/shared/money"
	"github.com/ratecard/ratecard/shared/promo"
)

const (
	maxRooms  = 30
	maxNights = 365
	maxGuests = 100 // adults, or children, in a room
	adultAge  = 18
)

// Request asks for the price of a stay.
type Request struct {
	// TenantID, if set, must be the token's.
	TenantID   string `json:"tenantId,omitempty"`
	PropertyID string `json:"propertyId"`
	// RoomTypeIDs has an entry for each room, 30 at most.
	RoomTypeIDs []string `json:"roomTypeIds"`
	StayWindow  Window   `json:"stayWindow"`
	// Occupants has an entry for each room.
	Occupants []Occupants `json:"occupants"`
	Channel   string      `json:"channel"`
	// RatePlanHint is the plan to sell, rather than the best that fits.
	RatePlanHint    string     `json:"ratePlanHint,omitempty"`
	PromoCode       string     `json:"promoCode,omitempty"`
	LoyaltyTier     string     `json:"loyaltyTier,omitempty"`
	DisplayCurrency money.Code `json:"displayCurrency,omitempty"`
	// GuestID is needed by a promotion with a cap for each guest.
	GuestID string `json:"guestId,omitempty"`
	// Facts are those that the book declares.
	Facts formula.Facts `json:"facts,omitzero"`
}

// Window is the dates of arrival and departure, on the property's calendar.
type Window struct {
	Start calendar.Date `json:"start"`
	End   calendar.Date `json:"end"`
}

// Occupants are the guests of one room.
type Occupants struct {
	Adults   int `json:"adults"`
	Children int `json:"children,omitempty"`
	// ChildAges has one for each child, from 0 to 17. It is required where the book goes by ages.
	ChildAges *[]int `json:"childAges,omitempty"`
}

// Validate checks what can be checked without the price book.
func (r Request) Validate(check fault.Check) {
	check.At("propertyId").ID(r.PropertyID)
	check.At("channel").ID(r.Channel)
	check.At("tenantId").OptionalID(r.TenantID)
	check.At("ratePlanHint").OptionalID(r.RatePlanHint)
	check.At("loyaltyTier").OptionalID(r.LoyaltyTier)
	check.At("guestId").OptionalID(r.GuestID)
	if len(r.PromoCode) > fault.MaxID {
		check.At("promoCode").ID(r.PromoCode)
	}
	if rooms := len(r.RoomTypeIDs); rooms < 1 || rooms > maxRooms {
		check.At("roomTypeIds").Failf("must list from 1 to %d rooms, not %d", maxRooms, rooms)
	} else if len(r.Occupants) != rooms {
		check.At("occupants").Failf("must have an entry for each of the %d rooms, not %d", rooms, len(r.Occupants))
	}
	for i, id := range r.RoomTypeIDs {
		check.At("roomTypeIds").Index(i).ID(id)
	}
	for i, o := range r.Occupants {
		o.validate(check.At("occupants").Index(i))
	}
}

func (o Occupants) validate(check fault.Check) {
	check.At("adults").Count(o.Adults, 1, maxGuests)
	check.At("children").Count(o.Children, 0, maxGuests)
	if o.ChildAges == nil {
		return
	}
	if ages := len(*o.ChildAges); ages != o.Children {
		check.At("childAges").Failf("must have an age for each of the %d children, not %d", o.Children, ages)
	}
	for i, age := range *o.ChildAges {
		check.At("childAges").Index(i).Count(age, 0, adultAge-1)
	}
}

// nights lists the dates from arrival to the day before departure.
func (w Window) nights(today calendar.Date) ([]calendar.Date, error) {
	count := w.Start.DaysUntil(w.End)
	switch {
	case w.Start.Compare(today) < 0:
		return nil, InvalidWindow.AtPath(fault.Path{"stayWindow", "start"}, "must not be before today, which is %s at the property", today)
	case count < 1 || count > maxNights:
		return nil, InvalidWindow.AtPath(fault.Path{"stayWindow", "end"}, "must be from 1 to %d days after start, not %d", maxNights, count)
	}
	dates := make([]calendar.Date, count)
	for i := range dates {
		dates[i] = w.Start.AddDays(i)
	}
	return dates, nil
}

// Inputs are the facts, from outside the book, that a stay is priced with.
type Inputs struct {
	// FX is the rate to the display currency.
	FX *fx.Snapshot `json:"fx,omitempty"`
	// PricedAt, if set, stands in for the time of pricing: an offline desk made the price then.
	PricedAt time.Time `json:"priced_at,omitzero"`
}

// Validate checks the snapshot.
func (in Inputs) Validate(check fault.Check) {
	if in.FX != nil {
		in.FX.Validate(check.At("fx"))
	}
}

func (r Request) code() string { return promo.Code(r.PromoCode) }
