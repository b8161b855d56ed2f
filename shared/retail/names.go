package retail

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/ratecard/ratecard/shared/charge"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/formula"
	"github.com/ratecard/ratecard/shared/internal/key"
	"github.com/ratecard/ratecard/shared/money"
)

// outlook is what the formulas of one warehouse read.
type outlook struct {
	*view
	warehouse *warehouse
}

var lineNames = formula.Names{
	"product":    formula.TextOf(func(l *seen) string { return l.ProductID }),
	"sku":        formula.TextOf(func(l *seen) string { return l.SKU }),
	"category":   formula.TextOf(func(l *seen) string { return l.facts.Category }),
	"brand":      formula.TextOf(func(l *seen) string { return l.facts.Brand }),
	"tax_class":  formula.TextOf(func(l *seen) string { return firstWord(l.facts.TaxClass, standardClass) }),
	"quantity":   formula.CountOf(func(l *seen) int { return l.Quantity }),
	"price":      formula.NumberOf(func(l *seen) money.Decimal { return l.price }),
	"unit_price": formula.QuotientOf(func(l *seen) (money.Decimal, int) { return l.price, l.Quantity }),
}

// firstWord returns one text, or another if that is blank.
func firstWord(one, other string) string {
	if strings.TrimSpace(one) == "" {
		return other
	}
	return one
}

// newSection declares the facts. Those of items are fields of lines too, so each book has a vocabulary of its own.
func newSection(rules Rules, tables formula.Tables, check fault.Check) *charge.Section {
	fields := maps.Clone(lineNames)
	vocabulary := formula.Vocabulary{Unit: "line", UnitNames: lineNames, Names: formula.Names{
		"subtotal": formula.NumberOf(func(o *outlook) money.Decimal { return o.subtotal }),
		"lines":    formula.ListOf(func(o *outlook) []*seen { return o.lines }, fields),
		"channel":  formula.TextOf(func(o *outlook) string { return o.cart.request.Context.Channel }),
		"region":   formula.TextOf(func(o *outlook) string { return firstWord(o.cart.request.Context.Region, o.warehouse.Region) }),
		"tier":     formula.TextOf(func(o *outlook) string { return firstWord(o.cart.request.CustomerTier, o.cart.inputs.Customer.Tier) }),
	}}
	section := charge.NewCompiler(tables).Section(vocabulary, rules.Facts, check)
	maps.Copy(fields, formula.DeclareForItems(section.Facts, rules.ItemFacts, vocabulary, func(l *seen) *formula.Record { return l.given }, check.At("item_facts")))
	return section
}

// ownCodes are those of the lines before the charges, in the order of the steps that make them.
var ownCodes = []string{"item", ByExperiment, ByTier, ByBulk, ByDynamic, ByPromotion, ByCoupon, "fee"}

// goodsClass taxes a charge as the lines are.
const goodsClass = "goods"

func (w *warehouse) compileFormulas(section *charge.Section, check fault.Check) {
	var expected formula.Expected
	if len(w.Regions) > 0 {
		expected = formula.Expected{"region": slices.Values(append([]string{""}, w.Regions...))}
	}
	rules := make([]charge.Rule, len(w.Charges))
	for i, c := range w.Charges {
		rules[i] = c.Rule
	}
	w.site = section.Site(w.at, w.Values, expected, check.At("values"))
	w.site.AddCharges(rules, charge.Codes{Before: ownCodes, AtCut: []string{"tax"}}, check.At("charges"))
	for i, c := range w.Charges {
		switch at := check.At("charges").Index(i).At("tax_class"); {
		case c.TaxClass == "":
		case i >= charge.Cut(rules) || c.Refuse != "" || c.Kind == charge.Discount:
			at.Failf("goes only with a fee that comes before the first tax, and is not late")
		case !key.Same(c.TaxClass, goodsClass):
			w.warnOfClass(c.TaxClass, section.Warn(at))
		}
	}
	for i, fee := range w.Fees {
		w.feeConditions = append(w.feeConditions, w.site.Condition(fee.When, formula.Place{Codes: ownCodes[:len(ownCodes)-1]}, check.At("fees").Index(i)))
	}
	for i, t := range w.Taxes {
		w.taxes[i].when = w.site.Condition(t.When, formula.Place{PerUnit: true, Codes: w.site.AtCut().Codes}, check.At("taxes").Index(i))
	}
	section.Serve(w.at, w.site)
}

// condition compiles that of a rule of some step. An offer also sees the offers before it.
func (c *compiler) condition(step string, rule Common, currency money.Code, check fault.Check) *charge.Condition {
	if rule.When == "" {
		return nil
	}
	before := slices.Index(ownCodes, step)
	if step == ByPromotion || step == ByCoupon {
		before++
	}
	sites := func(yield func(*charge.Site) bool) {
		for _, w := range c.inOrder {
			if (len(rule.Warehouses) == 0 || slices.Contains(rule.Warehouses, w.id)) && cmp.Or(currency, w.Currency) == w.Currency && !yield(w.site) {
				return
			}
		}
	}
	c.hasConditions = true
	return c.section.Condition(rule.When, charge.Anywhere(formula.Place{PerUnit: true, Codes: ownCodes[:before]}), sites, check)
}
