package retail

import (
	"cmp"
	"slices"

	"github.com/ratecard/ratecard/shared/internal/portion"
	"github.com/ratecard/ratecard/shared/money"
	"github.com/ratecard/ratecard/shared/promo"
)

// Formulas see a converted line in its warehouse's currency. Converting its price back would move it across
// thresholds by a cent or two, so each discount is worked out in that currency too.

func (c *cart) keepsOwn(l *line) bool { return l.rate != nil && c.formulas != nil }

func (l *line) ownGross() money.Decimal {
	return l.warehouse.currency.Round(*l.facts.BasePrice).Times(l.Quantity)
}

// ownDiscount is what a rule of some type takes off a line in a warehouse's currency.
// Rounding may give a line one where it gives it none in the cart's.
type ownDiscount struct {
	kind   string
	amount money.Decimal
}

// ownTotal returns the line's price after its discounts so far.
func (l *line) ownTotal() money.Decimal {
	if l.rate == nil {
		return l.total
	}
	total := l.ownGross()
	for _, d := range l.own {
		total = total.Sub(d.amount)
	}
	return total
}

// ownOff returns what a reduction takes off the line.
func (l *line) ownOff(r Reduction) money.Decimal {
	unit := l.ownTotal().Over(l.Quantity)
	off := portion.Of(unit, r.Percent, r.OffEach)
	if r.UnitPrice != nil {
		off = unit.Sub(money.Min(unit, r.UnitPrice.Decimal))
	}
	return l.warehouse.currency.Round(money.Min(off, unit)).Times(l.Quantity)
}

// ownShares returns an offer's in each line's own currency, or nil if no formula needs them.
// One that is in the lines' currency, or in none, is worked out again. Any other takes the same share of each price.
func (c *cart) ownShares(t promo.Terms, covered []*line, shares []money.Decimal) []money.Decimal {
	if !slices.ContainsFunc(covered, c.keepsOwn) {
		return nil
	}
	currency, lines, own := covered[0].warehouse.currency, make([]promo.Line, len(covered)), make([]money.Decimal, len(covered))
	alike := cmp.Or(t.Currency, currency.Code()) == currency.Code()
	for i, l := range covered {
		lines[i], alike = promo.Line{Product: l.ProductID, Quantity: l.Quantity, Price: l.ownTotal()}, alike && l.warehouse.Currency == currency.Code()
		exact, _ := lines[i].Price.Mul(shares[i]).Div(l.total) // a line that is free has no share
		own[i] = l.warehouse.currency.Round(exact)
	}
	if t.Limits, t.MinSpend = (promo.Limits{}), nil; alike {
		if again, refused, err := (&promo.Stack{Currency: currency}).Apply(t, promo.Usage{}, lines); refused == "" && err == nil {
			return again
		}
	}
	return own
}

// back converts a sum of the cart's to the currency of a line's warehouse.
func (l *line) back(charged money.Decimal) money.Decimal {
	if l.rate == nil {
		return charged
	}
	exact, _ := charged.Mul(l.rate.Ratio.Base).Div(l.rate.Ratio.Quote) // a rate that has converted is positive
	return l.warehouse.currency.Round(exact)
}
