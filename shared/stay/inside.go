package stay

import (
	"slices"

	"github.com/ratecard/ratecard/shared/internal/inclusive"
	"github.com/ratecard/ratecard/shared/money"
)

// inner is an inclusive fee or flat tax, with what each of a run of nights contains of it.
type inner struct {
	per        Unit
	firstNight int
	shares     []money.Decimal
	// listed is a fee's place among the derivation's.
	listed int
}

// contents is what one night's rooms contain: amounts, by what shares them among the rooms, and a percentage of the rest.
type contents struct{ byRoom, byGuest, byPrice, percent money.Decimal }

func (in inner) addTo(nights []contents) {
	for i, share := range in.shares {
		switch c := &nights[in.firstNight+i]; in.per {
		case PerRoomNight:
			c.byRoom = c.byRoom.Add(share)
		case PerGuestNight:
			c.byGuest = c.byGuest.Add(share)
		default:
			c.byPrice = c.byPrice.Add(share)
		}
	}
}

// contents returns each night's, whether or not the taxes have been worked out.
func (t *till) contents() []contents {
	all, taxes := make([]contents, len(t.dates)), t.taxes
	for _, in := range t.inner {
		in.addTo(all)
	}
	if !t.taxed {
		taxes = slices.DeleteFunc(slices.Clone(t.plan.taxes), func(e *entry[Tax]) bool { return !e.rule.Inclusive || t.nightsOf(e.rule.Charge) == nil })
		taxes = applying(t.working, taxes, "tax", Section+".taxes.")
	}
	for _, e := range taxes {
		switch nights := t.nightsOf(e.rule.Charge); {
		case !e.rule.Inclusive:
		case e.rule.Percent == nil && !t.taxed:
			_, shares := t.flat(e.id, e.rule.Charge, nights)
			inner{per: e.rule.Per, firstNight: nights[0], shares: shares}.addTo(all)
		case e.rule.Percent != nil && e.rule.covers(OnRoom):
			for _, night := range nights {
				all[night].percent = all[night].percent.Add(*e.rule.Percent)
			}
		}
	}
	return all
}

// netPrices returns each room-night's without the fees and taxes that it contains.
func (t *till) netPrices() []money.Decimal {
	net, rooms, guests := make([]money.Decimal, len(t.nights)), len(t.Occupants), len(t.reckoning.guests)
	for night, c := range t.contents() {
		tonight, gross := t.nights[night*rooms:][:rooms], money.Decimal{}
		for _, n := range tonight {
			gross = gross.Add(n.Amount)
		}
		for room, n := range tonight {
			byPrice, _ := c.byPrice.Mul(n.Amount).Div(gross) // a night that is free has 0
			_, left := inclusive.Take(money.Sum(c.byRoom.Over(rooms), c.byGuest.Times(len(t.reckoning.byRoom[room])).Over(guests), byPrice), n.Amount)
			net[night*rooms+room] = t.currency.Round(inclusive.Share(left, money.Int(100), c.percent).Round(inclusive.SumPlaces))
		}
	}
	return net
}

// cutInnerFees takes an amount out of the fees inside a night, the last first, since a price cannot contain more than itself.
func (t *till) cutInnerFees(night int, amount money.Decimal) {
	t.fees[night] = t.fees[night].Sub(amount)
	for _, in := range slices.Backward(t.inner) {
		if i := night - in.firstNight; i >= 0 && i < len(in.shares) {
			cut, fee := money.Min(amount, in.shares[i]), &t.result.Derivation.Fees[in.listed]
			amount, in.shares[i], fee.Amount = amount.Sub(cut), in.shares[i].Sub(cut), t.currency.Round(fee.Amount.Sub(cut))
		}
	}
}
