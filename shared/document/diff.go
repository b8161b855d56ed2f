package document

import (
	"cmp"
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/ratecard/ratecard/shared/fault"
)

// Change is one difference between two documents. From is nil for something
// added, and To for something removed.
type Change struct {
	Path     fault.Path
	From, To *Node

	schema Schema // of the value at the path
}

func (c Change) String() string {
	if short := c.Short(); short.From != c.From || short.To != c.To {
		return short.byLine()
	}
	switch {
	case c.From == nil:
		return fmt.Sprintf("+ %s: %s", c.Path, c.To.brief())
	case c.To == nil:
		return fmt.Sprintf("- %s: %s", c.Path, c.From.brief())
	default:
		return fmt.Sprintf("~ %s: %s → %s", c.Path, c.From.brief(), c.To.brief())
	}
}

// Short returns a change to a text of many lines, such as a table's, with only the first of the lines that differ. Any other stays as it is.
func (c Change) Short() Change {
	isLong := func(n *Node) bool { return n != nil && n.Kind == String && strings.Count(n.Text, "\n") > 1 }
	if isLong(c.From) || isLong(c.To) {
		c.From, c.To = c.From.linesNotIn(c.To), c.To.linesNotIn(c.From)
	}
	return c
}

func (n *Node) linesNotIn(other *Node) *Node {
	const most = 20
	if n == nil {
		return nil
	}
	shared := map[string]bool{}
	for line := range strings.Lines(cmp.Or(other, new(Node)).Text) {
		shared[line] = true
	}
	lines := slices.DeleteFunc(slices.Collect(strings.Lines(n.Text)), func(line string) bool { return shared[line] })
	if len(lines) > most {
		lines = append(lines[:most], fmt.Sprintf("… and %d more\n", len(lines)-most))
	}
	return &Node{Kind: String, Text: strings.Join(lines, "")}
}

func (c Change) byLine() string {
	lines := []string{fmt.Sprintf("~ %s:", c.Path)}
	for i, side := range []*Node{c.From, c.To} {
		for line := range strings.Lines(cmp.Or(side, new(Node)).Text) {
			lines = append(lines, "-+"[i:i+1]+" "+strings.TrimRight(line, "\r\n"))
		}
	}
	return strings.Join(lines, "\n    ")
}

func (n *Node) brief() string {
	const most = 200
	if n.Kind == String {
		return n.Text
	}
	if text := []rune(string(n.JSON())); len(text) > most {
		return string(text[:most]) + "…"
	}
	return string(n.JSON())
}

// Overlaps reports whether two changes touch the same value, or one inside the other.
func (c Change) Overlaps(other Change) bool {
	shared := min(len(c.Path), len(other.Path))
	return slices.Equal(c.Path[:shared], other.Path[:shared])
}

// Same reports whether two changes put the same value at the same place.
func (c Change) Same(other Change) bool {
	return slices.Equal(c.Path, other.Path) && len(c.schema.Diff(c.To, other.To)) == 0
}

// Diff lists what turns one document into another. The order of an object's
// members is no difference. A list whose length changed is replaced whole.
func Diff(from, to *Node) []Change { return Schema{}.Diff(from, to) }

// Diff is [Diff] for which decimals that are equal, as "85" and "85.0" are, do not differ.
func (s Schema) Diff(from, to *Node) []Change { return s.diff(nil, nil, from, to) }

// Same reports whether two values say the same as documents, as 85 and 85.00 do.
func Same[T any](a, b T) bool {
	if reflect.DeepEqual(a, b) {
		return true
	}
	first, err := From(a)
	second, otherErr := From(b)
	return err == nil && otherErr == nil && len(SchemaOf[T]().Diff(first, second)) == 0
}

func (s Schema) diff(changes []Change, path fault.Path, from, to *Node) []Change {
	switch {
	case from == nil && to == nil:
		return changes
	case from == nil || to == nil || from.Kind != to.Kind || !s.sameText(from, to),
		from.Kind == List && len(from.Children) != len(to.Children):
		return append(changes, Change{Path: path, From: from, To: to, schema: s})
	case from.Kind == Object:
		return s.diffMembers(changes, path, from, to)
	}
	for i := range from.Children {
		changes = s.At("[]").diff(changes, path.Index(i), from.Children[i], to.Children[i])
	}
	return changes
}

func (s Schema) diffMembers(changes []Change, path fault.Path, from, to *Node) []Change {
	before, after := from.Members(), to.Members()
	for _, member := range from.Children {
		changes = s.At(member.Name).diff(changes, path.Key(member.Name), member, after[member.Name])
	}
	for _, member := range to.Children {
		if before[member.Name] == nil {
			changes = s.At(member.Name).diff(changes, path.Key(member.Name), nil, member)
		}
	}
	return changes
}

// Patch returns target with a JSON merge patch (RFC 7396) applied. Neither is changed.
func Patch(target, patch *Node) *Node {
	if patch.Kind != Object {
		return patch
	}
	result, pending := &Node{Kind: Object, Name: patch.Name}, patch.Members()
	var members []*Node
	if target != nil && target.Kind == Object {
		members = target.Children
	}
	for _, member := range members {
		switch change := pending[member.Name]; {
		case change == nil:
			result.Children = append(result.Children, member)
		case change.Kind != Null:
			result.Children = append(result.Children, Patch(member, change))
		}
		delete(pending, member.Name)
	}
	for _, change := range patch.Children {
		if pending[change.Name] != nil && change.Kind != Null {
			result.Children = append(result.Children, Patch(nil, change))
		}
	}
	return result
}
