package retail

import (
	"github.com/ratecard/ratecard/shared/experiment"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/internal/portion"
	"github.com/ratecard/ratecard/shared/money"
	"github.com/ratecard/ratecard/shared/promo"
)

// needsCurrency stops 50 dollars off from being taken as 50 yen off.
func (c *compiler) needsCurrency(r Reduction, currency money.Code, scope Scope, check fault.Check) {
	if r.OffEach == nil && r.UnitPrice == nil || currency != "" {
		return
	}
	currencies := map[money.Code]bool{}
	for _, id := range scope.Warehouses {
		currencies[c.rules.Warehouses[id].Currency] = true
	}
	if len(currencies) != 1 {
		check.At("currency").Failf("is required with an amount, unless the rule names warehouses of one currency")
	}
}

func (r Reduction) validate(check fault.Check) {
	portion.Validate(check, portion.Percent("percent", r.Percent, 0, 100), portion.Amount("off_each", r.OffEach), portion.Amount("unit_price", r.UnitPrice))
}

// ladder is a compiled tier or bulk rule: a tier rule is a ladder of one step.
type ladder struct {
	breaks      []Break
	maxQuantity int
	isBulk      bool
}

func (c *compiler) tierRule(r TierRule, check fault.Check) entry[ladder] {
	if len(r.Tiers) == 0 && len(r.Segments) == 0 {
		check.At("tiers").Failf("is required, unless the rule names segments")
	}
	r.validate(check)
	c.needsCurrency(r.Reduction, r.Currency, r.Scope, check)
	check.At("min_quantity").Count(r.MinQuantity, 0, maxProductUnits)
	if r.MaxQuantity != 0 {
		check.At("max_quantity").Count(r.MaxQuantity, max(r.MinQuantity, 1), maxProductUnits)
	}
	return newEntry(c.head(ByTier, r.Common, r.Period, r.Currency, check), 0, ladder{breaks: []Break{{r.MinQuantity, r.Reduction}}, maxQuantity: r.MaxQuantity})
}

func (c *compiler) bulkRule(r BulkRule, check fault.Check) entry[ladder] {
	if len(r.Breaks) == 0 {
		check.At("breaks").Failf("needs at least one entry")
	}
	lowest := 1
	for i, b := range r.Breaks {
		b.validate(check.At("breaks").Index(i))
		c.needsCurrency(b.Reduction, r.Currency, r.Scope, check)
		check.At("breaks").Index(i).At("min_quantity").Count(b.MinQuantity, lowest, maxProductUnits)
		lowest = b.MinQuantity + 1
	}
	return newEntry(c.head(ByBulk, r.Common, r.Period, r.Currency, check), 0, ladder{breaks: r.Breaks, isBulk: true})
}

// offer is a compiled promotion or coupon.
type offer struct {
	promo.Terms
	key         string
	eachProduct bool
}

func (c *compiler) offer(step string) func(Promotion, fault.Check) entry[offer] {
	return func(r Promotion, check fault.Check) entry[offer] {
		r.Validate(check)
		return newEntry(c.head(step, r.Common, r.Period, "", check), r.Priority, offer{Terms: r.Terms, eachProduct: r.EachProduct})
	}
}

// compiledExperiment is an [Experiment] with its arms listed for assignment.
type compiledExperiment struct {
	Experiment
	arms []experiment.Arm
}

func (c *compiler) experiment(r Experiment, check fault.Check) entry[compiledExperiment] {
	e := compiledExperiment{Experiment: r}
	for i, v := range r.Variants {
		check.At("variants").Index(i).At("percent").Percent(v.Percent.Decimal, -100, maxIncrease)
		e.arms = append(e.arms, v.Arm)
	}
	experiment.Validate(e.arms, check.At("variants"))
	return newEntry(c.head(ByExperiment, r.Common, r.Period, "", check), 0, e)
}
