package stay

import (
	"slices"
	"time"

	"github.com/ratecard/ratecard/shared/calendar"
	"github.com/ratecard/ratecard/shared/money"
)

// PlanMonth is what a plan asks for each night of a month, before discounts, fees and taxes.
type PlanMonth struct {
	RatePlanID string     `json:"ratePlanId"`
	Name       string     `json:"name,omitempty"`
	Currency   money.Code `json:"currency"`
	// RoomTypes has the nights that are on sale, by room type.
	RoomTypes map[string][]NightRate `json:"roomTypes"`
}

// NightRate is a room's price for one night, and the rule that made it.
type NightRate struct {
	Date   calendar.Date `json:"date"`
	Amount money.Decimal `json:"amount"`
	RuleID string        `json:"ruleId"`
}

// Plans lists the ids of a property's plans that are on sale, the best ranked first.
func (p *Pricer) Plans(propertyID string) (ids []string, _ error) {
	hotel, err := p.property(propertyID)
	if err != nil {
		return nil, err
	}
	for _, plan := range hotel.plans {
		if !plan.barred {
			ids = append(ids, plan.id)
		}
	}
	return ids, nil
}

// Month returns the nightly prices of those of a property's published plans that are named, the best ranked first.
func (p *Pricer) Month(propertyID string, planIDs []string, year int, month time.Month) (months []PlanMonth, _ error) {
	hotel, err := p.property(propertyID)
	if err != nil {
		return nil, err
	}
	var dates []calendar.Date
	for day := time.Date(year, month, 1, 0, 0, 0, 0, time.UTC); len(dates) == 0 || day.Day() > 1; day = day.AddDate(0, 0, 1) {
		dates = append(dates, calendar.DateOf(day))
	}
	named := slices.DeleteFunc(slices.Clone(hotel.plans), func(plan *plan) bool { return plan.barred || !slices.Contains(planIDs, plan.id) })
	err = p.eachRates(propertyID, named, dates, func(plan *plan, rates *Rates) { months = append(months, plan.month(hotel, rates, dates)) })
	return months, err
}

func (p *plan) month(hotel *property, rates *Rates, dates []calendar.Date) PlanMonth {
	m := PlanMonth{RatePlanID: p.id, Name: p.Name, Currency: p.Currency, RoomTypes: map[string][]NightRate{}}
	for id, room := range hotel.roomTypes {
		if room.Disabled || !allows(p.RoomTypeIDs, id) {
			continue
		}
		for night, r := range rates.on(id, dates) {
			if r != nil && p.Contains(dates[night]) {
				m.RoomTypes[id] = append(m.RoomTypes[id], NightRate{Date: dates[night], Amount: r.price(p.currency), RuleID: r.id})
			}
		}
	}
	return m
}
