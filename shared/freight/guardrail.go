package freight

import (
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/money"
)

// guardrail holds a price to
//
//	price ≥ markup × (vendor's cost + overhead + gateway% of price)
//
// which is to say price × kept ≥ markup × (vendor's cost + overhead).
type guardrail struct {
	markup, kept, gatewayPercent, overhead money.Decimal
	rule, label                            string
}

func newGuardrail(rules Guardrail, check fault.Check) guardrail {
	margin := percents.or("5", rules.MarginPercent, check.At("margin_percent"))
	gateway := bounds{zero, money.Int(25)}.or("2", rules.GatewayPercent, check.At("gateway_percent")).value
	support := amounts.or("2", rules.SupportCost, check.At("support_cost")).value
	maps := amounts.or("0.10", rules.MapsCost, check.At("maps_cost")).value
	markup := one.Add(one.Percent(margin.value))
	return guardrail{
		markup: markup, kept: one.Sub(markup.Percent(gateway)), gatewayPercent: gateway, overhead: support.Add(maps),
		rule: margin.rule, label: "Lifted to a margin of " + margin.value.String() + "%",
	}
}

// lift returns the price itself if it leaves the margin, and otherwise the least round one that does.
func (g *guardrail) lift(price, vendorCost money.Decimal, r rounding) money.Decimal {
	needed := vendorCost.Add(g.overhead).Mul(g.markup)
	if !price.Mul(g.kept).Less(needed) {
		return price
	}
	least, _ := needed.Div(g.kept) // kept is at least a half
	if price = r.Round(least); price.Mul(g.kept).Less(needed) {
		return price.Add(r.Step())
	}
	return price
}

// margin returns what a price leaves, as a percentage of all costs. It is 0 where there are none.
func (g *guardrail) margin(price, vendorCost money.Decimal) money.Decimal {
	cost := money.Sum(vendorCost, g.overhead, price.Percent(g.gatewayPercent))
	percent, _ := price.Sub(cost).Mul(hundred).Div(cost)
	return percent.Round(2)
}
