package stay

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/ratecard/ratecard/shared/calendar"
	"github.com/ratecard/ratecard/shared/charge"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/internal/key"
)

// item is anything that adds to a price: a rule, a markup, a fee, a tax or a charge. One test holds for them all.
type item struct {
	noun, id string
	// name is what a guest reads, and category what a fee is tagged with.
	name, category string
	stated         *bool
}

func (i item) isRiba() bool {
	if i.stated != nil {
		return *i.stated
	}
	return speaksOfRiba(i.name) || speaksOfRiba(i.category)
}

func (i item) breach() string {
	if i.stated != nil {
		return fmt.Sprintf("the %s %s is marked as riba", i.noun, i.id)
	}
	return fmt.Sprintf("the %s %s is named as interest; if it is none, give it riba: false", i.noun, i.id)
}

// own lists a plan's markups, and some of its rules.
func own(discounts []*entry[Discount], rules []*entry[Rule]) (items []item) {
	for _, d := range discounts {
		if d.rule.Kind == LastMinute {
			items = append(items, item{noun: "markup", id: d.id, name: d.rule.Name, stated: d.rule.Riba})
		}
	}
	for _, r := range rules {
		if r.rule.Label != "" || r.rule.Riba != nil {
			items = append(items, item{noun: "rule", id: r.id, name: r.rule.Label, stated: r.rule.Riba})
		}
	}
	return items
}

// charges lists the plan's fees and taxes that have any of some nights.
func (p *plan) charges(nights calendar.Span) (items []item) {
	add := func(noun, id, category string, c Charge) {
		if c.Overlaps(nights) {
			items = append(items, item{noun, id, cmp.Or(c.Name, id), category, c.Riba})
		}
	}
	for _, fee := range p.fees {
		add("fee", fee.id, fee.rule.Category, fee.rule.Charge)
	}
	for _, tax := range p.taxes {
		add("tax", tax.id, "", tax.rule.Charge)
	}
	return items
}

// surcharges lists those of its property's charges that can add to the plan's prices.
func (p *plan) surcharges(all []PropertyCharge) (items []item) {
	for _, c := range all {
		if c.isIn(p.Currency) && c.Refuse == "" && c.Kind != charge.Discount {
			items = append(items, item{noun: "charge", id: c.Code, name: cmp.Or(c.Label, c.Code), stated: c.Riba})
		}
	}
	return items
}

// breach says what a compliant plan's deposit, or one of some items, does that is forbidden, if anything.
func (p *plan) breach(items []item) string {
	switch i := slices.IndexFunc(items, item.isRiba); {
	case p.Deposit != nil && p.Deposit.Compounding:
		return "its deposit compounds"
	case p.Deposit != nil && p.Deposit.LateInterestPercent.Sign() != 0:
		return "it charges interest on a late payment"
	case i >= 0:
		return items[i].breach()
	default:
		return ""
	}
}

// guardSharia refuses a price that a compliant plan may not charge.
func (w *working) guardSharia() {
	if !w.plan.ShariaCompliant {
		return
	}
	rules := make([]*entry[Rule], len(w.rates))
	for i, r := range w.rates {
		rules[i] = &entry[Rule]{r.id, Rule{Label: r.label, Riba: r.riba}}
	}
	if breach := w.plan.breach(slices.Concat(own(w.plan.discounts, rules), w.plan.charges(spanOf(w.dates)), w.plan.surcharges(w.property.charges))); breach != "" {
		w.fail(ShariaViolation.Errorf("%s is Sharia-compliant, but %s", w.plan.id, breach))
	}
}

// checkSharia refuses to publish what a compliant plan may not charge. It looks at fees, taxes and charges only as the plan goes
// on sale: one that comes later may be meant for other plans, so it is left to the guard on each quote.
func (p *plan) checkSharia(rules map[string]Rule, charges []PropertyCharge, was Plan, at fault.Path) error {
	if !p.ShariaCompliant {
		return nil
	}
	items := own(p.discounts, entries(rules))
	if was.Status != Published {
		items = slices.Concat(items, p.charges(p.Span), p.surcharges(charges))
	} else {
		items = slices.DeleteFunc(items, func(i item) bool { return i.isStoredIn(was) })
	}
	if breach := p.breach(items); breach != "" {
		return ShariaViolation.AtPath(at, "%s is Sharia-compliant, but %s", p.id, breach)
	}
	return nil
}

// isStoredIn reports whether a published plan has the item already, under a name that a stored book can have:
// any but one with the words riba or interest. Its quotes are refused, but it holds up no other change to the book.
func (i item) isStoredIn(was Plan) bool {
	name, stated := was.Rules[i.id].Label, was.Rules[i.id].Riba
	if i.noun == "markup" {
		name, stated = was.Discounts[i.id].Name, was.Discounts[i.id].Riba
	}
	words := wordsOf(i.name)
	return i.name == name && i.stated == nil && stated == nil && !words.Has(key.Of("riba")) && !words.Has(key.Of("interest"))
}
