package tax

import (
	"fmt"
	"slices"

	"github.com/ratecard/ratecard/shared/internal/inclusive"
	"github.com/ratecard/ratecard/shared/money"
)

// Rounding says where a tax is rounded. The zero value is [PerLine].
type Rounding string

// The places to round.
const (
	PerLine  Rounding = "line"
	PerUnit  Rounding = "unit"
	PerOrder Rounding = "order"
)

// UnmarshalText accepts line, unit or order.
func (r *Rounding) UnmarshalText(text []byte) error {
	if *r = Rounding(text); *r != PerLine && *r != PerUnit && *r != PerOrder {
		return fmt.Errorf("must be line, unit or order, not %.40q", text)
	}
	return nil
}

// Line is a number of like things, and their price together.
type Line struct {
	Price    money.Decimal
	Quantity int
	Exempt   Exemptions
}

// OnLines returns each line's tax by each rule.
func OnLines(lines []Line, rules []Rule, rounding Rounding, currency money.Currency) ([][]money.Decimal, error) {
	if rounding == PerOrder {
		return onOrder(lines, rules, currency)
	}
	taxes := make([][]money.Decimal, len(lines))
	for i, line := range lines {
		if rounding == PerUnit {
			taxes[i] = onUnits(line, rules, currency)
		} else {
			taxes[i] = on(line.Price, rules, line.Exempt, currency)
		}
	}
	return taxes, nil
}

// onUnits rounds each tax on one unit. Many units that round up still contain no more than their price.
func onUnits(line Line, rules []Rule, currency money.Currency) []money.Decimal {
	taxes, left := on(line.Price.Over(line.Quantity), rules, line.Exempt, currency), line.Price
	for i, each := range taxes {
		if taxes[i] = each.Times(line.Quantity); rules[i].Inclusive {
			taxes[i], left = inclusive.Take(taxes[i], left)
		}
		taxes[i] = currency.Round(taxes[i])
	}
	return taxes
}

// onOrder rounds each tax once. It is spread over the mixes of taxes that it is in, and then over each mix's lines.
func onOrder(lines []Line, rules []Rule, currency money.Currency) ([][]money.Decimal, error) {
	mixes, taxes := mixesOf(lines), make([][]money.Decimal, len(lines))
	parts := make([]Part, len(mixes))
	for i, m := range mixes {
		parts[i] = m.part(len(rules))
	}
	l, err := newLedger(parts, rules, currency)
	if err != nil {
		return nil, err
	}
	for _, byMix := range l.shares {
		for i, m := range mixes {
			shares, err := currency.Spread(byMix[i], m.prices)
			if err != nil {
				return nil, err
			}
			for j, line := range m.lines {
				taxes[line] = append(taxes[line], shares[j])
			}
		}
	}
	return taxes, nil
}

// mix is the lines that are under the same rules.
type mix struct {
	exempt Exemptions
	lines  []int
	prices []money.Decimal
}

func mixesOf(lines []Line) (mixes []mix) {
	for i, line := range lines {
		at := slices.IndexFunc(mixes, func(m mix) bool { return m.exempt == line.Exempt })
		if at < 0 {
			at, mixes = len(mixes), append(mixes, mix{exempt: line.Exempt})
		}
		mixes[at].lines, mixes[at].prices = append(mixes[at].lines, i), append(mixes[at].prices, line.Price)
	}
	return mixes
}

func (m mix) part(rules int) Part {
	part := Part{Price: money.Sum(m.prices...)}
	for r := range rules {
		if !m.exempt.From(r) {
			part.Under = append(part.Under, r)
		}
	}
	return part
}
