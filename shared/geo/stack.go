package geo

import (
	"cmp"
	"slices"
)

// stack finds the earliest entry at a point among any number that overlap there, which a [grid]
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
	if s.halves[1].shape < s.halves[0].shape {
		slices.Reverse(s.halves[:])
	}
	return s
}

// top returns the earliest entry that holds v, or best if none is earlier than that.
func (s *stack) top(v vertex, best entry, holds func(part, vertex) bool) entry {
	switch {
	case s.shape >= best.shape || !s.rect.holds(v):
		return best
	case s.halves[0] != nil:
		return s.halves[1].top(v, s.halves[0].top(v, best, holds), holds)
	case holds(s.part, v):
		return s.entry
	default:
		return best
	}
}
