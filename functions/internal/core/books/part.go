package books

import (
	"bytes"
	"context"
	"encoding/json"

	"github.com/ratecard/ratecard/infra/store"
	"github.com/ratecard/ratecard/shared/document"
	"github.com/ratecard/ratecard/shared/fault"
)

// Part is one value of a stored book, which is read only when asked for. It is not safe for concurrent use.
type Part struct {
	reader reader
	link   link
}

// Exists reports whether the book has the value.
func (p Part) Exists() bool { return p.link.Value != nil || p.link.Node != "" }

// ID changes whenever the value does.
func (p Part) ID() string { return store.Hash(p.reader.tenant, p.link.String()) }

// Member returns the value at a path, fetching only the nodes on the way.
func (p Part) Member(ctx context.Context, path ...string) (_ Part, err error) {
	for _, name := range path {
		switch {
		case err != nil || !p.Exists():
		case p.link.Node != "":
			p.link, err = p.reader.member(ctx, p.link.Node, name)
		default:
			var members map[string]json.RawMessage
			err = json.Unmarshal(p.link.Value, &members)
			p.link = link{Value: members[name]}
		}
	}
	return p, err
}

// Skip says whether to leave the value at a path unread. It is asked only of large values.
type Skip func(fault.Path) bool

// Gaps are the values that a [Skip] left unread.
type Gaps struct {
	reader reader
	gaps   gaps
}

// Sparse is a stored book without what a [Skip] left unread.
type Sparse struct {
	Content *document.Node
	Left    Gaps
}

func (r reader) empty() Sparse { return Sparse{&document.Node{Kind: document.Object}, Gaps{reader: r}} }

func (r reader) tree(ctx context.Context, top digest, skip Skip) (Sparse, error) {
	text, left, err := r.value(ctx, link{Node: top}, skip)
	if err != nil {
		return Sparse{}, err
	}
	content, err := document.ParseJSON(text)
	return Sparse{content, Gaps{r, left}}, err
}

// store writes the nodes of new content, with what was left unread of the old, and returns the one at the top.
func (s Sparse) store(ctx context.Context, content *document.Node) (digest, node, error) {
	made := nodeSet{}
	id := made.addObject(content, s.Left.gaps)
	top := made[id] // storing drops those that are there already
	return id, top, s.Left.reader.store(ctx, made)
}

// At returns the value that was left unread at a path, if one was. It is safe for concurrent use.
func (g Gaps) At(path ...string) Part {
	at := gap{within: g.gaps}
	for _, name := range path {
		at = at.within[name]
	}
	return Part{newReader(g.reader.db, g.reader.tenant), at.link}
}

// Decode reads a part as a T, without what skip leaves out if it is not nil. A part
// that does not exist is the zero T. A field of a later release is refused, rather
// than priced as if it were not there.
func Decode[T any](ctx context.Context, p Part, skip Skip) (value T, left Gaps, err error) {
	left.reader = p.detached(link{}).reader
	var text []byte
	if text, left.gaps, err = p.reader.value(ctx, p.link, skip); err != nil || text == nil {
		return value, left, err
	}
	in := json.NewDecoder(bytes.NewReader(text))
	in.DisallowUnknownFields()
	err = in.Decode(&value)
	return value, left, err
}

// gaps are, by name, the members of an object that were left unread or have such members themselves.
type gaps map[string]gap

type gap struct {
	link   link
	within gaps
}

func (g gaps) add(path fault.Path, l link) {
	if len(path) == 1 {
		g[path[0]] = gap{link: l}
		return
	}
	if g[path[0]].within == nil {
		g[path[0]] = gap{within: gaps{}}
	}
	g[path[0]].within.add(path[1:], l)
}

// fitIn reports whether a value still has a place for any of the gaps. If so, it is large.
func (g gaps) fitIn(value *document.Node) bool {
	if value == nil || value.Kind != document.Object {
		return false
	}
	for name, unread := range g {
		if member := value.Child(name); unread.link.Node != "" && member == nil || unread.within.fitIn(member) {
			return true
		}
	}
	return false
}
