package books

import (
	"bytes"
	"context"
	"maps"
	"slices"

	"github.com/ratecard/ratecard/shared/document"
	"github.com/ratecard/ratecard/shared/fault"
)

// merger carries changes from one stored book to another. It reads only where both have changed.
type merger struct {
	reader  reader
	section func(name string) document.Schema
}

// merged is a book that has taken another's changes. It may not be valid.
type merged struct {
	top digest
	// overruled are the values that it had changed too, in another way.
	overruled []fault.Path
	// lacking are the entries that it could not take a change to, since it does not have them.
	lacking []fault.Path
}

// spot is where a value is in a book.
type spot struct {
	path   fault.Path
	schema document.Schema
	// isEntry says that it is in a map, as an area is. Any other object is the same absent as empty.
	isEntry bool
}

func (m merger) into(at spot, name string) spot {
	if at.path == nil {
		return spot{path: fault.Path{name}, schema: m.section(name)}
	}
	return spot{at.path.Key(name), at.schema.At(name), at.schema.IsMap()}
}

// replay makes in the book onto the changes that turn from into to. A list is one value.
func (m merger) replay(ctx context.Context, from, to, onto digest) (out merged, _ error) {
	top, err := m.value(ctx, &out, spot{}, link{Node: from}, link{Node: to}, link{Node: onto})
	out.top = top.Node
	return out, err
}

func (m merger) value(ctx context.Context, out *merged, at spot, from, to, onto link) (link, error) {
	switch {
	case from.is(to), to.is(onto):
		return onto, nil
	case from.is(onto):
		return to, nil
	}
	objects, err := m.objects(ctx, at, from, to, onto)
	if err != nil {
		return link{}, err
	}
	if objects == nil {
		return m.whole(ctx, out, at, from, to, onto)
	}
	members := map[string]link{}
	for _, name := range namesIn(objects) {
		member, err := m.value(ctx, out, m.into(at, name), objects[0][name], objects[1][name], objects[2][name])
		if err != nil {
			return link{}, err
		}
		if member.exists() {
			members[name] = member
		}
	}
	if len(members) == 0 && (!to.exists() || !onto.exists()) {
		return link{}, nil
	}
	made := nodeSet{}
	top := made.group(members, 0)
	m.reader.hold(made)
	return link{Node: top}, nil
}

// whole chooses between values that cannot be mixed.
func (m merger) whole(ctx context.Context, out *merged, at spot, from, to, onto link) (link, error) {
	for _, c := range []struct{ a, b, result link }{{from, to, onto}, {to, onto, onto}, {from, onto, to}} {
		if equal, err := m.equal(ctx, at, c.a, c.b); equal || err != nil {
			return c.result, err
		}
	}
	if at.isEntry && !onto.exists() {
		out.lacking = append(out.lacking, at.path)
		return onto, nil
	}
	out.overruled = append(out.overruled, at.path)
	return to, nil
}

// same reports whether two books say the same, however their numbers are spelled.
func (m merger) same(ctx context.Context, a, b digest) (bool, error) {
	return m.equal(ctx, spot{}, link{Node: a}, link{Node: b})
}

func (m merger) equal(ctx context.Context, at spot, a, b link) (bool, error) {
	if a.is(b) || !a.exists() || !b.exists() {
		return a.is(b), nil
	}
	objects, err := m.objects(ctx, at, a, b)
	if err != nil {
		return false, err
	}
	if objects == nil {
		first, err := m.reader.document(ctx, a)
		if err != nil {
			return false, err
		}
		second, err := m.reader.document(ctx, b)
		return len(at.schema.Diff(first, second)) == 0, err
	}
	for _, name := range namesIn(objects) {
		if equal, err := m.equal(ctx, m.into(at, name), objects[0][name], objects[1][name]); !equal || err != nil {
			return false, err
		}
	}
	return true, nil
}

// objects returns the members of each value, or nil unless all are objects.
func (m merger) objects(ctx context.Context, at spot, values ...link) (objects []map[string]link, _ error) {
	for _, value := range values {
		members, err := m.reader.members(ctx, value)
		if err != nil || members == nil && (value.exists() || at.isEntry) {
			return nil, err
		}
		objects = append(objects, members)
	}
	return objects, nil
}

func namesIn(objects []map[string]link) (names []string) {
	for _, members := range objects {
		names = slices.AppendSeq(names, maps.Keys(members))
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// members returns those of an object, unread, and nil for anything else.
func (r reader) members(ctx context.Context, l link) (map[string]link, error) {
	members := map[string]link{}
	if l.Node != "" {
		if err := r.fetch(ctx, l.Node); err != nil || r.seen[l.Node].Pieces != nil {
			return nil, err
		}
		_, _, err := r.value(ctx, l, Everything)
		r.seen.gather(members, l.Node)
		return members, err
	}
	if !bytes.HasPrefix(l.Value, []byte("{")) {
		return nil, nil
	}
	object, err := r.document(ctx, l)
	if err != nil {
		return nil, err
	}
	for _, member := range object.Children {
		members[member.Name] = link{Value: member.JSON()}
	}
	return members, nil
}
