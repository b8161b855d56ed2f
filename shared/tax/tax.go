// Package tax works out percentage taxes: added to a price or contained in it,
// side by side or compound. Which rules apply to what is each pricer's own business.
package tax

import (
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/internal/inclusive"
	"github.com/ratecard/ratecard/shared/internal/validate"
	"github.com/ratecard/ratecard/shared/money"
)

// Rule is one tax.
type Rule struct {
	Name    string       `json:"name"`
	Percent money.Number `json:"percent"`
	// Inclusive says that prices already contain the tax.
	Inclusive bool `json:"inclusive,omitempty"`
	// Compound puts the taxes listed before this one into its base.
	Compound bool `json:"compound,omitempty"`
}

// Validate checks rules that may apply together, in their order.
func Validate(rules []Rule, check fault.Check) {
	const maxRules, maxPercent = 50, 1000
	validate.Size(len(rules), maxRules, check)
	exclusiveBefore := false
	for i, r := range rules {
		check.Index(i).At("name").ID(r.Name)
		check.Index(i).At("percent").Percent(r.Percent.Decimal, 0, maxPercent)
		if r.Inclusive && r.Compound && exclusiveBefore {
			check.Index(i).At("compound").Failf("a tax inside the price cannot be charged on one that is added to it")
		}
		exclusiveBefore = exclusiveBefore || !r.Inclusive
	}
}

// On returns each rule's tax on a price, rounded on its own.
//
// Inclusive taxes are extracted together, as price × rate ÷ (1 + Σ rates). What
// is left is the base of the others, and no tax enters another's base unless
// that one is compound.
func On(price money.Decimal, rules []Rule, currency money.Currency) []money.Decimal {
	taxes := make([]money.Decimal, len(rules))
	net := extract(taxes, price, rules, currency)
	var before money.Decimal
	for i, r := range rules {
		if !r.Inclusive {
			base := net
			if r.Compound {
				base = base.Add(before)
			}
			taxes[i] = currency.Round(base.Percent(r.Percent.Decimal))
		}
		before = before.Add(taxes[i])
	}
	return taxes
}

// extract fills in the inclusive taxes, and returns the price without them.
func extract(taxes []money.Decimal, price money.Decimal, rules []Rule, currency money.Currency) (net money.Decimal) {
	var allRates money.Decimal
	for i, r := range rules {
		if r.Inclusive {
			if taxes[i] = r.Percent.Decimal; r.Compound {
				taxes[i] = money.Int(100).Add(allRates).Percent(taxes[i])
			}
			allRates = allRates.Add(taxes[i])
		}
	}
	net = price
	for i, r := range rules {
		if r.Inclusive {
			taken, _ := inclusive.Take(currency.Round(inclusive.Share(price, taxes[i], allRates)), net)
			taxes[i] = currency.Round(taken) // a unit's price, and so what is left of it, may lie between two steps
			net = net.Sub(taxes[i])
		}
	}
	return net
}
