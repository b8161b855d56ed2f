package books

import (
	"context"
	"maps"
	"slices"

	"github.com/ratecard/ratecard/shared/document"
	"github.com/ratecard/ratecard/shared/fault"
)

// Skip says whether to leave the value at a path unread. It is asked only of large values.
type Skip func(fault.Path) bool

// Everything is the [Skip] that reads the least.
func Everything(fault.Path) bool { return true }

// Sparse is a book without what a [Skip] left unread. A version that is made
// of it keeps those values, as long as it keeps what they are members of.
type Sparse struct {
	Content *document.Node
	Left    Gaps
}

// Gaps are the values that a [Skip] left unread.
type Gaps struct {
	reader
	gaps gaps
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

// With returns the book with other content, and the same values unread.
func (s Sparse) With(content *document.Node) Sparse { return Sparse{content, s.Left} }

// Replaced returns a book of the same tenant that has nothing but some content.
func (s Sparse) Replaced(content *document.Node) Sparse { return s.Left.empty().With(content) }

// Member reads a section of a book. It refuses a field of a later release, which publishing would otherwise drop.
func Member[T any](book Sparse, name string) (value T, err error) {
	n, check := book.Content.Child(name), fault.NewCheck().At(name)
	if n == nil {
		return value, nil
	}
	value = document.Decode[T](n, check)
	return value, check.Err(fault.InvalidBook)
}

// Part returns a section of the book, whether or not that was left unread.
func (s Sparse) Part(name string) Part {
	section, made := s.Content.Child(name), nodeSet{}
	if section == nil {
		return s.Left.At(name)
	}
	top := made.link(section, s.Left.gaps[name].within)
	s.Left.hold(made)
	return Part{s.Left.reader, top}
}

// WithMember returns a book with one of its sections replaced.
func WithMember[T any](book Sparse, name string, value T) (Sparse, error) {
	section, err := document.From(value)
	if err != nil {
		return Sparse{}, err
	}
	section.Name = name
	others := slices.DeleteFunc(slices.Clone(book.Content.Children), func(n *document.Node) bool { return n.Name == name })
	return book.With(&document.Node{Kind: document.Object, Children: append(others, section)}), nil
}

// plant holds a book's new nodes, and returns the one at the top.
func (r reader) plant(s Sparse) digest {
	made := nodeSet{}
	top := made.addObject(s.Content, s.Left.gaps)
	r.hold(made)
	return top
}

// At returns the value that was left unread at a path, if one was. It is safe for concurrent use.
func (g Gaps) At(path ...string) Part {
	at := gap{within: g.gaps}
	for _, name := range path {
		at = at.within[name]
	}
	return Part{g.newReader(), at.link}
}

// Without returns the gaps outside a section.
func (g Gaps) Without(section string) Gaps {
	others := gaps{}
	maps.Copy(others, g.gaps)
	delete(others, section)
	return Gaps{g.reader, others}
}

// Put adds a gap: a value that was left unread of any of the tenant's books. It changes what it is called on.
func (g Gaps) Put(path fault.Path, value Part) { g.gaps.add(path, value.link) }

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
