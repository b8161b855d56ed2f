package booking

import (
	"cmp"
	"strconv"

	"github.com/ratecard/ratecard/shared/calendar"
	"github.com/ratecard/ratecard/shared/charge"
	"github.com/ratecard/ratecard/shared/money"
	"github.com/ratecard/ratecard/shared/quote"
	"github.com/ratecard/ratecard/shared/tax"
)

// working is a booking's price in the making. The first failure sticks.
type working struct {
	*product
	request Request
	sheet   *quote.Sheet
	result  Result
	dates   []calendar.Date
	// unlisted are the adjustments of the step at hand.
	unlisted []Adjustment

	// bill is nil where there are no formulas to work out. Otherwise the sheet is its own.
	bill     *charge.Bill
	verdicts map[string]bool
	trace    *charge.Trace
	err      error
}

func (w *working) number(value money.Decimal) money.Number { return w.currency.Round(value).Number() }

func (w *working) takeBasePrices() {
	w.result.Adjustments, w.result.Breakdown.PerCustomerCosts = []Adjustment{}, make([]PartyCost, len(w.request.Customers))
	for i, party := range w.request.Customers {
		prices, heads, base := w.Prices[party.Type], make([]HeadPrice, len(w.dates)), money.Decimal{}
		for j, date := range w.dates {
			day := w.dayType(date)
			price := w.number(prices.On(day).Decimal)
			heads[j], base = HeadPrice{Date: date, DayType: day, BasePrice: price, Price: price}, base.Add(price.Decimal)
		}
		w.result.Breakdown.PerCustomerCosts[i] = PartyCost{Party: party, Dates: heads}
		w.sheet.Add(quote.Line{Code: "base_price", Label: counted(party.Count, party.Type, w.number(base)), Amount: base.Times(party.Count), Rule: w.rule + ".prices." + party.Type})
	}
	w.result.BasePrice = w.number(w.sheet.Total())
}

// adjustEachHead takes one step for every head and date, and then lists what its rules have added.
func (w *working) adjustEachHead(step func(head)) {
	for _, cost := range w.result.Breakdown.PerCustomerCosts {
		for i := range cost.Dates {
			step(head{&cost.Dates[i], w, cost.Party})
		}
	}
	for _, isSpecial := range []bool{true, false} {
		for _, a := range w.unlisted {
			if a.Amount.Sign() != 0 && (a.RuleType == BySpecialDate) == isSpecial {
				w.result.Adjustments = append(w.result.Adjustments, a)
				w.sheet.Add(quote.Line{Code: a.RuleType, Label: a.Description, Amount: a.Amount.Decimal, Rule: w.rule + "." + a.rule})
			}
		}
	}
	w.unlisted = w.unlisted[:0]
}

func (w *working) sumParties() {
	for i := range w.result.Breakdown.PerCustomerCosts {
		cost, unit := &w.result.Breakdown.PerCustomerCosts[i], money.Decimal{}
		for _, head := range cost.Dates {
			unit = unit.Add(head.Price.Decimal)
		}
		cost.UnitPrice, cost.Total = w.number(unit), w.number(unit.Times(cost.Count))
	}
}

func counted(count int, what string, each money.Number) string {
	return strconv.Itoa(count) + " x " + what + " at " + each.String()
}

func (w *working) chargeAddons() {
	before, costs := w.sheet.Total(), []AddonCost{}
	for _, s := range w.request.Addons {
		addon := w.Addons[s.AddonID]
		cost := AddonCost{AddonID: s.AddonID, Name: cmp.Or(addon.Name, s.AddonID), Quantity: s.quantity(), UnitPrice: w.number(addon.Price.Decimal)}
		cost.Total = w.number(cost.UnitPrice.Times(cost.Quantity))
		costs = append(costs, cost)
		w.sheet.Add(quote.Line{Code: "addon", Label: counted(cost.Quantity, cost.Name, cost.UnitPrice), Amount: cost.Total.Decimal, Rule: w.rule + ".addons." + s.AddonID})
	}
	w.result.Breakdown.AddonDetails, w.result.AddonsTotal = costs, w.number(w.sheet.Total().Sub(before))
}

func (w *working) extractTaxes() error {
	taxes, rules := make([]tax.Rule, 0, len(w.Taxes)), make([]string, 0, len(w.Taxes))
	for i, r := range w.Taxes {
		if rule := w.taxRule + "[" + strconv.Itoa(i) + "]"; r.When == "" || w.holds(charge.Step{Rule: rule, Code: "tax", Label: r.Name}) {
			taxes, rules = append(taxes, r), append(rules, rule)
		}
	}
	amounts := tax.On(w.sheet.Total(), taxes, w.currency)
	info := TaxInfo{Inclusive: true, TotalTax: w.number(money.Sum(amounts...)), Taxes: []TaxCost{}}
	for i, r := range taxes {
		info.Taxes = append(info.Taxes, TaxCost{Name: r.Name, Rate: r.Percent, Amount: amounts[i].Number()})
		w.sheet.Include(quote.Line{Code: "tax", Label: r.Name + " " + r.Percent.String() + "%", Amount: amounts[i], Rule: rules[i]})
	}
	w.result.Breakdown.TaxInfo = info
	return w.err
}

func (w *working) finish(promotions charge.Promotions) (Result, error) {
	price, err := w.addChargesAndTaxes(promotions)
	w.result.FinalTotal, w.result.Quote = price.Total.Number(), quote.Quote{Kind: Kind, Price: price}
	return w.result, err
}
