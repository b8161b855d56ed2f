package book

import (
	"fmt"
	"maps"
	"slices"

	"github.com/ratecard/ratecard/shared/document"
	"github.com/ratecard/ratecard/shared/fault"
)

// diff counts a shape that differs as one change, however many of its points do.
func diff(before, after *document.Node) (changes []document.Change) {
	for _, change := range document.SchemaOf[Book]().Diff(before, after) {
		if i := slices.Index(change.Path, "coordinates"); i >= 0 && isInMaps(change.Path) {
			at := change.Path[:i+1]
			if len(changes) > 0 && slices.Equal(changes[len(changes)-1].Path, at) {
				continue
			}
			change = document.Change{Path: at, From: reach(before, at), To: reach(after, at)}
		}
		changes = append(changes, change)
	}
	return changes
}

func reach(n *document.Node, at fault.Path) *document.Node {
	for _, step := range at {
		n = n.Child(step)
	}
	return n
}

// editMaps writes, or takes out, the GeoJSON files that changes to a book touch.
func editMaps(files Files, before Book, changes []document.Change) error {
	old, root := mapsOf(before.Tree()), before.Tree()
	for _, change := range changes {
		if change.Path[0] == mapsSection && (len(change.Path) == 1 || isInMaps(change.Path)) {
			put(root, change.Path, change.To)
		}
	}
	now := mapsOf(root)
	maps.DeleteFunc(files, func(name, _ string) bool { return old[name] != nil && now[name] == nil })
	for name, file := range now {
		if _, there := files[name]; there && old[name] == nil {
			return fmt.Errorf("%s would be replaced, though it is no part of the book", name)
		}
		if len(document.Diff(old[name], file)) > 0 {
			files[name] = formatGeoJSON(file)
		}
	}
	return nil
}

// put sets the value at a path, or removes it for nil.
func put(n *document.Node, at fault.Path, value *document.Node) {
	child := n.Child(at[0])
	if child == nil {
		child = &document.Node{Kind: document.Object, Name: at[0]}
		n.Children = append(n.Children, child)
	}
	switch {
	case len(at) > 1:
		put(child, at[1:], value)
	case value == nil:
		n.Children = slices.DeleteFunc(n.Children, func(other *document.Node) bool { return other == child })
	default:
		*child = *value
	}
}

// withoutMaps returns a section as its YAML has it.
func withoutMaps(section *document.Node) *document.Node {
	if section == nil || section.Name != mapsSection {
		return section
	}
	rest := *section
	rest.Children = slices.DeleteFunc(slices.Clone(rest.Children), func(n *document.Node) bool { return n.Name == mapsMember })
	return &rest
}
