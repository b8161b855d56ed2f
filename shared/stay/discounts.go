package stay

import (
	"cmp"
	"fmt"

	"github.com/ratecard/ratecard/shared/charge"
	"github.com/ratecard/ratecard/shared/internal/key"
	"github.com/ratecard/ratecard/shared/money"
	"github.com/ratecard/ratecard/shared/quote"
)

var discountKinds = []DiscountKind{LengthOfStay, AdvancePurchase, LastMinute, Loyalty}

// applyDiscounts applies one discount of each kind, each to what the last left.
func (w *working) applyDiscounts() {
	for _, kind := range discountKinds {
		if d := w.discountOf(kind); d != nil {
			a := Adjustment{Kind: string(kind), ID: d.id, Label: cmp.Or(d.rule.Name, d.rule.label())}
			w.adjust(a, w.plan.path+".discounts."+d.id, w.changesBy(d.rule))
		}
	}
}

func (w *working) discountOf(kind DiscountKind) (hardest *entry[Discount]) {
	var earned []*entry[Discount]
	for _, d := range w.plan.discounts {
		switch {
		case d.rule.Kind != kind:
		case !w.earns(d.rule):
			if w.trace != nil {
				w.trace.Skip(w.stepOf(d), "%s", w.shortfall(d.rule))
			}
		case d.rule.When == "" || w.holds(ruleID{plan: w.plan.id, id: d.id}, w.stepOf(d)):
			if hardest == nil || d.rule.isHarderThan(hardest.rule) {
				hardest = d
			}
			if w.trace != nil {
				earned = append(earned, d)
			}
		}
	}
	for _, d := range earned {
		if d != hardest {
			w.trace.Skip(w.stepOf(d), "only one discount of a kind applies, and that is %s", hardest.id)
		}
	}
	return hardest
}

func (w *working) stepOf(d *entry[Discount]) charge.Step {
	return charge.Step{Rule: w.plan.path + ".discounts." + d.id, Code: string(d.rule.Kind), Label: cmp.Or(d.rule.Name, d.rule.label())}
}

func (q *inquiry) earns(d Discount) bool {
	switch lead := q.today.DaysUntil(q.dates[0]); d.Kind {
	case LengthOfStay:
		return len(q.dates) >= d.Nights
	case AdvancePurchase:
		return lead >= d.Days
	case LastMinute:
		return lead < d.Days
	default:
		return key.Same(d.Tier, q.LoyaltyTier)
	}
}

// shortfall says why a stay does not earn a discount.
func (q *inquiry) shortfall(d Discount) string {
	switch lead := q.today.DaysUntil(q.dates[0]); d.Kind {
	case LengthOfStay:
		return fmt.Sprintf("it needs %d nights, and the stay has %d", d.Nights, len(q.dates))
	case AdvancePurchase:
		return fmt.Sprintf("it needs %d days until the arrival, and there are %d", d.Days, lead)
	case LastMinute:
		return fmt.Sprintf("it needs under %d days until the arrival, and there are %d", d.Days, lead)
	default:
		return fmt.Sprintf("it needs the loyalty tier %q, and the request has %q", d.Tier, q.LoyaltyTier)
	}
}

// isHarderThan takes a when to make the harder of two conditions that are otherwise the same.
func (d Discount) isHarderThan(other Discount) bool {
	if d.hardness() == other.hardness() {
		return d.When != "" && other.When == ""
	}
	return d.hardness() > other.hardness()
}

func (d Discount) hardness() int {
	if d.Kind == LastMinute {
		return -d.Days
	}
	return d.Nights + d.Days
}

func (d Discount) label() (label string) {
	switch d.Kind {
	case LengthOfStay:
		label = counted(d.Nights, "night") + " or more"
	case AdvancePurchase:
		label = "Booked " + counted(d.Days, "day") + " ahead"
	case LastMinute:
		label = "Last minute"
	default:
		label = "Loyalty tier " + d.Tier
	}
	if d.Percent != nil {
		label += fmt.Sprintf(", %s%%", d.Percent)
	}
	return label
}

// changesBy returns what a discount does to each room-night.
func (w *working) changesBy(d Discount) []money.Decimal {
	changes := make([]money.Decimal, len(w.nights))
	for i, night := range w.nights {
		changes[i] = night.Amount
	}
	switch {
	case d.Percent != nil:
		for i, price := range changes {
			changes[i] = w.currency.Round(price.Percent(*d.Percent))
		}
	case d.Kind == LastMinute:
		changes = w.spread(*d.Amount, changes)
	default:
		changes = w.spread(money.Min(*d.Amount, money.Sum(changes...)), changes)
	}
	for i := 0; i < len(changes) && d.Kind != LastMinute; i++ {
		changes[i] = changes[i].Neg()
	}
	return changes
}

// adjust changes each room-night, and records the sum unless it is zero.
func (w *working) adjust(a Adjustment, rule string, changes []money.Decimal) {
	if a.Amount = w.currency.Round(money.Sum(changes...)); a.Amount.Sign() == 0 {
		return
	}
	for i, change := range changes {
		w.nights[i].Amount = w.currency.Round(w.nights[i].Amount.Add(change))
	}
	w.result.Derivation.Discounts = append(w.result.Derivation.Discounts, a)
	w.sheet.Add(quote.Line{Code: a.Kind, Label: a.Label, Amount: a.Amount, Rule: rule})
}
