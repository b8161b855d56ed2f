package tax

import (
	"github.com/ratecard/ratecard/shared/internal/inclusive"
	"github.com/ratecard/ratecard/shared/money"
)

// Part is a piece of a price, and the rules that it is under, as indexes into a list of them.
type Part struct {
	Price money.Decimal
	Under []int
}

// Charge is what one rule comes to, and the net amount that it was charged on.
type Charge struct{ Base, Amount money.Decimal }

// OnParts is [On] for a price whose parts are under different rules: each tax is
// rounded once, over all the parts that are under it. No rule may be compound.
func OnParts(parts []Part, rules []Rule, currency money.Currency) ([]Charge, error) {
	charges := make([]Charge, len(rules))
	net, err := extractFromParts(charges, parts, rules, currency)
	for i, part := range parts {
		for _, r := range part.Under {
			charges[r].Base = charges[r].Base.Add(net[i])
		}
	}
	for r, rule := range rules {
		if !rule.Inclusive {
			charges[r].Amount = currency.Round(charges[r].Base.Percent(rule.Percent.Decimal))
		}
	}
	return charges, err
}

// extractFromParts fills in the inclusive taxes, and returns each part's price without them.
func extractFromParts(charges []Charge, parts []Part, rules []Rule, currency money.Currency) (net []money.Decimal, _ error) {
	net, exact := make([]money.Decimal, len(parts)), make([][]money.Decimal, len(rules))
	for i, part := range parts {
		var allRates money.Decimal
		for _, r := range part.Under {
			if rules[r].Inclusive {
				allRates = allRates.Add(rules[r].Percent.Decimal)
			}
		}
		for _, r := range part.Under {
			if rules[r].Inclusive {
				if exact[r] == nil {
					exact[r] = make([]money.Decimal, len(parts))
				}
				exact[r][i] = inclusive.Share(part.Price, rules[r].Percent.Decimal, allRates)
			}
		}
		net[i] = part.Price
	}
	for r, weights := range exact {
		shares, err := currency.Spread(money.Sum(weights...).Round(inclusive.SumPlaces), weights)
		if err != nil {
			return net, err
		}
		for i, share := range shares {
			share, net[i] = inclusive.Take(share, net[i])
			charges[r].Amount = charges[r].Amount.Add(share)
		}
		charges[r].Amount = currency.Round(charges[r].Amount)
	}
	return net, nil
}
