package delivery

import (
	"time"

	"github.com/ratecard/ratecard/shared/charge"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/formula"
	"github.com/ratecard/ratecard/shared/money"
	"github.com/ratecard/ratecard/shared/promo"
	"github.com/ratecard/ratecard/shared/quote"
)

// trip is what formulas know of a delivery.
type trip struct {
	area, variant              string
	distanceKM, surge, weather money.Decimal
}

var vocabulary = formula.Vocabulary{Names: formula.Names{
	"area":        formula.TextOf(func(t *trip) string { return t.area }),
	"variant":     formula.TextOf(func(t *trip) string { return t.variant }),
	"distance_km": formula.NumberOf(func(t *trip) money.Decimal { return t.distanceKM }),
	"surge":       formula.NumberOf(func(t *trip) money.Decimal { return t.surge }),
	"weather":     formula.NumberOf(func(t *trip) money.Decimal { return t.weather }),
}}

var ownCodes = charge.Codes{
	Before: []string{"base_fee", "distance", "area", "surge", "weather", "peak", "cap", "rounding", "floor", "ceiling"},
	AtCut:  []string{charge.PromotionCode},
}

// level is the values or the charges of the defaults, of an area or of a variant.
type level[T any] struct {
	written T
	owner   fault.Check
}

// formulas are those of the nearest level that has values, and of the nearest that has charges.
type formulas struct {
	values  *level[map[string]formula.Source]
	charges *level[[]charge.Rule]
}

func (f formulas) with(own Figures, check fault.Check) formulas {
	if own.Values != nil || f.values == nil {
		f.values = &level[map[string]formula.Source]{own.Values, check}
	}
	if own.Charges != nil || f.charges == nil {
		f.charges = &level[[]charge.Rule]{own.Charges, check}
	}
	return f
}

// site compiles some formulas, once for all the areas that have them.
func (c *compiler) site(f formulas, user fault.Check) *charge.Site {
	if c.sites[f] == nil {
		c.sites[f] = c.section.Site(user.Path(), f.values.written, nil, f.values.owner.At("values"))
		c.sites[f].AddCharges(f.charges.written, ownCodes, f.charges.owner.At("charges"))
		c.inOrder = append(c.inOrder, c.sites[f])
	}
	return c.sites[f]
}

func (c *compiler) addSites(a *Area, check fault.Check) {
	var sites []*charge.Site
	for _, t := range append([]terms{a.terms}, a.variants...) {
		sites = append(sites, c.site(t.formulas, check))
		if own := a.currency.Code(); own != c.rules.Currency && c.takesDefaultValues(t.formulas) {
			c.section.Warn(check).Failf("charges %s, and has the defaults' values, where any amount is meant as %s; give it values of its own", own, c.rules.Currency)
		}
	}
	sites = c.section.Serve(check.Path(), sites...)
	a.terms.site = sites[0]
	for i := range a.variants {
		a.variants[i].site = sites[i+1]
	}
}

// takesDefaultValues reports whether some charges can read the values of the defaults.
func (c *compiler) takesDefaultValues(f formulas) bool {
	return f.values == c.defaults.formulas.values && len(f.values.written) > 0 && len(f.charges.written) > 0
}

// checkUnused compiles the defaults' formulas if no area has them, so that their faults do not wait for one that does.
func (c *compiler) checkUnused(defaults fault.Check) {
	var values, charges bool
	for f := range c.sites {
		values, charges = values || f.values == c.defaults.formulas.values, charges || f.charges == c.defaults.formulas.charges
	}
	if !values || !charges {
		site := c.section.Site(defaults.Path(), c.rules.Defaults.Values, nil, defaults.At("values"))
		if !charges {
			site.AddCharges(c.rules.Defaults.Charges, ownCodes, defaults.At("charges"))
		}
	}
}

// addCharges takes the pricer's own fee through the charges and the promotion.
func (p *Pricer) addCharges(w *working, a *Area, r *Request, in *Inputs, now time.Time, trace *charge.Trace) (quote.Price, []promo.Use, error) {
	order := charge.Order{Facts: r.Facts, PromoCode: r.PromoCode, Customer: r.UserID, Usage: in.Usage, Now: now, Trace: trace}
	t := &trip{area: a.id, variant: w.terms.variant, distanceKM: r.DistanceKM.Decimal, surge: w.market.Surge, weather: w.market.Weather}
	bill, err := charge.Open(w.terms.site, t, w.sheet, a.zone, order)
	if err != nil {
		return quote.Price{}, nil, err
	}
	defer bill.Close()
	price, err := bill.Complete(p.promotions, nil)
	return price, bill.Uses, err
}

// Promotions returns the section's.
func (p *Pricer) Promotions() charge.Promotions { return p.promotions }

// Formulas tells of the section's.
func (p *Pricer) Formulas() charge.Report { return p.formulas }
