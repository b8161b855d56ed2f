package backtest

import (
	"errors"
	"math"
	"slices"
	"strconv"

	"github.com/ratecard/ratecard/functions/internal/core/kind"
	"github.com/ratecard/ratecard/functions/internal/core/quotes"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/formula"
	"github.com/ratecard/ratecard/shared/money"
	"github.com/ratecard/ratecard/shared/quote"
)

// add notes a comparison, leaving the lists for [Report.merge] to fold.
func (r *Report) add(record quotes.Record, c kind.Comparison, elasticity func(_ quote.Kind, part string) *float64) {
	r.Quotes++
	if c.Err == nil && c.Before.Currency != c.After.Currency {
		c.Err = kind.Unknowable("the draft prices it in another currency")
	}
	lacking, lacks := errors.AsType[*formula.Lacking](c.Err)
	if lacks {
		c.Err = kind.Unknowable("the draft needs " + lacking.Field().String() + ", which the request did not give")
	}
	if why, unknown := errors.AsType[kind.Unknowable](c.Err); unknown {
		r.Unknown, r.Gaps = r.Unknown+1, append(r.Gaps, Gap{Reason: string(why), Quotes: 1, Lacking: lacks})
		return
	}
	if c.Err != nil {
		code, _ := errors.AsType[fault.Code](c.Err)
		r.Refused, r.Refusals = r.Refused+1, append(r.Refusals, Refusal{Code: code.Name, Quotes: 1, QuoteID: record.Quote.ID, Detail: c.Err.Error()})
		return
	}
	if c.Assumed != "" {
		r.Gaps = append(r.Gaps, Gap{Reason: c.Assumed, Quotes: 1, Priced: true})
	}
	revenue := Revenue{Currency: c.After.Currency, Quoted: sumOf(c.Before.Total, c.After.Total)}
	changed := revenue.Quoted.Change.Sign() != 0
	if record.Quote.Status == quote.Redeemed {
		if revenue.Redeemed = revenue.Quoted; changed {
			revenue.Estimate = estimate(c.Before.Price, c.After.Price, elasticity(record.Quote.Kind, c.After.Parts[0].Name))
		}
	}
	if r.Revenue = append(r.Revenue, revenue); changed {
		r.addChange(record.Quote, c)
	}
}

func (r *Report) addChange(q quote.Quote, c kind.Comparison) {
	m := Mover{QuoteID: q.ID, Kind: q.Kind, CreatedAt: q.CreatedAt, Currency: c.After.Currency, Before: c.Before.Total, After: c.After.Total}
	step := Step{Percent: 100, Quotes: 1}
	if percent, err := m.After.Sub(m.Before).Times(100).Div(m.Before); err == nil {
		m.Percent = new(percent.Round(2))
		step.Percent, _ = strconv.Atoi(money.Min(percent, money.Int(100)).Round(0).String()) // a whole number from -100 to 100
	}
	r.Changed, r.Spread = r.Changed+1, append(r.Spread, step)
	for i, after := range c.After.Parts {
		if sum := sumOf(c.Before.Parts[i].Amount, after.Amount); sum.Change.Sign() != 0 {
			r.Groups = append(r.Groups, Group{Kind: q.Kind, By: c.By, Name: after.Name, Currency: m.Currency, Sum: sum})
		}
	}
	if i, _ := slices.BinarySearchFunc(r.Movers, m, furthestFirst); i < maxMovers {
		m.Lines = sideBySide(c.Before.Lines, c.After.Lines)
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

const maxLines = 40

// sideBySide pairs the lines that one rule made, and then the rest by their codes.
// A line that the draft drops stands after the one that it followed.
func sideBySide(before, after []quote.Line) []Line {
	rows, partners := make([]Line, len(after)), slices.Repeat([]int{-1}, len(before))
	for i, line := range after {
		rows[i] = Line{Label: line.Label, After: &line.Amount}
	}
	for _, byRule := range []bool{true, false} {
		for i, old := range before {
			for j := 0; j < len(after) && partners[i] < 0; j++ {
				if rows[j].Before == nil && after[j].Code == old.Code && (!byRule || after[j].Rule == old.Rule) {
					rows[j].Before, partners[i] = &old.Amount, j
				}
			}
		}
	}
	dropped, place := make([][]Line, len(after)+1), 0
	for i, old := range before {
		if partners[i] >= 0 {
			place = partners[i] + 1
		} else {
			dropped[place] = append(dropped[place], Line{Label: old.Label, Before: &old.Amount})
		}
	}
	all := dropped[0]
	for j, row := range rows {
		all = append(append(all, row), dropped[j+1]...)
	}
	if len(all) > maxLines {
		all = slices.DeleteFunc(all, func(l Line) bool { return l.Before != nil && l.After != nil && l.Before.Equal(*l.After) })
	}
	return slices.Clone(all[:min(len(all), maxLines)])
}
