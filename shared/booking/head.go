package booking

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/ratecard/ratecard/shared/calendar"
	"github.com/ratecard/ratecard/shared/internal/portion"
	"github.com/ratecard/ratecard/shared/money"
)

// head is one head's price for one date, in the making. Each step rounds per head.
type head struct {
	HeadPrice
	*working
	party Party
}

func (w *working) takeBasePrice(party Party, date calendar.Date) head {
	day := w.dayType(date)
	base := w.number(w.Prices[party.Type].On(day).Decimal)
	return head{HeadPrice{Date: date, DayType: day, BasePrice: base, Price: base}, w, party}
}

func (h *head) applySpecialDate(special SpecialDate, key calendar.Occasion) {
	h.apply(special.modifierFor(h.party.Type), h.BasePrice, Adjustment{
		RuleType: BySpecialDate, Description: "Special date " + h.Date.String(), Date: new(h.Date), rule: "special_dates." + key.String(),
	})
}

func (h *head) applyTimeRules() {
	for i, r := range h.TimeRules {
		if r.holdsOn(h.Date) {
			h.apply(r.Modifier, h.BasePrice, Adjustment{RuleType: ByTime, Description: "Time rule", rule: "time_rules[" + strconv.Itoa(i) + "]"})
		}
	}
}

func (h *head) applyCustomerRules() {
	for i, r := range h.CustomerRules {
		heads := 0
		for _, party := range h.request.Customers {
			if r.isFor(party.Type) {
				heads += party.Count
			}
		}
		if heads >= r.MinCount {
			h.apply(r.Modifier, h.BasePrice, Adjustment{RuleType: ByCustomer, Description: "Customer rule", rule: "customer_rules[" + strconv.Itoa(i) + "]"})
		}
	}
}

func (h *head) applyPackageTier() {
	if id := h.request.PackageTier; id != "" {
		h.apply(h.PackageTiers[id].Modifier, h.Price, Adjustment{RuleType: ByPackageTier, Description: "Package " + id, rule: "package_tiers." + id})
	}
}

// apply changes the price by a modifier, whose percentage is taken on another, stopping at zero.
// It adds the party's share to the rule's adjustment.
func (h *head) apply(m Modifier, on money.Number, a Adjustment) {
	if !m.isFor(h.party.Type) {
		return
	}
	change := money.Max(h.currency.Round(portion.Of(on.Decimal, m.Percentage, m.Fixed)), h.Price.Neg())
	if m.Absolute != nil {
		change = h.currency.Round(m.Absolute.Decimal).Sub(h.Price.Decimal)
	}
	h.Price = h.number(h.Price.Add(change))

	list := &h.result.Adjustments
	i := slices.IndexFunc(*list, func(known Adjustment) bool { return known.rule == a.rule && (a.Date == nil || *known.Date == *a.Date) })
	if i < 0 {
		a.Description = cmp.Or(m.Name, a.Description)
		i, *list = len(*list), append(*list, a)
	}
	(*list)[i].Amount = h.number((*list)[i].Amount.Add(change.Times(h.party.Count)))
}
