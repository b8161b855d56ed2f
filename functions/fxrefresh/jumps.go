package fxrefresh

import (
	"slices"

	"github.com/ratecard/ratecard/shared/fx"
	"github.com/ratecard/ratecard/shared/money"
)

// jumpCheck tells a provider's mistake from a real devaluation. A rate that has
// jumped is accepted only once something else says the same.
type jumpCheck struct {
	// maxJump is by how many percent the higher of two rates may exceed the lower.
	maxJump money.Decimal
	// replies are the replies of all providers in this run.
	replies []fx.Table
}

// split parts a reply into the rates to accept and those to hold back.
func (j jumpCheck) split(reply fx.Table, known providerRates) (accepted, held fx.Table) {
	accepted, held = reply, reply
	accepted.Rates, held.Rates = map[money.Code]money.Decimal{}, map[money.Code]money.Decimal{}
	for code, rate := range reply.Rates {
		if j.accepts(reply, fx.Pair{Base: reply.Base, Quote: code}, known) {
			accepted.Rates[code] = rate
		} else {
			held.Rates[code] = rate
		}
	}
	return accepted, held
}

func (j jumpCheck) accepts(reply fx.Table, pair fx.Pair, known providerRates) bool {
	last := slices.IndexFunc(known.tables, func(t fx.Table) bool { _, found := t.Ratio(pair); return found })
	if last < 0 || agree(reply, known.tables[last], pair, j.maxJump) {
		return true
	}
	if known.held.Date.Compare(reply.Date) < 0 && agree(reply, known.held, pair, j.maxJump) {
		return true // the provider has published it on two days running
	}
	// Closely, since a provider that still has the old rate is near any rate that is just past the bound.
	return slices.ContainsFunc(j.replies, func(other fx.Table) bool {
		return other.Provider != reply.Provider && agree(reply, other, pair, j.maxJump.Over(5))
	})
}

// agree reports whether two tables have rates of a pair within some percent of each other.
func agree(a, b fx.Table, pair fx.Pair, percent money.Decimal) bool {
	r, inA := a.Ratio(pair)
	s, inB := b.Ratio(pair)
	x, y := r.Quote.Mul(s.Base), s.Quote.Mul(r.Base)
	return inA && inB && !money.Min(x, y).Percent(percent).Less(x.Sub(y).Abs())
}
