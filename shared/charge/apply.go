package charge

import (
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/formula"
	"github.com/ratecard/ratecard/shared/money"
)

// Till is a price that charges are put on.
type Till interface {
	// Sum returns the running total.
	Sum() formula.Money
	// Units counts those of the price. Turn makes one of them the run's, and returns the most that a discount can take off it.
	Units() int
	Turn(unit int) formula.Money
	// Name says which a unit is, to people.
	Name(unit int) string
	// Put adds an outcome that is not zero.
	Put(*Charge, Outcome) error
}

// Outcome is what a charge comes to.
type Outcome struct {
	// Kind is the charge's. That of a total is fee or discount, by its sign.
	Kind Kind
	// Money is not negative.
	formula.Money
	// Each has the share of each unit, for a charge that is worked out per unit.
	Each []formula.Money
}

// Signed returns the amount of the outcome's line.
func (o Outcome) Signed() formula.Money {
	if o.Kind == Discount {
		return formula.Money{Own: o.Own.Neg(), Charged: o.Charged.Neg()}
	}
	return o.Money
}

// Before returns the site's charges before the cut, in order.
func (s *Site) Before() []*Charge { return s.charges[:s.cut] }

// After returns the rest.
func (s *Site) After() []*Charge { return s.charges[s.cut:] }

// Apply puts some of the site's charges on a price, in order.
func (r *Run) Apply(charges []*Charge, till Till) error {
	for _, c := range charges {
		var o Outcome
		step := r.begin(c)
		err := r.work(c, till, &o, step)
		if err == nil && (o.Own.Sign() != 0 || o.Charged.Sign() != 0) {
			err = till.Put(c, o)
		}
		if step != nil {
			r.trace.add(step.with(o, r.charged(), err))
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// begin returns the step of a charge, or nil if there is no trace.
func (r *Run) begin(c *Charge) *Step {
	if r.trace == nil {
		return nil
	}
	return new(StepOf(c.Line()))
}

// charged returns the currency that the price is in.
func (r *Run) charged() money.Currency {
	if r.Into != nil {
		return r.Into.Currency
	}
	return r.Currency
}

// work fills in a charge's outcome, which stays zero if it does not apply.
func (r *Run) work(c *Charge, till Till, o *Outcome, step *Step) (err error) {
	var applied bool
	if c.Per == "" {
		o.Money, applied, err = r.once(c, step)
	} else {
		*o, applied, err = r.perUnit(c, till)
	}
	if step != nil {
		step.Applied = applied
	}
	if err != nil || !applied {
		*o = Outcome{}
		return err
	}
	switch sum := till.Sum(); {
	case c.Total != "":
		*o = difference(sum, o.Money)
	case c.Kind == Discount || c.Included:
		if within := atMost(o.Money, sum); within != o.Money {
			*o = Outcome{Money: within}
		}
		o.Kind = c.Kind
	case money.Limit().Less(sum.Own.Add(o.Own)) || money.Limit().Less(sum.Charged.Add(o.Charged)):
		err = &fault.Error{Code: formula.Failed, Rule: c.Code, Detail: c.Code + " (" + c.path + "): it takes the total past " + money.Limit().String() + ", where amounts end"}
	case c.Kind == Tax:
		o.Kind = Tax
	default:
		o.Kind = Fee
	}
	return err
}

// once works a charge out for the whole price, or for the run's unit.
func (r *Run) once(c *Charge, step *Step) (m formula.Money, applies bool, err error) {
	if applies = true; c.when != nil {
		applies, err = r.Frame.Holds(c.when)
		r.show(step, "when", c.when)
	}
	switch {
	case err != nil || !applies:
		return m, false, err
	case c.Refuse != "":
		return m, true, &fault.Error{Code: Refused, Detail: c.Refuse, Rule: c.Code}
	case c.Total != "":
		r.show(step, "total", c.amount.Value)
	default:
		r.show(step, "amount", c.amount.Value)
		r.show(step, "min", c.amount.Min)
		r.show(step, "max", c.amount.Max)
	}
	m, err = r.Money(c.amount)
	return m, true, err
}

func (r *Run) show(step *Step, field string, f *formula.Formula) {
	if f != nil && step != nil && r.trace.IsOpen() {
		step.Workings = append(step.Workings, r.Explain(field, f, &r.trace.budget)...)
	}
}

func (r *Run) perUnit(c *Charge, till Till) (o Outcome, applied bool, _ error) {
	const unitsShown = 30
	o.Each = make([]formula.Money, till.Units())
	for unit := range o.Each {
		most := till.Turn(unit)
		var step *Step
		if unit < unitsShown && r.trace.IsOpen() {
			step = r.begin(c)
			step.Unit = till.Name(unit)
		}
		m, applies, err := r.once(c, step)
		if c.Kind == Discount {
			m = atMost(m, most)
		}
		if step != nil {
			step.Applied = applies
			r.trace.add(step.with(Outcome{Kind: c.Kind, Money: m}, r.charged(), err))
		}
		if err != nil {
			return o, applies, err
		}
		o.Each[unit], o.Own, o.Charged, applied = m, o.Own.Add(m.Own), o.Charged.Add(m.Charged), applied || applies
	}
	return o, applied, nil
}

// atMost cuts a sum to a limit. One that reaches it in its own currency takes all of it, whatever converting has made of the two.
func atMost(m, limit formula.Money) formula.Money {
	switch {
	case m.Own.Sign() == 0 && m.Charged.Sign() == 0, m.Own.Equal(limit.Own) && m.Charged.Equal(limit.Charged):
		return m
	case !m.Own.Less(limit.Own):
		return limit
	default:
		return formula.Money{Own: m.Own, Charged: money.Min(m.Charged, limit.Charged)}
	}
}

// difference returns what takes one total to another. A total that stays as it is in its own currency does so in any.
func difference(from, to formula.Money) Outcome {
	own, charged := to.Own.Sub(from.Own), to.Charged.Sub(from.Charged)
	if charged.Sign() != own.Sign() {
		charged = money.Decimal{}
	}
	if own.Sign() < 0 {
		return Outcome{Kind: Discount, Money: formula.Money{Own: own.Neg(), Charged: charged.Neg()}}
	}
	return Outcome{Kind: Fee, Money: formula.Money{Own: own, Charged: charged}}
}
