package retail

import (
	"maps"
	"slices"

	"github.com/ratecard/ratecard/shared/charge"
	"github.com/ratecard/ratecard/shared/internal/portion"
	"github.com/ratecard/ratecard/shared/money"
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
			if rule.When != "" && !c.formulas.shops[w].holds(w.feeConditions[i], charge.Step{Rule: w.feeRules[i], Code: "fee", Label: rule.Name}) {
				continue
			}
			amount := c.number(portion.Of(sold[id], rule.Percent, c.convertedIfSet(first[id], rule.Amount)))
			c.fees = append(c.fees, &fee{
				PricedFee: PricedFee{Name: rule.Name, WarehouseID: id, Amount: amount, rule: w.feeRules[i]},
				class:     rule.TaxClass, like: first[id], taxable: amount.Decimal, written: &w.Fees[i],
			})
		}
	}
	c.postFees()
}

type fee struct {
	PricedFee
	class string
	like  *line // one of the fee's warehouse and region
	// taxable is what a charge's discount has left of the amount.
	taxable money.Decimal
	// written is nil for a charge. One that is taxed as the goods are has weights, for each line of its warehouse.
	written *Fee
	weights []money.Decimal
}
