// Package tariff prices anything that facts, tables and formulas can say: a price that is nothing but its charges.
//
// [Rules.Compile] turns a price book's tariffs into a [Pricer].
package tariff

import (
	"time"

	"github.com/ratecard/ratecard/shared/calendar"
	"github.com/ratecard/ratecard/shared/charge"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/formula"
	"github.com/ratecard/ratecard/shared/internal/validate"
	"github.com/ratecard/ratecard/shared/money"
	"github.com/ratecard/ratecard/shared/quote"
)

const (
	// Kind is the kind of a tariff's quote.
	Kind quote.Kind = "tariff"
	// Section is the name of the price book's section.
	Section = "tariffs"

	defaultLockTime = 15 * time.Minute
	maxTariffs      = 1000
)

// Rules is the section tariffs of a price book, by id.
type Rules map[string]Tariff

// Tariff is one price list.
type Tariff struct {
	Name     string     `json:"name,omitempty"`
	Currency money.Code `json:"currency"`
	// TimeZone is that of its formulas' hours and dates.
	TimeZone calendar.Zone `json:"time_zone"`
	// LockTime is how long a quote holds: 15 minutes unless set.
	LockTime *calendar.Duration        `json:"lock_time,omitempty"`
	Facts    map[string]formula.Fact   `json:"facts,omitempty"`
	Values   map[string]formula.Source `json:"values,omitempty"`
	Charges  []charge.Rule             `json:"charges"`
	// Promotions are by code.
	Promotions map[string]charge.Promotion `json:"promotions,omitempty"`
}

// compiled is a [Tariff] that is ready for pricing.
type compiled struct {
	Tariff
	currency   money.Currency
	lockTime   time.Duration
	site       *charge.Site
	promotions charge.Promotions
}

// Compile validates the rules and prepares them for pricing. A book without tables may give nil for them.
func (r Rules) Compile(steps money.Steps, tables formula.Tables) (*Pricer, error) {
	check, c, p := fault.NewCheck().At(Section), charge.NewCompiler(tables), &Pricer{tariffs: map[string]*compiled{}}
	if validate.Size(len(r), maxTariffs, check) {
		validate.Each(r, check, func(id string, t Tariff, at fault.Check) { p.tariffs[id] = t.compile(c, steps, at) })
	}
	p.formulas = c.Close()
	if err := check.Err(fault.InvalidBook); err != nil {
		return nil, err
	}
	return p, nil
}

func (t Tariff) compile(c *charge.Compiler, steps money.Steps, check fault.Check) *compiled {
	if check.At("name").OptionalID(t.Name); len(t.Charges) == 0 {
		check.At("charges").Failf("needs at least one entry")
	}
	made, section := &compiled{Tariff: t, lockTime: quote.LockTime(t.LockTime, defaultLockTime, check)}, c.Section(vocabulary, t.Facts, check)
	made.currency, _ = validate.Currency(t.Currency, steps, check.At("currency"))
	made.site = section.Site(check.Path(), t.Values, nil, check.At("values"))
	made.site.AddCharges(t.Charges, charge.Codes{AtCut: []string{charge.PromotionCode}}, check.At("charges"))
	made.promotions = made.site.Promotions(t.Promotions, t.Currency, check.At("promotions"))
	section.Serve(check.Path(), made.site)
	validate.Each(t.Promotions, check.At("promotions"), func(_ string, p charge.Promotion, at fault.Check) {
		if p.Currency != "" && p.Currency != t.Currency {
			at.At("currency").Failf("must be the tariff's, which is %s, or left out", t.Currency)
		}
	})
	return made
}
