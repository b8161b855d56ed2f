package tax

import (
	"slices"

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
// rounded once, over all the parts that are under it.
func OnParts(parts []Part, rules []Rule, currency money.Currency) ([]Charge, error) {
	l, err := newLedger(parts, rules, currency)
	return l.charges, err
}

// ledger has each tax of a price in parts, and each part's share of it.
type ledger struct {
	charges []Charge
	// shares are by rule, and then by part.
	shares [][]money.Decimal
}

func newLedger(parts []Part, rules []Rule, currency money.Currency) (ledger, error) {
	l := ledger{make([]Charge, len(rules)), make([][]money.Decimal, len(rules))}
	net, err := l.extract(parts, rules, currency)
	before := make([]money.Decimal, len(parts))
	for r := 0; r < len(rules) && err == nil; r++ {
		bases := make([]money.Decimal, len(parts))
		for i, part := range parts {
			if slices.Contains(part.Under, r) {
				bases[i] = rules[r].base(net[i], before[i])
			}
		}
		if l.charges[r].Base = money.Sum(bases...); !rules[r].Inclusive {
			l.shares[r], err = currency.Spread(l.charges[r].Base.Percent(rules[r].Percent.Decimal), bases)
		}
		for i, share := range l.shares[r] {
			before[i] = before[i].Add(share)
		}
		l.charges[r].Amount = currency.Round(money.Sum(l.shares[r]...))
	}
	return l, err
}

// extract fills in the shares of the inclusive taxes, and returns each part's price without them.
func (l ledger) extract(parts []Part, rules []Rule, currency money.Currency) (net []money.Decimal, err error) {
	net, allRates, rates := make([]money.Decimal, len(parts)), make([]money.Decimal, len(parts)), make([][]money.Decimal, len(parts))
	for i, part := range parts {
		net[i], rates[i] = part.Price, make([]money.Decimal, len(rules))
		allRates[i] = contained(rates[i], rules, func(r int) bool { return !slices.Contains(part.Under, r) })
	}
	for r, rule := range rules {
		if !rule.Inclusive {
			continue
		}
		exact := make([]money.Decimal, len(parts))
		for i, part := range parts {
			exact[i] = inclusive.Share(part.Price, rates[i][r], allRates[i])
		}
		if l.shares[r], err = currency.Spread(money.Sum(exact...).Round(inclusive.SumPlaces), exact); err != nil {
			return nil, err
		}
		for i, share := range l.shares[r] {
			l.shares[r][i], net[i] = inclusive.Take(share, net[i])
		}
	}
	return net, nil
}
