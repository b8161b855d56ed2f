package retail_test

import (
	"cmp"
	"maps"
	"slices"
	"time"

	"github.com/ratecard/ratecard/shared/calendar"
	x "github.com/ratecard/ratecard/shared/internal/property"
	"github.com/ratecard/ratecard/shared/money"
	"github.com/ratecard/ratecard/shared/retail"
)

// reference prices a cart from the warehouse W as the manual says, with no index and in fractions.
type reference struct {
	retail.Rules
	cart
	day   string
	step  x.Exact
	lines []*referenceLine
	// offers counts those that have applied.
	offers int
	closed bool
}

type referenceLine struct {
	retail.Item
	retail.Facts `json:"-"`
	price        x.Exact
}

func totalByReference(rules retail.Rules, c cart, step money.Decimal, now time.Time) x.Exact {
	r := reference{Rules: rules, cart: c, step: x.Of(step), day: rules.Warehouses["W"].TimeZone.In(now).Format(time.DateOnly)}
	for i, item := range c.Request.Items {
		r.lines = append(r.lines, &referenceLine{Item: item, Facts: c.Inputs.Items[i]})
	}
	slices.SortStableFunc(r.lines, func(a, b *referenceLine) int {
		return cmp.Or(cmp.Compare(a.ProductID, b.ProductID), cmp.Compare(a.Item.SKU, b.Item.SKU), a.Quantity-b.Quantity)
	})
	for _, l := range r.lines {
		l.price = r.unit(l).Mul(x.Int(l.Quantity))
	}
	for _, p := range ranked(r.Promotions, func(p retail.Promotion) int { return p.Priority }) {
		r.offer(p)
	}
	for _, code := range c.Coupons() {
		if coupon, known := rules.Coupons[code]; known {
			r.offer(coupon)
		}
	}
	return r.withFeesAndTaxes(r.Warehouses["W"])
}

func ranked[T any](rules map[string]T, priority func(T) int) (list []T) {
	for _, id := range slices.Sorted(maps.Keys(rules)) {
		list = append(list, rules[id])
	}
	slices.SortStableFunc(list, func(a, b T) int { return priority(b) - priority(a) })
	return list
}

func in(list []string, value string) bool { return len(list) == 0 || slices.Contains(list, value) }

func (r *reference) covered(s retail.Common, p calendar.Period, keep func(*referenceLine) bool) (lines []*referenceLine) {
	for _, l := range r.lines {
		if !s.Disabled && (p.From == nil || p.From.String() <= r.day) && (p.To == nil || r.day <= p.To.String()) && keep(l) &&
			in(s.Products, l.ProductID) && in(s.SKUs, l.Item.SKU) && in(s.Categories, l.Category) && in(s.Brands, l.Brand) &&
			in(s.Tiers, r.CustomerTier) && in(s.Segments, r.Customer.Segments[0]) && in(s.Regions, r.Context.Region) && in(s.Channels, r.Context.Channel) {
			lines = append(lines, l)
		}
	}
	return lines
}

// counted returns the units that count for a line under a rule, which are none unless the rule covers it.
func (r *reference) counted(s retail.Common, p calendar.Period, l *referenceLine) (units int) {
	lines := r.covered(s, p, func(other *referenceLine) bool { return other.ProductID == l.ProductID })
	for i := 0; i < len(lines) && slices.Contains(lines, l); i++ {
		units += lines[i].Quantity
	}
	return units
}

func (r *reference) reduced(unit x.Exact, by retail.Reduction) x.Exact {
	off := unit.Percent(x.Or(by.Percent, 0)).Add(x.Or(by.OffEach, 0))
	if by.UnitPrice != nil {
		off = unit.Sub(unit.Min(x.Of(by.UnitPrice)))
	}
	return unit.Sub(off.Min(unit).Round(r.step))
}

func (r *reference) unit(l *referenceLine) x.Exact {
	base := x.Of(l.BasePrice).Round(r.step)
	afterTiers := base
	for _, t := range r.CustomerTiers {
		if n := r.counted(t.Common, t.Period, l); n >= max(t.MinQuantity, 1) && (t.MaxQuantity == 0 || n <= t.MaxQuantity) {
			afterTiers = afterTiers.Min(r.reduced(base, t.Reduction))
		}
	}
	unit := afterTiers
	for _, b := range r.BulkDiscounts {
		for _, reached := range slices.Backward(b.Breaks) {
			if r.counted(b.Common, b.Period, l) >= reached.MinQuantity {
				unit = unit.Min(r.reduced(afterTiers, reached.Reduction))
				break
			}
		}
	}
	for _, d := range ranked(r.DynamicRules, func(d retail.DynamicRule) int { return d.Priority }) {
		if r.counted(d.Common, d.Period, l) > 0 && l.StockLevel.Less(d.Conditions.StockLevel.Value.Decimal) {
			if by := d.Actions.PriceAdjustment; by.Type == "percentage_increase" {
				unit = unit.Add(unit.Percent(x.Of(by.Value)).Round(r.step))
			} else {
				unit = r.reduced(unit, retail.Reduction{OffEach: &by.Value})
			}
		}
	}
	return unit
}

