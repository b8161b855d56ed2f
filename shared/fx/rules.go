package fx

import (
	"cmp"
	"time"

	"github.com/ratecard/ratecard/shared/calendar"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/money"
)

const (
	usualStaleAfter  = calendar.Duration(24 * time.Hour)
	usualExpireAfter = calendar.Duration(72 * time.Hour)
	maxAge           = calendar.Duration(30 * calendar.Day)
)

// Rules is the section fx of a price book. The zero Rules pin nothing and have the usual limits.
type Rules struct {
	// StaleAfter is the age past which a provider's rate is flagged: 24h unless set.
	StaleAfter *calendar.Duration `json:"stale_after,omitempty"`
	// ExpireAfter is the age past which it is refused: 72h unless set.
	ExpireAfter *calendar.Duration `json:"expire_after,omitempty"`
	// Pins are the tenant's own rates. Each serves its pair both ways, and no cross rate.
	Pins map[Pair]Pin `json:"pins,omitempty"`
	// DatedPins are further pins of a pair, each with a first or a last day. Of a pair's pins that
	// hold on a day, the one that began last wins, and then the one that ends first.
	DatedPins map[Pair][]Pin `json:"dated_pins,omitempty"`
}

// Compile checks the section. It has the shape of a pricer's Compile, though
// the rules need no other form. A failure is of code [fault.InvalidBook].
func Compile(r Rules, _ money.Steps) (*Rules, error) {
	check := fault.NewCheck()
	r.checkLimits(check)
	r.checkPins(check)
	r.checkDatedPins(check)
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
