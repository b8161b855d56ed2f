// Package tax works out percentage taxes: added to a price or contained in it,
// side by side or compound. Which rules apply to what is each pricer's own business.
package tax

import (
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/formula"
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
	// When is a condition, which the pricer works out.
	When formula.Source `json:"when,omitempty"`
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
	return on(price, rules, 0, currency)
}

// Exemptions has the bit 1<<i set for each rules[i] that something is not under.
type Exemptions uint64

// From reports whether they include a rule.
func (e Exemptions) From(rule int) bool { return e&(1<<rule) != 0 }

func on(price money.Decimal, rules []Rule, exempt Exemptions, currency money.Currency) []money.Decimal {
	taxes, net := make([]money.Decimal, len(rules)), price
	allRates := contained(taxes, rules, exempt.From)
	for i, r := range rules {
		if r.Inclusive && !exempt.From(i) {
			taken, _ := inclusive.Take(currency.Round(inclusive.Share(price, taxes[i], allRates)), net)
			taxes[i] = currency.Round(taken) // a unit's price, and so what is left of it, may lie between two steps
			net = money.Max(net.Sub(taxes[i]), money.Decimal{})
		}
	}
	var before money.Decimal
	for i, r := range rules {
		if !r.Inclusive && !exempt.From(i) {
			taxes[i] = currency.Round(r.base(net, before).Percent(r.Percent.Decimal))
		}
		before = before.Add(taxes[i])
	}
	return taxes
}

// base returns what a tax that is added is charged on, given the taxes listed before it.
func (r Rule) base(net, before money.Decimal) money.Decimal {
	if r.Compound {
		return net.Add(before)
	}
	return net
}

// contained fills in each inclusive tax as a percentage of the net price, and returns their sum.
func contained(rates []money.Decimal, rules []Rule, exempt func(rule int) bool) (allRates money.Decimal) {
	for i, r := range rules {
		if r.Inclusive && !exempt(i) {
			rates[i] = r.base(money.Int(100), allRates).Percent(r.Percent.Decimal)
			allRates = allRates.Add(rates[i])
		}
	}
	return allRates
}
