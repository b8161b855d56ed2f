// Package pricelist moves base prices between a spreadsheet and a server.
//
// An import has three steps, none of which prints: [Map] finds the column of each
// field, [Read] turns the rows into a checked [List], and [List.Send] sets its prices.
package pricelist

import (
	"cmp"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/ratecard/ratecard/functions/internal/retail/catalog"
	"github.com/ratecard/ratecard/infra/table"
	"github.com/ratecard/ratecard/shared/calendar"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/money"
)

// Options are what a user adds to a file. Messages call them --currency, --warehouse and --sale-prices.
type Options struct {
	// Currency and Warehouse are those of rows that have none.
	Currency  money.Code
	Warehouse string
	// Sales asks for the sale prices of a shop's export too.
	Sales bool
}

// List is the prices of a file.
type List struct {
	// Notices tell of rows that were left out or changed, and of prices that may not be what was meant.
	Notices []string
	rows    *table.Table
	entries []entry
}

// Len counts the prices.
func (l List) Len() int { return len(l.entries) }

// Of returns the prices of some products.
func (l List) Of(wanted func(productID string) bool) (drafts []catalog.Draft) {
	for _, e := range l.entries {
		if wanted(e.ProductID) {
			drafts = append(drafts, e.Draft)
		}
	}
	return drafts
}

// entry is a price, and the row that it comes from.
type entry struct {
	catalog.Draft
	row table.Row
}

// reader gathers the entries of a list.
type reader struct {
	Mapping
	Seller
	Options
	entries []entry
	first   map[string]seen
	taxes   map[market]taxing
	// remarks hold the lines that each notice is about. Each has a %s for them.
	remarks map[string][]int
	order   []string
	asked   bool
}

type seen struct {
	line  int
	terms string
}

// market is where a price holds.
type market struct {
	warehouse string
	currency  money.Code
}

// Read validates every row as the server will, so that a bad one is found before any is sent.
// The list has its notices even if that fails.
func Read(rows *table.Table, m Mapping, s Seller, o Options) (List, error) {
	l := List{rows: rows, Notices: m.notices()}
	r := reader{Mapping: m, Seller: s, Options: o, first: make(map[string]seen, rows.Len()), taxes: map[market]taxing{}, remarks: map[string][]int{}}
	if err := r.checkOptions(); err != nil {
		return l, err
	}
	itemOf := m.layout.items(rows)
	for row := range rows.Rows() {
		switch it := itemOf(row); {
		case it.leftOut != "":
			r.remark(row, "leaving out %s: "+it.leftOut)
		case m.layout.shop != "" && !row.Has(price):
			r.remark(row, "leaving out %s: there is no price")
		default:
			r.read(row, it)
		}
	}
	for _, remark := range r.order {
		l.Notices = append(l.Notices, strings.Replace(remark, "%s", table.Lines(r.remarks[remark]), 1))
	}
	l.entries = r.entries
	return l, rows.Err()
}

func (r *reader) checkOptions() error {
	if r.Sales && r.Headers[salePrice] == "" {
		return errors.New("--sale-prices needs an export of WooCommerce, Magento or Google Merchant that has sale prices")
	}
	if r.Warehouse == "" {
		return nil
	}
	check := fault.NewCheck()
	catalog.Draft{WarehouseID: r.Warehouse, Currency: r.Currency}.SellsIn(r.pricer, check)
	return check.Err(fault.InvalidRequest)
}

func (r *reader) remark(row table.Row, text string) {
	lines := r.remarks[text]
	if lines == nil {
		r.order = append(r.order, text)
	}
	if lines == nil || lines[len(lines)-1] != row.Line() {
		r.remarks[text] = append(lines, row.Line())
	}
}

func (r *reader) read(row table.Row, it item) {
	d := catalog.Draft{
		ProductID: it.product, SKU: it.sku, WarehouseID: cmp.Or(row.ID(warehouse), r.Warehouse),
		EffectiveFrom: when(row.Time(from)), EffectiveTo: when(row.Time(to)),
	}
	unit, zone, known := r.place(row, &d)
	if !known {
		row.Decimal(price) // for its faults
		return
	}
	column := r.priceColumn(row, d)
	amount, priced := r.amount(row, column, unit)
	if d.BasePrice = amount; !priced || row.Has(from) != (d.EffectiveFrom != "") {
		return
	}
	for _, d := range r.withSale(row, d, unit, zone) {
		r.add(row, d)
	}
}

// place gives a draft its currency, which the row, the options, the warehouse or the price itself may name.
func (r *reader) place(row table.Row, d *catalog.Draft) (_ money.Currency, _ calendar.Zone, known bool) {
	if d.Currency = r.Currency; row.Has(currency) {
		if err := d.Currency.UnmarshalText([]byte(row.Text(currency))); err != nil {
			row.Failf(currency, "%v", err)
			return money.Currency{}, calendar.Zone{}, false
		}
	}
	if d.WarehouseID == "" {
		d.Currency = cmp.Or(d.Currency, row.Currency(price))
	}
	check := fault.NewCheck()
	unit, zone := d.SellsIn(r.pricer, check)
	if d.WarehouseID == "" && d.Currency == "" {
		r.askCurrency(row)
	} else {
		blame(row, check.Err(fault.InvalidRequest))
	}
	d.Currency = unit.Code()
	return unit, zone, !check.Failed()
}

// askCurrency asks only once of a file that has no column for it.
func (r *reader) askCurrency(row table.Row) {
	if !r.asked || r.Headers[currency] != "" || r.Headers[warehouse] != "" {
		row.Failf(currency, "is required of a price for no one warehouse; give --currency CODE or --warehouse ID")
	}
	r.asked = true
}

// amount rounds a shop's price such as 19.166667, as the shop does when it charges it.
func (r *reader) amount(row table.Row, column string, unit money.Currency) (money.Number, bool) {
	exact, ok := row.Amount(column, unit.Code())
	rounded := unit.Round(exact)
	if r.layout.shop == "" || rounded.Equal(exact) || exact.Percent(money.Int(1)).Less(rounded.Sub(exact).Abs()) {
		return exact.Number(), ok
	}
	r.remark(row, fmt.Sprintf("rounding the price on %%s to a multiple of %s %s", unit.Step(), unit.Code()))
	return rounded.Number(), ok
}

func (r *reader) add(row table.Row, d catalog.Draft) {
	identity, terms, err := d.Check(r.pricer)
	if err != nil {
		blame(row, err)
	} else if earlier, again := r.first[identity]; !again {
		r.first[identity] = seen{row.Line(), terms}
	} else if earlier.terms != terms {
		row.Failf("", "contradicts line %d, which has the same product, SKU, warehouse and start", earlier.line)
	}
	r.entries = append(r.entries, entry{d, row})
}

func blame(row table.Row, err error) {
	if failure, failed := errors.AsType[*fault.Error](err); failed {
		for _, field := range failure.Fields {
			row.Failf(field.Path.String(), "%s", field.Message)
		}
	}
}

// when leaves a date alone a date, for the server to place at the warehouse.
func when(t time.Time, dateOnly, ok bool) catalog.When {
	switch {
	case !ok:
		return ""
	case dateOnly:
		return catalog.When(t.Format(time.DateOnly))
	default:
		return catalog.When(t.Format(time.RFC3339Nano))
	}
}
