package stay_test

import (
	"cmp"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/ratecard/ratecard/shared/calendar"
	x "github.com/ratecard/ratecard/shared/internal/property"
	"github.com/ratecard/ratecard/shared/money"
	"github.com/ratecard/ratecard/shared/stay"
)

const refused = "refused"

// reference prices a stay on the plan p as the manual says, night by night and in fractions.
type reference struct {
	booked
	plan  stay.Plan
	step  x.Exact
	dates []calendar.Date
	// prices has each room of the first night, then of the second.
	prices []x.Exact
}

func outcomeByReference(b booked) string {
	r := reference{booked: b, plan: b.Properties["h"].Plans["p"], step: x.Of(money.MustParse(b.step))}
	for date := b.StayWindow.Start; date != b.StayWindow.End; date = date.AddDays(1) {
		r.dates = append(r.dates, date)
		for _, room := range b.RoomTypeIDs {
			rule := r.winner(room, date)
			r.prices = append(r.prices, x.Of(rule.Base).Mul(x.Or(rule.Multiplier, 1)).Round(r.step).Add(x.Of(rule.Surcharge)))
		}
	}
	r.discounts()
	if b.PromoCode != "" && !r.promotion(b.Promotions["C"]) {
		return refused
	}
	for i, price := range r.prices {
		if r.prices[i] = price.Max(x.Of(r.plan.Floor)); price.Less(r.prices[i]) && !r.plan.ClampToFloor {
			return refused
		}
	}
	return r.withCharges().String()
}

func within(s calendar.Span, date calendar.Date) bool {
	none := calendar.Date{}
	return (s.From == none || s.From.String() <= date.String()) && (s.Through == none || date.String() <= s.Through.String())
}

func (r *reference) winner(room string, date calendar.Date) stay.Rule {
	var matching []stay.Rule
	for _, id := range slices.Sorted(maps.Keys(r.plan.Rules)) {
		if rule := r.plan.Rules[id]; cmp.Or(rule.RoomTypeID, room) == room && within(rule.Span, date) && (rule.Days == nil || slices.Contains(rule.Days, date.Weekday())) {
			matching = append(matching, rule)
		}
	}
	return slices.MinFunc(matching, func(a, b stay.Rule) int { return cmp.Or(b.Priority-a.Priority, cmp.Compare(a.Width(), b.Width())) })
}

// change takes a percentage or an amount off the nights or, with a sign of +1, adds it.
func (r *reference) change(sign int, percent, amount x.Exact) {
	if sign < 0 {
		amount = amount.Min(x.Sum(r.prices))
	}
	for i, share := range x.Spread(amount, r.prices, r.step) {
		r.prices[i] = r.prices[i].Add(share.Add(r.prices[i].Percent(percent).Round(r.step)).Mul(x.Int(sign)))
	}
}

func (r *reference) discounts() {
	arrival, _ := time.Parse(time.DateOnly, r.dates[0].String())
	today, _ := time.Parse(time.DateOnly, r.Properties["h"].TimeZone.In(r.now).Format(time.DateOnly))
	lead := int(arrival.Sub(today) / (24 * time.Hour))
	for _, kind := range []stay.DiscountKind{stay.LengthOfStay, stay.AdvancePurchase, stay.LastMinute, stay.Loyalty} {
		var best stay.Discount
		for _, d := range r.plan.Discounts {
			earned := map[stay.DiscountKind]bool{
				stay.LengthOfStay: len(r.dates) >= d.Nights, stay.AdvancePurchase: lead >= d.Days, stay.LastMinute: lead < d.Days, stay.Loyalty: d.Tier == r.LoyaltyTier,
			}
			if d.Kind == kind && earned[kind] && d.Nights >= best.Nights {
				best = d
			}
		}
		r.change(map[bool]int{true: 1, false: -1}[kind == stay.LastMinute], x.Or(best.Percent, 0), x.Or(best.Amount, 0))
	}
}

