package book

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"go.yaml.in/yaml/v4"

	"github.com/ratecard/ratecard/shared/document"
	"github.com/ratecard/ratecard/shared/money"
)

// generalFile holds what belongs to no one pricer.
const generalFile = "book.yaml"

// Render is [Codec.Render] without spreadsheets.
func Render(b Book) (Files, error) { return Codec{}.Render(b) }

// Render writes a book as YAML: a file for each pricer's section, and book.yaml for the rest.
// A very large section goes on in stays.2.yaml and so on. GeoJSON goes back into its own files,
// and a table that came from a file goes into tables/NAME.csv.
func (c Codec) Render(b Book) (Files, error) {
	e, files, tree := editor{}, Files{}, b.Tree()
	for name, file := range mapsOf(tree) {
		files[name] = formatGeoJSON(file)
	}
	for _, section := range tree.Children {
		for i, share := range shares(withoutMaps(section)) {
			name := fileFor(section.Name)
			if i > 0 {
				name = fmt.Sprintf("%s.%d.yaml", section.Name, i+1)
			}
			setMember(e.top(name), section.Name, toYAML(share, document.SchemaOf[Book]().At(section.Name)))
		}
	}
	for _, name := range slices.Sorted(maps.Keys(b.Tables)) {
		c.fileOut(e, files, name, b.Tables[name], files.freeName(name))
	}
	return e.dump(files)
}

// shares cuts a section so that each share, which is longer as YAML, fits a file that can be read back.
func shares(section *document.Node) []*document.Node {
	if section.Kind != document.Object {
		return []*document.Node{section}
	}
	return document.Split(section, MaxFileSize/4)
}

func fileFor(section string) string {
	if section == "format" || section == "currency_steps" {
		return generalFile
	}
	return section + ".yaml"
}

// within is [document.Schema.At], for which all that is inside a free-form value is free-form too.
func within(s document.Schema, step string) document.Schema {
	if document.Is[document.Node](s) {
		return s
	}
	return s.At(step)
}

// toYAML leaves a decimal unquoted, unless it is in a free-form value, where text and numbers differ.
func toYAML(n *document.Node, s document.Schema) *yaml.Node {
	switch n.Kind {
	case document.Object:
		out := &yaml.Node{Kind: yaml.MappingNode}
		for _, member := range n.Children {
			out.Content = append(out.Content, text(member.Name), toYAML(member, within(s, member.Name)))
		}
		return out
	case document.List:
		out := &yaml.Node{Kind: yaml.SequenceNode}
		for _, item := range n.Children {
			out.Content = append(out.Content, listItem(item, within(s, "[]")))
		}
		if !slices.ContainsFunc(n.Children, func(item *document.Node) bool { return item.Kind != document.Number }) {
			out.Style = yaml.FlowStyle
		}
		return out
	case document.String:
		if d, err := money.Parse(n.Text); err != nil || d.String() != n.Text || document.Is[document.Node](s) {
			return text(n.Text)
		}
	case document.Null:
		return &yaml.Node{Kind: yaml.ScalarNode, Value: "null"}
	default:
	}
	return &yaml.Node{Kind: yaml.ScalarNode, Value: n.Text}
}

// listItem puts an object of plain values on one line, so that a list reads as a table.
func listItem(n *document.Node, s document.Schema) *yaml.Node {
	out := toYAML(n, s)
	nested := func(child *document.Node) bool { return len(child.Children) > 0 }
	if n.Kind == document.Object && !slices.ContainsFunc(n.Children, nested) {
		out.Style = yaml.FlowStyle
	}
	return out
}

func text(value string) *yaml.Node {
	out := &yaml.Node{Kind: yaml.ScalarNode, Tag: "!!str", Value: value}
	if value == "<<" {
		out.Style = yaml.DoubleQuotedStyle
	}
	return out
}

func dumpYAML(documents []*yaml.Node) (string, error) {
	var out strings.Builder
	encoder := yaml.NewEncoder(&out)
	encoder.SetIndent(2)
	for _, doc := range documents {
		if err := encoder.Encode(doc); err != nil {
			return "", err
		}
	}
	err := encoder.Close()
	return out.String(), err
}
