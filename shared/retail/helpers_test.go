package retail_test

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/ratecard/ratecard/shared/book"
	"github.com/ratecard/ratecard/shared/formula"
	"github.com/ratecard/ratecard/shared/fx"
	"github.com/ratecard/ratecard/shared/internal/sketch"
	"github.com/ratecard/ratecard/shared/money"
	"github.com/ratecard/ratecard/shared/retail"
)

// monday is noon in Berlin.
var monday = time.Date(2030, 3, 4, 11, 0, 0, 0, time.UTC)

// compile takes the members of a retail section, which has the untaxed warehouse W unless they name others.
func compile(t require.TestingT, members string) *retail.Pricer {
	if !strings.Contains(members, "time_zone") {
		members = "warehouses: {W: {currency: EUR, time_zone: Europe/Berlin}},\n" + members
	}
	b, err := book.Parse(book.Files{"retail.yaml": "retail: {" + members + "}"})
	require.NoError(t, err)
	pricer, err := retail.Compile(*b.Retail, b.CurrencySteps)
	require.NoError(t, err)
	return pricer
}

type cart struct {
	retail.Request
	retail.Inputs `json:"-"`
}

// cartOf reads lines such as "3 x a at 1.50" or "3 x a at 1.50 from W2".
func cartOf(t require.TestingT, lines ...string) (c cart) {
	for _, line := range lines {
		var item retail.Item
		var price string
		n, _ := fmt.Sscanf(line, "%d x %s at %s from %s", &item.Quantity, &item.ProductID, &price, &item.WarehouseID)
		require.GreaterOrEqual(t, n, 3, line)
		item.WarehouseID = cmp.Or(item.WarehouseID, "W")
		c.Request.Items, c.Inputs.Items = append(c.Request.Items, item), append(c.Inputs.Items, retail.Facts{BasePrice: new(money.MustParse(price))})
	}
	return c
}

func (c cart) with(coupons ...string) cart {
	c.CouponCodes = coupons
	return c
}

func (c cart) price(t require.TestingT, p *retail.Pricer, now time.Time) retail.Result {
	result, err := p.Price(c.Request, c.Inputs, now)
	require.NoError(t, err)
	return result
}

// giving sets the facts of the cart, and then those of its first lines, each as the members of a JSON object.
func (c cart) giving(t require.TestingT, facts string, ofLines ...string) cart {
	read := func(members string) formula.Facts {
		facts, err := formula.ParseFacts("{" + members + "}")
		require.NoError(t, err)
		return facts
	}
	c.Facts, c.Request.Items = read(facts), slices.Clone(c.Request.Items)
	for i, members := range ofLines {
		c.Request.Items[i].Facts = read(members)
	}
	return c
}

// in converts the cart. A dollar is 0.80 euros, or 150 yen, or 16,000 rupiah.
func (c cart) in(currency money.Code, p *retail.Pricer) cart {
	rates := fx.Table{Base: "USD", Rates: map[money.Code]money.Decimal{"EUR": money.MustParse("0.8"), "JPY": money.Int(150), "IDR": money.Int(16_000)}}
	c.Context.Currency, c.FX = currency, nil
	for _, pair := range p.Conversions(c.Request) {
		rate, _ := rates.Snapshot(pair)
		c.FX = append(c.FX, rate)
	}
	return c
}

// priced sketches the cart's price, and requires it to add up.
func (c cart) priced(t require.TestingT, p *retail.Pricer) string {
	result, err := p.Price(c.Request, c.Inputs, monday)
	if err == nil {
		requireSums(t, result)
	}
	return sketch.Price(result.Price, err)
}

// told writes a result as its lines' totals, its tax and its total, and the reasons for any refused coupons.
func told(r retail.Result) string {
	var parts []string
	for _, item := range r.Pricing.Items {
		parts = append(parts, item.TotalPrice.String())
	}
	text := fmt.Sprintf("%s tax %s = %s", strings.Join(parts, " "), r.Pricing.Summary.TotalTax, r.Total)
	for _, coupon := range r.Pricing.RejectedCoupons {
		text += " " + string(coupon.Reason)
	}
	return text
}
