package retail

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/ratecard/ratecard/shared/charge"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/formula"
	"github.com/ratecard/ratecard/shared/money"
	"github.com/ratecard/ratecard/shared/tax"
)

// reckoning is what a cart needs for formulas. The first failure of one sticks in err.
type reckoning struct {
	shops   map[*warehouse]*shop
	inOrder []*shop
	// wholes have every line, in each currency that a warehouse has. They are for the conditions of the section's rules.
	wholes map[money.Code]*view
	// given has each line's facts, with what it and the request have left out. absent is what
	// the request itself has left out, and absentAnywhere what any part of it has.
	given                  map[*line]*charge.Given
	absent, absentAnywhere formula.Absent
	verdicts               map[question]bool
	held                   map[*charge.Condition]bool
	charged                []charged
	budget                 formula.Budget
	err                    error
}

// question is whether a condition holds for a line or, if it has none of a line's names, at a warehouse.
type question struct {
	condition *charge.Condition
	line      *line
	shop      *shop
}

// charged is a charge's line, in the cart's currency.
type charged struct {
	*charge.Charge
	amount money.Decimal
}

// readFacts prepares a cart for formulas, if there are any to work out.
func (p *Pricer) readFacts(c *cart, now time.Time, trace *charge.Trace) error {
	c.trace = trace
	isPlain := func(l *line) bool { return l.warehouse.site.IsIdle() && l.Facts.IsZero() }
	if !p.hasConditions && c.request.Facts.IsZero() && !slices.ContainsFunc(c.sorted, func(l *line) bool { return !isPlain(l) }) {
		return nil
	}
	var reader formula.Reader
	record := reader.Request(p.facts, c.request.Facts)
	r := &reckoning{shops: map[*warehouse]*shop{}, wholes: map[money.Code]*view{}, given: map[*line]*charge.Given{}, absent: reader.TakeAbsent()}
	r.verdicts, r.held = map[question]bool{}, map[*charge.Condition]bool{}
	for i := range c.lines {
		own := reader.Item(p.facts, c.lines[i].Facts, fault.Path{"items"}.Index(i))
		r.given[&c.lines[i]] = &charge.Given{Record: own, Absent: r.absent.And(reader.TakeAbsent())}
	}
	if err := reader.Err(); err != nil {
		return err
	}
	c.formulas, r.absentAnywhere = r, r.absent
	for _, l := range c.sorted {
		s := r.shops[l.warehouse]
		if s == nil {
			s = c.newShop(l, record, now)
			r.shops[l.warehouse], r.inOrder = s, append(r.inOrder, s)
		}
		s.lines, s.absent = append(s.lines, l), s.absent.And(r.given[l].Absent)
	}
	slices.SortFunc(r.inOrder, func(a, b *shop) int { return strings.Compare(a.warehouse.id, b.warehouse.id) })
	for _, s := range r.inOrder {
		if err := s.warehouse.site.Requires(s.absent); err != nil {
			return err
		}
		if r.absentAnywhere = r.absentAnywhere.And(s.absent); p.hasConditions && r.wholes[s.warehouse.Currency] == nil {
			r.wholes[s.warehouse.Currency] = c.viewOf(c.sorted, s.lines[0])
		}
	}
	return nil
}

// settle lets the conditions that follow see the cart as it now stands.
func (c *cart) settle() {
	if c.formulas == nil {
		return
	}
	for _, whole := range c.formulas.wholes {
		whole.take()
	}
	for _, s := range c.formulas.inOrder {
		s.run.Forget()
	}
}

// allows reports whether the condition of one of the section's rules holds for a line that the rule covers.
func (c *cart) allows(rule *head, step string, l *line) bool {
	return rule.when == nil || c.formulas.shops[l.warehouse].allows(rule, step, l)
}

func (s *shop) allows(rule *head, step string, l *line) bool {
	r := s.cart.formulas
	s.look(r.wholes[s.warehouse.Currency], r.absentAnywhere)
	return s.holdsFor(rule.when, charge.Step{Rule: rule.rule, Code: step, Label: rule.name}, l)
}

// holds works out a condition of the warehouse's own that has no line's names.
func (s *shop) holds(when *charge.Condition, rule charge.Step) bool {
	s.look(s.ownView(), s.absent)
	return s.holdsFor(when, rule, nil)
}

// unmet returns those of the warehouse's taxes whose conditions do not hold for a line, but for some that it is exempt from.
func (s *shop) unmet(l *line, exempt tax.Exemptions) (unmet tax.Exemptions) {
	for i, t := range s.warehouse.taxes {
		if t.when == nil || exempt.From(i) {
			continue
		}
		if s.look(s.ownView(), s.absent); !s.holdsFor(t.when, charge.Step{Rule: t.rule, Code: "tax", Label: s.warehouse.Taxes[i].Name}, l) {
			unmet |= 1 << i
		}
	}
	return unmet
}

// holdsFor works a condition out in the view at hand, once for each line or for the warehouse.
func (s *shop) holdsFor(when *charge.Condition, rule charge.Step, l *line) bool {
	r, q := s.cart.formulas, question{condition: when, shop: s}
	if s.run.IsPerUnit(when) {
		q.line = l
	}
	verdict, known := r.verdicts[q]
	if known || r.err != nil {
		return verdict
	}
	const stepsToKeep = 50
	if q.line == nil {
		verdict, r.err = s.run.Holds(when, rule)
	} else {
		verdict, r.err = s.holdsForLine(when, rule, l)
	}
	r.verdicts[q], r.held[when] = verdict, verdict || r.held[when]
	s.run.Budget.Add(stepsToKeep)
	return verdict
}

// holdsForLine needs the item facts of that line alone, unless the condition goes on to read those of others.
func (s *shop) holdsForLine(when *charge.Condition, rule charge.Step, l *line) (bool, error) {
	rule.Unit = l.name()
	given, inView := s.cart.formulas.given[l], s.run.Absent
	if given == nil {
		return s.holdsForFee(when, rule, l)
	}
	s.run.Unit, s.run.Absent = s.outlook.byLine[l], given.Absent
	holds, err := s.run.Holds(when, rule)
	s.run.Absent = inView
	if lacking, is := errors.AsType[*formula.Lacking](err); is && lacking.Field()[0] != "items" {
		return s.run.Holds(when, rule) // to say which line lacks it
	}
	return holds, err
}

// holdsForFee takes the fee as a line, which is in no view. No request can give it an item's facts.
func (s *shop) holdsForFee(when *charge.Condition, rule charge.Step, l *line) (bool, error) {
	s.run.Unit = &seen{line: l, price: l.back(l.total), given: new(formula.Record)}
	holds, err := s.run.Holds(when, rule)
	if lacking, is := errors.AsType[*formula.Lacking](err); is {
		field := lacking.Field()
		err = &fault.Error{Code: formula.Failed, Rule: rule.Rule, Detail: fmt.Sprintf(
			"%s: %s has no item fact %s; give the fact a default", rule.Rule, rule.Unit, field[len(field)-1])}
	}
	return holds, err
}

func (l *line) name() string {
	if l.ProductID == "" {
		return "a fee of the class " + l.facts.TaxClass
	}
	return strconv.Itoa(l.Quantity) + " x " + cmp.Or(l.SKU, l.ProductID)
}
