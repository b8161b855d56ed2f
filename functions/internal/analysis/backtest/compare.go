package backtest

import (
	"errors"
	"math"
	"slices"
	"strconv"

	"github.com/ratecard/ratecard/functions/internal/core/quotes"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/money"
	"github.com/ratecard/ratecard/shared/quote"
)

// priced is a quote under one book.
type priced struct {
	quote.Price
	// parts is what each area, zone, plan or product in it comes to.
	parts []part
}

type part struct {
	name   string
	amount money.Decimal
}

func whole(name string, price quote.Price) priced { return priced{price, []part{{name, price.Total}}} }

// unknowable is the error of a quote that cannot be compared, and assumption what is taken for granted of one that can.
type (
	unknowable string
	assumption string
)

func (u unknowable) Error() string { return string(u) }

// comparison is one quote under both books.
type comparison struct {
	by            string
	before, after priced
	assumed       assumption
	// err is [unknowable], or the draft's refusal.
	err error
}

// add notes a comparison, leaving the lists for [Report.merge] to fold.
func (r *Report) add(record quotes.Record, c comparison, elasticity func(area string) *float64) {
	r.Quotes++
	if c.err == nil && c.before.Currency != c.after.Currency {
		c.err = unknowable("the draft prices it in another currency")
	}
	if why, unknown := errors.AsType[unknowable](c.err); unknown {
		r.Unknown, r.Gaps = r.Unknown+1, append(r.Gaps, Gap{Reason: string(why), Quotes: 1})
		return
	}
	if c.err != nil {
		code, _ := errors.AsType[fault.Code](c.err)
		r.Refused, r.Refusals = r.Refused+1, append(r.Refusals, Refusal{Code: code.Name, Quotes: 1, QuoteID: record.Quote.ID, Detail: c.err.Error()})
		return
	}
	if c.assumed != "" {
		r.Gaps = append(r.Gaps, Gap{Reason: string(c.assumed), Quotes: 1, Priced: true})
	}
	revenue := Revenue{Currency: c.after.Currency, Quoted: sumOf(c.before.Total, c.after.Total)}
	changed := revenue.Quoted.Change.Sign() != 0
	if record.Quote.Status == quote.Redeemed {
		if revenue.Redeemed = revenue.Quoted; changed && c.by == byArea {
			revenue.Estimate = estimate(c.before.Price, c.after.Price, elasticity(c.after.parts[0].name))
		}
	}
	if r.Revenue = append(r.Revenue, revenue); changed {
		r.addChange(record.Quote, c)
	}
}

func (r *Report) addChange(q quote.Quote, c comparison) {
	m := Mover{QuoteID: q.ID, Kind: q.Kind, CreatedAt: q.CreatedAt, Currency: c.after.Currency, Before: c.before.Total, After: c.after.Total}
	step := Step{Percent: 100, Quotes: 1}
	if percent, err := m.After.Sub(m.Before).Times(100).Div(m.Before); err == nil {
		m.Percent = new(percent.Round(2))
		step.Percent, _ = strconv.Atoi(money.Min(percent, money.Int(100)).Round(0).String()) // a whole number from -100 to 100
	}
	r.Changed, r.Spread = r.Changed+1, append(r.Spread, step)
	for i, after := range c.after.parts {
		if sum := sumOf(c.before.parts[i].amount, after.amount); sum.Change.Sign() != 0 {
			r.Groups = append(r.Groups, Group{Kind: q.Kind, By: c.by, Name: after.name, Currency: m.Currency, Sum: sum})
		}
	}
	if i, _ := slices.BinarySearchFunc(r.Movers, m, furthestFirst); i < maxMovers {
		m.Lines = sideBySide(c.before.Lines, c.after.Lines)
		r.Movers = slices.Insert(r.Movers[:min(len(r.Movers), maxMovers-1)], i, m)
	}
}

// estimate takes demand to move with the price to the power beta.
func estimate(before, after quote.Price, beta *float64) Sum {
	ratio, err := after.Total.Div(before.Total)
	if beta == nil || err != nil {
		return Sum{}
	}
	demand, factorErr := money.Factor(math.Pow(ratio.Float64(), *beta))
	currency, currencyErr := money.Steps{}.Currency(after.Currency)
	if factorErr != nil || currencyErr != nil {
		return Sum{}
	}
	return sumOf(before.Total, currency.Round(after.Total.Mul(demand)))
}
