package retail

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/ratecard/ratecard/shared/money"
	"github.com/ratecard/ratecard/shared/promo"
	"github.com/ratecard/ratecard/shared/quote"
)

// steps are the types of discount, in the order in which they apply.
var steps = []string{ByExperiment, ByTier, ByBulk, ByDynamic, ByPromotion, ByCoupon, ByCharge}

// result writes the cart up. The quote has a line for each item, and then one for each rule, fee, charge and tax.
func (c *cart) result() (Result, error) {
	if c.formulas != nil && c.formulas.err != nil {
		return Result{}, c.formulas.err
	}
	if c.err != nil {
		return Result{}, quote.Unchargeable(c.err)
	}
	sheet, summary := quote.NewSheet(c.currency), &c.pricing.Summary
	discounted := c.listItems(sheet)
	subtotal := sheet.Total()
	c.listDiscounts(sheet)
	summary.TotalFees = c.number(c.listFees(sheet))
	c.listCharges(sheet, false)
	summary.TotalTax = c.number(c.listTaxes(sheet))
	c.listCharges(sheet, true)
	summary.Subtotal, summary.TotalDiscounts, summary.SubtotalAfterDiscounts = c.number(subtotal), c.number(subtotal.Sub(discounted)), c.number(discounted)
	summary.GrandTotal, summary.Currency = c.number(sheet.Total()), c.currency.Code()
	c.listConversions()
	price, err := sheet.Price()
	return Result{Price: price, Pricing: c.pricing, Uses: c.uses}, err
}

// listItems returns what they come to after discounts.
func (c *cart) listItems(sheet *quote.Sheet) (discounted money.Decimal) {
	sheet.Grow(len(c.lines) + 4)
	for i := range c.lines {
		l := &c.lines[i]
		l.TotalPrice, l.FinalUnitPrice = c.number(l.total), c.each(l, l.total)
		sheet.Add(quote.Line{Code: "item", Label: l.label(), Amount: l.gross, Rule: "inputs.items[" + strconv.Itoa(i) + "].base_price"})
		discounted = discounted.Add(l.total)
	}
	return discounted
}

func (l *line) label() string {
	label := strconv.Itoa(l.Quantity) + " x " + cmp.Or(l.SKU, l.ProductID) + " at " + string(l.BasePrice.Append(make([]byte, 0, 32)))
	if l.rate != nil {
		label += " (" + l.facts.BasePrice.String() + " " + string(l.rate.Pair.Base) + " at " + l.rate.Rate.String() + ")"
	}
	return label
}

func (c *cart) listDiscounts(sheet *quote.Sheet) {
	var applied []Applied
	places := map[*head]int{}
	for _, l := range c.sorted {
		for _, d := range l.Discounts {
			i, known := places[d.by]
			if !known {
				i, places[d.by], applied = len(applied), len(applied), append(applied, Applied{ID: d.by.id, Name: d.Name, Type: d.Type, by: d.by})
			}
			applied[i].Amount = c.number(applied[i].Amount.Add(d.TotalAmount.Decimal))
		}
	}
	slices.SortStableFunc(applied, func(a, b Applied) int { return cmp.Compare(slices.Index(steps, a.Type), slices.Index(steps, b.Type)) })

	c.pricing.AppliedPromotions, c.pricing.AppliedCoupons = []Applied{}, []Applied{}
	for _, a := range applied {
		if a.Type != ByCharge {
			sheet.Add(quote.Line{Code: a.Type, Label: a.Name, Amount: a.Amount.Neg(), Rule: a.by.rule})
		}
		if a.Type == ByCoupon {
			a.Code = promo.Code(a.ID)
			c.pricing.AppliedCoupons = append(c.pricing.AppliedCoupons, a)
		} else {
			c.pricing.AppliedPromotions = append(c.pricing.AppliedPromotions, a)
		}
	}
}

// listFees returns their sum, with those that charges have made.
func (c *cart) listFees(sheet *quote.Sheet) (total money.Decimal) {
	c.pricing.Fees = make([]PricedFee, len(c.fees))
	for i, f := range c.fees {
		if c.pricing.Fees[i], total = f.PricedFee, total.Add(f.Amount.Decimal); f.written != nil {
			sheet.Add(quote.Line{Code: "fee", Label: f.Name, Amount: f.Amount.Decimal, Rule: f.rule})
		}
	}
	return total
}

// listCharges lists those before the cut, or those after it.
func (c *cart) listCharges(sheet *quote.Sheet, late bool) {
	if c.formulas == nil {
		return
	}
	for _, made := range c.formulas.charged {
		if made.IsLate == late && made.amount.Sign() != 0 {
			made.Post(sheet, made.amount)
		}
	}
}

// listTaxes returns their sum, with those that charges have made.
func (c *cart) listTaxes(sheet *quote.Sheet) (total money.Decimal) {
	var taxes []TaxPart
	gather := func(taxed Taxed) {
		for _, part := range taxed.Parts {
			if part.Code != "" {
				total = total.Add(part.Amount.Decimal)
			} else if i := slices.IndexFunc(taxes, func(t TaxPart) bool { return t.rule == part.rule }); i >= 0 {
				taxes[i].Amount = taxes[i].Amount.Add(part.Amount.Decimal).Number()
			} else {
				taxes = append(taxes, part)
			}
		}
	}
	for _, l := range c.sorted {
		gather(l.Tax)
	}
	for _, f := range c.fees {
		gather(f.Tax)
	}
	for _, t := range taxes {
		list := sheet.Add
		if t.Inclusive {
			list = sheet.Include
		}
		list(quote.Line{Code: "tax", Label: t.Name + " " + t.Rate.String() + "%", Amount: t.Amount.Decimal, Rule: t.rule})
		total = total.Add(t.Amount.Decimal)
	}
	return total
}
