package stay

import (
	"maps"
	"slices"

	"github.com/ratecard/ratecard/shared/calendar"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/fx"
	"github.com/ratecard/ratecard/shared/internal/key"
	"github.com/ratecard/ratecard/shared/money"
)

// Warnings lists what valid rules allow, but their author is unlikely to mean. It leaves archived plans
// out, and the formulas, which [Pricer.Formulas] tells of.
// converts says whether there is an exchange rate for a pair.
func (r Rules) Warnings(steps money.Steps, converts func(fx.Pair) bool) []fault.Field {
	a := audit{compiler: newCompiler(r), check: fault.NewCheck(), charged: map[*Charge]bool{}}
	for _, home := range entries(r.Properties) {
		first := len(a.plans)
		for _, e := range entries(home.rule.Plans) {
			if e.rule.Status != Archived {
				p := listed{a.plan(home.id, e.id, e.rule), home, e.rule}
				p.currency, _ = steps.Currency(p.Currency) // the rules are valid
				a.warnOfPlan(p, a.plans[first:])
				a.plans = append(a.plans, p)
			}
		}
	}
	a.warnOfBilling(converts)
	if len(a.plans) > 0 { // before the first plan, nothing can apply yet
		a.warnOfIdleCharges()
		a.warnOfPromotions()
	}
	return a.check.Found()
}

// audit gathers warnings.
type audit struct {
	compiler
	check fault.Check
	plans []listed
	// charged has the fees and taxes that apply to a plan.
	charged map[*Charge]bool
}

// listed is a plan that is on sale or may come to be.
type listed struct {
	*plan
	home    *entry[Property]
	written Plan
}

func (a audit) warnOfPlan(p listed, earlier []listed) {
	at, rules := a.check.At(planPath(p.home.id, p.id)...), entries(p.written.Rules)
	if p.barred {
		at.Failf("is not on sale: it is not Sharia-compliant, and sharia_only is set")
	}
	if p.ShariaCompliant {
		if breach := p.breach(slices.Concat(own(p.discounts, rules), p.charges(p.Span), p.surcharges(p.home.rule.Charges))); breach != "" {
			at.Failf("is Sharia-compliant, and has its quotes refused wherever %s", breach)
		}
	}
	for _, other := range earlier {
		if p.written.Status == Published && other.written.Status == Published && p.rank(other.plan) == 0 && p.Currency != other.Currency &&
			p.Overlaps(other.Span) && slices.ContainsFunc(p.channels, other.channels.Has) {
			at.Failf("ranks with %s, which is in %s and so wins only by its id; set base_priority", other.id, other.Currency)
		}
	}
	p.warnOfRules(at.At("rules"))
	p.warnOfLoyalty(at.At("discounts"))
	warnOfSeams(a, "fees", p.fees, func(f *Fee) *Charge { return &f.Charge })
	warnOfSeams(a, "taxes", p.taxes, func(t *Tax) *Charge { return &t.Charge })
}

func (p listed) warnOfLoyalty(check fault.Check) {
	owners := map[key.Key]string{}
	for _, d := range p.discounts {
		if d.rule.When != "" {
			continue
		}
		if owner, taken := owners[key.Of(d.rule.Tier)]; d.rule.Kind == Loyalty && taken {
			check.At(d.id).Failf("never applies: %s is for the same tier", owner)
		}
		owners[key.Of(d.rule.Tier)] = d.id
	}
}

// warnOfSeams reports two charges for a whole stay of which one seems to follow the other, as a season's does.
func warnOfSeams[T any](a audit, collection string, applying []*entry[T], chargeOf func(*T) *Charge) {
	var dated []*entry[*Charge]
	for _, e := range applying {
		c := chargeOf(&e.rule)
		if a.charged[c] = true; c.Per == PerStay && c.When == "" && c.Span != (calendar.Span{}) {
			dated = append(dated, &entry[*Charge]{e.id, c})
		}
	}
	slices.SortStableFunc(dated, func(x, y *entry[*Charge]) int { return x.rule.From.Compare(y.rule.From) })
	for i, later := range dated {
		if j := slices.IndexFunc(dated[:i], func(earlier *entry[*Charge]) bool { return later.rule.follows(*earlier.rule) }); j >= 0 {
			a.check.At(Section, collection, later.id).Failf(
				"is per stay, and follows %s, so a stay across %s pays both; charge them per room_night, or make them one", dated[j].id, later.rule.From)
		}
	}
}

// follows reports whether a charge takes over from another: by the day after its last, or by its name within a stay's length.
func (c Charge) follows(earlier Charge) bool {
	none := calendar.Date{}
	if earlier.Through == none || c.From == earlier.From || c.Through != none && c.Through.Compare(earlier.Through) <= 0 {
		return false
	}
	gap := earlier.Through.DaysUntil(c.From)
	return gap <= 1 || gap < maxNights && c.Name != "" && key.Same(c.Name, earlier.Name)
}

func (a audit) warnOfIdleCharges() {
	const idle = "never applies: no plan has its country, region, property, category and dates"
	for _, fee := range a.fees {
		if !a.charged[&fee.rule.Charge] {
			a.check.At(Section, "fees", fee.id).Failf(idle)
		}
	}
	for _, tax := range a.taxes {
		if !a.charged[&tax.rule.Charge] {
			a.check.At(Section, "taxes", tax.id).Failf(idle + ", and allows it by tax_rule_ids")
		}
	}
}

func (a audit) warnOfBilling(converts func(fx.Pair) bool) {
	asked := map[money.Code]bool{a.BillingCurrency: true}
	for _, p := range a.plans {
		if pair := (fx.Pair{Base: p.Currency, Quote: a.BillingCurrency}); pair.Quote != "" && !asked[pair.Base] && !converts(pair) {
			a.check.At(Section, "billing_currency").Failf(
				"no rate from %s to %s is known, and without one the quotes of %s are refused; pin one under fx", pair.Base, pair.Quote, p.id)
		}
		asked[p.Currency] = true
	}
}

func (a audit) warnOfPromotions() {
	for _, e := range entries(a.Promotions) {
		if e.rule.Disabled {
			continue
		}
		at := a.check.At(Section, "promotions", e.id)
		if e.rule.Warn(at); !slices.ContainsFunc(a.plans, e.rule.reaches) {
			at.Failf("never applies: no plan has its property, room types, channels, dates and currency")
		}
	}
}

func (p Promotion) reaches(plan listed) bool {
	return allows(p.PropertyIDs, plan.home.id) && allows(p.RatePlanIDs, plan.id) && p.StayDates.Overlaps(plan.Span) &&
		(p.Currency == "" || p.Currency == plan.Currency) && slices.ContainsFunc(plan.channels, key.SetOf(p.Channels).Allows) &&
		slices.ContainsFunc(plan.roomTypeIDs(), func(id string) bool { return allows(p.RoomTypeIDs, id) })
}

// roomTypeIDs lists those that the plan sells.
func (p listed) roomTypeIDs() []string {
	return slices.DeleteFunc(slices.Collect(maps.Keys(p.home.rule.RoomTypes)), func(id string) bool { return !allows(p.RoomTypeIDs, id) })
}
