package formula

import (
	"cmp"
	"maps"
	"slices"

	"github.com/ratecard/ratecard/shared/fault"
)

// Index is a compiled [Table]. It is safe for concurrent use.
//
// Its rows are sorted by the keys that match exactly or by prefix, and then by those that are ranges.
// So a look-up narrows the rows by each of the former, and takes the first that is left and fits the latter.
type Index struct {
	name    string
	rows    int
	columns map[string]*column
	// keys are in the table's order. levels are the same in the rows' order, and ranges the last of those.
	keys, levels, ranges []*axis
	// firstIsBest says that the two orders are the same.
	firstIsBest bool
}

func newIndex(name string, t Table, g grid, check fault.Check) *Index {
	x := &Index{name: name, rows: g.rows, columns: map[string]*column{}}
	if checkName(name, check); functions[name].compile != nil || slices.Contains(notForTables, name) {
		check.Failf("%s is the name of a function", name)
	}
	matches := t.matches(g, check)
	for c, column := range g.names {
		if _, twice := x.columns[column]; twice || !IsName(column) {
			check.Failf("has the column %.64q twice, or it is not a name of lower-case letters, digits and _", column)
		}
		typ, hint := typeOf(name, column, g.cells[c], matches[column])
		if given := t.Types[column]; given != unknown {
			typ, hint = given, ""
		}
		if match := matches[column]; match.isRange() && typ == Text || match == Prefix && typ != Text {
			check.At("keys").Failf("%s cannot match by %s, since it is a %s%s", column, match, typ, hint)
		}
		if !check.Failed() {
			x.columns[column] = newColumn(column, typ, g.cells[c], check)
			x.columns[column].hint = hint
		}
	}
	if check.Failed() {
		return nil
	}
	for place, k := range t.Keys {
		x.keys = append(x.keys, newAxis(k.Name, place, matches[k.Name], x.columns[k.Name]))
	}
	x.sort(check)
	return x
}

// matches checks a table's keys and types, and returns how each key matches.
func (t Table) matches(g grid, check fault.Check) map[string]Match {
	if len(t.Keys) == 0 || len(t.Keys) > maxKeys {
		check.At("keys").Failf("must have from 1 to %d entries", maxKeys)
		return nil
	}
	if g.rows == 0 {
		check.Failf("has no rows")
	}
	known := func(name string, at fault.Check) {
		if !slices.Contains(g.names, name) {
			at.Failf("the table has no column %.64q%s", name, fault.Suggest(name, slices.Values(g.names)))
		}
	}
	matches := map[string]Match{}
	for i, k := range t.Keys {
		at := check.At("keys").Index(i)
		if known(k.Name, at.At("name")); matches[k.Name] != "" {
			at.At("name").Failf("%s is a key already", k.Name)
		}
		if matches[k.Name] = cmp.Or(k.Match, Exact); !slices.Contains([]Match{Exact, Prefix, From, UpTo}, matches[k.Name]) {
			at.At("match").Failf("must be exact, prefix, from or up_to, not %.40q", k.Match)
		}
	}
	for _, name := range slices.Sorted(maps.Keys(t.Types))[:min(len(t.Types), maxColumns+1)] {
		if known(name, check.At("types", name)); !slices.Contains([]Type{Number, Text, Date}, t.Types[name]) {
			check.At("types", name).Failf("must be number, text or date, not %.40q", t.Types[name])
		}
	}
	return matches
}

// sort puts the rows in order, and reports any two with the same keys.
func (x *Index) sort(check fault.Check) {
	x.levels = slices.DeleteFunc(slices.Clone(x.keys), func(a *axis) bool { return a.match.isRange() })
	x.ranges = slices.DeleteFunc(slices.Clone(x.keys), func(a *axis) bool { return !a.match.isRange() })
	x.levels = append(x.levels, x.ranges...)
	x.firstIsBest = slices.Equal(x.levels, x.keys)
	order := make([]int32, x.rows)
	for row := range order {
		order[row] = int32(row)
	}
	slices.SortFunc(order, func(a, b int32) int { return cmp.Or(compareRows(x.levels, int(a), int(b)), cmp.Compare(a, b)) })
	for i := 1; i < len(order) && len(check.Found()) < fault.MaxFields; i++ {
		if compareRows(x.levels, int(order[i-1]), int(order[i])) == 0 {
			check.At("rows").Index(int(order[i])).Failf("has the same keys as row %d, counting the first as 1", order[i-1]+1)
		}
	}
	for _, c := range x.columns {
		c.reorder(order)
	}
	for _, a := range x.keys {
		a.ranks = picked(a.ranks, order)
	}
	x.levels[0].markStarts()
	for _, a := range x.ranges[min(1, len(x.ranges)):] {
		a.growTree()
	}
}

