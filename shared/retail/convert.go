package retail

import (
	"cmp"
	"slices"

	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/fx"
	"github.com/ratecard/ratecard/shared/money"
	"github.com/ratecard/ratecard/shared/promo"
)

// A cart in another currency than a warehouse's has each of that warehouse's
// amounts converted as it is used: the unit's base price, and those of rules
// and fees. All that follows is worked out and rounded in the cart's currency.

const (
	// tolerance is how far rounding in another currency may move a unit's price: by one part in so many.
	tolerance = 100
	// wholePlaces are the decimals that a unit's price is shown with, where its line is rounded as a whole.
	wholePlaces = 6
)

// Conversions returns the pairs whose snapshots belong in the inputs of a cart.
func (p *Pricer) Conversions(r Request) (pairs []fx.Pair) {
	for _, item := range r.Items {
		w := p.warehouses[item.WarehouseID]
		if w == nil || r.Context.Currency == "" || r.Context.Currency == w.Currency {
			continue
		}
		if pair := (fx.Pair{Base: w.Currency, Quote: r.Context.Currency}); !slices.Contains(pairs, pair) {
			pairs = append(pairs, pair)
		}
	}
	return pairs
}

func (c *cart) settleCurrency(steps money.Steps) (err error) {
	at, asked := fault.Path{"context", "currency"}, c.request.Context.Currency
	if c.currency = c.lines[0].warehouse.currency; asked != "" {
		if c.currency, err = steps.Currency(asked); err != nil {
			return fault.InvalidRequest.AtPath(at, "%v", err)
		}
	}
	for i := range c.lines {
		l := &c.lines[i]
		pair := fx.Pair{Base: l.warehouse.Currency, Quote: c.currency.Code()}
		switch found := slices.IndexFunc(c.inputs.FX, func(s fx.Snapshot) bool { return s.Pair == pair }); {
		case pair.Base == pair.Quote:
		case asked == "":
			return CurrencyMismatch.AtPath(at, "is required, since the warehouses sell in both %s and %s", pair.Quote, pair.Base)
		case found < 0:
			return fx.RateUnavailable.AtPath(at, "%s sells in %s, and there is no rate to convert that to %s", l.WarehouseID, pair.Base, asked)
		default:
			l.rate = &c.inputs.FX[found]
		}
	}
	return nil
}

// converted takes the amount of so many units from the currency of a line's warehouse to the cart's.
func (c *cart) converted(l *line, amount money.Decimal, units int) money.Decimal {
	if l.rate == nil {
		return amount
	}
	amount, err := l.rate.Convert(amount.Times(units), c.currency)
	c.err = cmp.Or(c.err, err)
	return amount
}

// undoConversionLoss prices a converted line again as a whole, and keeps that
// if rounding each unit has moved its price too far, before the rules or after.
func (p *Pricer) undoConversionLoss(c *cart, l *line) {
	if l.rate == nil || l.Quantity == 1 {
		return
	}
	byUnit, shown := *l, *l.PricedItem
	l.whole = true
	c.begin(l)
	p.applyUnitRules(c, []*line{l}, func() {})                                      // their conditions have been worked out
	exact := l.warehouse.currency.Round(*l.facts.BasePrice).Mul(l.rate.Ratio.Quote) // times the ratio's base
	if isNear(shown.BasePrice.Mul(l.rate.Ratio.Base), exact) && (len(l.Discounts)+len(shown.Discounts) == 0 || isNear(byUnit.total, l.total)) {
		*l, *l.PricedItem = byUnit, shown
	}
}

func isNear(rounded, exact money.Decimal) bool {
	return !exact.Less(rounded.Sub(exact).Abs().Times(tolerance))
}

// taxedPieces returns how many pieces a tax that is rounded per unit takes a line for. A converted
// line is one piece wherever half a step is more than a unit's price may move by.
func (c *cart) taxedPieces(l *line) int {
	if l.whole || l.rate != nil && l.total.Less(c.currency.Step().Times(l.Quantity*tolerance/2)) {
		return 1
	}
	return l.Quantity
}

// convertedIfSet is [cart.converted] for an amount that a rule may leave out.
func (c *cart) convertedIfSet(l *line, amount *money.Number) *money.Number {
	if amount == nil {
		return nil
	}
	return new(c.converted(l, amount.Decimal, 1).Number())
}

// convertedTerms returns terms that are in the currency of a converted line's
// warehouse in the cart's, with what takes a discount back again. Terms with a
// budget are left as they are, since a budget is kept to the cent.
func (c *cart) convertedTerms(t promo.Terms, covered []*line) (_ promo.Terms, back func(money.Decimal) money.Decimal) {
	i := slices.IndexFunc(covered, func(l *line) bool { return l.rate != nil && l.warehouse.Currency == t.Currency })
	if i < 0 || t.Budget != nil {
		return t, c.currency.Round
	}
	l := covered[i]
	t.Amount, t.MinSpend, t.MaxDiscount = c.convertedIfSet(l, t.Amount), c.convertedIfSet(l, t.MinSpend), c.convertedIfSet(l, t.MaxDiscount)
	t.Currency = c.currency.Code()
	return t, l.back
}

func (c *cart) listConversions() {
	for _, s := range c.inputs.FX {
		if slices.ContainsFunc(c.sorted, func(l *line) bool { return l.rate != nil && l.rate.Pair == s.Pair }) {
			c.pricing.Conversions = append(c.pricing.Conversions, Conversion{
				From: s.Pair.Base, To: s.Pair.Quote, Rate: s.Rate.Number(), SnapshotID: s.ID, Date: s.Date, CapturedAt: s.CapturedAt, Stale: s.Stale,
			})
		}
	}
}
