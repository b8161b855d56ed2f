package retail

import (
	"cmp"
	"slices"

	"github.com/ratecard/ratecard/shared/internal/key"
	"github.com/ratecard/ratecard/shared/money"
	"github.com/ratecard/ratecard/shared/tax"
)

// taxable is the lines and fees of one warehouse, and where the tax of each belongs.
type taxable struct {
	lines   []tax.Line
	results []*Taxed
}

func (c *cart) addTaxes() {
	sold := map[*warehouse]*taxable{}
	add := func(like *line, item tax.Line, result *Taxed) {
		if sold[like.warehouse] == nil {
			usual := min(len(c.lines), 16)
			sold[like.warehouse] = &taxable{make([]tax.Line, 0, usual), make([]*Taxed, 0, usual)}
		}
		t := sold[like.warehouse]
		t.lines, t.results = append(t.lines, item), append(t.results, result)
	}
	for _, l := range c.sorted {
		add(l, tax.Line{Price: l.total, Quantity: c.taxedPieces(l), Exempt: c.exemptions(l)}, &l.Tax)
	}
	for _, f := range c.fees {
		for _, part := range c.taxableParts(f) {
			add(f.like, part, &f.Tax)
		}
	}
	for w, items := range sold { // no warehouse affects another, so their order does not matter
		c.tax(w, items)
	}
	c.postTaxes()
}

// exemptions returns the taxes of its warehouse that a line is not under.
func (c *cart) exemptions(l *line) tax.Exemptions {
	exempt := l.warehouse.exemptions(l.region, cmp.Or(key.Of(l.facts.TaxClass), key.Of(standardClass)))
	if c.formulas != nil {
		exempt |= c.formulas.shops[l.warehouse].unmet(l, exempt)
	}
	return exempt
}

// taxableParts returns none for a fee that is not taxed. One that is taxed as the goods are has a part for each mix of their taxes.
func (c *cart) taxableParts(f *fee) (parts []tax.Line) {
	switch {
	case f.weights != nil:
		shop := c.formulas.shops[f.like.warehouse]
		for i, share := range c.spread(c.currency, f.taxable, f.weights) {
			if share.Sign() == 0 {
				continue
			}
			exempt := c.exemptions(shop.lines[i])
			at := slices.IndexFunc(parts, func(part tax.Line) bool { return part.Exempt == exempt })
			if at < 0 {
				at, parts = len(parts), append(parts, tax.Line{Quantity: 1, Exempt: exempt})
			}
			parts[at].Price = parts[at].Price.Add(share)
		}
	case f.class != "":
		parts = []tax.Line{{Price: f.taxable, Quantity: 1, Exempt: c.exemptions(f.asLine())}}
	}
	return parts
}

// asLine returns the fee as the conditions of taxes see it: one unit of no product.
func (f *fee) asLine() *line {
	item := &PricedItem{Item: Item{Quantity: 1}}
	return &line{PricedItem: item, facts: &Facts{TaxClass: f.class}, warehouse: f.like.warehouse, region: f.like.region, rate: f.like.rate, total: f.taxable}
}

func (c *cart) tax(w *warehouse, items *taxable) {
	taxes, err := tax.OnLines(items.lines, w.rates, w.TaxRounding, c.currency)
	c.err = cmp.Or(c.err, err)
	for i, amounts := range taxes {
		result := items.results[i]
		for j, r := range w.rates {
			if items.lines[i].Exempt.From(j) {
				continue
			}
			if at := slices.IndexFunc(result.Parts, func(part TaxPart) bool { return part.rule == w.taxes[j].rule }); at >= 0 {
				result.Parts[at].Amount = c.number(result.Parts[at].Amount.Add(amounts[j]))
			} else {
				result.Rate = result.Rate.Add(r.Percent.Decimal).Number()
				result.Parts = append(result.Parts, TaxPart{Name: r.Name, Rate: r.Percent, Amount: amounts[j].Number(), Inclusive: r.Inclusive, rule: w.taxes[j].rule})
			}
		}
		result.Amount = c.number(result.Amount.Add(money.Sum(amounts...)))
	}
}
