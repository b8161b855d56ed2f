package stay

import "github.com/ratecard/ratecard/shared/money"

// floor returns the least that a night may cost, as a whole number of steps.
func (p *plan) floor() money.Decimal {
	floor := p.currency.Round(p.Floor)
	if floor.Less(p.Floor) {
		return p.currency.Round(floor.Add(p.currency.Step()))
	}
	return floor
}

func (w *working) guardFloor() {
	floor, lacking := w.plan.floor(), make([]money.Decimal, len(w.nights))
	for i, night := range w.nights {
		if !night.Amount.Less(floor) {
			continue
		}
		if !w.plan.ClampToFloor {
			w.fail(DerivationFailed.Errorf("discount_overflow: %s would cost %s on %s, and the floor of %s is %s",
				night.RoomTypeID, night.Amount, night.Date, w.plan.id, floor))
			return
		}
		lacking[i] = floor.Sub(night.Amount)
	}
	w.adjust(Adjustment{Kind: "floor", ID: w.plan.id, Label: "Raised to the floor of " + floor.String()}, w.plan.path+".floor", lacking)
}

// savedBy returns how much of some changes to the nights a guest keeps, once the floor has had its share.
func (w *working) savedBy(changes []money.Decimal) (saved money.Decimal) {
	floor := w.plan.floor()
	for i, night := range w.nights {
		saved = saved.Add(money.Max(night.Amount, floor).Sub(money.Max(night.Amount.Add(changes[i]), floor)))
	}
	return w.currency.Round(saved)
}

// spreadAboveFloor shares a discount among nights by their prices. If that would take one below the floor,
// it goes by what each has above the floor instead, so that none falls below while another has room.
func (w *working) spreadAboveFloor(discount money.Decimal, prices []money.Decimal) []money.Decimal {
	floor, fits := w.plan.floor(), true
	shares, above, below := w.spread(discount, prices), make([]money.Decimal, len(prices)), make([]money.Decimal, len(prices))
	for i, price := range prices {
		below[i] = money.Min(price, floor)
		above[i] = price.Sub(below[i])
		fits = fits && !above[i].Less(shares[i])
	}
	if fits {
		return shares
	}
	room := money.Min(discount, money.Sum(above...))
	shares = w.spread(room, above)
	for i, share := range w.spread(discount.Sub(room), below) {
		shares[i] = shares[i].Add(share)
	}
	return shares
}
