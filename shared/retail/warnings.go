package retail

import (
	"cmp"
	"maps"
	"slices"

	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/internal/key"
	"github.com/ratecard/ratecard/shared/internal/validate"
	"github.com/ratecard/ratecard/shared/money"
)

// Warnings lists what the rules allow, but their author is unlikely to mean. It leaves disabled rules out.
func (p *Pricer) Warnings() []fault.Field {
	check := fault.NewCheck()
	for _, id := range slices.Sorted(maps.Keys(p.warehouses)) {
		p.warehouses[id].warn(check)
	}
	coupons := slices.DeleteFunc(slices.SortedFunc(maps.Values(p.byKey), inOrder), func(e *entry[offer]) bool { return e.body.key != CouponKey(e.id) })
	warnOfEach(p, p.experiments.all(), check, nil, experimentClash)
	warnOfEach(p, p.tiers.all(), check, ladder.warn, ladderClash)
	warnOfEach(p, p.bulk.all(), check, ladder.warn, ladderClash)
	warnOfEach(p, p.dynamic.all(), check, dynamic.warn, dynamicClash)
	warnOfEach(p, p.promotions.all(), check, offer.warn, promotionClash)
	warnOfEach(p, coupons, check, offer.warn, nil)
	stacking := slices.DeleteFunc(append(p.promotions.all(), coupons...), func(e *entry[offer]) bool { return e.body.GetFree == 0 || e.body.Exclusive })
	warnOfClashes(stacking, freeUnitsClash, check)
	return append(check.Found(), p.formulas.Warnings...)
}

// reach is a rule's conditions, with the currencies of the warehouses at which they can hold.
type reach struct {
	*head
	currencies []money.Currency
}

// warnOfEach looks at each of some rules alone, and then beside the others.
func warnOfEach[T any](p *Pricer, rules []*entry[T], check fault.Check, alone func(T, reach, fault.Check), clash clash[T]) {
	for _, e := range rules {
		switch r, at := p.reachOf(&e.head), check.At(e.at...); {
		case len(r.currencies) == 0 && len(p.warehouses) > 0:
			at.Failf("never applies: no warehouse fits its warehouses, regions and currency")
		case alone != nil:
			alone(e.body, r, at)
		}
	}
	if clash != nil {
		warnOfClashes(rules, clash, check)
	}
}

func (p *Pricer) reachOf(h *head) reach {
	r := reach{head: h}
	for id, w := range p.warehouses {
		serves := len(w.regions) == 0 || slices.ContainsFunc(w.regions, func(region key.Key) bool { return h.admits(facet{byRegion, region}) })
		known := slices.ContainsFunc(r.currencies, func(c money.Currency) bool { return c.Code() == w.Currency })
		if serves && !known && h.admits(facetOf(byWarehouse, id)) && (h.currency == "" || h.currency == w.Currency) {
			r.currencies = append(r.currencies, w.currency)
		}
	}
	slices.SortFunc(r.currencies, func(a, b money.Currency) int { return cmp.Compare(a.Code(), b.Code()) })
	return r
}

func (w *warehouse) warn(check fault.Check) {
	check = check.At(w.at...)
	for i, t := range w.Taxes {
		for j, region := range t.Regions {
			if !w.regions.Allows(key.Of(region)) {
				check.At("taxes").Index(i).At("regions").Index(j).Failf("never applies: %q is not among the warehouse's regions", region)
			}
		}
	}
	for i, fee := range w.Fees {
		w.warnOfClass(fee.TaxClass, check.At("fees").Index(i).At("tax_class"))
	}
}

func (w *warehouse) warnOfClass(class string, check fault.Check) {
	taxes := func(t compiledTax) bool { return t.classes.Allows(key.Of(class)) }
	if class != "" && len(w.taxes) > 0 && !slices.ContainsFunc(w.taxes, taxes) {
		check.Failf("no tax of the warehouse has the class %q, so the fee is not taxed", class)
	}
}

func (l ladder) warn(r reach, check fault.Check) {
	for i, b := range l.breaks {
		at := check
		if l.isBulk {
			at = check.At("breaks").Index(i)
		}
		for _, currency := range r.currencies {
			if b.UnitPrice != nil {
				validate.Whole(b.UnitPrice.Decimal, currency, at.At("unit_price"))
			}
			if b.OffEach != nil {
				validate.Whole(b.OffEach.Decimal, currency, at.At("off_each"))
			}
		}
		if i > 0 && l.breaks[i-1].givesAtLeast(b.Reduction) && !b.givesAtLeast(l.breaks[i-1].Reduction) {
			at.Failf("gives less than the break before, so a unit costs more from %d on", b.MinQuantity)
		}
	}
}

func (d dynamic) warn(r reach, check fault.Check) {
	for _, currency := range r.currencies {
		if d.reduction.OffEach != nil {
			validate.Whole(d.reduction.OffEach.Abs(), currency, check.At("actions", "price_adjustment", "value"))
		}
	}
	zero, one := money.Int(0), money.Int(1)
	if c := d.ConversionRate; c != nil && (one.Less(c.Value.Decimal) || !c.holds(&zero) && !c.holds(&one) && c.Operator != "eq") {
		check.At("conditions", "conversion_rate").Failf("holds always or never: a rate is from 0 to 1, so 5%% is 0.05")
	}
	if c := d.ViewCount24h; c != nil && c.Value.Sign() <= 0 && !c.holds(&zero) && !c.holds(&one) {
		check.At("conditions", "view_count_24h").Failf("never holds: a count is 0 or more")
	}
}

func (o offer) warn(r reach, check fault.Check) {
	o.Warn(check)
	if o.Currency != "" && len(r.currencies) > 0 && !slices.ContainsFunc(r.currencies, func(c money.Currency) bool { return c.Code() == o.Currency }) {
		check.At("currency").Failf("no warehouse that it covers sells in %s, so it applies only to carts that are converted to that", o.Currency)
	}
	// A coupon that names no goods is for "any product", and a cart is told if it gave nothing.
	forAny := o.key == CouponKey(r.id) && r.values(byProduct)+r.values(bySKU)+r.values(byCategory)+r.values(byBrand) == 0
	if o.GetFree > 0 && !o.eachProduct && !forAny && r.values(byProduct) != 1 && r.values(bySKU) != 1 {
		check.Failf("buy and get_free count each product alone, so %d units of different products get none free; if that is meant, set each_product: true",
			o.Buy+o.GetFree)
	}
}
