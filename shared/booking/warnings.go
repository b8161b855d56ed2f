package booking

import (
	"maps"
	"slices"
	"time"

	"github.com/ratecard/ratecard/shared/calendar"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/internal/key"
	"github.com/ratecard/ratecard/shared/internal/portion"
	"github.com/ratecard/ratecard/shared/internal/validate"
	"github.com/ratecard/ratecard/shared/money"
)

// Warnings lists what the rules allow, but their author is unlikely to mean.
func (p *Pricer) Warnings() []fault.Field {
	check := fault.NewCheck()
	for _, id := range slices.Sorted(maps.Keys(p.products)) {
		product := p.products[id]
		at := check.At(product.at...)
		product.warnOfPrices(at.At("prices"))
		warnOfTwins(product.Prices, at.At("prices"))
		warnOfTwins(product.PackageTiers, at.At("package_tiers"))
		steps := product.steps(at)
		for i, s := range steps {
			product.warnOfStep(s, steps[:i], steps[i+1:])
		}
	}
	return append(check.Found(), p.formulas.Warnings...)
}

func (p *product) warnOfPrices(check fault.Check) {
	validate.Each(p.Prices, check, func(_ string, prices DayPrices, at fault.Check) {
		for _, day := range []DayType{Weekday, Weekend, Holiday} {
			if price := prices.given(day); price != nil {
				validate.Whole(price.Decimal, p.currency, at.At(string(day)))
			}
		}
		if prices.Holiday != nil && len(p.Holidays) == 0 {
			at.At(string(Holiday)).Failf("never applies: the product has no holidays")
		}
		if prices.Weekend != nil && len(p.Weekend) == 0 && len(p.Holidays) == 0 {
			at.At(string(Weekend)).Failf("never applies: the product has no weekend")
		}
	})
}

func warnOfTwins[T any](named map[string]T, check fault.Check) {
	seen := map[key.Key]string{}
	validate.Each(named, check, func(name string, _ T, at fault.Check) {
		if twin, has := seen[key.Of(name)]; has {
			at.Failf("differs from %q only in letter case or spaces, so a request must spell it exactly", twin)
		}
		seen[key.Of(name)] = name
	})
}

// step is a time rule or a customer rule, with the days on which it holds.
type step struct {
	Modifier
	minCount int
	when     TimeRule // the zero one holds on every day
	at       fault.Check
}

// stepsCompared bounds the work on a product that has very many rules.
const stepsCompared = 200

// steps lists the rules in the order in which they apply.
func (p *product) steps(check fault.Check) (all []step) {
	for i, r := range p.TimeRules {
		all = append(all, step{Modifier: r.Modifier, when: r, at: check.At("time_rules").Index(i)})
	}
	for i, r := range p.CustomerRules {
		all = append(all, step{Modifier: r.Modifier, minCount: r.MinCount, at: check.At("customer_rules").Index(i)})
	}
	return all
}

func (p *product) warnOfStep(s step, earlier, later []step) {
	days := s.when.season()
	if s.when.isDated() && !slices.ContainsFunc(days, s.when.holdsOn) {
		s.at.Failf("never applies: none of its days lies between from and through")
		return
	}
	for _, next := range later[:min(len(later), stepsCompared)] {
		if p.replaces(next, s, days) {
			path := next.at.Path()
			s.at.Failf("never counts: %s comes later, and sets the price wherever this applies; put the wider rule first", path[len(path)-2:])
			return
		}
	}
	p.warnIfFree(s, earlier[max(len(earlier)-stepsCompared, 0):], days)
}

// replaces reports whether a later rule sets the price of every head that another applies to, given that one's season.
func (p *product) replaces(later, s step, days []calendar.Date) bool {
	if later.Absolute == nil || later.When != "" || later.minCount > max(s.minCount, 1) {
		return false
	}
	for customer := range p.Prices {
		if s.isFor(customer) && !later.isFor(customer) {
			return false
		}
	}
	for day := range calendar.Weekday(7) {
		if s.when.onWeekday(day) && !later.when.onWeekday(day) {
			return false
		}
	}
	if later.when.isDated() {
		return s.when.isDated() && later.when.inSeason(days[0]) && s.when.Through.Compare(*later.when.Through) <= 0
	}
	return !slices.ContainsFunc(days, func(d calendar.Date) bool { return !later.when.inSeason(d) })
}

// warnIfFree reports a discount that takes a whole ticket off, alone or after an earlier rule has set the price.
// One of 100% is taken to be meant.
func (p *product) warnIfFree(s step, earlier []step, days []calendar.Date) {
	if s.Absolute != nil || s.Percentage != nil && s.Percentage.Equal(money.Int(-100)) {
		return
	}
	for _, customer := range slices.Sorted(maps.Keys(p.Prices)) {
		base := p.Prices[customer].Weekday.Decimal
		off := portion.Of(base, s.Percentage, s.Fixed).Neg()
		emptied := func(price money.Decimal) bool { return s.isFor(customer) && price.Sign() > 0 && !off.Less(price) }
		if emptied(base) || slices.ContainsFunc(earlier, func(e step) bool {
			return e.Absolute != nil && e.isFor(customer) && emptied(e.Absolute.Decimal) && s.when.meets(e.when, days)
		}) {
			s.at.Failf("takes %s off, which can leave a ticket for %s free", p.currency.Round(off), customer)
			return
		}
	}
}

// isDated reports whether a rule has dates of one year and not of every year.
func (r TimeRule) isDated() bool { return r.From != nil && !r.From.IsYearly() }

// season returns the first year's worth of a rule's dates, whatever their days of the week. Those of every year are of a leap year.
func (r TimeRule) season() (days []calendar.Date) {
	const leapYear = 366
	span := calendar.Span{From: calendar.DateOf(time.Date(2000, 1, 1, 0, 0, 0, 0, time.UTC))}
	if r.isDated() {
		span = r.From.Through(*r.Through)
	}
	for n := range min(span.Width(), leapYear) {
		if date := span.From.AddDays(n); r.inSeason(date) {
			days = append(days, date)
		}
	}
	return days
}

// meets reports whether a rule, given its season, shares a day of the week and a date with another.
func (r TimeRule) meets(other TimeRule, season []calendar.Date) bool {
	if len(r.Days) > 0 && !slices.ContainsFunc(r.Days, other.onWeekday) {
		return false
	}
	if other.isDated() && !r.isDated() {
		return slices.ContainsFunc(other.season(), r.inSeason)
	}
	return slices.ContainsFunc(season, other.inSeason)
}
