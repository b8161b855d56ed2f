package retail

import (
	"cmp"

	"github.com/ratecard/ratecard/shared/experiment"
	"github.com/ratecard/ratecard/shared/internal/portion"
	"github.com/ratecard/ratecard/shared/money"
)

// The steps in this file work on the price of one unit, and round per unit.

func (c *cart) applyExperiment(l *line, experiments index[compiledExperiment]) {
	covering := experiments.covering(l, nil)
	if len(covering) == 0 || c.request.CustomerID == "" {
		return
	}
	e := covering[0]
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
		reduction := e.body.at(c.units[l.ProductID])
		if off := c.off(l, reduction); most.Less(off) {
			best, bestReduction, most = e, reduction, off
		}
	}
	if best != nil {
		c.reduce(l, &best.head, kind, bestReduction)
	}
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
		if e.body.holds(l.facts, l.local) {
			c.reduce(l, &e.head, ByDynamic, e.body.reduction)
		}
	}
}

// off returns what a reduction would take off one unit, which is never more than its price.
func (c *cart) off(l *line, r Reduction) money.Decimal {
	off := portion.Of(l.unit, r.Percent, c.convertedIfSet(l, r.OffEach))
	if r.UnitPrice != nil {
		off = l.unit.Sub(money.Min(l.unit, c.converted(l, r.UnitPrice.Decimal)))
	}
	return c.currency.Round(money.Min(off, l.unit))
}

func (c *cart) reduce(l *line, by *head, kind string, r Reduction) {
	if off := c.off(l, r); off.Sign() != 0 {
		l.unit = l.unit.Sub(off)
		c.discount(l, by, kind, off.Times(l.Quantity), r.Percent)
	}
}

// discount takes an amount off a whole line.
func (c *cart) discount(l *line, by *head, kind string, total money.Decimal, percent *money.Number) {
	l.total = l.total.Sub(total)
	l.Discounts = append(l.Discounts, Discount{
		Type: kind, Name: by.name, Amount: c.currency.Each(total, l.Quantity).Number(), TotalAmount: c.number(total), Percentage: percent, by: by,
	})
}
