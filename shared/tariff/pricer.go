package tariff

import (
	"cmp"
	"maps"
	"slices"
	"time"

	"github.com/ratecard/ratecard/shared/charge"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/formula"
	"github.com/ratecard/ratecard/shared/promo"
	"github.com/ratecard/ratecard/shared/quote"
)

// NotFound is the code for a tariff that the price book does not have.
var NotFound = fault.Code{Kind: fault.NotFound, Name: "TARIFF_NOT_FOUND"}

// Request asks for a price under one tariff.
type Request struct {
	// Tariff is the id of one.
	Tariff string `json:"tariff"`
	Order
}

// Order is what is to be priced.
type Order struct {
	Facts formula.Facts `json:"facts,omitzero"`
	// At is the time that the price is for, such as that of a pickup: now unless set.
	At         time.Time `json:"at,omitzero"`
	CustomerID string    `json:"customer_id,omitempty"`
	PromoCode  string    `json:"promo_code,omitempty"`
}

// Validate checks the request without a price book.
func (r Request) Validate(check fault.Check) {
	check.At("tariff").ID(r.Tariff)
	r.Order.Validate(check)
}

// Validate checks the order without a price book.
func (o Order) Validate(check fault.Check) {
	check.At("customer_id").OptionalID(o.CustomerID)
	charge.ValidateCode(o.PromoCode, check.At("promo_code"))
}

// Inputs are what was looked up for a quote.
type Inputs struct {
	// Usage is that of the request's promotion, if it has limits.
	Usage promo.Usage `json:"usage,omitzero"`
}

// Result is a price, with the use of its promotion if it has one.
type Result struct {
	quote.Price
	Uses []promo.Use
}

// occasion is what formulas know of a request, besides its facts.
type occasion struct {
	at       time.Time
	customer string
}

var vocabulary = formula.Vocabulary{Names: formula.Names{
	"at":       formula.TimeOf(func(o *occasion) time.Time { return o.at }),
	"customer": formula.TextOf(func(o *occasion) string { return o.customer }),
}}

// Pricer prices under one version of the tariffs. It is safe for concurrent use. The zero Pricer has none.
type Pricer struct {
	tariffs  map[string]*compiled
	formulas charge.Report
}

// Price works out a request. The same arguments always give the same result. It takes the request to have passed its Validate method.
func (p *Pricer) Price(r Request, in Inputs, now time.Time) (Result, error) {
	return p.Trace(r, in, now, nil)
}

// Trace is [Pricer.Price] that also notes how each charge came about.
func (p *Pricer) Trace(r Request, in Inputs, now time.Time, trace *charge.Trace) (Result, error) {
	t, err := p.find(r.Tariff)
	if err != nil {
		return Result{}, err
	}
	order := charge.Order{Facts: r.Facts, PromoCode: r.PromoCode, Customer: r.CustomerID, Usage: in.Usage, Now: now, Trace: trace}
	bill, err := charge.Open(t.site, &occasion{cmp.Or(r.At, now), r.CustomerID}, *quote.NewSheet(t.currency), t.TimeZone, order)
	if err != nil {
		return Result{}, err
	}
	defer bill.Close()
	price, err := bill.Complete(t.promotions, nil)
	return Result{Price: price, Uses: bill.Uses}, err
}

func (p *Pricer) find(id string) (*compiled, error) {
	if t := p.tariffs[id]; t != nil {
		return t, nil
	}
	return nil, NotFound.At("tariff", "the price book has no tariff %.60q%s", id, fault.Suggest(id, maps.Keys(p.tariffs)))
}

// LockTime returns how long a tariff's quotes hold, which is zero if there is no such tariff.
func (p *Pricer) LockTime(id string) time.Duration {
	return cmp.Or(p.tariffs[id], new(compiled)).lockTime
}

// IDs returns those of the tariffs, in order.
func (p *Pricer) IDs() []string { return slices.Sorted(maps.Keys(p.tariffs)) }

// Tariff returns one as it is written, or fails with [NotFound]. Its maps and lists are shared: do not change them.
func (p *Pricer) Tariff(id string) (Tariff, error) {
	t, err := p.find(id)
	if err != nil {
		return Tariff{}, err
	}
	return t.Tariff, nil
}

// Limited returns a request's promotion, by its key, if it has limits. Its usage belongs in the inputs.
func (p *Pricer) Limited(r Request) map[string]promo.Terms {
	if t := p.tariffs[r.Tariff]; t != nil {
		return t.promotions.Limited(r.PromoCode)
	}
	return nil
}

// Terms returns those of the promotion with a key, if a tariff has it, even disabled.
func (p *Pricer) Terms(key string) (terms promo.Terms, known bool) {
	for _, t := range p.tariffs {
		if terms, known = t.promotions.Terms(key); known {
			break
		}
	}
	return terms, known
}

// Promotions lists those of every tariff, in no order.
func (p *Pricer) Promotions() (all []charge.Offer) {
	for _, t := range p.tariffs {
		all = append(all, t.promotions.All()...)
	}
	return all
}

// Formulas tells of the tariffs' formulas.
func (p *Pricer) Formulas() charge.Report { return p.formulas }

// Warnings lists what the rules allow, but their author is unlikely to mean.
func (p *Pricer) Warnings() []fault.Field { return p.formulas.Warnings }
