package book

import (
	"errors"
	"fmt"
	"maps"
	"slices"

	"go.yaml.in/yaml/v4"

	"github.com/ratecard/ratecard/shared/document"
	"github.com/ratecard/ratecard/shared/fault"
)

// Edit is [Codec.Edit] for files without spreadsheets.
func Edit(files Files, changes []document.Change) (Files, error) { return Codec{}.Edit(files, changes) }

// Edit makes changes to a book's files in place, keeping their comments and the
// way that they are split. Files that no change touches come back as they were,
// and a GeoJSON file that the changes remove is left out.
// It fails rather than give a book that differs by anything but those changes,
// as can happen where a value is shared through an alias.
func (c Codec) Edit(files Files, changes []document.Change) (Files, error) {
	s, err := c.read(files)
	if err != nil {
		return nil, err
	}
	before, err := Decode(s.root)
	if err != nil {
		return nil, s.locateError(err)
	}
	e := editor{}
	for _, name := range files.names(isYAML) {
		documents, err := loadYAML(name, files[name])
		if err != nil {
			return nil, err
		}
		e[name] = &yamlFile{documents: documents}
	}
	for _, change := range changes {
		if len(change.Path) == 1 {
			change.To = withoutMaps(change.To)
		}
		if !isInMaps(change.Path) {
			e.apply(change)
		}
	}
	edited := maps.Clone(files)
	c.editSheets(e, edited, s, before, changes)
	if edited, err = e.dump(edited); err != nil {
		return nil, err
	}
	if err := editMaps(edited, before, changes); err != nil {
		return nil, err
	}
	return edited, c.verify(before, edited, changes)
}

func (c Codec) verify(before Book, edited Files, wanted []document.Change) error {
	after, err := c.Parse(edited)
	if err != nil {
		return fmt.Errorf("the edited files would not be valid: %w", err)
	}
	made := Diff(before, after)
	for _, change := range made {
		if !slices.ContainsFunc(wanted, change.Same) {
			return fmt.Errorf("the edit would also change %s, which shares a YAML alias", change.Path)
		}
	}
	if len(made) < len(wanted) {
		return errors.New("a value to be changed comes from a YAML alias")
	}
	return nil
}

// editor holds a book's files as YAML trees, by name.
type editor map[string]*yamlFile

type yamlFile struct {
	documents []*yaml.Node
	changed   bool
}

// apply takes the value out of every file, and puts the new one in the file
// that comes closest to its path.
func (e editor) apply(change document.Change) {
	parentPath, last := change.Path[:len(change.Path)-1], change.Path[len(change.Path)-1]
	var home *yamlFile
	var nearest *yaml.Node
	best := 0
	for _, name := range slices.Sorted(maps.Keys(e)) {
		for _, doc := range e[name].documents {
			node, depth := descend(doc.Content[0], parentPath)
			holds := depth == len(parentPath) && childIndex(node, last) >= 0
			if holds && change.To == nil {
				i := childIndex(node, last)
				node.Content, e[name].changed = slices.Delete(node.Content, i-1, i+1), true
			}
			if holds {
				depth++
			}
			if depth > best {
				home, nearest, best = e[name], node, depth
			}
		}
	}
	if change.To == nil {
		return
	}
	if home == nil {
		nearest = e.top(fileFor(change.Path[0]))
	} else {
		home.changed = true
	}
	for _, step := range parentPath[min(best, len(parentPath)):] {
		next := &yaml.Node{Kind: yaml.MappingNode}
		setMember(nearest, step, next)
		nearest = next
	}
	schema := document.SchemaOf[Book]()
	for _, step := range change.Path {
		schema = within(schema, step)
	}
	setMember(nearest, last, toYAML(change.To, schema))
}

// top returns the top of a file for changing, making the file if need be.
func (e editor) top(name string) *yaml.Node {
	if e[name] == nil || len(e[name].documents) == 0 {
		e[name] = &yamlFile{documents: []*yaml.Node{{Kind: yaml.DocumentNode, Content: []*yaml.Node{{Kind: yaml.MappingNode}}}}}
	}
	e[name].changed = true
	return e[name].documents[0].Content[0]
}

func (e editor) dump(into Files) (_ Files, err error) {
	for name, file := range e {
		if file.changed {
			if into[name], err = dumpYAML(file.documents); err != nil {
				return nil, err
			}
		}
	}
	return into, nil
}

// descend follows a path as far as it goes.
func descend(node *yaml.Node, path fault.Path) (reached *yaml.Node, depth int) {
	for _, step := range path {
		i := childIndex(node, step)
		if i < 0 {
			break
		}
		node, depth = node.Content[i], depth+1
	}
	return node, depth
}

// childIndex returns where in node.Content the value that a step names is, or −1.
func childIndex(node *yaml.Node, step string) int {
	if i, ok := fault.AsIndex(step); ok && node.Kind == yaml.SequenceNode && i < len(node.Content) {
		return i
	}
	for i := 0; node.Kind == yaml.MappingNode && i < len(node.Content); i += 2 {
		if node.Content[i].Value == step {
			return i + 1
		}
	}
	return -1
}

func setMember(parent *yaml.Node, step string, value *yaml.Node) {
	if i := childIndex(parent, step); i >= 0 {
		old := parent.Content[i]
		value.HeadComment, value.LineComment, value.FootComment, value.Anchor = old.HeadComment, old.LineComment, old.FootComment, old.Anchor
		*old = *value
		return
	}
	switch alias := *parent; {
	case parent.Kind == yaml.AliasNode:
		*parent = yaml.Node{Kind: yaml.MappingNode, Content: []*yaml.Node{{Kind: yaml.ScalarNode, Value: "<<"}, &alias}}
	case len(parent.Content) == 0: // nothing under the key yet, or "{}"
		*parent = yaml.Node{Kind: yaml.MappingNode, Anchor: parent.Anchor, HeadComment: parent.LineComment}
	}
	parent.Content = append(parent.Content, text(step), value)
}
