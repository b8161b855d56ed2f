package retail

import (
	"cmp"
	"maps"
	"slices"
	"time"

	"github.com/ratecard/ratecard/shared/calendar"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/internal/validate"
	"github.com/ratecard/ratecard/shared/money"
	"github.com/ratecard/ratecard/shared/promo"
	"github.com/ratecard/ratecard/shared/quote"
)

const (
	defaultLockTime = 30 * time.Minute
	maxIncrease     = 1000 // percent
)

// Compile validates rules and prepares them for pricing.
func Compile(rules Rules, steps money.Steps) (*Pricer, error) {
	check := fault.NewCheck().At(string(Kind))
	c := &compiler{rules: rules}
	p := &Pricer{
		lockTime:         quote.LockTime(rules.LockTime, defaultLockTime, check),
		defaultWarehouse: rules.DefaultWarehouse,
		steps:            steps,
		warehouses:       map[string]*warehouse{},
		experiments:      newIndex(compileAll(rules.Experiments, c.experiment, check.At("experiments"))),
		tiers:            newIndex(compileAll(rules.CustomerTiers, c.tierRule, check.At("customer_tiers"))),
		bulk:             newIndex(compileAll(rules.BulkDiscounts, c.bulkRule, check.At("bulk_discounts"))),
		dynamic:          newIndex(compileAll(rules.DynamicRules, c.dynamicRule, check.At("dynamic_rules"))),
		byKey:            map[string]*entry[offer]{},
		disabled:         map[string]promo.Terms{},
	}
	promotions := compileAll(rules.Promotions, c.promotion, check.At("promotions"))
	p.promotions = newIndex(promotions)
	p.addOffers(promotions, PromotionKey, check.At("promotions"))
	p.addOffers(compileAll(rules.Coupons, c.promotion, check.At("coupons")), CouponKey, check.At("coupons"))

	p.keepDisabled(rules.Promotions, PromotionKey)
	p.keepDisabled(rules.Coupons, CouponKey)
	validate.Each(rules.Warehouses, check.At("warehouses"), func(id string, w Warehouse, at fault.Check) {
		p.warehouses[id] = compileWarehouse(w, steps, at)
		if len(rules.Warehouses) == 1 {
			p.defaultWarehouse = id
		}
	})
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

type compiler struct{ rules Rules }

func (c *compiler) head(common Common, period calendar.Period, currency money.Code, check fault.Check) head {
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
	return h
}
