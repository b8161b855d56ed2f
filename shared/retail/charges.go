package retail

import (
	"cmp"
	"maps"
	"slices"

	"github.com/ratecard/ratecard/shared/internal/portion"
	"github.com/ratecard/ratecard/shared/money"
	"github.com/ratecard/ratecard/shared/tax"
)

const (
	standardClass = "standard"
	usualGroup    = 16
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

// taxGroup is the lines and fees of one warehouse that the same taxes apply to.
type taxGroup struct {
	warehouse *warehouse
	applying  uint64 // a bit for each of the warehouse's taxes
}

type taxable struct {
	lines   []tax.Line
	results []*Taxed
}

func (c *cart) addTaxes() {
	groups := map[taxGroup]*taxable{}
	add := func(like *line, class string, item tax.Line, result *Taxed) {
		group := taxGroup{like.warehouse, like.warehouse.applying(like.region, class)}
		if groups[group] == nil {
			groups[group] = &taxable{make([]tax.Line, 0, usualGroup), make([]*Taxed, 0, usualGroup)}
		}
		t := groups[group]
		t.lines, t.results = append(t.lines, item), append(t.results, result)
	}
	for _, l := range c.sorted {
		add(l, cmp.Or(l.facts.TaxClass, standardClass), tax.Line{Price: l.total, Quantity: l.Quantity}, &l.Tax)
	}
	for _, f := range c.fees {
		if f.class != "" {
			add(f.like, f.class, tax.Line{Price: f.Amount.Decimal, Quantity: 1}, &f.Tax)
		}
	}
	for group, items := range groups { // no group affects another, so their order does not matter
		c.tax(group, items)
	}
}

func (w *warehouse) applying(region, class string) (bits uint64) {
	for i, t := range w.Taxes {
		if (len(t.Regions) == 0 || slices.Contains(t.Regions, region)) && (len(t.Classes) == 0 || slices.Contains(t.Classes, class)) {
			bits |= 1 << i
		}
	}
	return bits
}

func (c *cart) tax(group taxGroup, items *taxable) {
	var rules []tax.Rule
	var places []string
	for i, t := range group.warehouse.Taxes {
		if group.applying&(1<<i) != 0 {
			rules, places = append(rules, t.Rule), append(places, group.warehouse.taxRules[i])
		}
	}
	taxes, err := tax.OnLines(items.lines, rules, group.warehouse.TaxRounding, c.currency)
	c.err = cmp.Or(c.err, err)
	for i, amounts := range taxes {
		result := items.results[i]
		for j, r := range rules {
			result.Rate = result.Rate.Add(r.Percent.Decimal).Number()
			result.Parts = append(result.Parts, TaxPart{Name: r.Name, Rate: r.Percent, Amount: amounts[j].Number(), Inclusive: r.Inclusive, rule: places[j]})
		}
		result.Amount = c.number(money.Sum(amounts...))
	}
}
