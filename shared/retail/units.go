package retail

import (
	"cmp"
	"slices"

	"github.com/ratecard/ratecard/shared/experiment"
	"github.com/ratecard/ratecard/shared/money"
)

// The steps in this file work on the price of one piece of a line, and round per piece.

func (c *cart) applyExperiment(l *line, experiments index[compiledExperiment]) {
	if c.request.CustomerID == "" {
		return
	}
	covering := experiments.covering(l, nil)
	first := slices.IndexFunc(covering, func(e *entry[compiledExperiment]) bool { return c.allows(&e.head, ByExperiment, l) })
	if first < 0 {
		return
	}
	e := covering[first]
	variant := e.body.Variants[experiment.Assign(e.body.arms, cmp.Or(e.body.Salt, e.id), c.request.CustomerID)]
	if c.pricing.Variants == nil {
		c.pricing.Variants = map[string]string{}
	}
	c.pricing.Variants[e.id] = variant.Name
	c.reduce(l, &e.head, ByExperiment, Reduction{Percent: new(variant.Percent.Neg().Number())})
}

func (c *cart) applyBest(l *line, rules index[ladder], kind string) {
	var best *entry[ladder]
	var bestReduction Reduction
	var most money.Decimal
	for _, e := range rules.covering(l, nil) {
		if !c.allows(&e.head, kind, l) {
			continue
		}
		reduction := e.body.at(c.unitsCovered(&e.head, kind, l))
		if off := c.off(l, reduction); most.Less(off) {
			best, bestReduction, most = e, reduction, off
		}
	}
	if best != nil {
		c.reduce(l, &best.head, kind, bestReduction)
	}
}

type productRule struct {
	productID string
	rule      *head
}

// unitsCovered counts the units of a line's product, in the lines that a rule covers. It covers this one.
func (c *cart) unitsCovered(rule *head, kind string, l *line) int {
	if len(l.product) == 1 {
		return l.Quantity
	}
	if c.counted == nil {
		c.counted = map[productRule]int{}
	}
	units, known := c.counted[productRule{l.ProductID, rule}]
	for i := 0; i < len(l.product) && !known; i++ {
		if rule.covers(l.product[i]) && c.allows(rule, kind, l.product[i]) {
			units += l.product[i].Quantity
		}
	}
	c.counted[productRule{l.ProductID, rule}] = units
	return units
}

// at returns the reduction for so many units, which is the zero one outside the ladder.
func (l ladder) at(units int) (r Reduction) {
	for _, b := range l.breaks {
		if b.MinQuantity <= units && (l.maxQuantity == 0 || units <= l.maxQuantity) {
			r = b.Reduction
		}
	}
	return r
}

func (c *cart) applyDynamicRules(l *line, rules index[dynamic]) {
	for _, e := range rules.covering(l, make([]*entry[dynamic], 0, 8)) {
		if e.body.holds(l.facts, l.local) && c.allows(&e.head, ByDynamic, l) {
			c.reduce(l, &e.head, ByDynamic, e.body.reduction)
		}
	}
}

// off returns what a reduction would take off one piece, which is never more than its price.
func (c *cart) off(l *line, r Reduction) (off money.Decimal) {
	switch _, units := l.pieces(); {
	case r.Percent != nil:
		off = l.piece.Percent(r.Percent.Decimal)
	case r.OffEach != nil:
		off = c.converted(l, r.OffEach.Decimal, units)
	case r.UnitPrice != nil:
		off = l.piece.Sub(money.Min(l.piece, c.converted(l, r.UnitPrice.Decimal, units)))
	}
	return c.currency.Round(money.Min(off, l.piece))
}

func (c *cart) reduce(l *line, by *head, kind string, r Reduction) {
	if off := c.off(l, r); off.Sign() != 0 {
		count, _ := l.pieces()
		l.piece = l.piece.Sub(off)
		c.discount(l, by, kind, off.Times(count), r.Percent)
		if c.keepsOwn(l) {
			l.own = append(l.own, ownDiscount{kind, l.ownOff(r)})
		}
	}
}

// discount takes an amount off a whole line.
func (c *cart) discount(l *line, by *head, kind string, total money.Decimal, percent *money.Number) {
	l.total = l.total.Sub(total)
	l.Discounts = append(l.Discounts, Discount{
		Type: kind, Name: by.name, Amount: c.each(l, total), TotalAmount: c.number(total), Percentage: percent, by: by,
	})
}
