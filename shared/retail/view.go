package retail

import (
	"cmp"

	"github.com/ratecard/ratecard/shared/formula"
	"github.com/ratecard/ratecard/shared/money"
	"github.com/ratecard/ratecard/shared/quote"
)

// view is some of a cart's lines in one currency, as they stood when it was last taken.
type view struct {
	cart *cart
	// like is a line whose warehouse has the currency.
	like     *line
	lines    []*seen
	byLine   map[*line]*seen
	subtotal money.Decimal
	// Sheet has the items, and a line for each type of discount.
	quote.Sheet
}

// seen is a line with its price in a view's currency.
type seen struct {
	*line
	price money.Decimal
	given *formula.Record
}

func (c *cart) viewOf(lines []*line, like *line) *view {
	v := &view{cart: c, like: like, byLine: make(map[*line]*seen, len(lines))}
	for _, l := range lines {
		v.byLine[l] = &seen{line: l, given: &c.formulas.given[l].Record}
		v.lines = append(v.lines, v.byLine[l])
	}
	v.take()
	return v
}

// take brings a view up to date.
func (v *view) take() {
	var gross money.Decimal
	off := map[string]money.Decimal{}
	for _, l := range v.lines {
		listed, discounts := v.pricesOf(l.line)
		l.price, gross = listed, gross.Add(listed)
		for _, d := range discounts {
			l.price, off[d.kind] = l.price.Sub(d.amount), off[d.kind].Add(d.amount)
		}
		l.price = money.Max(l.price, money.Decimal{})
	}
	v.Sheet = *quote.NewSheet(v.like.warehouse.currency)
	v.post("item", gross)
	for _, step := range steps {
		v.post(step, off[step].Neg())
	}
	v.subtotal = v.Total()
}

// pricesOf returns a line's price before any rule, and its discounts, in the view's currency.
func (v *view) pricesOf(l *line) (gross money.Decimal, discounts []ownDiscount) {
	if l.rate != nil && l.warehouse.Currency == v.like.warehouse.Currency {
		return l.ownGross(), l.own
	}
	for _, d := range l.Discounts {
		discounts = append(discounts, ownDiscount{d.Type, v.like.back(d.TotalAmount.Decimal)})
	}
	return v.like.back(l.gross), discounts
}

// post adds one of the pricer's own lines. One that is out of range in the view's currency fails
// the cart even if converting brings it within range, since formulas would not see it.
func (v *view) post(code string, amount money.Decimal) {
	if _, err := v.Currency().Amount(amount); err != nil {
		v.cart.formulas.err = cmp.Or(v.cart.formulas.err, quote.Unchargeable(err))
	}
	v.Adjust(quote.Line{Code: code, Amount: amount})
}
