package retail

import (
	"cmp"
	"maps"
	"slices"
	"time"

	"github.com/ratecard/ratecard/shared/calendar"
	"github.com/ratecard/ratecard/shared/charge"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/formula"
	"github.com/ratecard/ratecard/shared/internal/validate"
	"github.com/ratecard/ratecard/shared/money"
	"github.com/ratecard/ratecard/shared/promo"
	"github.com/ratecard/ratecard/shared/quote"
)

const (
	defaultLockTime = 30 * time.Minute
	maxIncrease     = 1000 // percent
)

// Compile is [Rules.Compile] for a book without tables.
func Compile(rules Rules, steps money.Steps) (*Pricer, error) { return rules.Compile(steps, nil) }

// Compile validates the rules and prepares them for pricing.
func (rules Rules) Compile(steps money.Steps, tables formula.Tables) (*Pricer, error) {
	check := fault.NewCheck().At(string(Kind))
	c := newCompiler(rules, steps, tables, check)
	p := &Pricer{
		lockTime:         quote.LockTime(rules.LockTime, defaultLockTime, check),
		defaultWarehouse: rules.DefaultWarehouse,
		steps:            steps,
		warehouses:       c.warehouses,
		experiments:      newIndex(compileAll(rules.Experiments, c.experiment, check.At("experiments"))),
		tiers:            newIndex(compileAll(rules.CustomerTiers, c.tierRule, check.At("customer_tiers"))),
		bulk:             newIndex(compileAll(rules.BulkDiscounts, c.bulkRule, check.At("bulk_discounts"))),
		dynamic:          newIndex(compileAll(rules.DynamicRules, c.dynamicRule, check.At("dynamic_rules"))),
		byKey:            map[string]*entry[offer]{},
		disabled:         map[string]promo.Terms{},
	}
	promotions := compileAll(rules.Promotions, c.offer(ByPromotion), check.At("promotions"))
	p.promotions = newIndex(promotions)
	p.addOffers(promotions, PromotionKey, check.At("promotions"))
	p.addOffers(compileAll(rules.Coupons, c.offer(ByCoupon), check.At("coupons")), CouponKey, check.At("coupons"))

	p.keepDisabled(rules.Promotions, PromotionKey)
	p.keepDisabled(rules.Coupons, CouponKey)
	p.facts, p.hasConditions, p.formulas = c.section.Facts, c.hasConditions, c.section.Close()
	if len(rules.Warehouses) == 1 {
		p.defaultWarehouse = c.inOrder[0].id
	}
	if rules.DefaultWarehouse != "" {
		validate.Known(rules.DefaultWarehouse, rules.Warehouses, "there is no warehouse", check.At("default_warehouse"))
	}
	if err := check.Err(fault.InvalidBook); err != nil {
		return nil, err
	}
	return p, nil
}

// compileAll returns the rules of a collection that are not disabled.
func compileAll[R, T any](rules map[string]R, compile func(R, fault.Check) entry[T], check fault.Check) (entries []*entry[T]) {
	validate.Each(rules, check, func(id string, rule R, at fault.Check) {
		e := compile(rule, at)
		e.id, e.name, e.at, e.rule = id, cmp.Or(e.name, id), at.Path(), at.Path().String()
		if !e.disabled {
			entries = append(entries, &e)
		}
	})
	return entries
}

func (p *Pricer) addOffers(offers []*entry[offer], keyOf func(string) string, check fault.Check) {
	for _, e := range offers {
		e.body.key = keyOf(e.id)
		if twin := p.byKey[e.body.key]; twin != nil {
			check.At(e.id).Failf("is the same code as %q, since codes ignore letter case and outer spaces", twin.id)
		}
		p.byKey[e.body.key] = e
	}
}

// keepDisabled keeps the terms of the offers that are switched off, whose limits still bind their open quotes.
func (p *Pricer) keepDisabled(offers map[string]Promotion, keyOf func(string) string) {
	for _, id := range slices.Sorted(maps.Keys(offers)) {
		if offers[id].Disabled {
			p.disabled[keyOf(id)] = offers[id].Terms
		}
	}
}

type compiler struct {
	rules         Rules
	section       *charge.Section
	warehouses    map[string]*warehouse
	inOrder       []*warehouse
	hasConditions bool
}

// newCompiler begins with the warehouses, since a rule's condition may use their values.
func newCompiler(rules Rules, steps money.Steps, tables formula.Tables, check fault.Check) *compiler {
	c := &compiler{rules: rules, section: newSection(rules, tables, check), warehouses: map[string]*warehouse{}}
	validate.Each(rules.Warehouses, check.At("warehouses"), func(id string, written Warehouse, at fault.Check) {
		w := compileWarehouse(written, steps, at)
		w.id, c.warehouses[id], c.inOrder = id, w, append(c.inOrder, w)
		w.compileFormulas(c.section, at)
	})
	return c
}

func (c *compiler) head(step string, common Common, period calendar.Period, currency money.Code, check fault.Check) head {
	check.At("name").OptionalID(common.Name)
	period.Validate(check)
	for _, values := range common.facets() {
		if slices.Contains(values, "") {
			check.Failf("has an empty name in its scope")
		}
	}
	for i, id := range common.Warehouses {
		validate.Known(id, c.rules.Warehouses, "there is no warehouse", check.At("warehouses").Index(i))
	}
	h := head{name: common.Name, disabled: common.Disabled, period: period, currency: currency}
	h.start, h.end = period.Bounds(calendar.Zone{})
	h.setScope(common.Scope)
	h.when = c.condition(step, common, currency, check)
	return h
}
