package booking

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/ratecard/ratecard/shared/internal/portion"
	"github.com/ratecard/ratecard/shared/money"
)

// head is one head's price for one date, in the making. Each step rounds per head.
type head struct {
	*HeadPrice
	*working
	party Party
}

// applyDateRules passes over a special date whose condition does not hold, as if the book did not have it.
func (h head) applyDateRules() {
	for _, key := range occasionsOf(h.Date) {
		special, is := h.SpecialDates[key]
		if !is {
			continue
		}
		if special.Pending {
			h.err = cmp.Or(h.err, notYetPriced(h.Date, slices.Index(h.dates, h.Date)))
			return
		}
		a := Adjustment{RuleType: BySpecialDate, Description: "Special date " + h.Date.String(), Date: new(h.Date), rule: "special_dates." + key.String()}
		if h.allows(special.Modifier, a) {
			h.apply(special.modifierFor(h.party.Type), h.BasePrice, a)
			return
		}
	}
	h.applyTimeRules()
}

func (h head) applyTimeRules() {
	for i, r := range h.TimeRules {
		if r.holdsOn(h.Date) {
			h.apply(r.Modifier, h.BasePrice, Adjustment{RuleType: ByTime, Description: "Time rule", rule: "time_rules[" + strconv.Itoa(i) + "]"})
		}
	}
}

func (h head) applyCustomerRules() {
	for i, r := range h.CustomerRules {
		if r.heads(h.request.Customers) >= r.MinCount {
			h.apply(r.Modifier, h.BasePrice, Adjustment{RuleType: ByCustomer, Description: "Customer rule", rule: "customer_rules[" + strconv.Itoa(i) + "]"})
		}
	}
}

// heads counts those that a rule is for.
func (r CustomerRule) heads(parties []Party) (heads int) {
	for _, party := range parties {
		if r.isFor(party.Type) {
			heads += party.Count
		}
	}
	return heads
}

func (h head) applyPackageTier() {
	if id := h.request.PackageTier; id != "" {
		h.apply(h.PackageTiers[id].Modifier, h.Price, Adjustment{RuleType: ByPackageTier, Description: "Package " + id, rule: "package_tiers." + id})
	}
}

// apply changes the price by a modifier, whose percentage is taken on another, stopping at zero.
// It adds the party's share to the rule's adjustment.
func (h head) apply(m Modifier, on money.Number, a Adjustment) {
	if !m.isFor(h.party.Type) || !h.allows(m, a) {
		return
	}
	change := money.Max(h.currency.Round(portion.Of(on.Decimal, m.Percentage, m.Fixed)), h.Price.Neg())
	if m.Absolute != nil {
		change = h.currency.Round(m.Absolute.Decimal).Sub(h.Price.Decimal)
	}
	h.Price = h.number(h.Price.Add(change))

	list := &h.unlisted
	i := slices.IndexFunc(*list, func(known Adjustment) bool { return known.rule == a.rule && (a.Date == nil || *known.Date == *a.Date) })
	if i < 0 {
		a.Description = cmp.Or(m.Name, a.Description)
		i, *list = len(*list), append(*list, a)
	}
	(*list)[i].Amount = h.number((*list)[i].Amount.Add(change.Times(h.party.Count)))
}
