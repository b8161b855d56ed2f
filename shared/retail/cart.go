package retail

import (
	"bytes"
	"cmp"
	"slices"
	"strings"
	"time"

	"github.com/ratecard/ratecard/shared/charge"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/fx"
	"github.com/ratecard/ratecard/shared/internal/key"
	"github.com/ratecard/ratecard/shared/money"
	"github.com/ratecard/ratecard/shared/promo"
)

// cart is a price in the making. The first failure of arithmetic sticks in err.
type cart struct {
	request  Request
	inputs   Inputs
	currency money.Currency
	// lines are in the request's order. Anything that is spread goes by sorted.
	lines  []line
	sorted []*line
	// counted has the units that a rule covers, of each product that is on several lines.
	counted map[productRule]int

	fees    []*fee
	stack   promo.Stack
	pricing Pricing
	uses    []promo.Use
	err     error

	// formulas is nil where there are none to work out.
	formulas *reckoning
	trace    *charge.Trace
}

type line struct {
	*PricedItem
	facts     *Facts
	warehouse *warehouse
	rate      *fx.Snapshot // nil in the cart's own currency
	region    key.Key
	local     time.Time
	facets    []facet
	// told is the item's facts as JSON, which puts lines that differ in nothing else in order.
	told []byte
	// product is the cart's lines of the same product, this one among them.
	product []*line
	// A piece is what is rounded while rules work per unit: one unit or, if whole is set, all of them.
	whole bool
	// gross is the price of the line before any rule.
	piece, gross, total money.Decimal
	// own has the discounts of a converted line, where formulas may ask for them.
	own []ownDiscount
}

// pieces returns how many the line has, and the units in each.
func (l *line) pieces() (count, units int) {
	if l.whole {
		return 1, l.Quantity
	}
	return l.Quantity, 1
}

var noFacts Facts

func (p *Pricer) takeBasePrices(r Request, in Inputs, now time.Time) (*cart, error) {
	if len(r.Items) == 0 {
		return nil, fault.InvalidRequest.At("items", "must not be empty")
	}
	c := &cart{request: r, inputs: in, lines: make([]line, len(r.Items)), sorted: make([]*line, len(r.Items))}
	c.pricing.Items = make([]PricedItem, len(r.Items))
	for i, item := range r.Items {
		l := &c.lines[i]
		l.PricedItem, l.facts = &c.pricing.Items[i], &noFacts
		if l.Item = item; i < len(in.Items) {
			l.facts = &in.Items[i]
		}
		if l.warehouse = p.warehouses[item.WarehouseID]; l.warehouse == nil {
			_, err := p.warehouse(item.WarehouseID, fault.Path{"items"}.Index(i).Key("warehouseId"))
			return nil, err
		}
		if l.facts.BasePrice == nil {
			return nil, PriceNotFound.AtPath(fault.Path{"items"}.Index(i), "no price is in force for product %q, SKU %q, at %s", item.ProductID, item.SKU, item.WarehouseID)
		}
		var err error
		if l.region, err = l.warehouse.sellsTo(item.WarehouseID, r.Context.Region); err != nil {
			return nil, err
		}
		c.sorted[i] = l
	}
	if err := c.settleCurrency(p.steps); err != nil {
		return nil, err
	}
	c.stack = promo.Stack{Currency: c.currency, Anonymous: r.CustomerID == ""}
	buyer := c.buyerFacets()
	for _, l := range c.sorted {
		l.describe(buyer, now)
		c.begin(l)
	}
	c.sort()
	return c, nil
}

// buyerFacets returns those that all lines share, beginning with the zero facet.
func (c *cart) buyerFacets() []facet {
	tier := cmp.Or(key.Of(c.request.CustomerTier), key.Of(c.inputs.Customer.Tier))
	facets := appendKnown(make([]facet, 1, 4), facet{byTier, tier}, facetOf(byChannel, c.request.Context.Channel))
	for _, segment := range c.inputs.Customer.Segments {
		facets = appendKnown(facets, facetOf(bySegment, segment))
	}
	return facets
}

func (l *line) describe(buyer []facet, now time.Time) {
	l.SKU, l.local = cmp.Or(l.SKU, l.facts.SKU), l.warehouse.TimeZone.In(now)
	l.facets = appendKnown(append(make([]facet, 0, len(buyer)+3), buyer...),
		facetOf(byProduct, l.ProductID), facetOf(bySKU, l.SKU), facetOf(byCategory, l.facts.Category), facetOf(byBrand, l.facts.Brand),
		facetOf(byWarehouse, l.WarehouseID), facet{byRegion, l.region})
	if !l.Facts.IsZero() {
		l.told, _ = l.Facts.MarshalJSON() // they were read from JSON
	}
}

func appendKnown(facets []facet, more ...facet) []facet {
	for _, f := range more {
		if f.value != key.None {
			facets = append(facets, f)
		}
	}
	return facets
}

// begin sets a line to its base price.
func (c *cart) begin(l *line) {
	count, units := l.pieces()
	l.piece = c.converted(l, l.warehouse.currency.Round(*l.facts.BasePrice), units)
	l.gross, l.Discounts, l.own = l.piece.Times(count), []Discount{}, nil
	if l.total, l.BasePrice = l.gross, l.piece.Number(); l.whole {
		l.BasePrice = c.each(l, l.gross)
	}
	l.UnitPrice = l.BasePrice
}

// sort puts the lines in an order that does not depend on the request's, and so each product's side by side.
func (c *cart) sort() {
	slices.SortStableFunc(c.sorted, func(a, b *line) int {
		if order := strings.Compare(a.ProductID, b.ProductID); order != 0 {
			return order
		}
		if order := cmp.Or(strings.Compare(a.SKU, b.SKU), strings.Compare(a.WarehouseID, b.WarehouseID), cmp.Compare(a.Quantity, b.Quantity)); order != 0 {
			return order
		}
		return bytes.Compare(a.told, b.told)
	})
	for first, end := 0, 0; first < len(c.sorted); first = end {
		for end < len(c.sorted) && c.sorted[end].ProductID == c.sorted[first].ProductID {
			end++
		}
		for _, l := range c.sorted[first:end] {
			l.product = c.sorted[first:end]
		}
	}
}

// each returns one unit's share of an amount, for display.
func (c *cart) each(l *line, amount money.Decimal) money.Number {
	if l.whole {
		return amount.Over(l.Quantity).Round(wholePlaces).Number()
	}
	return c.currency.Each(amount, l.Quantity).Number()
}

// number rounds a value to the currency, so that it prints with the currency's decimals.
func (c *cart) number(value money.Decimal) money.Number { return c.currency.Round(value).Number() }
