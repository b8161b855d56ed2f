package stay

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/ratecard/ratecard/shared/charge"
	"github.com/ratecard/ratecard/shared/internal/inclusive"
	"github.com/ratecard/ratecard/shared/money"
	"github.com/ratecard/ratecard/shared/quote"
)

// composeFees works out each fee once for the stay, and shares it among its nights for the taxes that have dates.
func (w *working) composeFees() {
	w.rooms, w.fees = make([]money.Decimal, len(w.dates)), make([]money.Decimal, len(w.dates))
	for i, night := range w.nights {
		w.rooms[i/len(w.RoomTypeIDs)] = w.rooms[i/len(w.RoomTypeIDs)].Add(night.Amount)
	}
	discounted, fees := slices.Clone(w.rooms), applying(w, w.plan.fees, "fee", Section+".fees.")
	for _, fee := range fees {
		nights := w.nightsOf(fee.rule.Charge)
		if nights == nil {
			continue
		}
		charged, shares := w.flatOrPercent(fee, fees, nights, discounted)
		if fee.rule.Inclusive {
			charged.Amount = w.takeFromRooms(fee.rule.Per, nights, shares)
		} else {
			w.note("fee", Section+".fees.", charged)
		}
		for i, night := range nights {
			w.fees[night] = w.fees[night].Add(shares[i])
		}
		w.result.Derivation.Fees = append(w.result.Derivation.Fees, charged)
	}
}

// noteInclusiveFees lists them as the charges' discounts have left them.
func (w *working) noteInclusiveFees() {
	for _, fee := range w.result.Derivation.Fees {
		if fee.Inclusive {
			w.note("fee", Section+".fees.", fee)
		}
	}
}

func (w *working) flatOrPercent(fee *entry[Fee], all []*entry[Fee], nights []int, discounted []money.Decimal) (Charged, []money.Decimal) {
	if fee.rule.Percent == nil {
		return w.flat(fee.id, fee.rule.Charge, nights)
	}
	bases := make([]money.Decimal, len(nights))
	for i, night := range nights {
		bases[i] = inclusive.Share(discounted[night], money.Int(100), w.ratesExtractedWith(fee.rule, all, night))
	}
	base := money.Sum(bases...)
	charged := percentage(fee.id, fee.rule.Charge, w.currency.Round(base), w.currency.Round(base.Percent(*fee.rule.Percent).Round(inclusive.SumPlaces)))
	return charged, w.spread(charged.Amount, bases)
}

// ratesExtractedWith sums a night's inclusive fees, which are extracted together as taxes are. It is 0 for a fee that is added.
func (w *working) ratesExtractedWith(fee Fee, all []*entry[Fee], night int) (sum money.Decimal) {
	for _, other := range all {
		if fee.Inclusive && other.rule.Inclusive && other.rule.Percent != nil && other.rule.Contains(w.dates[night]) {
			sum = sum.Add(*other.rule.Percent)
		}
	}
	return sum
}

// applying returns those of a plan's fees or taxes whose conditions hold, as the price stands before any of them.
func applying[T interface{ terms() Charge }](w *working, all []*entry[T], code, collection string) []*entry[T] {
	if w.till == nil && w.trace == nil {
		return all
	}
	return slices.DeleteFunc(slices.Clone(all), func(e *entry[T]) bool {
		c := e.rule.terms()
		step := charge.Step{Rule: collection + e.id, Code: code, Label: cmp.Or(c.Name, e.id)}
		if !c.Overlaps(spanOf(w.dates)) {
			w.trace.Skip(step, "no night of the stay is among its dates")
			return true
		}
		return c.When != "" && !w.holds(ruleID{code: code, id: e.id}, step)
	})
}

func (c Charge) terms() Charge { return c }

// nightsOf lists the indexes of the nights inside a charge's dates.
func (w *working) nightsOf(c Charge) (nights []int) {
	for night, date := range w.dates {
		if c.Contains(date) {
			nights = append(nights, night)
		}
	}
	return nights
}

// flat works out a charge that has an amount, and each night's share of it.
func (w *working) flat(id string, c Charge, nights []int) (Charged, []money.Decimal) {
	amount, priced := c.amountIn(w.plan.Currency)
	if !priced {
		w.fail(DerivationFailed.Errorf("%s has no amount in %s", id, w.plan.Currency))
	}
	charged, weights, units := Charged{ID: id, Label: cmp.Or(c.Name, id), Inclusive: c.Inclusive}, make([]money.Decimal, len(nights)), 1
	if c.Per != PerStay {
		units = len(nights) * w.perNight(c.Per)
		charged.Label += fmt.Sprintf(", %s at %s", counted(units, strings.ReplaceAll(string(c.Per), "_", "-")), amount)
	} else if c.Inclusive {
		for i, night := range nights {
			weights[i] = w.rooms[night]
		}
	}
	charged.Amount = w.currency.Round(amount.Times(units))
	return charged, w.spread(charged.Amount, weights)
}

func (q *inquiry) perNight(unit Unit) (count int) {
	if unit == PerRoomNight {
		return len(q.Occupants)
	}
	for _, room := range q.Occupants {
		count += room.Adults + room.Children
	}
	return count
}

func percentage(id string, c Charge, base, amount money.Decimal) Charged {
	return Charged{ID: id, Label: fmt.Sprintf("%s %s%%", cmp.Or(c.Name, id), c.Percent), Base: &base, Amount: amount, Inclusive: c.Inclusive}
}

// takeFromRooms takes an inclusive charge out of the rooms, cutting its shares to fit, and returns how much that was.
func (w *working) takeFromRooms(per Unit, nights []int, shares []money.Decimal) money.Decimal {
	for i, night := range nights {
		shares[i], w.rooms[night] = inclusive.Take(shares[i], w.rooms[night])
	}
	if w.till != nil {
		w.till.inner = append(w.till.inner, inner{per, nights[0], shares, len(w.result.Derivation.Fees)})
	}
	return w.currency.Round(money.Sum(shares...))
}

// note puts a charge on the sheet.
func (w *working) note(code, collection string, c Charged) {
	line := quote.Line{Code: code, Label: c.Label, Amount: c.Amount, Rule: collection + c.ID}
	if c.Inclusive {
		w.sheet.Include(line)
	} else {
		w.sheet.Add(line)
	}
}
