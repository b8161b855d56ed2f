package retail

import (
	"cmp"
	"time"

	"github.com/ratecard/ratecard/shared/charge"
	"github.com/ratecard/ratecard/shared/formula"
	"github.com/ratecard/ratecard/shared/internal/key"
	"github.com/ratecard/ratecard/shared/internal/portion"
	"github.com/ratecard/ratecard/shared/money"
)

// shop is one warehouse's part of a cart, as its charges see it. Its units are its lines.
type shop struct {
	cart      *cart
	warehouse *warehouse
	lines     []*line
	absent    formula.Absent
	run       charge.Run
	outlook   outlook
	// own is the view of its lines, once the section's rules have run. From then on its sheet is the running total.
	own *view
	// total is the same in the cart's currency.
	total money.Decimal
}

// stepsPerLine is what it costs a charge to share a sum out, for each share. A share may be a part of the answer.
const stepsPerLine = 200

func (c *cart) newShop(like *line, facts formula.Record, now time.Time) *shop {
	w := like.warehouse
	s := &shop{cart: c, warehouse: w, absent: c.formulas.absent, outlook: outlook{warehouse: w}}
	setting := formula.Setting{Now: now, Zone: w.TimeZone, Currency: w.currency, Subject: &s.outlook, Budget: &c.formulas.budget}
	if like.rate != nil {
		setting.Into = &formula.Conversion{Currency: c.currency, Base: like.rate.Ratio.Base, Quote: like.rate.Ratio.Quote}
	}
	s.run = w.site.Run(setting, charge.Given{Record: facts}, c.trace)
	return s
}

// look turns the formulas to a view, whose lines leave out some facts.
func (s *shop) look(v *view, absent formula.Absent) {
	if s.outlook.view != v {
		s.outlook.view, s.run.Ledger, s.run.Absent = v, v, absent
		s.run.Forget()
	}
}

func (s *shop) ownView() *view {
	if s.own == nil {
		s.own = s.cart.viewOf(s.lines, s.lines[0])
		for _, l := range s.lines {
			s.total = s.total.Add(l.total)
		}
	}
	return s.own
}

// post adds one of the pricer's own lines to the running total.
func (s *shop) post(code string, amount formula.Money) {
	s.ownView().post(code, amount.Own)
	s.total = s.total.Add(amount.Charged)
}

func (c *cart) postFees() {
	for i := 0; i < len(c.fees) && c.formulas != nil; i++ {
		f, s := c.fees[i], c.formulas.shops[c.fees[i].like.warehouse]
		s.post("fee", formula.Money{Own: portion.Of(s.ownView().subtotal, f.written.Percent, f.written.Amount), Charged: f.Amount.Decimal})
	}
}

func (c *cart) postTaxes() {
	if c.formulas == nil {
		return
	}
	added := map[*warehouse]money.Decimal{}
	gather := func(like *line, t Taxed) {
		for _, part := range t.Parts {
			if !part.Inclusive {
				added[like.warehouse] = added[like.warehouse].Add(part.Amount.Decimal)
			}
		}
	}
	for _, l := range c.sorted {
		gather(l, l.Tax)
	}
	for _, f := range c.fees {
		gather(f.like, f.Tax)
	}
	for _, s := range c.formulas.inOrder {
		s.post("tax", formula.Money{Own: s.lines[0].back(added[s.warehouse]), Charged: added[s.warehouse]})
	}
}

// applyCharges runs some of each warehouse's.
func (c *cart) applyCharges(of func(*charge.Site) []*charge.Charge) {
	if c.formulas == nil {
		return
	}
	for _, s := range c.formulas.inOrder {
		charges := of(s.warehouse.site)
		if len(charges) == 0 {
			continue
		}
		s.look(s.ownView(), s.absent)
		if c.formulas.err == nil && c.err == nil {
			c.formulas.err = s.run.Apply(charges, s)
		}
	}
}

// Sum implements [charge.Till].
func (s *shop) Sum() formula.Money { return formula.Money{Own: s.own.Total(), Charged: s.total} }

// Units implements [charge.Till].
func (s *shop) Units() int { return len(s.lines) }

// Turn implements [charge.Till].
func (s *shop) Turn(unit int) formula.Money {
	s.run.Unit = s.own.lines[unit]
	return formula.Money{Own: s.own.lines[unit].price, Charged: s.lines[unit].total}
}

