package booking

import (
	"cmp"
	"maps"
	"slices"
	"strconv"
	"time"

	"github.com/ratecard/ratecard/shared/calendar"
	"github.com/ratecard/ratecard/shared/charge"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/formula"
	"github.com/ratecard/ratecard/shared/internal/portion"
	"github.com/ratecard/ratecard/shared/internal/validate"
	"github.com/ratecard/ratecard/shared/money"
	"github.com/ratecard/ratecard/shared/tax"
)

// product is a [Product] with every default filled in.
type product struct {
	Product
	currency money.Currency
	// rule and taxRule are where the product and its taxes stand in the book.
	rule, taxRule string
	at            fault.Path

	site *charge.Site
	// conditions are by the place of their rules in the book.
	conditions map[string]*charge.Condition
}

// Compile is [Rules.Compile] for a book without tables.
func Compile(rules Rules, steps money.Steps) (*Pricer, error) { return rules.Compile(steps, nil) }

// Compile validates the rules and prepares them for pricing.
func (r Rules) Compile(steps money.Steps, tables formula.Tables) (*Pricer, error) {
	check := fault.NewCheck().At(string(Kind))
	validateTaxes(r.Taxes, check.At("taxes"))
	p := &Pricer{products: map[int]*product{}}
	for _, key := range slices.Sorted(maps.Keys(r.Products)) {
		at := check.At("products", key)
		id, err := strconv.Atoi(key)
		if err != nil || strconv.Itoa(id) != key {
			at.Failf("a product's id must be a whole number, such as 106")
		}
		p.products[id] = r.product(r.Products[key], steps, at)
	}
	p.compileFormulas(r, tables, check)
	if err := check.Err(fault.InvalidBook); err != nil {
		return nil, err
	}
	return p, nil
}

func (r Rules) product(own Product, steps money.Steps, check fault.Check) *product {
	p := &product{Product: own, at: check.Path(), rule: check.Path().String(), taxRule: check.At("taxes").Path().String()}
	p.Currency, p.TimeZone = cmp.Or(own.Currency, r.Currency), cmp.Or(own.TimeZone, &r.TimeZone)
	validateTaxes(own.Taxes, check.At("taxes"))
	if own.Taxes == nil {
		p.Taxes, p.taxRule = r.Taxes, string(Kind)+".taxes"
	}
	if own.Weekend == nil {
		p.Weekend = []calendar.Weekday{calendar.Weekday(time.Saturday), calendar.Weekday(time.Sunday)}
	}
	p.currency, _ = validate.Currency(p.Currency, steps, check.At("currency"))
	p.respellRules()
	p.validatePrices(check)
	p.validateRules(check)
	return p
}

func validateTaxes(rules []tax.Rule, check fault.Check) {
	tax.Validate(rules, check)
	for i, r := range rules {
		if !r.Inclusive {
			check.Index(i).At("inclusive").Failf("must be true: a booking's prices contain their taxes")
		}
	}
}

func (p *product) validatePrices(check fault.Check) {
	if len(p.Prices) == 0 {
		check.At("prices").Failf("needs at least one customer type")
	}
	validate.Each(p.Prices, check.At("prices"), func(_ string, prices DayPrices, at fault.Check) {
		for _, day := range []DayType{Weekday, Weekend, Holiday} {
			if price := prices.given(day); price != nil {
				at.At(string(day)).Amount(price.Decimal)
			}
		}
	})
	validate.Each(p.Addons, check.At("addons"), func(_ string, addon Addon, at fault.Check) { at.At("price").Amount(addon.Price.Decimal) })
}

func (p *product) validateRules(check fault.Check) {
	for i, r := range p.TimeRules {
		p.validateModifier(r.Modifier, check.At("time_rules").Index(i))
		r.validateDates(check.At("time_rules").Index(i))
	}
	for i, r := range p.CustomerRules {
		p.validateModifier(r.Modifier, check.At("customer_rules").Index(i))
		check.At("customer_rules").Index(i).At("min_count").Count(r.MinCount, 0, maxCount)
	}
	validate.Each(p.PackageTiers, check.At("package_tiers"), func(_ string, tier PackageTier, at fault.Check) {
		p.validateModifier(tier.Modifier, at)
	})
	for _, date := range slices.SortedFunc(maps.Keys(p.SpecialDates), calendar.Occasion.Compare) {
		p.validateSpecialDate(p.SpecialDates[date], check.At("special_dates", date.String()))
	}
}

func (r TimeRule) validateDates(check fault.Check) {
	switch {
	case r.From == nil && r.Through == nil:
		if len(r.Days) == 0 {
			check.Failf("needs from and through, or days")
		}
	case r.From == nil || r.Through == nil || r.From.IsYearly() != r.Through.IsYearly():
		check.Failf("needs from and through to be both dates, or both days of every year")
	case !r.From.IsYearly():
		r.From.Through(*r.Through).Validate(check)
	}
}

func (p *product) validateSpecialDate(s SpecialDate, check fault.Check) {
	p.validateModifier(s.Modifier, check, portion.Field{Name: "prices", Given: len(s.Prices) > 0}, portion.Field{Name: "pending", Given: s.Pending})
	if s.Pending && s.When != "" {
		check.At("when").Failf("does not go with pending")
	}
	if len(s.Prices) == 0 {
		return
	}
	for _, customer := range slices.Sorted(maps.Keys(s.Prices)) {
		validate.Known(customer, p.Prices, "the product has no customer type", check.At("prices", customer))
		check.At("prices", customer).Amount(s.Prices[customer].Decimal)
	}
	for _, customer := range slices.Sorted(maps.Keys(p.Prices)) {
		if _, priced := s.Prices[customer]; !priced && s.isFor(customer) {
			check.At("prices", customer).Failf("is required, unless for leaves that customer type out")
		}
	}
}

// validateModifier takes the other ways, if any, in which its owner may give a price.
func (p *product) validateModifier(m Modifier, check fault.Check, others ...portion.Field) {
	fixed := portion.Field{Name: "fixed", Given: m.Fixed != nil, Check: func(at fault.Check) { at.Amount(m.Fixed.Abs()) }}
	portion.Validate(check, append(others, fixed, portion.Percent("percentage", m.Percentage, -100, 1000), portion.Amount("absolute", m.Absolute))...)
	check.At("name").OptionalID(m.Name)
	for i, customer := range m.For {
		validate.Known(customer, p.Prices, "the product has no customer type", check.At("for").Index(i))
	}
}
