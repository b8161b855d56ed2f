package fx

import (
	"cmp"
	"maps"
	"slices"
	"time"

	"github.com/ratecard/ratecard/shared/calendar"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/internal/validate"
	"github.com/ratecard/ratecard/shared/money"
)

const (
	usualStaleAfter  = calendar.Duration(24 * time.Hour)
	usualExpireAfter = calendar.Duration(72 * time.Hour)
	maxAge           = calendar.Duration(30 * calendar.Day)
	maxPins          = 1000
)

// Rules is the section fx of a price book. The zero Rules pin nothing and have the usual limits.
type Rules struct {
	// StaleAfter is the age past which a provider's rate is flagged: 24h unless set.
	StaleAfter *calendar.Duration `json:"stale_after,omitempty"`
	// ExpireAfter is the age past which it is refused: 72h unless set.
	ExpireAfter *calendar.Duration `json:"expire_after,omitempty"`
	// Pins are the tenant's own rates. Each serves its pair both ways, and no cross rate.
	Pins map[Pair]Pin `json:"pins,omitempty"`
}

// Pin is a rate that wins over any provider's and does not age.
type Pin struct {
	Rate money.Decimal `json:"rate"`
	// From and Through, if set, are the first and the last day of the pin, in UTC.
	From    calendar.Date `json:"from,omitzero"`
	Through calendar.Date `json:"through,omitzero"`
}

// Compile checks the section. It has the shape of a pricer's Compile, though
// the rules need no other form. A failure is of code [fault.InvalidBook].
func Compile(r Rules, _ money.Steps) (*Rules, error) {
	check := fault.NewCheck()
	r.checkLimits(check)
	validate.Size(len(r.Pins), maxPins, check.At("pins"))
	for _, pair := range slices.SortedFunc(maps.Keys(r.Pins), Pair.Compare) {
		at := check.At("pins", pair.String())
		r.Pins[pair].Validate(at)
		if _, both := r.Pins[pair.Inverse()]; pair.Base == pair.Quote {
			at.Failf("needs two different currencies")
		} else if both {
			at.Failf("is also pinned as %s; keep one, which serves both ways", pair.Inverse())
		}
	}
	if err := check.Err(fault.InvalidBook); err != nil {
		return nil, err
	}
	return &r, nil
}

func (r Rules) checkLimits(check fault.Check) {
	stale, expire := r.limits()
	if expire < calendar.Duration(time.Hour) || expire > maxAge {
		check.At("expire_after").Failf("must be from 1h to %s, not %s", maxAge, expire)
	} else if stale < calendar.Duration(time.Hour) || stale > expire {
		check.At("stale_after").Failf("must be from 1h to expire_after, which is %s, not %s", expire, stale)
	}
}

func (r Rules) limits() (stale, expire calendar.Duration) {
	expire = *cmp.Or(r.ExpireAfter, new(usualExpireAfter))
	return *cmp.Or(r.StaleAfter, new(min(usualStaleAfter, expire))), expire
}

// Validate checks the pin's rate and days.
func (p Pin) Validate(check fault.Check) {
	checkRate(p.Rate, check.At("rate"))
	p.days().Validate(check)
}

func (p Pin) days() calendar.Span { return calendar.Span{From: p.From, Through: p.Through} }

// Pinned returns the snapshot of a pair, if a pin serves it at that time.
func (r Rules) Pinned(pair Pair, now time.Time) (Snapshot, bool) {
	pin, found := r.Pins[pair]
	ratio := Ratio{one, pin.Rate}
	if !found {
		pin = r.Pins[pair.Inverse()]
		ratio = Ratio{pin.Rate, one}
	}
	today := calendar.DateOf(now.UTC())
	if pin.Rate.Sign() <= 0 || !pin.days().Contains(today) {
		return Snapshot{}, false
	}
	s := newSnapshot(pair, ratio, "tenant", today, now)
	s.Pinned = true
	return s, true
}