// Name implements [charge.Till].
func (s *shop) Name(unit int) string { return s.lines[unit].name() }

// Put implements [charge.Till].
func (s *shop) Put(c *charge.Charge, o charge.Outcome) error {
	signed, r := o.Signed(), s.cart.formulas
	r.charged = append(r.charged, charged{c, signed.Charged})
	if c.Post(&s.own.Sheet, signed.Own); !c.Included {
		s.total = s.total.Add(signed.Charged)
	}
	switch {
	case o.Kind == charge.Tax:
		s.addTax(c, o)
	case o.Kind == charge.Discount && !c.IsLate:
		s.discount(c, o)
	default:
		f := s.addFee(c, signed.Charged)
		if f == nil || o.Kind != charge.Fee || !key.Same(f.class, goodsClass) {
			return s.run.Spend(stepsPerLine, c)
		}
		f.weights = s.weights(o)
	}
	return s.run.Spend(stepsPerLine*(len(s.lines)+len(s.cart.fees)), c)
}

// weights returns each line's share of an outcome that has them, and otherwise its price.
func (s *shop) weights(o charge.Outcome) []money.Decimal {
	weights := make([]money.Decimal, len(s.lines))
	for i, l := range s.lines {
		if weights[i] = l.total; o.Each != nil {
			weights[i] = o.Each[i].Charged
		}
	}
	return weights
}

// addFee returns nil for an amount that converting has made nothing.
func (s *shop) addFee(c *charge.Charge, amount money.Decimal) *fee {
	if amount.Sign() == 0 {
		return nil
	}
	f := &fee{PricedFee: PricedFee{Name: c.Line().Label, Code: c.Code, WarehouseID: s.warehouse.id, Amount: s.cart.number(amount)}, like: s.lines[0]}
	if amount.Sign() > 0 {
		f.class, f.taxable = s.warehouse.Charges[c.Index].TaxClass, amount
	}
	s.cart.fees = append(s.cart.fees, f)
	return f
}

func (s *shop) addTax(c *charge.Charge, o charge.Outcome) {
	for i, share := range s.cart.spread(s.cart.currency, o.Charged, s.weights(o)) {
		if t := &s.lines[i].Tax; share.Sign() != 0 {
			t.Amount = s.cart.number(t.Amount.Add(share))
			t.Parts = append(t.Parts, TaxPart{Name: c.Line().Label, Code: c.Code, Amount: share.Number(), Inclusive: c.Included})
		}
	}
}

// discount takes an outcome off the goods, and what they have no room for off the fees.
func (s *shop) discount(c *charge.Charge, o charge.Outcome) {
	weights, ownWeights, goods := s.weights(o), make([]money.Decimal, len(s.lines)), money.Sum(s.weights(charge.Outcome{})...)
	for i, l := range s.own.lines {
		if ownWeights[i] = l.price; o.Each != nil {
			ownWeights[i] = o.Each[i].Own
		}
	}
	off, ownOff := money.Min(o.Charged, goods), money.Min(o.Own, s.own.subtotal)
	line := c.Line()
	by := &head{id: line.Code, name: line.Label, rule: line.Rule}
	for i, share := range s.cart.spread(s.cart.currency, off, weights) {
		if share.Sign() != 0 {
			s.cart.discount(s.lines[i], by, ByCharge, share, nil)
		}
	}
	for i, share := range s.cart.spread(s.warehouse.currency, ownOff, ownWeights) {
		s.own.lines[i].price = s.own.lines[i].price.Sub(share)
	}
	s.own.subtotal = s.own.subtotal.Sub(ownOff)
	s.run.Forget()
	s.discountFees(c, o.Charged.Sub(off))
}

func (s *shop) discountFees(c *charge.Charge, off money.Decimal) {
	var fees []*fee
	var amounts []money.Decimal
	for _, f := range s.cart.fees {
		if f.like.warehouse == s.warehouse {
			fees, amounts = append(fees, f), append(amounts, f.taxable)
		}
	}
	for i, share := range s.cart.spread(s.cart.currency, off, amounts) {
		fees[i].taxable = fees[i].taxable.Sub(share)
	}
	s.addFee(c, off.Neg())
}

// spread shares an amount out by weights, or evenly if they are all zero.
func (c *cart) spread(currency money.Currency, amount money.Decimal, weights []money.Decimal) []money.Decimal {
	shares, err := currency.Share(amount, weights)
	c.err = cmp.Or(c.err, err)
	return shares
}
