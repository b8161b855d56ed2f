package stay

import (
	"cmp"
	"maps"
	"slices"
	"time"

	"github.com/ratecard/ratecard/shared/calendar"
	"github.com/ratecard/ratecard/shared/charge"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/formula"
	"github.com/ratecard/ratecard/shared/internal/key"
	"github.com/ratecard/ratecard/shared/money"
	"github.com/ratecard/ratecard/shared/promo"
	"github.com/ratecard/ratecard/shared/quote"
)

const defaultLockTime = 30 * time.Minute

// entry is a rule with its id.
type entry[T any] struct {
	id   string
	rule T
}

// entries lists a map in order of id.
func entries[T any](rules map[string]T) []*entry[T] {
	list := make([]*entry[T], 0, len(rules))
	for _, id := range slices.Sorted(maps.Keys(rules)) {
		list = append(list, &entry[T]{id, rules[id]})
	}
	return list
}

type property struct {
	zone      calendar.Zone
	roomTypes map[string]RoomType
	// plans are the published ones, the best ranked first. The others have only their status.
	plans    []*plan
	statuses map[string]Status
	site     *charge.Site
	charges  []PropertyCharge
}

type plan struct {
	Terms
	id, path  string
	currency  money.Currency
	discounts []*entry[Discount]
	fees      []*entry[Fee]
	taxes     []*entry[Tax]
	channels  key.Set
	// barred says that sharia_only keeps it off sale.
	barred bool
	rates  *Rates // nil if they come from a Source
}

// rank compares what can be compared of two plans without pricing them.
func (p *plan) rank(other *plan) int {
	return cmp.Or(cmp.Compare(other.BasePriority, p.BasePriority), cmp.Compare(p.Width(), other.Width()))
}

// Compile is [Rules.Compile] for a book without tables.
func Compile(rules Rules, steps money.Steps) (*Pricer, error) { return rules.Compile(steps, nil) }

// Compile validates the rules and prepares them for pricing.
func (r Rules) Compile(steps money.Steps, tables formula.Tables) (*Pricer, error) {
	if err := r.Check(steps); err != nil {
		return nil, err
	}
	return r.prepare(steps, tables, true)
}

// Prepare is [Rules.Prepare] for a book without tables.
func Prepare(rules Rules, steps money.Steps) (*Pricer, error) { return rules.Prepare(steps, nil) }

// Prepare is [Rules.Compile] for a part of rules that have been compiled as a
// whole. It may lack properties, and plans may lack their rules: see [Pricer.With].
func (r Rules) Prepare(steps money.Steps, tables formula.Tables) (*Pricer, error) {
	return r.prepare(steps, tables, false)
}

func (r Rules) prepare(steps money.Steps, tables formula.Tables, isWhole bool) (_ *Pricer, err error) {
	check := fault.NewCheck().At(Section)
	p := &Pricer{
		lockTime: quote.LockTime(r.LockTime, defaultLockTime, fault.NewCheck()), billing: r.BillingCurrency, steps: steps, formulas: r.compileFormulas(tables, isWhole, check),
		properties: map[string]*property{}, promotions: map[string]*entry[Promotion]{},
	}
	for _, promotion := range entries(r.Promotions) {
		p.promotions[promo.Code(cmp.Or(promotion.rule.Code, promotion.id))] = promotion
	}
	c := newCompiler(r)
	for id, hotel := range r.Properties {
		if p.properties[id], err = c.property(id, hotel, steps); err != nil {
			return nil, err
		}
		p.properties[id].site = p.formulas.sites[id]
	}
	if err := check.Err(fault.InvalidBook); err != nil {
		return nil, err
	}
	return p, nil
}

// compiler holds rules with their charges in order of id.
type compiler struct {
	Rules
	fees  []*entry[Fee]
	taxes []*entry[Tax]
}

func newCompiler(rules Rules) compiler {
	return compiler{rules, entries(rules.Fees), entries(rules.Taxes)}
}

func (c compiler) property(id string, hotel Property, steps money.Steps) (_ *property, err error) {
	p := &property{zone: hotel.TimeZone, roomTypes: hotel.RoomTypes, charges: hotel.Charges, statuses: map[string]Status{}}
	for _, e := range entries(hotel.Plans) {
		if p.statuses[e.id] = e.rule.Status; e.rule.Status != Published {
			continue
		}
		sold := c.plan(id, e.id, e.rule)
		if sold.currency, err = steps.Currency(sold.Currency); err != nil {
			return nil, err
		}
		if e.rule.Rules != nil {
			sold.rates = NewRates(e.rule.Rules)
		}
		p.plans = append(p.plans, sold)
	}
	slices.SortStableFunc(p.plans, (*plan).rank)
	return p, nil
}

// plan returns a plan with the charges that apply to it, and without its currency and rates.
func (c compiler) plan(propertyID, id string, written Plan) *plan {
	p := &plan{Terms: written.Terms, id: id, path: planPath(propertyID, id).String(), discounts: entries(written.Discounts)}
	p.channels, p.barred = key.SetOf(p.ChannelScope), c.ShariaOnly && !p.ShariaCompliant
	at := site{c.jurisdiction(c.Properties[propertyID]), propertyID, p.Category}
	for _, fee := range c.fees {
		if fee.rule.appliesAt(at) && fee.rule.Overlaps(p.Span) {
			p.fees = append(p.fees, fee)
		}
	}
	for _, tax := range c.taxes {
		if tax.rule.appliesAt(at) && tax.rule.Overlaps(p.Span) && allows(p.TaxRuleIDs, tax.id) {
			p.taxes = append(p.taxes, tax)
		}
	}
	return p
}

func planPath(propertyID, id string) fault.Path {
	return fault.Path{Section, "properties", propertyID, "plans", id}
}

// allows reports whether a list that narrows something lets a value through. An empty one narrows nothing.
func allows[T comparable](list []T, value T) bool {
	return len(list) == 0 || slices.Contains(list, value)
}
