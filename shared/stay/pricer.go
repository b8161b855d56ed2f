package stay

import (
	"cmp"
	"maps"
	"time"

	"github.com/ratecard/ratecard/shared/calendar"
	"github.com/ratecard/ratecard/shared/charge"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/fx"
	"github.com/ratecard/ratecard/shared/internal/key"
	"github.com/ratecard/ratecard/shared/money"
	"github.com/ratecard/ratecard/shared/promo"
)

// The codes of a stay that cannot be priced, and of a plan that cannot be published or changed.
var (
	PropertyNotFound = fault.Code{Kind: fault.NotFound, Name: "PROPERTY_NOT_FOUND"}
	InvalidWindow    = fault.Code{Kind: fault.Unprocessable, Name: "INVALID_STAY_WINDOW"}
	NoRatePlan       = fault.Code{Kind: fault.Unprocessable, Name: "NO_RATE_PLAN"}
	DerivationFailed = fault.Code{Kind: fault.Unprocessable, Name: "DERIVATION_FAILED"}
	PromoInvalid     = promo.Invalid
	ShariaViolation  = fault.Code{Kind: fault.Unprocessable, Name: "SHARIA_VIOLATION"}
	PlanLocked       = fault.Code{Kind: fault.Conflict, Name: "RATE_PLAN_LOCKED"}
)

// Pricer prices stays under one version of the rules. It is safe for concurrent
// use. The zero Pricer has no properties.
type Pricer struct {
	lockTime   time.Duration
	billing    money.Code
	steps      money.Steps
	properties map[string]*property
	promotions map[string]*entry[Promotion] // by code
	source     Source
	formulas   formulas
}

// Exchange gives the rate between two currencies, as [fx.Set.Snapshot] does.
type Exchange func(from, to money.Code, now time.Time) (fx.Snapshot, error)

// Price works out a stay. The same arguments always give the same result. It
// takes the request and the inputs to have passed their Validate methods.
func (p *Pricer) Price(r Request, in Inputs, now time.Time) (Result, error) {
	return p.Trace(r, in, nil, now, nil)
}

// Quote is [Pricer.Price] for a stay that has no inputs yet. The plan decides
// which rate is needed, so it asks for that one, and notes it in the result.
func (p *Pricer) Quote(r Request, exchange Exchange, now time.Time) (Result, error) {
	return p.Trace(r, Inputs{}, exchange, now, nil)
}

// Trace is [Pricer.Price] or, given an exchange, [Pricer.Quote]. It also notes how each charge came about, and why a rule did not apply.
func (p *Pricer) Trace(r Request, in Inputs, exchange Exchange, now time.Time, trace *charge.Trace) (Result, error) {
	if exchange == nil {
		exchange = in.exchange
	}
	q, err := p.inquire(r, cmp.Or(in.PricedAt, now))
	if err != nil {
		return Result{}, err
	}
	w, err := p.resolvePlan(q, trace)
	if err != nil {
		return Result{}, err
	}
	w.stateTerms()
	w.display(cmp.Or(r.DisplayCurrency, p.billing), p.steps, exchange)
	w.result.Inputs.PricedAt = in.PricedAt
	return w.result, w.err
}

// derive prices a stay on a plan that covers it.
func derive(q *inquiry, plan *plan, rates [][]*rate, trace *charge.Trace) *working {
	w := newWorking(q, plan, trace)
	w.deriveNightlyBase(rates)
	w.applyDiscounts()
	w.applyPromotion()
	w.guardFloor()
	w.composeFees()
	w.applyCharges(q.property.site.Before())
	w.noteInclusiveFees()
	w.composeTaxes()
	w.applyCharges(q.property.site.After())
	w.guardSharia()
	w.total()
	return w
}

// LockTime returns how long a quote holds.
func (p *Pricer) LockTime() time.Duration { return p.lockTime }

// Limits returns those of the promotion with a key, if the rules have it.
func (p *Pricer) Limits(key string) (limits promo.Limits, known bool) {
	for _, promotion := range p.promotions {
		if PromotionKey(promotion.id) == key {
			return promotion.rule.Limits, true
		}
	}
	return limits, false
}

// inquiry is a request, placed on its property's calendar.
type inquiry struct {
	Request
	channel   key.Key
	property  *property
	local     time.Time
	today     calendar.Date
	dates     []calendar.Date
	promotion *entry[Promotion]
	// reckoning is nil where there are no formulas to work out.
	reckoning *reckoning
}

func (p *Pricer) inquire(r Request, now time.Time) (q *inquiry, err error) {
	q = &inquiry{Request: r, channel: key.Of(r.Channel), promotion: p.promotions[r.code()]}
	if q.property, err = p.property(r.PropertyID); err != nil {
		return nil, err
	}
	q.local = q.property.zone.In(now)
	q.today = calendar.DateOf(q.local)
	if q.dates, err = r.StayWindow.nights(q.today); err != nil {
		return nil, err
	}
	q.reckoning, err = p.formulas.reckon(q)
	return q, err
}

func (p *Pricer) property(id string) (*property, error) {
	if found, known := p.properties[id]; known {
		return found, nil
	}
	return nil, PropertyNotFound.At("propertyId", "the price book has no property %.60q%s", id, fault.Suggest(id, maps.Keys(p.properties)))
}

func (in Inputs) exchange(from, to money.Code, _ time.Time) (fx.Snapshot, error) {
	if in.FX == nil || in.FX.Pair != (fx.Pair{Base: from, Quote: to}) {
		return fx.Snapshot{}, fx.RateUnavailable.Errorf("the inputs have no rate from %s to %s", from, to)
	}
	return *in.FX, nil
}
