package fx

import (
	"maps"
	"slices"
	"time"

	"github.com/ratecard/ratecard/shared/calendar"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/internal/validate"
	"github.com/ratecard/ratecard/shared/money"
)

const (
	maxPins = 1000
	// maxDatedPins is for each pair.
	maxDatedPins = 400
)

// Pin is a rate that wins over any provider's and does not age.
type Pin struct {
	Rate money.Decimal `json:"rate"`
	// From and Through, if set, are the first and the last day of the pin, in UTC.
	From    calendar.Date `json:"from,omitzero"`
	Through calendar.Date `json:"through,omitzero"`
}

// Validate checks the pin's rate and days.
func (p Pin) Validate(check fault.Check) {
	checkRate(p.Rate, check.At("rate"))
	p.Days().Validate(check)
}

// Days returns the days on which the pin holds.
func (p Pin) Days() calendar.Span { return calendar.Span{From: p.From, Through: p.Through} }

// outranks reports whether p wins a day on which both pins hold.
func (p Pin) outranks(q Pin) bool {
	if p.From != q.From {
		return p.From.Compare(q.From) > 0
	}
	open := calendar.Date{}
	return p.Through != open && (q.Through == open || p.Through.Compare(q.Through) < 0)
}

func (r Rules) checkPins(check fault.Check) {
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
}

func (r Rules) checkDatedPins(check fault.Check) {
	type slot struct {
		pair Pair
		days calendar.Span
	}
	taken := map[slot]bool{}
	for pair, pin := range r.Pins {
		taken[slot{pair, pin.Days()}] = true
	}
	validate.Size(len(r.DatedPins), maxPins, check.At("dated_pins"))
	for _, pair := range slices.SortedFunc(maps.Keys(r.DatedPins), Pair.Compare) {
		list := check.At("dated_pins", pair.String())
		validate.Size(len(r.DatedPins[pair]), maxDatedPins, list)
		if pair.Base == pair.Quote {
			list.Failf("needs two different currencies")
		}
		for i, pin := range r.DatedPins[pair] {
			at, days := list.Index(i), pin.Days()
			pin.Validate(at)
			if days == (calendar.Span{}) {
				at.Failf("needs from or through; a pin with neither belongs in pins")
			} else if taken[slot{pair, days}] || taken[slot{pair.Inverse(), days}] {
				at.Failf("has the same days as another pin of %s or %s; keep one", pair, pair.Inverse())
			}
			taken[slot{pair, days}] = true
		}
	}
}

// Pinned returns the snapshot of a pair, if a pin serves it at that time.
func (r Rules) Pinned(pair Pair, now time.Time) (Snapshot, bool) {
	today := calendar.DateOf(now.UTC())
	var best Pin
	var ratio Ratio
	consider := func(written Pair, pin Pin) {
		if pin.Rate.Sign() <= 0 || !pin.Days().Contains(today) || best.Rate.Sign() > 0 && !pin.outranks(best) {
			return
		}
		if best, ratio = pin, (Ratio{one, pin.Rate}); written != pair {
			ratio = Ratio{pin.Rate, one}
		}
	}
	for _, written := range []Pair{pair, pair.Inverse()} {
		consider(written, r.Pins[written])
		for _, pin := range r.DatedPins[written] {
			consider(written, pin)
		}
	}
	if best.Rate.Sign() <= 0 {
		return Snapshot{}, false
	}
	s := newSnapshot(pair, ratio, "tenant", today, now)
	s.Pinned = true
	return s, true
}