// promotion reports whether the code takes anything off.
func (r *reference) promotion(p stay.Promotion) bool {
	before := x.Sum(r.prices)
	r.change(-1, x.Or(p.Percent, 0), x.Or(p.Amount, 0))
	for room := 0; room < len(r.RoomTypeIDs) && p.GetFree > 0; room++ {
		r.freeNights(room, len(r.dates)/(p.Buy+p.GetFree)*p.GetFree)
	}
	return x.Sum(r.prices).Less(before)
}

// freeNights takes the worth of a room's cheapest nights off: first whatever its nights have above the floor, and then the rest.
func (r *reference) freeNights(room, free int) {
	var own []x.Exact
	for i := room; i < len(r.prices); i += len(r.RoomTypeIDs) {
		own = append(own, r.prices[i])
	}
	left := x.Sum(slices.SortedFunc(slices.Values(own), x.Exact.Cmp)[:free])
	for _, least := range []x.Exact{x.Of(r.plan.Floor), {}} {
		for i := room; i < len(r.prices); i += len(r.RoomTypeIDs) {
			taken := left.Min(r.prices[i].Sub(least).Max(x.Exact{}))
			r.prices[i], left = r.prices[i].Sub(taken), left.Sub(taken)
		}
	}
}

// nightly returns some nightly amounts, with 0 for the nights that a charge does not apply to.
func (r *reference) nightly(c stay.Charge, amounts func(night int) x.Exact) []x.Exact {
	all := make([]x.Exact, len(r.dates))
	for night, date := range r.dates {
		if !strings.EqualFold(c.Region, "north") && within(c.Span, date) {
			all[night] = amounts(night)
		}
	}
	return all
}

func (r *reference) flat(c stay.Charge) (amount x.Exact, nights []x.Exact) {
	nights = r.nightly(c, func(int) x.Exact { return x.Int(1) })
	rooms := len(r.RoomTypeIDs)
	units := map[stay.Unit]x.Exact{stay.PerStay: x.Sum(nights).Min(x.Int(1)), stay.PerRoomNight: x.Sum(nights).Mul(x.Int(rooms)), stay.PerGuestNight: x.Sum(nights).Mul(x.Int(rooms + 2))}
	return x.Of(c.Amount).Mul(units[c.Per]), nights
}

func (r *reference) withCharges() x.Exact {
	rooms := func(night int) x.Exact { return x.Sum(r.prices[night*len(r.RoomTypeIDs):][:len(r.RoomTypeIDs)]) }
	total, fees := x.Sum(r.prices), make([]x.Exact, len(r.dates))
	for _, fee := range r.Fees {
		weights := r.nightly(fee.Charge, rooms)
		amount := x.Sum(weights).Percent(x.Or(fee.Percent, 0)).Round(r.step)
		if fee.Amount != nil {
			amount, weights = r.flat(fee.Charge)
		}
		for night, share := range x.Spread(amount, weights, r.step) {
			fees[night], total = fees[night].Add(share), total.Add(share)
		}
	}
	net := r.netShare()
	for _, tax := range r.Taxes {
		if tax.Amount != nil {
			amount, _ := r.flat(tax.Charge)
			total = total.Add(amount)
		} else if !tax.Inclusive {
			base := x.Sum(r.nightly(tax.Charge, func(night int) x.Exact { return rooms(night).Mul(net).Add(fees[night].Mul(x.Int(len(tax.Scope) / 2))) }))
			total = total.Add(base.Percent(x.Of(tax.Percent)).Round(r.step))
		}
	}
	return total
}

// netShare returns the part of the rooms' price that is left once the taxes inside it, which have no dates, are taken out.
func (r *reference) netShare() x.Exact {
	var rates []x.Exact
	for _, tax := range r.Taxes {
		if tax.Inclusive && !strings.EqualFold(tax.Region, "north") {
			rates = append(rates, x.Of(tax.Percent))
		}
	}
	gross := x.Sum(r.prices)
	net := gross
	for _, rate := range rates {
		net = net.Sub(gross.Mul(rate).Div(x.Sum(rates).Add(x.Int(100))).Round(r.step))
	}
	return net.Div(gross.Max(r.step))
}
