package stay

import (
	"maps"
	"slices"
	"strings"

	"github.com/ratecard/ratecard/shared/charge"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/formula"
	"github.com/ratecard/ratecard/shared/internal/key"
	"github.com/ratecard/ratecard/shared/internal/validate"
	"github.com/ratecard/ratecard/shared/money"
)

// formulas are a section's, compiled.
type formulas struct {
	// sites are by property.
	sites      map[string]*charge.Site
	conditions map[ruleID]*charge.Condition
	// shared says that a rule of the section's own has a condition.
	shared bool
	report charge.Report
}

// ruleID names a fee, a tax or a promotion by the code of its line, and a discount by its plan too.
type ruleID struct{ code, plan, id string }

// Formulas tells of the section's.
func (p *Pricer) Formulas() charge.Report { return p.formulas.report }

// ownCodes are those of the lines before the charges, in the order of the steps that make them.
var ownCodes = []string{"room", string(LengthOfStay), string(AdvancePurchase), string(LastMinute), string(Loyalty), "promotion", "floor", "fee"}

func before(code string) formula.Place {
	return formula.Place{Codes: ownCodes[:slices.Index(ownCodes, code)]}
}

// compileFormulas passes over a rule that none of the properties has, unless the rules are whole.
func (r Rules) compileFormulas(tables formula.Tables, isWhole bool, check fault.Check) formulas {
	section, homes := charge.NewCompiler(tables).Section(vocabulary, r.Facts, check), entries(r.Properties)
	f := formulas{sites: map[string]*charge.Site{}, conditions: map[ruleID]*charge.Condition{}}
	for _, home := range homes {
		f.addProperty(section, home, check.At("properties", home.id))
	}
	share := func(id ruleID, when formula.Source, place func(*charge.Site) formula.Place, reaches func(*entry[Property]) bool, at fault.Check) {
		if when == "" {
			return
		}
		var sites []*charge.Site
		for _, home := range homes {
			if reaches(home) {
				sites = append(sites, f.sites[home.id])
			}
		}
		if isWhole || sites != nil {
			f.conditions[id], f.shared = section.Condition(when, place, slices.Values(sites), at), true
		}
	}
	within := func(c Charge) func(*entry[Property]) bool {
		return func(home *entry[Property]) bool {
			return c.appliesAt(site{r.jurisdiction(home.rule), home.id, c.RatePlanCategory})
		}
	}
	for _, e := range entries(r.Promotions) {
		share(ruleID{code: "promotion", id: e.id}, e.rule.When, charge.Anywhere(before("promotion")), e.rule.isFor, check.At("promotions", e.id))
	}
	for _, e := range entries(r.Fees) {
		share(ruleID{code: "fee", id: e.id}, e.rule.When, charge.Anywhere(before("fee")), within(e.rule.Charge), check.At("fees", e.id))
	}
	for _, e := range entries(r.Taxes) {
		share(ruleID{code: "tax", id: e.id}, e.rule.When, (*charge.Site).AtCut, within(e.rule.Charge), check.At("taxes", e.id))
	}
	f.report = section.Close()
	return f
}

func (p Promotion) isFor(home *entry[Property]) bool {
	hasPlan := func(id string) bool { return home.rule.Plans[id].Status != "" }
	return allows(p.PropertyIDs, home.id) && (len(p.RatePlanIDs) == 0 || slices.ContainsFunc(p.RatePlanIDs, hasPlan))
}

// addProperty compiles the conditions of a draft plan too, so that its faults show before it is published.
func (f *formulas) addProperty(section *charge.Section, home *entry[Property], check fault.Check) {
	expected := formula.Expected{"plan": maps.Keys(home.rule.Plans), "room_type": maps.Keys(home.rule.RoomTypes)}
	site, rules := section.Site(check.Path(), home.rule.Values, expected, check.At("values")), make([]charge.Rule, len(home.rule.Charges))
	for i, c := range home.rule.Charges {
		rules[i] = c.Rule
		if !home.rule.sellsIn(c) && len(home.rule.Plans) > 0 {
			section.Warn(check.At("charges").Index(i).At("currency")).Failf("never applies: no plan of the property is in %s", c.Currency)
		}
	}
	site.AddCharges(rules, charge.Codes{Before: ownCodes, AtCut: []string{"tax"}}, check.At("charges"))
	for _, plan := range entries(home.rule.Plans) {
		for _, d := range entries(plan.rule.Discounts) {
			if d.rule.When == "" || plan.rule.Status == Archived {
				continue
			}
			at, owner := check.At("plans", plan.id, "discounts", d.id), site
			if plan.rule.Status == Draft {
				owner = new(*site) // callers need not yet send its facts
			}
			f.conditions[ruleID{plan: plan.id, id: d.id}] = owner.Condition(d.rule.When, before(string(d.rule.Kind)), at)
		}
	}
	f.sites[home.id] = section.Serve(check.Path(), site)[0]
}

const anyCurrency = "any"

func (c PropertyCharge) isIn(currency money.Code) bool {
	return c.Currency == "" || key.Same(c.Currency, anyCurrency) || key.Same(c.Currency, string(currency))
}

func (p Property) sellsIn(c PropertyCharge) bool { return slices.ContainsFunc(p.currencies(), c.isIn) }

// currencies lists those of the plans that are not archived.
func (p Property) currencies() (codes []money.Code) {
	for _, plan := range p.Plans {
		if plan.Status != Archived && !slices.Contains(codes, plan.Currency) {
			codes = append(codes, plan.Currency)
		}
	}
	slices.Sort(codes)
	return codes
}

// checkChargeCurrencies stops a charge of 2 dollars from being charged as 2 afghanis.
func (p Property) checkChargeCurrencies(steps money.Steps, check fault.Check) {
	sold := p.currencies()
	for i, c := range p.Charges {
		switch at := check.Index(i).At("currency"); {
		case c.Currency == "" && len(sold) > 1:
			at.Failf("is required, since the property's plans are in %s and in %s; for a charge that fits every currency, write any", sold[0], sold[1])
		case c.Currency != "" && !key.Same(c.Currency, anyCurrency):
			validate.Currency(money.Code(strings.ToUpper(c.Currency)), steps, at)
		}
	}
}
