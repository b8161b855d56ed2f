package books

import (
	"context"
	"maps"
	"slices"
)

// Apart returns two large objects of one tenant, less the shares of their members that are
// stored as the same nodes. So all that differs is there, and little else is read. Either may not exist.
func Apart(ctx context.Context, a, b Part) (Part, Part, error) {
	r := b.reader.newReader()
	if a.Exists() {
		r = a.reader.newReader()
	}
	mine, theirs := newRemainder(a), newRemainder(b)
	for len(mine.level)+len(theirs.level) > 0 {
		mine.level, theirs.level = without(mine.level, theirs.level), without(theirs.level, mine.level)
		if err := r.fetch(ctx, slices.Concat(mine.level, theirs.level)...); err != nil {
			return a, b, err
		}
		mine.descend(r.seen)
		theirs.descend(r.seen)
	}
	return mine.part(r), theirs.part(r), nil
}

// remainder is the members of an object that have been gathered, and the nodes that hold the others.
type remainder struct {
	members map[string]link
	level   []digest
}

func newRemainder(p Part) remainder {
	return remainder{map[string]link{}, without([]digest{p.link.Node}, []digest{""})}
}

func (r *remainder) descend(seen nodeSet) {
	var next []digest
	for _, d := range r.level {
		maps.Copy(r.members, seen[d].Members)
		next = append(next, seen[d].shares()...)
	}
	r.level = next
}

// part makes a node of the members, which only this reader has.
func (r remainder) part(of reader) Part {
	return Part{of, link{Node: of.seen.add(node{Members: r.members})}}
}

func without(all, some []digest) []digest {
	return slices.DeleteFunc(slices.Clone(all), func(d digest) bool { return slices.Contains(some, d) })
}
