package retail

import (
	"maps"
	"time"

	"github.com/ratecard/ratecard/shared/calendar"
	"github.com/ratecard/ratecard/shared/charge"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/formula"
	"github.com/ratecard/ratecard/shared/money"
	"github.com/ratecard/ratecard/shared/promo"
)

// The codes of a cart that cannot be priced.
var (
	PriceNotFound     = fault.Code{Kind: fault.NotFound, Name: "PRICE_NOT_FOUND"}
	WarehouseNotFound = fault.Code{Kind: fault.NotFound, Name: "WAREHOUSE_NOT_FOUND"}
	CurrencyMismatch  = fault.Code{Kind: fault.Unprocessable, Name: "CURRENCY_MISMATCH"}
	RegionNotServed   = fault.Code{Kind: fault.Unprocessable, Name: "REGION_NOT_SERVED"}
)

// Pricer prices carts under one version of the rules. It is safe for concurrent
// use. The zero Pricer has no warehouses.
type Pricer struct {
	lockTime         time.Duration
	defaultWarehouse string
	steps            money.Steps
	warehouses       map[string]*warehouse

	experiments index[compiledExperiment]
	tiers, bulk index[ladder]
	dynamic     index[dynamic]
	promotions  index[offer]
	byKey       map[string]*entry[offer] // promotions and coupons
	disabled    map[string]promo.Terms   // by key

	facts *formula.Schema
	// hasConditions says that a rule of the section's own has one.
	hasConditions bool
	formulas      charge.Report
}

// Price works out a cart. The same arguments always give the same result, and
// the order of the lines changes no total. It takes the request and the inputs
// to have passed their Validate methods.
func (p *Pricer) Price(r Request, in Inputs, now time.Time) (Result, error) {
	return p.Trace(r, in, now, nil)
}

// Trace is [Pricer.Price] that also notes how each charge came about, and why a rule did not apply.
func (p *Pricer) Trace(r Request, in Inputs, now time.Time, trace *charge.Trace) (Result, error) {
	c, err := p.takeBasePrices(r, in, now)
	if err != nil {
		return Result{}, err
	}
	if err := p.readFacts(c, now, trace); err != nil {
		return Result{}, err
	}
	p.applyUnitRules(c, c.sorted, c.settle)
	for _, l := range c.sorted {
		p.undoConversionLoss(c, l)
	}
	c.settle()
	c.applyPromotions(p.promotions)
	c.applyCoupons(p.byKey)
	c.addFees()
	c.applyCharges((*charge.Site).Before)
	c.addTaxes()
	c.applyCharges((*charge.Site).After)
	p.explainIdleRules(c)
	return c.result()
}

// applyUnitRules takes some lines through each step in turn, and calls done after each.
func (p *Pricer) applyUnitRules(c *cart, lines []*line, done func()) {
	for _, l := range lines {
		c.applyExperiment(l, p.experiments)
	}
	done()
	for _, l := range lines {
		c.applyBest(l, p.tiers, ByTier)
	}
	done()
	for _, l := range lines {
		c.applyBest(l, p.bulk, ByBulk)
	}
	done()
	for _, l := range lines {
		c.applyDynamicRules(l, p.dynamic)
	}
}

// Formulas tells of the section's.
func (p *Pricer) Formulas() charge.Report { return p.formulas }

// Limited returns the promotions and coupons that could apply to a cart and have
// limits, by key. Their usage belongs in the inputs of [Pricer.Price].
func (p *Pricer) Limited(r Request, in Inputs, now time.Time) (map[string]promo.Terms, error) {
	c, err := p.takeBasePrices(r, in, now)
	if err != nil {
		return nil, err
	}
	candidates := c.candidates(p.promotions)
	for _, code := range r.Coupons() {
		candidates = append(candidates, p.byKey[CouponKey(code)])
	}
	limited := map[string]promo.Terms{}
	for _, e := range candidates {
		if e != nil && e.body.Any() {
			limited[e.body.key] = e.body.Terms
		}
	}
	return limited, nil
}

// Terms returns those of the promotion or coupon with a key, if the rules have it, even disabled.
func (p *Pricer) Terms(key string) (terms promo.Terms, known bool) {
	if e, known := p.byKey[key]; known {
		return e.body.Terms, true
	}
	terms, known = p.disabled[key]
	return terms, known
}

// Limits returns the limits among the [Pricer.Terms].
func (p *Pricer) Limits(key string) (limits promo.Limits, known bool) {
	terms, known := p.Terms(key)
	return terms.Limits, known
}

// LockTime returns how long a cart's price holds.
func (p *Pricer) LockTime() time.Duration { return p.lockTime }

// DefaultWarehouse returns the book's default warehouse, or its only one, or the empty string.
func (p *Pricer) DefaultWarehouse() string { return p.defaultWarehouse }

// Warehouse returns a warehouse's currency and time zone, or fails with [WarehouseNotFound].
func (p *Pricer) Warehouse(id string) (money.Currency, calendar.Zone, error) {
	w, err := p.warehouse(id, fault.Path{"warehouseId"})
	if err != nil {
		return money.Currency{}, calendar.Zone{}, err
	}
	return w.currency, w.TimeZone, nil
}

func (p *Pricer) warehouse(id string, at fault.Path) (*warehouse, error) {
	if w, known := p.warehouses[id]; known {
		return w, nil
	}
	return nil, WarehouseNotFound.AtPath(at, "the price book has no warehouse %q%s", id, fault.Suggest(id, maps.Keys(p.warehouses)))
}

// Currency returns a currency with the step that the book gives it.
func (p *Pricer) Currency(code money.Code) (money.Currency, error) { return p.steps.Currency(code) }
