package booking

import (
	"cmp"
	"slices"

	"github.com/ratecard/ratecard/shared/calendar"
	"github.com/ratecard/ratecard/shared/money"
)

// DayType decides a date's base price.
type DayType string

// The types of day.
const (
	Weekday DayType = "weekday"
	Weekend DayType = "weekend"
	Holiday DayType = "holiday"
)

func (p *product) dayType(date calendar.Date) DayType {
	switch {
	case slices.Contains(p.Holidays, date.Once()) || slices.Contains(p.Holidays, date.Yearly()):
		return Holiday
	case slices.Contains(p.Weekend, date.Weekday()):
		return Weekend
	default:
		return Weekday
	}
}

// occasionsOf returns the keys that a date's special price can have, the one that wins first.
func occasionsOf(date calendar.Date) [2]calendar.Occasion {
	return [...]calendar.Occasion{date.Once(), date.Yearly()}
}

// isPending reports whether a date has no price yet, whatever the booking.
func (p *product) isPending(date calendar.Date) bool {
	for _, key := range occasionsOf(date) {
		if special, is := p.SpecialDates[key]; is {
			return special.Pending
		}
	}
	return false
}

func (d DayPrices) given(day DayType) *money.Number {
	switch day {
	case Holiday:
		return d.Holiday
	case Weekend:
		return d.Weekend
	default:
		return &d.Weekday
	}
}

// On returns the price on a type of day.
func (d DayPrices) On(day DayType) money.Number {
	if day == Weekday {
		return d.Weekday
	}
	return *cmp.Or(d.given(day), d.Weekend, &d.Weekday)
}

func (r TimeRule) holdsOn(date calendar.Date) bool {
	return r.inSeason(date) && r.onWeekday(date.Weekday())
}

func (r TimeRule) inSeason(date calendar.Date) bool {
	return r.From == nil || date.Within(*r.From, *r.Through)
}

func (r TimeRule) onWeekday(day calendar.Weekday) bool {
	return len(r.Days) == 0 || slices.Contains(r.Days, day)
}

func (m Modifier) isFor(customer string) bool {
	return len(m.For) == 0 || slices.Contains(m.For, customer)
}

func (s SpecialDate) modifierFor(customer string) Modifier {
	if price, own := s.Prices[customer]; own {
		s.Absolute = &price
	}
	return s.Modifier
}
