package formula

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/ratecard/ratecard/shared/internal/exact"
	"github.com/ratecard/ratecard/shared/money"
)

// axis is a key of an [Index]. Each of its distinct cells has a rank, and of two cells that fit, the lower rank is better.
type axis struct {
	*column
	name  string
	place int // among the table's keys
	match Match
	// ranks are by row. An empty cell has the last.
	ranks []int32
	empty int32

	// A key of texts has their ranks, and their lengths from the longest. An exact one has just one length, which is not read.
	ranksOf map[string]int32
	lengths []int
	// A key of numbers or dates has them by rank.
	sorted []money.Decimal

	// starts has the first row of each rank, for the key that the rows are sorted by first.
	starts []int32
	// tree has the greatest rank under each node of a binary tree over the rows, for a range after the first.
	tree []int32
}

func newAxis(name string, place int, match Match, c *column) *axis {
	a := &axis{column: c, name: name, place: place, match: match, ranks: make([]int32, len(c.filled))}
	rows := make([]int32, 0, len(c.filled))
	for row, filled := range c.filled {
		if filled {
			rows = append(rows, int32(row))
		}
	}
	slices.SortFunc(rows, a.compare)
	distinct := rows[:0]
	for _, row := range rows {
		if len(distinct) == 0 || a.compare(distinct[len(distinct)-1], row) != 0 {
			distinct = append(distinct, row)
		}
		a.ranks[row] = int32(len(distinct) - 1)
	}
	a.empty, a.sorted = int32(len(distinct)), picked(c.numbers, distinct)
	for row, filled := range c.filled {
		if !filled {
			a.ranks[row] = a.empty
		}
	}
	if c.typ == Text {
		a.rankTexts(distinct)
	}
	return a
}

// rankTexts takes a row for each rank.
func (a *axis) rankTexts(rows []int32) {
	a.ranksOf = make(map[string]int32, len(rows))
	for rank, row := range rows {
		folded := a.texts[row].key.String()
		if a.ranksOf[folded] = int32(rank); rank == 0 || a.match == Prefix && len(folded) < a.lengths[len(a.lengths)-1] {
			a.lengths = append(a.lengths, len(folded))
		}
	}
}

// compare orders two rows by their cells, the better first.
func (a *axis) compare(one, other int32) int {
	switch {
	case a.typ == Text:
		first, second := a.texts[one].key.String(), a.texts[other].key.String()
		return cmp.Or(len(second)-len(first), cmp.Compare(first, second))
	case a.match == From:
		return a.numbers[other].Cmp(a.numbers[one])
	default:
		return a.numbers[one].Cmp(a.numbers[other])
	}
}

// leastFitting returns the rank of the best cell that a number fits. It fits all later ones too.
func (a *axis) leastFitting(f *Frame, n exact.Number) int32 {
	misses := +1
	if a.match == From {
		misses = -1
	}
	low, high := 0, len(a.sorted)
	for f.meter.Steps += bits.Len(uint(high)); low < high; {
		if middle := (low + high) / 2; f.meter.Cmp(n, f.decimal(a.sorted[middle]).n) == misses {
			low = middle + 1
		} else {
			high = middle
		}
	}
	return int32(low)
}

// equal returns the rank of a number.
func (a *axis) equal(f *Frame, n exact.Number) (rank int32, found bool) {
	rank = a.leastFitting(f, n)
	return rank, rank < a.empty && f.meter.Cmp(n, f.decimal(a.sorted[rank]).n) == 0
}

// seek returns the first of the rows from low up to high that has at least a rank, or high.
func (a *axis) seek(rank int32, low, high int) int {
	if a.starts != nil {
		return int(a.starts[rank])
	}
	i, _ := slices.BinarySearch(a.ranks[low:high], rank)
	return low + i
}

func (a *axis) markStarts() {
	starts := make([]int32, a.empty+2)
	for rank := range starts {
		starts[rank] = int32(a.seek(int32(rank), 0, len(a.ranks)))
	}
	a.starts = starts
}

func (a *axis) growTree() {
	leaves := 1 << bits.Len(uint(len(a.ranks)-1))
	a.tree = make([]int32, 2*leaves)
	copy(a.tree[leaves:], a.ranks)
	for node := leaves - 1; node > 0; node-- {
		a.tree[node] = max(a.tree[2*node], a.tree[2*node+1])
	}
}
