// Package document reads JSON, and YAML that has been turned into the same
// tree, strictly: it reports every unknown, missing or mistyped field by its
// path, and takes numbers from their text.
//
// It is exported for Ratecard's other modules, and is not part of the library's
// stable API.
package document

import (
	"errors"

	"github.com/ratecard/ratecard/shared/fault"
)

// MaxDepth is how deeply a document may nest.
const MaxDepth = 32

// Kind is the type of a [Node].
type Kind uint8

// The kinds of node.
const (
	Null Kind = iota
	Bool
	Number
	String
	List
	Object
)

func (k Kind) String() string {
	return [...]string{"null", "true or false", "a number", "text", "a list", "an object"}[k]
}

// Node is one value of a document.
type Node struct {
	Kind Kind
	// Below and Column say where a YAML scalar begins: how many lines after its key, and how far along.
	Below  uint16
	Column int32
	// Name is the node's key, if it is a member of an object.
	Name string
	// Text is a scalar as it was written, without quotation marks.
	Text string
	// Children are a list's items or an object's members, in the order written.
	Children []*Node
	// File and Line say where the node stands, if it came from YAML.
	File string
	Line int
}

// Child returns the member or item that one step of a path names, or nil.
func (n *Node) Child(step string) *Node {
	if n == nil {
		return nil
	}
	if n.Kind == List {
		if i, ok := fault.AsIndex(step); ok && i < len(n.Children) {
			return n.Children[i]
		}
		return nil
	}
	for _, child := range n.Children {
		if child.Name == step {
			return child
		}
	}
	return nil
}

// Members indexes an object's members by name.
func (n *Node) Members() map[string]*Node {
	members := make(map[string]*Node, len(n.Children))
	for _, child := range n.Children {
		members[child.Name] = child
	}
	return members
}

// Locate gives each field of a [*fault.Error] the file and line of its node, or
// of the nearest node above it where the field is missing.
func (n *Node) Locate(err error) error {
	found, ok := errors.AsType[*fault.Error](err)
	if !ok || len(found.Fields) == 0 {
		return err
	}
	for i, field := range found.Fields {
		at := n.Nearest(field.Path)
		found.Fields[i].File, found.Fields[i].Line = at.File, at.Line
	}
	return found.Code.Of(found.Fields...)
}

// Nearest follows a path as far as it goes.
func (n *Node) Nearest(path fault.Path) *Node {
	for _, step := range path {
		next := n.Child(step)
		if next == nil {
			break
		}
		n = next
	}
	return n
}

// IsScalar reports whether the node is text, a number, true or false.
func (n *Node) IsScalar() bool { return n.Kind == String || n.Kind == Number || n.Kind == Bool }
