package backtest

import (
	"cmp"
	"slices"

	"github.com/ratecard/ratecard/shared/money"
)

const (
	maxGroups = 1000
	maxMovers = 10
)

// merge adds another report's findings, in memory that does not grow with the quotes.
func (r *Report) merge(other Report) {
	r.Quotes, r.Changed, r.Refused, r.Unknown = r.Quotes+other.Quotes, r.Changed+other.Changed, r.Refused+other.Refused, r.Unknown+other.Unknown
	r.Revenue = fold(r.Revenue, other.Revenue, func(v Revenue) money.Code { return v.Currency }, func(v *Revenue, more Revenue) {
		v.Quoted, v.Redeemed, v.Estimate = v.Quoted.plus(more.Quoted), v.Redeemed.plus(more.Redeemed), v.Estimate.plus(more.Estimate)
	})
	r.Spread = fold(r.Spread, other.Spread, func(s Step) int { return s.Percent }, func(s *Step, more Step) { s.Quotes += more.Quotes })
	r.Gaps = fold(r.Gaps, other.Gaps, func(g Gap) string { return g.Reason }, func(g *Gap, more Gap) { g.Quotes += more.Quotes })
	r.Refusals = fold(r.Refusals, other.Refusals, func(f Refusal) string { return f.Code }, func(f *Refusal, more Refusal) {
		if f.Quotes += more.Quotes; more.QuoteID < f.QuoteID {
			f.QuoteID, f.Detail = more.QuoteID, more.Detail
		}
	})
	r.mergeGroups(other.Groups)
	r.Movers = append(r.Movers, other.Movers...)
	slices.SortFunc(r.Movers, furthestFirst)
	r.Movers = r.Movers[:min(len(r.Movers), maxMovers)]
}

func (r *Report) mergeGroups(more []Group) {
	name := func(g Group) [3]string { return [3]string{string(g.Kind), g.Name, string(g.Currency)} }
	add := func(g *Group, more Group) { g.Sum = g.plus(more.Sum) }
	if r.Groups = fold(r.Groups, more, name, add); len(r.Groups) > maxGroups {
		rest := slices.Clone(r.Groups[maxGroups:])
		for i := range rest {
			rest[i].Name = ""
		}
		r.Groups = fold(r.Groups[:maxGroups], rest, name, add)
	}
}

// fold adds entries to a list that has one for each key.
func fold[V any, K comparable](list, more []V, key func(V) K, add func(*V, V)) []V {
	if len(more) == 0 {
		return list
	}
	places := make(map[K]int, len(list))
	for i, v := range list {
		places[key(v)] = i
	}
	for _, v := range more {
		if i, known := places[key(v)]; known {
			add(&list[i], v)
		} else {
			places[key(v)], list = len(list), append(list, v)
		}
	}
	return list
}

func sumOf(before, after money.Decimal) Sum { return Sum{1, before, after, after.Sub(before)} }

func (s Sum) plus(more Sum) Sum {
	if more.Quotes == 0 {
		return s
	}
	return Sum{s.Quotes + more.Quotes, s.Before.Add(more.Before), s.After.Add(more.After), s.Change.Add(more.Change)}
}

// furthestFirst compares the moves as exact ratios, so a price that was zero is the furthest of all.
func furthestFirst(a, b Mover) int {
	scaled := func(m, by Mover) money.Decimal { return m.After.Sub(m.Before).Abs().Mul(by.Before) }
	return cmp.Or(scaled(b, a).Cmp(scaled(a, b)), cmp.Compare(a.QuoteID, b.QuoteID))
}

// tidy puts the lists in order, and the sums in their currencies' decimals.
func (r *Report) tidy() {
	r.Note = note
	r.Revenue = sorted(r.Revenue, func(a, b Revenue) int { return cmp.Compare(a.Currency, b.Currency) })
	r.Spread = sorted(r.Spread, func(a, b Step) int { return a.Percent - b.Percent })
	r.Groups = sorted(r.Groups, func(a, b Group) int {
		return cmp.Or(cmp.Compare(a.Currency, b.Currency), b.Change.Abs().Cmp(a.Change.Abs()), cmp.Compare(a.Name, b.Name))
	})
	r.Movers = sorted(r.Movers, furthestFirst)
	r.Refusals = sorted(r.Refusals, func(a, b Refusal) int { return cmp.Compare(a.Code, b.Code) })
	r.Gaps = sorted(r.Gaps, func(a, b Gap) int { return cmp.Compare(a.Reason, b.Reason) })
	for i := range r.Revenue {
		v := &r.Revenue[i]
		v.Quoted.round(v.Currency)
		if v.Redeemed.round(v.Currency); v.Estimate.Quotes > 0 {
			v.Estimate.round(v.Currency)
		}
	}
	for i := range r.Groups {
		r.Groups[i].round(r.Groups[i].Currency)
	}
}

// sorted never returns nil, which JSON would write as null.
func sorted[V any](list []V, compare func(a, b V) int) []V {
	return append([]V{}, slices.SortedFunc(slices.Values(list), compare)...)
}

// round changes no figure: it leaves alone any that a tenant's own, finer step has made.
func (s *Sum) round(code money.Code) {
	currency, err := money.Steps{}.Currency(code)
	for _, amount := range []*money.Decimal{&s.Before, &s.After, &s.Change} {
		if err == nil && currency.Round(*amount).Equal(*amount) {
			*amount = currency.Round(*amount)
		}
	}
}
