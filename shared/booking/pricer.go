package booking

import (
	"cmp"
	"time"

	"github.com/ratecard/ratecard/shared/calendar"
	"github.com/ratecard/ratecard/shared/charge"
	"github.com/ratecard/ratecard/shared/quote"
)

// Pricer prices bookings under one version of the rules. It is safe for
// concurrent use. The zero Pricer has no products.
type Pricer struct {
	products   map[int]*product
	promotions charge.Promotions
	formulas   charge.Report
}

// Product returns a product's rules with every default filled in, or fails with
// [ProductNotFound]. Its maps and lists are shared: do not change them.
func (p *Pricer) Product(id int) (Product, error) {
	if known := p.products[id]; known != nil {
		return known.Product, nil
	}
	return Product{}, ProductNotFound.At("product_id", "the price book has no product %d", id)
}

// Price works out a booking. The same arguments always give the same result.
func (p *Pricer) Price(r Request, now time.Time) (Result, error) { return p.Trace(r, now, nil) }

// Trace is [Pricer.Price] that also notes how each charge came about, and why a rule did not apply.
func (p *Pricer) Trace(r Request, now time.Time, trace *charge.Trace) (Result, error) {
	if _, err := p.Product(r.ProductID); err != nil {
		return Result{}, err
	}
	product := p.products[r.ProductID]
	r = product.respell(r)
	dates, err := product.readDates(r.Dates, calendar.DateOf(product.TimeZone.In(now)))
	if err := cmp.Or(err, product.checkCustomers(r.Customers), product.checkExtras(r)); err != nil {
		return Result{}, err
	}
	w := &working{product: product, request: r, dates: dates, sheet: quote.NewSheet(product.currency), trace: trace}
	if err := w.openBill(now); err != nil {
		return Result{}, err
	}
	if w.bill != nil {
		defer w.bill.Close()
	}
	w.takeBasePrices()
	w.adjustEachHead(head.applyDateRules)
	w.adjustEachHead(head.applyCustomerRules)
	w.adjustEachHead(head.applyPackageTier)
	w.sumParties()
	w.chargeAddons()
	w.explainIdleRules()
	return w.finish(p.promotions)
}
