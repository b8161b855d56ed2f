package booking

import (
	"maps"
	"slices"

	"github.com/ratecard/ratecard/shared/internal/key"
	"github.com/ratecard/ratecard/shared/money"
)

// Customer types and package tiers are keys, which may be written in any letter case.
// Here each gets the product's own spelling, so that the rest can compare them as they are.

func (p *product) respell(r Request) Request {
	r.Customers = slices.Clone(r.Customers)
	for i, party := range r.Customers {
		r.Customers[i].Type, _ = key.Find(p.Prices, party.Type)
	}
	if r.PackageTier != "" {
		r.PackageTier, _ = key.Find(p.PackageTiers, r.PackageTier)
	}
	return r
}

func (p *product) respellRules() {
	p.TimeRules, p.CustomerRules = slices.Clone(p.TimeRules), slices.Clone(p.CustomerRules)
	p.PackageTiers, p.SpecialDates = maps.Clone(p.PackageTiers), maps.Clone(p.SpecialDates)
	for i, r := range p.TimeRules {
		p.TimeRules[i].For = p.customerTypes(r.For)
	}
	for i, r := range p.CustomerRules {
		p.CustomerRules[i].For = p.customerTypes(r.For)
	}
	for name, tier := range p.PackageTiers {
		tier.For = p.customerTypes(tier.For)
		p.PackageTiers[name] = tier
	}
	for date, special := range p.SpecialDates {
		special.For, special.Prices = p.customerTypes(special.For), p.byCustomerType(special.Prices)
		p.SpecialDates[date] = special
	}
}

func (p *product) customerTypes(written []string) []string {
	names := slices.Clone(written)
	for i, word := range written {
		names[i], _ = key.Find(p.Prices, word)
	}
	return names
}

// byCustomerType leaves a second spelling of one type as it is, to be refused as unknown.
func (p *product) byCustomerType(written map[string]money.Number) map[string]money.Number {
	prices := maps.Clone(written)
	for _, word := range slices.Sorted(maps.Keys(written)) {
		name, _ := key.Find(p.Prices, word)
		if _, taken := prices[name]; !taken {
			prices[name] = written[word]
			delete(prices, word)
		}
	}
	return prices
}
