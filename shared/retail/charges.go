package retail

import (
	"cmp"
	"maps"
	"slices"

	"github.com/ratecard/ratecard/shared/internal/key"
	"github.com/ratecard/ratecard/shared/internal/portion"
	"github.com/ratecard/ratecard/shared/money"
	"github.com/ratecard/ratecard/shared/tax"
)

func (c *cart) addFees() {
	sold, first := map[string]money.Decimal{}, map[string]*line{}
	for _, l := range c.sorted {
		if len(l.warehouse.Fees) > 0 {
			sold[l.WarehouseID], first[l.WarehouseID] = sold[l.WarehouseID].Add(l.total), l
		}
	}
	for _, id := range slices.Sorted(maps.Keys(sold)) {
		w := first[id].warehouse
		for i, rule := range w.Fees {
			amount := portion.Of(sold[id], rule.Percent, c.convertedIfSet(first[id], rule.Amount))
			c.fees = append(c.fees, &fee{
				PricedFee: PricedFee{Name: rule.Name, WarehouseID: id, Amount: c.number(amount), rule: w.feeRules[i]},
				class:     rule.TaxClass, like: first[id],
			})
		}
	}
}

type fee struct {
	PricedFee
	class string
	like  *line // one of the fee's warehouse and region
}

// taxable is the lines and fees of one warehouse, and where the tax of each belongs.
type taxable struct {
	lines   []tax.Line
	results []*Taxed
}

func (c *cart) addTaxes() {
	sold := map[*warehouse]*taxable{}
	add := func(like *line, class key.Key, item tax.Line, result *Taxed) {
		if sold[like.warehouse] == nil {
			usual := min(len(c.lines), 16)
			sold[like.warehouse] = &taxable{make([]tax.Line, 0, usual), make([]*Taxed, 0, usual)}
		}
		t := sold[like.warehouse]
		item.Exempt = like.warehouse.exemptions(like.region, class)
		t.lines, t.results = append(t.lines, item), append(t.results, result)
	}
	for _, l := range c.sorted {
		add(l, cmp.Or(key.Of(l.facts.TaxClass), key.Of(standardClass)), tax.Line{Price: l.total, Quantity: c.taxedPieces(l)}, &l.Tax)
	}
	for _, f := range c.fees {
		if f.class != "" {
			add(f.like, key.Of(f.class), tax.Line{Price: f.Amount.Decimal, Quantity: 1}, &f.Tax)
		}
	}
	for w, items := range sold { // no warehouse affects another, so their order does not matter
		c.tax(w, items)
	}
}

func (c *cart) tax(w *warehouse, items *taxable) {
	taxes, err := tax.OnLines(items.lines, w.rates, w.TaxRounding, c.currency)
	c.err = cmp.Or(c.err, err)
	for i, amounts := range taxes {
		result := items.results[i]
		for j, r := range w.rates {
			if !items.lines[i].Exempt.From(j) {
				result.Rate = result.Rate.Add(r.Percent.Decimal).Number()
				result.Parts = append(result.Parts, TaxPart{Name: r.Name, Rate: r.Percent, Amount: amounts[j].Number(), Inclusive: r.Inclusive, rule: w.taxes[j].rule})
			}
		}
		result.Amount = c.number(money.Sum(amounts...))
	}
}
