package booking

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/ratecard/ratecard/shared/calendar"
	"github.com/ratecard/ratecard/shared/charge"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/formula"
	"github.com/ratecard/ratecard/shared/internal/key"
	"github.com/ratecard/ratecard/shared/internal/validate"
	"github.com/ratecard/ratecard/shared/quote"
)

// booking is what formulas know of a booking.
type booking struct {
	heads, dates int
	byType       map[key.Key]int
	firstDate    calendar.Date
	tier         string
}

var vocabulary = formula.Vocabulary{Names: formula.Names{
	"heads":      formula.CountOf(func(b *booking) int { return b.heads }),
	"heads_of":   formula.TallyOf(func(b *booking) map[key.Key]int { return b.byType }),
	"dates":      formula.CountOf(func(b *booking) int { return b.dates }),
	"first_date": formula.DateOf(func(b *booking) calendar.Date { return b.firstDate }),
	"tier":       formula.TextOf(func(b *booking) string { return b.tier }),
}}

// ownCodes are in the order of the steps that make them.
var ownCodes = []string{"base_price", BySpecialDate, ByTime, ByCustomer, ByPackageTier, "addon"}

func before(code string) formula.Place {
	return formula.Place{Codes: ownCodes[:slices.Index(ownCodes, code)]}
}

func (p *Pricer) compileFormulas(r Rules, tables formula.Tables, check fault.Check) {
	section := charge.NewCompiler(tables).Section(vocabulary, r.Facts, check)
	var sites []*charge.Site
	for _, id := range slices.Sorted(maps.Keys(p.products)) {
		product := p.products[id]
		product.compileFormulas(section, check.At(product.at[1:]...), check)
		sites = append(sites, section.Serve(product.at, product.site)...)
	}
	p.promotions = section.Promotions(r.Promotions, r.Currency, slices.Values(sites), check.At("promotions"))
	validate.Each(r.Promotions, section.Warn(check.At("promotions")), func(_ string, promotion charge.Promotion, at fault.Check) {
		if promotion.Any() && !promotion.Disabled {
			at.Failf("has limits, but a booking's price is not stored or redeemed, so its uses are not counted")
		}
	})
	p.formulas = section.Close()
}

func (p *product) compileFormulas(section *charge.Section, check, ofSection fault.Check) {
	tiers := append(slices.Collect(maps.Keys(p.PackageTiers)), "")
	p.site = section.Site(p.at, p.Values, formula.Expected{"heads_of": maps.Keys(p.Prices), "tier": slices.Values(tiers)}, check.At("values"))
	p.site.AddCharges(p.Charges, charge.Codes{Before: ownCodes, AtCut: []string{charge.PromotionCode}}, check.At("charges"))
	p.conditions = map[string]*charge.Condition{}
	add := func(when formula.Source, place formula.Place, at fault.Check) {
		if when != "" {
			p.conditions[at.Path().String()] = p.site.Condition(when, place, at)
		}
	}
	for _, date := range slices.SortedFunc(maps.Keys(p.SpecialDates), calendar.Occasion.Compare) {
		add(p.SpecialDates[date].When, before(BySpecialDate), check.At("special_dates", date.String()))
	}
	for i, r := range p.TimeRules {
		add(r.When, before(BySpecialDate), check.At("time_rules").Index(i))
	}
	for i, r := range p.CustomerRules {
		add(r.When, before(ByCustomer), check.At("customer_rules").Index(i))
	}
	for _, name := range slices.Sorted(maps.Keys(p.PackageTiers)) {
		p.conditions[p.rule+".package_tiers."+name] = p.site.Condition(p.PackageTiers[name].When, before(ByPackageTier), check.At("package_tiers", name))
	}
	if p.taxRule != check.At("taxes").Path().String() {
		check = ofSection
	}
	for i, r := range p.Taxes {
		add(r.When, formula.Place{Codes: append(p.site.AtCut().Codes, charge.PromotionCode)}, check.At("taxes").Index(i))
	}
}

