package charge

import (
	"sync"
	"time"

	"github.com/ratecard/ratecard/shared/calendar"
	"github.com/ratecard/ratecard/shared/formula"
	"github.com/ratecard/ratecard/shared/money"
	"github.com/ratecard/ratecard/shared/promo"
	"github.com/ratecard/ratecard/shared/quote"
)

// Order is what a request brings to a [Bill].
type Order struct {
	Facts               formula.Facts
	PromoCode, Customer string
	// Usage is that of the code's promotion.
	Usage promo.Usage
	Now   time.Time
	// Trace may be nil.
	Trace *Trace
}

// IsIdleFor reports whether a request leaves the site nothing to do, and so needs no bill.
func (s *Site) IsIdleFor(facts formula.Facts, promoCode string) bool {
	return s.IsIdle() && facts.IsZero() && promoCode == ""
}

// Bill is a price without units, on its way from a pricer's own to the final one. It is not safe for concurrent use.
type Bill struct {
	Run
	Sheet quote.Sheet
	// Uses has that of the promotion, once one is taken off.
	Uses []promo.Use

	order  Order
	budget formula.Budget
	reader formula.Reader
}

// bills are used again, since making one would take a fifth of a small tariff's time.
var bills = sync.Pool{New: func() any { return new(Bill) }}

// Open reads an order's facts, and begins a bill from a sheet. The site's names are read from the subject. Close it once its price is known.
func Open[S any](site *Site, subject S, sheet quote.Sheet, zone calendar.Zone, o Order) (*Bill, error) {
	b := bills.Get().(*Bill)
	given, err := site.read(&b.reader, o.Facts)
	if err != nil {
		b.Close()
		return nil, err
	}
	b.Sheet, b.order = sheet, o
	b.Run = site.Run(formula.Setting{Now: o.Now, Zone: zone, Currency: sheet.Currency(), Ledger: &b.Sheet, Subject: subject, Budget: &b.budget}, given, o.Trace)
	return b, nil
}

// Close ends the bill, which must not be used afterwards. Its price and its uses stay valid.
func (b *Bill) Close() {
	*b = Bill{}
	bills.Put(b)
}

// Complete applies the charges before the cut, the promotion, the pricer's own taxes if there are any, and the other charges.
func (b *Bill) Complete(all Promotions, ownTaxes func() error) (quote.Price, error) {
	if _, err := b.Sheet.Price(); err != nil {
		return quote.Price{}, err
	}
	err := b.Apply(b.site.Before(), (*whole)(b))
	if err == nil {
		err = b.promote(all)
	}
	if err == nil && ownTaxes != nil {
		err = ownTaxes()
	}
	if err == nil {
		err = b.Apply(b.site.After(), (*whole)(b))
	}
	if err != nil {
		return quote.Price{}, err
	}
	return b.Sheet.Price()
}

// whole is a bill as a [Till].
type whole Bill

func (w *whole) Sum() formula.Money { return Unconverted(w.Sheet.Total()) }

func (*whole) Units() int { return 0 }

func (*whole) Turn(int) formula.Money { return formula.Money{} }

func (*whole) Name(int) string { return "" }

func (w *whole) Put(c *Charge, o Outcome) error {
	c.Post(&w.Sheet, o.Signed().Charged)
	return nil
}

// Unconverted returns a sum that is charged in its own currency.
func Unconverted(d money.Decimal) formula.Money { return formula.Money{Own: d, Charged: d} }

// Post puts a charge's line on a sheet: among the lines or, if it is included, beside them.
func (c *Charge) Post(sheet *quote.Sheet, amount money.Decimal) {
	line := c.Line()
	if line.Amount = amount; c.Included {
		sheet.Include(line)
	} else {
		sheet.Adjust(line)
	}
}
