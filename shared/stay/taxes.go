package stay

import (
	"cmp"
	"slices"

	"github.com/ratecard/ratecard/shared/money"
	"github.com/ratecard/ratecard/shared/quote"
	"github.com/ratecard/ratecard/shared/tax"
)

// composeTaxes works out the flat taxes first, since an inclusive one is outside the base of the percentages.
func (w *working) composeTaxes() {
	taxes := w.result.Derivation.Taxes
	var percentages []*entry[Tax]
	w.taxes, w.taxed = applying(w, w.plan.taxes, "tax", Section+".taxes."), true
	for _, t := range w.taxes {
		switch nights := w.nightsOf(t.rule.Charge); {
		case nights == nil:
		case t.rule.Percent != nil:
			percentages = append(percentages, t)
		default:
			charged, shares := w.flat(t.id, t.rule.Charge, nights)
			if charged.Inclusive {
				charged.Amount = w.takeFromRooms(t.rule.Per, nights, shares)
			}
			taxes = append(taxes, charged)
		}
	}
	taxes = append(taxes, w.percentageTaxes(percentages)...)
	slices.SortFunc(taxes, func(a, b Charged) int { return cmp.Compare(a.ID, b.ID) })
	for _, charged := range taxes {
		w.note("tax", Section+".taxes.", charged)
	}
	w.result.Derivation.Taxes = taxes
}

func (w *working) percentageTaxes(taxes []*entry[Tax]) []Charged {
	rules := make([]tax.Rule, len(taxes))
	for i, t := range taxes {
		rules[i] = tax.Rule{Name: t.id, Percent: t.rule.Percent.Number(), Inclusive: t.rule.Inclusive}
	}
	charges, err := tax.OnParts(slices.Concat(w.parts(OnRoom, w.rooms, taxes), w.parts(OnFee, w.fees, taxes)), rules, w.currency)
	if err != nil {
		w.fail(quote.Unchargeable(err))
	}
	charged := make([]Charged, len(taxes))
	for i, t := range taxes {
		charged[i] = percentage(t.id, t.rule.Charge, w.currency.Round(charges[i].Base), charges[i].Amount)
	}
	return charged
}

// parts joins the nights that follow each other under the same taxes.
func (w *working) parts(base Base, nightly []money.Decimal, taxes []*entry[Tax]) (parts []tax.Part) {
	for night, price := range nightly {
		var under []int
		for i, t := range taxes {
			if t.rule.covers(base) && t.rule.Contains(w.dates[night]) {
				under = append(under, i)
			}
		}
		if last := len(parts) - 1; last >= 0 && slices.Equal(parts[last].Under, under) {
			parts[last].Price = parts[last].Price.Add(price)
		} else {
			parts = append(parts, tax.Part{Price: price, Under: under})
		}
	}
	return parts
}
