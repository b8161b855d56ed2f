package retail

import (
	"fmt"
	"maps"
	"slices"

	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/money"
)

// rivalsCompared bounds the work on a long list: each rule is compared with so many on either side of it.
const rivalsCompared = 250

// clash says what is amiss with a rule beside another that may cover the same line, if anything is.
type clash[T any] func(rule, other *entry[T]) string

// warnOfClashes takes rules in the order in which they apply.
func warnOfClashes[T any](rules []*entry[T], clash clash[T], check fault.Check) {
	for i, rule := range rules {
		for _, other := range rules[max(i-rivalsCompared, 0):min(i+rivalsCompared+1, len(rules))] {
			if other == rule || !rule.meets(&other.head) {
				continue
			}
			if why := clash(rule, other); why != "" {
				check.At(rule.at...).Failf("%s", why)
				break
			}
		}
	}
}

func experimentClash(rule, other *entry[compiledExperiment]) string {
	switch {
	case inOrder(rule, other) < 0:
		return ""
	case other.includes(&rule.head):
		return fmt.Sprintf("never applies: %s covers all that it does, and comes first by id", other.id)
	default:
		return fmt.Sprintf("can cover the same line as %s, which then wins only by its id", other.id)
	}
}

func ladderClash(rule, other *entry[ladder]) string {
	outdone := other.includes(&rule.head) && other.body.givesAtLeast(rule.body)
	if twins := rule.includes(&other.head) && rule.body.givesAtLeast(other.body); !outdone || twins && inOrder(rule, other) < 0 {
		return ""
	}
	return fmt.Sprintf("never lowers a price: %s covers all that it does, and gives at least as much", other.id)
}

func dynamicClash(rule, other *entry[dynamic]) string {
	a, b := rule.body.reduction, other.body.reduction
	if inOrder(rule, other) < 0 || rule.priority != other.priority || (a.Percent == nil) == (b.Percent == nil) {
		return ""
	}
	return onlyTheID(other.id)
}

func promotionClash(rule, other *entry[offer]) string {
	a, b := rule.body, other.body
	plain := func(o offer) bool {
		return !o.Exclusive && o.MinSpend == nil && o.MaxDiscount == nil && o.Budget == nil
	}
	switch unfailing := b.MinSpend == nil && !b.Any() && b.GetFree == 0 && (b.Currency == "" || b.Currency == a.Currency); {
	case inOrder(rule, other) < 0, a.Currency != "" && b.Currency != "" && a.Currency != b.Currency:
		return ""
	case (a.Exclusive || b.Exclusive) && unfailing && other.includes(&rule.head):
		return fmt.Sprintf("never applies: %s comes first wherever it could, and one of the two is exclusive", other.id)
	case rule.priority != other.priority:
		return ""
	case plain(a) && plain(b) && (a.Percent != nil && b.Percent != nil || a.Amount != nil && b.Amount != nil && maps.Equal(rule.allowed, other.allowed)):
		return "" // their order moves nothing but rounding
	default:
		return onlyTheID(other.id)
	}
}

func freeUnitsClash(rule, other *entry[offer]) string {
	if rule.rule < other.rule {
		return ""
	}
	return fmt.Sprintf("can give free units on top of those of %s, and the total then depends on how a product is split into lines; make one exclusive", other.rule)
}

func onlyTheID(other string) string {
	return fmt.Sprintf("has the priority of %s, so only the ids decide which comes first, and that changes the price; set priority", other)
}

// givesAtLeast reports whether a reduction is of the same sort as another, and never the smaller.
func (r Reduction) givesAtLeast(other Reduction) bool {
	atLeast := func(a, b *money.Number) bool { return a != nil && b != nil && !a.Less(b.Decimal) }
	return other == Reduction{} || atLeast(r.Percent, other.Percent) || atLeast(r.OffEach, other.OffEach) || atLeast(other.UnitPrice, r.UnitPrice)
}

// givesAtLeast compares two ladders at every quantity where either changes.
func (l ladder) givesAtLeast(other ladder) bool {
	edges := []int{l.maxQuantity + 1, other.maxQuantity + 1}
	for _, b := range slices.Concat(l.breaks, other.breaks) {
		edges = append(edges, max(b.MinQuantity, 1))
	}
	return !slices.ContainsFunc(edges, func(units int) bool { return !l.at(units).givesAtLeast(other.at(units)) })
}

func (h *head) admits(f facet) bool { return h.required&f.bit() == 0 || h.allowed[f] }

// values counts those that a rule names in one dimension.
func (h *head) values(dimension int) (n int) {
	for f := range h.allowed {
		if f.dimension == dimension {
			n++
		}
	}
	return n
}

// meets reports whether two rules can cover one line at one time, as far as the book can tell.
func (h *head) meets(other *head) bool {
	if !h.start.Before(other.end) || !other.start.Before(h.end) || h.currency != "" && other.currency != "" && h.currency != other.currency {
		return false
	}
	shared := facet{dimension: bySegment}.bit() // a customer can be in several
	for f := range h.allowed {
		if other.allowed[f] {
			shared |= f.bit()
		}
	}
	return h.required&other.required&^shared == 0
}

// includes reports whether a rule covers every line that another does, at every time.
func (h *head) includes(other *head) bool {
	if h.when != nil || h.required&^other.required != 0 || other.start.Before(h.start) || h.end.Before(other.end) || h.currency != "" && h.currency != other.currency {
		return false
	}
	for f := range other.allowed {
		if !h.admits(f) {
			return false
		}
	}
	return true
}
