package booking

import (
	"cmp"
	"time"

	"github.com/ratecard/ratecard/shared/calendar"
	"github.com/ratecard/ratecard/shared/quote"
)

// Pricer prices bookings under one version of the rules. It is safe for
// concurrent use. The zero Pricer has no products.
type Pricer struct{ products map[int]*product }

// Product returns a product's rules with every default filled in, or fails with
// [ProductNotFound]. Its maps and lists are shared: do not change them.
func (p *Pricer) Product(id int) (Product, error) {
	if known := p.products[id]; known != nil {
		return known.Product, nil
	}
	return Product{}, ProductNotFound.At("product_id", "the price book has no product %d", id)
}

// Price works out a booking. The same arguments always give the same result.
func (p *Pricer) Price(r Request, now time.Time) (Result, error) {
	if _, err := p.Product(r.ProductID); err != nil {
		return Result{}, err
	}
	product := p.products[r.ProductID]
	r = product.respell(r)
	dates, err := product.readDates(r.Dates, calendar.DateOf(product.TimeZone.In(now)))
	if err := cmp.Or(err, product.checkCustomers(r.Customers), product.checkExtras(r)); err != nil {
		return Result{}, err
	}
	w := working{product: product, request: r, sheet: quote.NewSheet(product.currency)}
	for _, party := range r.Customers {
		w.priceParty(party, dates)
	}
	w.listAdjustments()
	w.chargeAddons()
	w.extractTaxes()
	return w.finish()
}

func (w *working) priceHead(party Party, date calendar.Date) HeadPrice {
	h := w.takeBasePrice(party, date)
	if special, key := w.special(date); key != nil {
		h.applySpecialDate(special, *key)
	} else {
		h.applyTimeRules()
	}
	h.applyCustomerRules()
	h.applyPackageTier()
	return h.HeadPrice
}
