package delivery

import (
	"cmp"
	"slices"
	"time"

	"github.com/ratecard/ratecard/shared/calendar"
	"github.com/ratecard/ratecard/shared/charge"
	"github.com/ratecard/ratecard/shared/experiment"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/formula"
	"github.com/ratecard/ratecard/shared/internal/validate"
	"github.com/ratecard/ratecard/shared/money"
	"github.com/ratecard/ratecard/shared/quote"
)

const (
	defaultLockTime = 15 * time.Minute
	minSwitchback   = 5 * time.Minute
)

// Compile is [Rules.Compile] for a book without tables.
func Compile(rules Rules, steps money.Steps) (*Pricer, error) { return rules.Compile(steps, nil) }

// Compile validates the rules and prepares them for pricing.
func (rules Rules) Compile(steps money.Steps, tables formula.Tables) (*Pricer, error) {
	check := fault.NewCheck().At(string(Kind))
	p := &Pricer{lockTime: quote.LockTime(rules.LockTime, defaultLockTime, check), areas: make(map[string]*Area, len(rules.Areas))}
	c := &compiler{
		section:  charge.NewCompiler(tables).Section(vocabulary, rules.Facts, check),
		sites:    map[formulas]*charge.Site{},
		rules:    rules,
		steps:    steps,
		weather:  newWeatherTable(rules.Weather, check.At("weather")),
		defaults: builtIn(check.At("defaults")).with(rules.Defaults, check.At("defaults")),
	}
	validate.Each(rules.Areas, check.At("areas"), func(id string, area AreaRules, at fault.Check) { p.areas[id] = c.area(id, area, at) })
	c.checkUnused(check.At("defaults"))
	p.promotions = c.section.Promotions(rules.Promotions, rules.Currency, slices.Values(c.inOrder), check.At("promotions"))
	p.formulas = c.section.Close()
	if err := check.Err(fault.InvalidBook); err != nil {
		return nil, err
	}
	return p, nil
}

type compiler struct {
	rules    Rules
	steps    money.Steps
	weather  weatherTable
	defaults terms

	section *charge.Section
	sites   map[formulas]*charge.Site
	inOrder []*charge.Site
}

func (c *compiler) area(id string, rules AreaRules, check fault.Check) *Area {
	currency, ok := validate.Currency(cmp.Or(rules.Currency, c.rules.Currency), c.steps, check.At("currency"))
	if !ok {
		return nil
	}
	a := &Area{
		id:       id,
		at:       check.Path(),
		currency: currency,
		zone:     *cmp.Or(rules.TimeZone, &c.rules.TimeZone),
		location: rules.Location,
		weather:  c.weather,
		terms:    c.defaults.with(rules.Figures, check),
	}
	a.terms.validate(currency, check)
	if currency.Code() != c.rules.Currency {
		c.requireOwnAmounts(rules, check)
	}
	if at := rules.Location; at != nil {
		check.At("location", "lat").Between(at.Lat, money.Int(-90), money.Int(90))
		check.At("location", "lng").Between(at.Lng, money.Int(-180), money.Int(180))
	}
	if rules.Experiment != nil {
		a.addExperiment(*rules.Experiment, check.At("experiment"))
	}
	c.addSites(a, check)
	return a
}

// requireOwnAmounts stops 5000 rupiah from being inherited as 5000 dollars.
func (c *compiler) requireOwnAmounts(area AreaRules, check fault.Check) {
	require := func(name string, own, inherited *money.Decimal) {
		if own == nil && inherited != nil {
			check.At(name).Failf("is required: the default is in %s, and this area charges %s", c.rules.Currency, area.Currency)
		}
	}
	defaults := c.rules.Defaults
	require("base_fee", area.BaseFee, defaults.BaseFee)
	require("per_km", area.PerKM, defaults.PerKM)
	require("floor", area.Floor, defaults.Floor)
	require("ceiling", area.Ceiling, defaults.Ceiling)
	if area.Charges == nil && len(defaults.Charges) > 0 {
		check.At("charges").Failf("is required, if only as []: the defaults' charges are in %s, and this area charges %s", c.rules.Currency, area.Currency)
	}
}

func (a *Area) addExperiment(e Experiment, check fault.Check) {
	if e.Switchback != nil {
		a.switchback = e.Switchback.Std()
		if a.switchback < minSwitchback || a.switchback > calendar.Day || a.switchback%time.Minute != 0 {
			check.At("switchback").Failf("must be whole minutes from 5m to 1d, not %s", e.Switchback)
		}
	}
	a.salt, check = e.Salt, check.At("variants")
	for i, variant := range e.Variants {
		t := a.terms.with(variant.Figures, check.Index(i))
		t.variant = variant.Name
		if variant.Surge.isSet() {
			t.curve.Variant = variant.Name
		}
		t.validate(a.currency, check.Index(i))
		a.arms, a.variants = append(a.arms, variant.Arm), append(a.variants, t)
	}
	experiment.Validate(a.arms, check)
}
