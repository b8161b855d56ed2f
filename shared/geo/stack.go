package geo

import (
	"cmp"
	"slices"
)

// stack finds an early entry at a point among any number that overlap there, which a [grid]
// cannot part. It is a tree of halves, and passes over a half that has nothing earlier to offer.
type stack struct {
	// entry has the bounds of all within, and the earliest of their shapes. Only a leaf has a part.
	entry
	halves [2]*stack
}

// newStack reorders the entries.
func newStack(entries []entry) *stack {
	if len(entries) == 0 {
		return nil
	}
	s := &stack{entry: entries[0]}
	if len(entries) == 1 {
		return s
	}
	for _, e := range entries {
		s.entry = entry{rect: s.rect.union(e.rect), shape: min(s.shape, e.shape)}
	}
	middle := func(e entry) int64 { return e.rect.low.x + e.rect.high.x }
	if s.rect.high.y-s.rect.low.y > s.rect.high.x-s.rect.low.x {
		middle = func(e entry) int64 { return e.rect.low.y + e.rect.high.y }
	}
	slices.SortFunc(entries, func(a, b entry) int { return cmp.Compare(middle(a), middle(b)) })
	s.halves = [2]*stack{newStack(entries[:len(entries)/2]), newStack(entries[len(entries)/2:])}
	return s
}

// cover returns a part that holds v, of a shape before the given one. It tries the half that reaches further round v first.
func (s *stack) cover(v vertex, before int, holds func(part, vertex) bool) (_ part, found bool) {
	switch {
	case s.shape >= before || !s.rect.holds(v):
		return part{}, false
	case s.halves[0] == nil:
		return s.part, holds(s.part, v)
	}
	first, second := s.halves[0], s.halves[1]
	if first.rect.depthOf(v) < second.rect.depthOf(v) {
		first, second = second, first
	}
	if p, found := first.cover(v, before, holds); found {
		return p, true
	}
	return second.cover(v, before, holds)
}

func (r rect) depthOf(v vertex) int64 {
	return min(v.x-r.low.x, r.high.x-v.x, v.y-r.low.y, r.high.y-v.y)
}
