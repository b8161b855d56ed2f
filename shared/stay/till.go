package stay

import (
	"cmp"
	"fmt"

	"github.com/ratecard/ratecard/shared/charge"
	"github.com/ratecard/ratecard/shared/formula"
	"github.com/ratecard/ratecard/shared/money"
)

// till is a stay as its property's charges see it. Its units are the room-nights.
type till struct {
	*working
	run  charge.Run
	unit int
	// net has each room-night's price without the fees and taxes inside it, until a discount or the taxes change that.
	net   []money.Decimal
	inner []inner
}

// stepsPerNight is what it costs a charge to share a sum out, for each share.
const stepsPerNight = 30

func (r *reckoning) open(w *working) *till {
	t := &till{working: w}
	setting := formula.Setting{Now: w.local, Zone: w.property.zone, Currency: w.currency, Ledger: w.sheet, Subject: t, Budget: &r.budget}
	t.run = w.property.site.Run(setting, r.given, w.trace)
	t.run.Unit = t
	return t
}

// holds works out the condition of one of the stay's own rules.
func (w *working) holds(id ruleID, rule charge.Step) bool {
	if w.err != nil {
		return false
	}
	holds, err := w.till.run.Holds(w.reckoning.conditions[id], rule)
	w.fail(err)
	return holds
}

func (w *working) applyCharges(charges []*charge.Charge) {
	if w.till == nil {
		return
	}
	w.till.net = nil
	for i, c := range charges {
		if written := w.property.charges[c.Index]; !written.isIn(w.plan.Currency) {
			w.trace.Skip(charge.StepOf(c.Line()), "it is for plans in %s", written.Currency)
			continue
		}
		if c.Per != "" && w.err == nil && w.till.net == nil {
			w.till.net = w.till.netPrices()
			w.fail(w.till.run.Spend(stepsPerNight*(len(w.nights)+len(w.dates)*(len(w.plan.taxes)+len(w.till.inner))), c))
		}
		if w.err == nil {
			w.fail(w.till.run.Apply(charges[i:i+1], w.till))
		}
	}
}

// Sum implements [charge.Till].
func (t *till) Sum() formula.Money { return charge.Unconverted(t.sheet.Total()) }

// Units implements [charge.Till].
func (t *till) Units() int { return len(t.nights) }

// Turn implements [charge.Till].
func (t *till) Turn(unit int) formula.Money {
	t.unit = unit
	return charge.Unconverted(t.nights[unit].Amount)
}

// Name implements [charge.Till].
func (t *till) Name(unit int) string {
	return fmt.Sprintf("room %d on %s", t.nights[unit].Room+1, t.nights[unit].Date)
}

// Put implements [charge.Till].
func (t *till) Put(c *charge.Charge, o charge.Outcome) error {
	d, line := &t.result.Derivation, c.Line()
	charged := Charged{ID: line.Code, Label: line.Label, Amount: t.currency.Round(o.Signed().Charged), Inclusive: c.Included}
	switch {
	case o.Kind == charge.Tax:
		d.Taxes = append(d.Taxes, charged)
	case c.IsLate:
		d.Fees = append(d.Fees, charged)
	case o.Kind == charge.Fee:
		d.Fees = append(d.Fees, charged)
		t.addToFees(o)
	default:
		t.discount(c, o)
		return cmp.Or(t.err, t.run.Spend(stepsPerNight*len(t.nights)+len(t.dates)*len(t.inner), c))
	}
	c.Post(t.sheet, charged.Amount)
	return cmp.Or(t.err, t.run.Spend(stepsPerNight*len(t.dates), c))
}

// addToFees shares a fee among the nights, for the taxes that have dates.
func (t *till) addToFees(o charge.Outcome) {
	if o.Each == nil {
		for night, share := range t.spread(o.Charged, make([]money.Decimal, len(t.dates))) {
			t.fees[night] = t.fees[night].Add(share)
		}
	}
	for unit, share := range o.Each {
		night := unit / len(t.Occupants)
		t.fees[night] = t.fees[night].Add(share.Charged)
	}
}

// discount takes an outcome off the rooms, and what they have no room for off the fees. The floor then has its say.
func (t *till) discount(c *charge.Charge, o charge.Outcome) {
	prices, shares := make([]money.Decimal, len(t.nights)), make([]money.Decimal, len(t.nights))
	for i, night := range t.nights {
		prices[i] = night.Amount
	}
	offRooms := money.Min(o.Charged, money.Sum(prices...))
	for i, each := range o.Each {
		shares[i] = each.Charged
	}
	if o.Each == nil {
		shares = t.spreadAboveFloor(offRooms, prices)
	}
	d, line := &t.result.Derivation, c.Line()
	for i, share := range shares {
		t.nights[i].Amount = t.currency.Round(t.nights[i].Amount.Sub(share))
	}
	if offRooms.Sign() > 0 {
		d.Discounts = append(d.Discounts, Adjustment{Kind: "charge", ID: line.Code, Label: line.Label, Amount: t.currency.Round(offRooms.Neg())})
	}
	c.Post(t.sheet, o.Charged.Neg())
	t.guardFloor()
	t.followRooms(prices)
	if offFees := o.Charged.Sub(offRooms); offFees.Sign() > 0 {
		d.Fees = append(d.Fees, Charged{ID: line.Code, Label: line.Label, Amount: t.currency.Round(offFees.Neg())})
		for night, share := range t.spread(offFees, t.fees) {
			t.fees[night] = money.Max(t.fees[night].Sub(share), money.Decimal{})
		}
	}
}

// followRooms moves what the taxes are charged on as the room-nights have moved from their earlier prices.
// A night that falls below the fees inside it takes the rest from those.
func (t *till) followRooms(earlier []money.Decimal) {
	t.net = nil
	for i, was := range earlier {
		night := i / len(t.Occupants)
		t.rooms[night] = t.rooms[night].Add(t.nights[i].Amount.Sub(was))
	}
	for night, rooms := range t.rooms {
		if rooms.Sign() < 0 {
			t.rooms[night] = money.Decimal{}
			t.cutInnerFees(night, rooms.Neg())
		}
	}
}
