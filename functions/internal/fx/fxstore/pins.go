package fxstore

import (
	"slices"
	"strings"
	"time"

	"github.com/ratecard/ratecard/functions/internal/core/books"
	"github.com/ratecard/ratecard/functions/internal/core/kind"
	"github.com/ratecard/ratecard/functions/internal/core/manage"
	"github.com/ratecard/ratecard/infra/function"
	"github.com/ratecard/ratecard/shared/calendar"
	"github.com/ratecard/ratecard/shared/fx"
)

// keptFor is how long a pin stays in the book after its last day, for backtests.
const keptFor = 30 * calendar.Day

// never is the first or last day of a pin that has none.
var never calendar.Date

// PinnedRate is a pin with its pair.
type PinnedRate struct {
	Pair fx.Pair `json:"pair"`
	fx.Pin
}

// ID names the pin's pair, as written, and its days. A pair's open pin sorts first, and the others by their first day.
func (p PinnedRate) ID() string {
	if p.isOpen() {
		return p.Pair.String()
	}
	return p.Pair.String() + " " + p.From.String() + " " + p.Through.String()
}

// Place is the same for pins of one pair, either way round, that have the same days.
func (p PinnedRate) Place() string { return PinnedRate{eitherWay(p.Pair), p.Pin}.ID() }

func (p PinnedRate) isOpen() bool { return p.Days() == calendar.Span{} }

// HoldsForGood reports whether the pin has begun by a time, and has no last day.
func (p PinnedRate) HoldsForGood(at time.Time) bool {
	return p.Through == never && p.From.Compare(dayOf(at)) <= 0
}

// hides reports whether p wins over another pin of its pair at a time, and ever after.
func (p PinnedRate) hides(other PinnedRate, at time.Time) bool {
	return p.HoldsForGood(at) && p.From.Compare(other.From) > 0
}

func (p PinnedRate) equal(q PinnedRate) bool {
	return p.Pair == q.Pair && p.Days() == q.Days() && p.Rate.Equal(q.Rate)
}

func eitherWay(pair fx.Pair) fx.Pair {
	return fx.Pair{Base: min(pair.Base, pair.Quote), Quote: max(pair.Base, pair.Quote)}
}

func dayOf(t time.Time) calendar.Date { return calendar.DateOf(t.UTC()) }

func byID(p, q PinnedRate) int { return strings.Compare(p.ID(), q.ID()) }

// NewEditor returns the editor of the section, which runs the examples of some kinds.
func NewEditor(p function.Platform, kinds kind.List) *manage.Editor[fx.Rules] {
	return manage.NewEditor(p, books.FXSection, books.WithoutTables(fx.Compile), kinds, Guard)
}

// Pins lists all of a tenant's pins, in order of ID.
func Pins(rules fx.Rules) (pins []PinnedRate) {
	for pair, pin := range rules.Pins {
		pins = append(pins, PinnedRate{pair, pin})
	}
	for pair, dated := range rules.DatedPins {
		for _, pin := range dated {
			pins = append(pins, PinnedRate{pair, pin})
		}
	}
	slices.SortFunc(pins, byID)
	return pins
}

// only returns a copy of the pins of one pair, whichever way round they are written.
func only(rules fx.Rules, pair fx.Pair) (some fx.Rules) {
	for _, written := range []fx.Pair{pair, pair.Inverse()} {
		if pin, found := rules.Pins[written]; found {
			manage.Set(&some.Pins, written, &pin)
		}
		if dated := slices.Clone(rules.DatedPins[written]); len(dated) > 0 {
			manage.Set(&some.DatedPins, written, &dated)
		}
	}
	return some
}

// Pin puts a pin beside the others of its pair, and returns it as it is kept. It takes the place of one with
// the same days and, if it has no last day, of any that would hide it for good. Those long over are dropped.
func Pin(rules *fx.Rules, p PinnedRate, now time.Time) PinnedRate {
	known, longAgo := Pins(only(*rules, p.Pair)), now.Add(-keptFor)
	Unpin(rules, p.Pair, func(old PinnedRate) bool {
		replaced := old.Days() == p.Days() || p.Through == never && old.hides(p, now)
		ended := old.Through != never && old.Through.Compare(dayOf(longAgo)) < 0
		hidden := !old.isOpen() && slices.ContainsFunc(known, func(later PinnedRate) bool { return later.hides(old, longAgo) })
		return !old.equal(p) && (replaced || ended || hidden)
	})
	if i := slices.IndexFunc(known, p.equal); i >= 0 {
		return known[i]
	}
	add(rules, p)
	return p
}

// add keeps a pair's open pin in Pins, and its first dated one there for as long as it has no other.
func add(rules *fx.Rules, p PinnedRate) {
	for pair, first := range only(*rules, p.Pair).Pins {
		if !p.isOpen() {
			addDated(rules, p)
			return
		}
		delete(rules.Pins, pair)
		addDated(rules, PinnedRate{pair, first})
	}
	manage.Set(&rules.Pins, p.Pair, &p.Pin)
}

func addDated(rules *fx.Rules, p PinnedRate) {
	manage.Set(&rules.DatedPins, p.Pair, new(append(rules.DatedPins[p.Pair], p.Pin)))
}

// Unpin removes some of a pair's pins, whichever way round they are written, and returns them with the open one first.
func Unpin(rules *fx.Rules, pair fx.Pair, remove func(PinnedRate) bool) (removed []PinnedRate) {
	for _, written := range []fx.Pair{pair, pair.Inverse()} {
		take := func(pin fx.Pin) bool {
			gone := remove(PinnedRate{written, pin})
			if gone {
				removed = append(removed, PinnedRate{written, pin})
			}
			return gone
		}
		if pin, found := rules.Pins[written]; found && take(pin) {
			delete(rules.Pins, written)
		}
		if left := slices.DeleteFunc(rules.DatedPins[written], take); len(left) > 0 {
			rules.DatedPins[written] = left
		} else {
			delete(rules.DatedPins, written)
		}
	}
	if i := slices.IndexFunc(removed, PinnedRate.isOpen); i > 0 {
		removed[0], removed[i] = removed[i], removed[0]
	}
	return removed
}