// compareRows orders two rows by some keys. Of two that fit a look-up, the better comes first.
func compareRows(by []*axis, one, other int) int {
	for _, a := range by {
		if a.ranks[one] != a.ranks[other] {
			return cmp.Compare(a.ranks[one], a.ranks[other])
		}
	}
	return 0
}

func (x *Index) someColumn() string {
	names := slices.Sorted(maps.Keys(x.columns))
	for _, name := range names {
		if !slices.ContainsFunc(x.keys, func(a *axis) bool { return a.name == name }) {
			return name
		}
	}
	return names[0]
}

// search is one look-up.
type search struct {
	*Index
	frame  *Frame
	wanted [maxKeys]value
	// least has, for each range, the least rank that fits.
	least [maxKeys]int32
	best  int
}

// probeSteps is what a search of one key costs.
const probeSteps = 15

// find returns the best row that fits, or −1.
func (s *search) find() int {
	for i, a := range s.ranges {
		s.least[i] = a.leastFitting(s.frame, s.wanted[a.place].n)
	}
	s.best = -1
	s.narrow(0, 0, s.rows)
	return s.best
}

// narrow searches the rows from low up to high, which agree on the levels before one.
func (s *search) narrow(level, low, high int) {
	switch {
	case low == high || s.best >= 0 && s.firstIsBest || !s.frame.spend(probeSteps):
		return
	case level == len(s.levels)-len(s.ranges):
		if row := s.firstWithin(low, high); row >= 0 && (s.best < 0 || compareRows(s.keys, row, s.best) < 0) {
			s.best = row
		}
		return
	}
	a := s.levels[level]
	try := func(rank int32) { s.narrow(level+1, a.seek(rank, low, high), a.seek(rank+1, low, high)) }
	if a.typ != Text {
		if rank, found := a.equal(s.frame, s.wanted[a.place].n); found {
			try(rank)
		}
	}
	wanted := s.wanted[a.place].key().String()
	for _, length := range a.lengths {
		if s.best >= 0 && s.firstIsBest || !s.frame.spend(1) {
			return
		}
		if a.match == Exact {
			length = len(wanted)
		}
		if length <= len(wanted) && s.frame.spend(probeSteps) {
			if rank, found := a.ranksOf[wanted[:length]]; found {
				try(rank)
			}
		}
	}
	if a.ranks[high-1] == a.empty {
		try(a.empty)
	}
}

// firstWithin returns the first of some rows that fits every range, or −1.
func (s *search) firstWithin(low, high int) int {
	if len(s.ranges) > 0 {
		low = s.ranges[0].seek(s.least[0], low, high)
	}
	switch {
	case low == high:
		return -1
	case len(s.ranges) < 2:
		return low
	default:
		return s.descend(1, 0, len(s.ranges[1].tree)/2, low, high)
	}
}

// descend searches the rows from low up to high under a node of the ranges' trees, which has those from first up to end.
func (s *search) descend(node, first, end, low, high int) int {
	if end <= low || high <= first || !s.frame.spend(len(s.ranges)) {
		return -1
	}
	for i, a := range s.ranges[1:] {
		if a.tree[node] < s.least[i+1] {
			return -1
		}
	}
	if end-first == 1 {
		return first
	}
	middle := (first + end) / 2
	if row := s.descend(2*node, first, middle, low, high); row >= 0 {
		return row
	}
	return s.descend(2*node+1, middle, end, low, high)
}
