package retail

import (
	"cmp"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/ratecard/ratecard/shared/calendar"
	"github.com/ratecard/ratecard/shared/charge"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/internal/key"
	"github.com/ratecard/ratecard/shared/money"
)

// facets has a rule's conditions in each dimension of a
// [Scope]. The dimensions that tell lines apart best come first.
type facets [9][]string

func (s Scope) facets() facets {
	return facets{s.Products, s.SKUs, s.Categories, s.Brands, s.Segments, s.Tiers, s.Warehouses, s.Regions, s.Channels}
}

// facet is one value of one dimension. The zero facet stands for no condition.
type facet struct {
	dimension int // from 1
	value     key.Key
}

// The dimensions, in the order of [facets].
const (
	byProduct = iota + 1
	bySKU
	byCategory
	byBrand
	bySegment
	byTier
	byWarehouse
	byRegion
	byChannel
)

func facetOf(dimension int, value string) facet {
	if dimension == byProduct || dimension == bySKU || dimension == byWarehouse {
		return facet{dimension, key.Exactly(value)}
	}
	return facet{dimension, key.Of(value)}
}

func (f facet) bit() uint16 { return 1 << f.dimension >> 1 }

// head is what every compiled rule has.
type head struct {
	id, name, rule string
	at             fault.Path
	disabled       bool
	period         calendar.Period
	// start and end are the period's in UTC, to compare it with another's.
	start, end time.Time
	currency   money.Code
	// required has a bit for each dimension with a condition, and allowed the values that meet them.
	required uint16
	allowed  map[facet]bool
	when     *charge.Condition
}

func (h *head) setScope(s Scope) {
	for d, values := range s.facets() {
		for _, value := range values {
			if h.allowed == nil {
				h.allowed = map[facet]bool{}
			}
			h.required |= 1 << d
			h.allowed[facetOf(d+1, value)] = true
		}
	}
}

func (h *head) inScope(l *line) bool {
	var met uint16
	for _, f := range l.facets[1:] {
		if h.required&f.bit() != 0 && h.allowed[f] {
			met |= f.bit()
		}
	}
	return met == h.required
}

func (h *head) covers(l *line) bool {
	return h.inScope(l) && h.period.Contains(l.local) && (h.currency == "" || h.currency == l.warehouse.currency.Code())
}

// entry is a compiled rule.
type entry[T any] struct {
	head
	priority int
	horizon  time.Time
	body     T
}

func newEntry[T any](h head, priority int, body T) entry[T] {
	return entry[T]{head: h, priority: priority, horizon: h.period.Horizon(), body: body}
}

func inOrder[T any](a, b *entry[T]) int {
	return cmp.Or(cmp.Compare(b.priority, a.priority), strings.Compare(a.id, b.id))
}

// index finds the rules that cover a line without looking at those that cannot.
// A rule is filed under the values of its first dimension, and each list has the
// rules that end last first, so that a search stops at those that are over.
type index[T any] struct {
	lists map[facet][]*entry[T]
	// filed has a bit for each dimension that a rule is filed under, shifted by one for the zero facet.
	filed uint16
}

func newIndex[T any](entries []*entry[T]) index[T] {
	x := index[T]{lists: map[facet][]*entry[T]{}}
	file := func(f facet, e *entry[T]) { x.lists[f], x.filed = append(x.lists[f], e), x.filed|1<<f.dimension }
	slices.SortFunc(entries, func(a, b *entry[T]) int { return b.horizon.Compare(a.horizon) })
	for _, e := range entries {
		if e.required == 0 {
			file(facet{}, e)
		}
		for f := range e.allowed {
			if first := e.required & -e.required; first == f.bit() {
				file(f, e)
			}
		}
	}
	return x
}

// covering returns the rules that cover a line, by priority and then by id. They go into found, which is empty, while it has room.
func (x index[T]) covering(l *line, found []*entry[T]) []*entry[T] {
	for _, f := range l.facets {
		if x.filed&(1<<f.dimension) == 0 {
			continue
		}
		for _, e := range x.lists[f] {
			if e.horizon.Before(l.local) {
				break
			}
			if e.covers(l) {
				found = append(found, e)
			}
		}
	}
	slices.SortFunc(found, inOrder)
	return slices.Compact(found)
}

// all returns the rules, by priority and then by id.
func (x index[T]) all() []*entry[T] {
	all := slices.Concat(slices.Collect(maps.Values(x.lists))...)
	slices.SortFunc(all, inOrder)
	return slices.Compact(all)
}