func pricesOf(lines []*referenceLine) (prices []x.Exact) {
	for _, l := range lines {
		prices = append(prices, l.price)
	}
	return prices
}

func (r *reference) offer(p retail.Promotion) {
	lines := r.covered(p.Common, p.Period, func(*referenceLine) bool { return true })
	weights := pricesOf(lines)
	spend := x.Sum(weights)
	off := spend.Percent(x.Or(p.Percent, 0)).Add(spend.Min(x.Or(p.Amount, 0)))
	if p.GetFree > 0 {
		weights = r.free(p, lines)
		off = x.Sum(weights)
	}
	if p.MaxDiscount != nil {
		off = off.Min(x.Of(p.MaxDiscount))
	}
	if off = off.Round(r.step); off.IsZero() || spend.Less(x.Or(p.MinSpend, 0)) || r.closed || p.Exclusive && r.offers > 0 {
		return
	}
	r.offers, r.closed = r.offers+1, p.Exclusive
	for i, share := range x.Spread(off, weights, r.step) {
		lines[i].price = lines[i].price.Sub(share)
	}
}

// free lays each product's units out one by one, and takes the cheapest.
func (r *reference) free(p retail.Promotion, lines []*referenceLine) []x.Exact {
	each := func(i int) x.Exact { return lines[i].price.Div(x.Int(lines[i].Quantity)) }
	units, worth := map[string][]int{}, make([]x.Exact, len(lines))
	for i, l := range lines {
		units[l.ProductID] = append(units[l.ProductID], slices.Repeat([]int{i}, l.Quantity)...)
	}
	for _, all := range units {
		slices.SortStableFunc(all, func(i, j int) int { return each(i).Cmp(each(j)) })
		for _, i := range all[:len(all)/(p.Buy+p.GetFree)*p.GetFree] {
			worth[i] = worth[i].Add(each(i))
		}
	}
	for i := range worth {
		worth[i] = worth[i].Round(r.step)
	}
	return worth
}

// withFeesAndTaxes is exact where taxes are rounded by line or by unit. By order it rounds each
// tax once over exact bases, which is exact too unless one tax has another in its base.
func (r *reference) withFeesAndTaxes(w retail.Warehouse) x.Exact {
	goods, taxed := x.Sum(pricesOf(r.lines)), r.lines
	total := goods
	for _, fee := range w.Fees {
		amount := goods.Percent(x.Or(fee.Percent, 0)).Add(x.Or(fee.Amount, 0)).Round(r.step)
		if total = total.Add(amount); fee.TaxClass != "" {
			taxed = append(taxed, &referenceLine{retail.Item{Quantity: 1}, retail.Facts{TaxClass: fee.TaxClass}, amount})
		}
	}
	sums := make([]x.Exact, len(w.Taxes))
	for _, l := range taxed {
		units, round := x.Int(1), func(tax x.Exact) x.Exact { return tax.Round(r.step) }
		if w.TaxRounding == "unit" {
			units = x.Int(l.Quantity)
		}
		if w.TaxRounding == "order" {
			round = func(tax x.Exact) x.Exact { return tax }
		}
		for i, tax := range r.added(w.Taxes, l.price.Div(units), cmp.Or(l.TaxClass, "standard"), round) {
			sums[i] = sums[i].Add(tax.Mul(units))
		}
	}
	for _, sum := range sums {
		total = total.Add(sum.Round(r.step))
	}
	return total
}

// added returns the taxes that are added to a price. It takes the inclusive ones to be listed first.
func (r *reference) added(taxes []retail.Tax, price x.Exact, class string, round func(x.Exact) x.Exact) []x.Exact {
	rates, added, gross := make([]x.Exact, len(taxes)), make([]x.Exact, len(taxes)), x.Int(100)
	for i, t := range taxes {
		if in(t.Regions, r.Context.Region) && in(t.Classes, class) {
			rates[i] = x.Of(t.Percent)
		}
		if t.Inclusive && t.Compound {
			rates[i] = gross.Percent(rates[i])
		}
		if t.Inclusive {
			gross = gross.Add(rates[i])
		}
	}
	net, before := price, x.Int(0)
	for i, t := range taxes {
		switch {
		case t.Inclusive:
			contained := round(round(price.Mul(rates[i]).Div(gross)).Min(net))
			net, before = net.Sub(contained).Max(x.Int(0)), before.Add(contained)
		case t.Compound:
			added[i] = round(net.Add(before).Percent(rates[i]))
		default:
			added[i] = round(net.Percent(rates[i]))
		}
		before = before.Add(added[i])
	}
	return added
}
