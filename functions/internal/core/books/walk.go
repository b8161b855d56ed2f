package books

import (
	"context"
	"maps"
	"slices"

	"github.com/ratecard/ratecard/infra/records"
	"github.com/ratecard/ratecard/shared/document"
	"github.com/ratecard/ratecard/shared/fault"
)

// Place is that of a node in a version's tree: which branch leads to it, at each level.
type Place []int

// Excerpt is some of a version's book.
type Excerpt struct {
	Version
	// Patch has the values, each where it is in the book.
	Patch *document.Node
	// Next is where the next excerpt begins. It is nil after the last.
	Next Place
}

// ReadExcerpt returns about size bytes of a version, by its id or the [Latest], from a place on. It reads little else.
func ReadExcerpt(ctx context.Context, db *records.DB, tenant, id string, from Place, size int) (Excerpt, error) {
	h, err := find(ctx, db, tenant, id)
	if err != nil {
		return Excerpt{}, err
	}
	w := walk{reader: h.reader(db, tenant), from: from, room: size, Excerpt: Excerpt{Version: h.Version, Patch: &document.Node{Kind: document.Object}}}
	err = w.visit(ctx, []branch{{node: digest(h.Digest)}}, nil)
	return w.Excerpt, err
}

// walk goes through a tree depth first, and fills an excerpt.
type walk struct {
	Excerpt
	reader reader
	from   Place
	room   int
}

// branch is a node, and the path of the value that it is all or a share of.
type branch struct {
	node digest
	path fault.Path
}

// lookAhead is how many branches are fetched together.
const lookAhead = 32

func (w *walk) visit(ctx context.Context, branches []branch, above Place) error {
	for i, b := range branches {
		place := append(slices.Clip(above), i)
		if w.Next != nil || slices.Compare(place, w.from[:min(len(place), len(w.from))]) < 0 {
			continue
		}
		if w.room <= 0 {
			w.Next = place
			break
		}
		n, err := w.open(ctx, branches[i:])
		if err == nil && slices.Compare(place, w.from) >= 0 {
			err = w.take(ctx, b, n)
		}
		if err == nil {
			err = w.visit(ctx, n.branches(b.path), place)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// open returns the node of the first of some branches.
func (w *walk) open(ctx context.Context, branches []branch) (_ node, err error) {
	if _, seen := w.reader.seen[branches[0].node]; !seen {
		var ahead []digest
		for _, b := range branches[:min(len(branches), lookAhead)] {
			ahead = append(ahead, b.node)
		}
		err = w.reader.fetch(ctx, ahead...)
	}
	return w.reader.seen[branches[0].node], err
}

// take adds what a node itself holds: its small members, or the list or text that it is.
func (w *walk) take(ctx context.Context, b branch, n node) error {
	home, members := b.path, maps.Clone(n.Members)
	maps.DeleteFunc(members, func(_ string, member link) bool { return member.Node != "" })
	if last := len(home) - 1; n.Pieces != nil {
		home, members = home[:last], map[string]link{home[last]: {Node: b.node}}
	}
	object := w.Patch.Reach(home)
	for _, name := range slices.Sorted(maps.Keys(members)) {
		text, _, err := w.reader.value(ctx, members[name], nil)
		if err != nil {
			return err
		}
		value, err := document.ParseJSON(text)
		if err != nil {
			return err
		}
		value.Name = name
		object.Children, w.room = append(object.Children, value), w.room-len(name)-len(text)
	}
	return nil
}

func (n node) branches(path fault.Path) (branches []branch) {
	for _, share := range n.shares() {
		branches = append(branches, branch{share, path})
	}
	for _, name := range slices.Sorted(maps.Keys(n.Members)) {
		if member := n.Members[name]; member.Node != "" {
			branches = append(branches, branch{member.Node, path.Key(name)})
		}
	}
	return branches
}
