package stay

import (
	"cmp"

	"github.com/ratecard/ratecard/shared/fault"
)

func (r Rules) checkPublished(before Rules) error {
	c := newCompiler(r)
	for _, home := range entries(r.Properties) {
		for _, e := range entries(home.rule.Plans) {
			if e.rule.Status != Published {
				continue
			}
			was := before.Properties[home.id].Plans[e.id]
			p, at, anew := c.plan(home.id, e.id, e.rule), planPath(home.id, e.id), was.Status != Published
			if anew && len(e.rule.Rules) == 0 {
				return fault.InvalidBook.AtPath(at.Key("rules"), "a plan needs a rule before it is published")
			}
			if anew && p.barred {
				return ShariaViolation.AtPath(at.Key("sharia_compliant"), "must be true: the tenant publishes only Sharia-compliant plans")
			}
			if err := cmp.Or(p.checkSharia(e.rule.Rules, home.rule.Charges, was, at), p.checkCurrencies(at)); err != nil {
				return err
			}
		}
	}
	return nil
}

// checkCurrencies stops a charge of 2 dollars from being skipped, or charged as 2 afghanis.
func (p *plan) checkCurrencies(at fault.Path) error {
	check := fault.NewCheck().At(at...).At("currency")
	require := func(noun, id string, c Charge) {
		if _, priced := c.amountIn(p.Currency); c.Amount != nil && !priced {
			check.Failf("the %s %s applies to this plan, but has no amount in %s; add one to its equivalents", noun, id, p.Currency)
		}
	}
	for _, fee := range p.fees {
		require("fee", fee.id, fee.rule.Charge)
	}
	for _, tax := range p.taxes {
		require("tax", tax.id, tax.rule.Charge)
	}
	return check.Err(fault.InvalidBook)
}