// openBill reads the request's facts, if there is anything for formulas to do.
func (w *working) openBill(now time.Time) (err error) {
	r := w.request
	order := charge.Order{Facts: r.Facts, PromoCode: r.PromoCode, Customer: r.CustomerID, Now: now, Trace: w.trace}
	if w.site.IsIdleFor(order.Facts, order.PromoCode) {
		return nil
	}
	b := &booking{dates: len(w.dates), byType: map[key.Key]int{}, firstDate: slices.MinFunc(w.dates, calendar.Date.Compare), tier: r.PackageTier}
	for _, party := range r.Customers {
		b.heads += party.Count
		b.byType[key.Of(party.Type)] += party.Count
	}
	if w.bill, err = charge.Open(w.site, b, *w.sheet, *w.TimeZone, order); err == nil {
		w.sheet, w.verdicts = &w.bill.Sheet, map[string]bool{}
	}
	return err
}

// allows reports whether the condition of a modifier holds, given its adjustment.
func (w *working) allows(m Modifier, a Adjustment) bool {
	return m.When == "" || w.holds(charge.Step{Rule: w.rule + "." + a.rule, Code: a.RuleType, Label: cmp.Or(m.Name, a.Description)})
}

// holds works out a rule's condition, once for the booking.
func (w *working) holds(rule charge.Step) bool {
	verdict, known := w.verdicts[rule.Rule]
	if !known && w.err == nil {
		verdict, w.err = w.bill.Holds(w.conditions[rule.Rule], rule)
		w.verdicts[rule.Rule] = verdict
	}
	return verdict
}

// addChargesAndTaxes lists the charges and the promotion among the adjustments.
func (w *working) addChargesAndTaxes(promotions charge.Promotions) (quote.Price, error) {
	if w.err != nil {
		return quote.Price{}, w.err
	}
	if w.bill == nil {
		_ = w.extractTaxes() // none has a condition
		return w.sheet.Price()
	}
	own := len(w.sheet.Lines())
	price, err := w.bill.Complete(promotions, w.extractTaxes)
	for _, line := range w.sheet.Lines()[own:] {
		a := Adjustment{RuleType: ByCharge, Code: line.Code, Description: line.Label, Amount: line.Amount.Number()}
		if !strings.HasPrefix(line.Rule, w.rule) {
			a.RuleType, a.Code = ByPromotion, ""
		}
		w.result.Adjustments = append(w.result.Adjustments, a)
	}
	w.listTaxCharges(price)
	return price, err
}

// listTaxCharges adds those of kind tax to the tax that the total contains.
func (w *working) listTaxCharges(price quote.Price) {
	info, lines := &w.result.Breakdown.TaxInfo, slices.Concat(price.Lines, price.Included)
	for _, c := range w.site.After() {
		i := slices.IndexFunc(lines, func(line quote.Line) bool { return c.Kind == charge.Tax && line.Rule == c.Line().Rule })
		if i >= 0 {
			info.Taxes = append(info.Taxes, TaxCost{Name: lines[i].Label, Amount: lines[i].Amount.Number()})
			info.TotalTax = w.number(info.TotalTax.Add(lines[i].Amount))
		}
	}
}

// explainIdleRules notes the time and customer rules whose own conditions are not met.
func (w *working) explainIdleRules() {
	if w.trace == nil {
		return
	}
	step := func(list string, i int, code string, m Modifier) charge.Step {
		return charge.Step{Rule: fmt.Sprintf("%s.%s[%d]", w.rule, list, i), Code: code, Label: m.Name}
	}
	for i, r := range w.TimeRules {
		if !slices.ContainsFunc(w.dates, r.holdsOn) {
			w.trace.Skip(step("time_rules", i, ByTime, r.Modifier), "none of the booking's dates is among its own")
		}
	}
	for i, r := range w.CustomerRules {
		if heads := r.heads(w.request.Customers); heads < max(r.MinCount, 1) {
			w.trace.Skip(step("customer_rules", i, ByCustomer, r.Modifier), "it needs %d of the heads that it is for, and the booking has %d", max(r.MinCount, 1), heads)
		}
	}
}

// Formulas tells of the section's.
func (p *Pricer) Formulas() charge.Report { return p.formulas }
