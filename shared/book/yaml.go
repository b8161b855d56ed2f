package book

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"strings"

	"go.yaml.in/yaml/v4"

	"github.com/ratecard/ratecard/shared/document"
	"github.com/ratecard/ratecard/shared/fault"
)

const (
	// aliasAllowance is how many keys and values aliases may add to a book, in all of its files.
	aliasAllowance = 500_000
	// A text counts as a value more for each bytesPerValue of its length.
	bytesPerValue = 64
)

func failAt(file string, line int, format string, args ...any) error {
	return fault.InvalidBook.Of(fault.Field{File: file, Line: line, Message: fmt.Sprintf(format, args...)})
}

// loadYAML returns the documents of one file.
func loadYAML(name, raw string) ([]*yaml.Node, error) {
	text, err := DecodeText(name, raw)
	if err != nil {
		return nil, err
	}
	var documents []*yaml.Node
	for in := yaml.NewDecoder(strings.NewReader(text)); ; {
		var next yaml.Node
		err := in.Decode(&next)
		if errors.Is(err, io.EOF) {
			return documents, nil
		}
		if syntax, ok := errors.AsType[*yaml.LoadError](err); ok {
			return nil, failAt(name, syntax.Mark.Line, "not valid YAML: %s%s", describe(syntax), cmp.Or(invisibleCause(text, syntax.Mark.Line), formulaCause(text, syntax.Mark.Line)))
		}
		if err != nil {
			return nil, failAt(name, 0, "not valid YAML: %v", err)
		}
		documents = append(documents, &next)
	}
}

func describe(err *yaml.LoadError) string {
	if err.ContextMsg == "" || err.ContextMark.Line == err.Mark.Line {
		return err.Message
	}
	return fmt.Sprintf("%s %s that starts on line %d", err.Message, err.ContextMsg, err.ContextMark.Line)
}

// invisibleCause names what an editor does not show, on or just before a line that does not parse.
func invisibleCause(text string, number int) string {
	lines := strings.Split(text, "\n")
	for i := min(number, len(lines)); i > max(number-2, 0); i-- {
		switch line := lines[i-1]; {
		case strings.HasPrefix(strings.TrimLeft(line, " "), "\t"):
			return fmt.Sprintf("; line %d is indented with a tab, and YAML takes only spaces", i)
		case strings.ContainsRune(line, '\u00a0'):
			return fmt.Sprintf("; line %d has a no-break space", i)
		}
	}
	return ""
}

// parseFile returns an object for each document of a file that is not empty.
func (c *converter) parseFile(name, raw string) ([]*document.Node, error) {
	documents, err := loadYAML(name, raw)
	if err != nil {
		return nil, err
	}
	var parts []*document.Node
	c.file = name
	for _, doc := range documents {
		for _, top := range doc.Content {
			part, err := c.convert(top, 0)
			switch {
			case err != nil:
				return nil, err
			case part.Kind == document.Object:
				parts = append(parts, part)
			case part.Kind != document.Null:
				return nil, failAt(name, top.Line, "must begin with a section such as \"delivery:\", not with %s", part.Kind)
			}
		}
	}
	return parts, nil
}

// converter turns a book's YAML into document trees, expanding aliases within their allowance.
type converter struct {
	file string
	// aliases counts those being expanded, and added the values that they have made.
	aliases, added int
	// doubts has the scalars that YAML has not read whole if they are formulas, with what it has done.
	doubts map[*document.Node]string
}

// count takes a node off the allowance, if it is being repeated by an alias.
func (c *converter) count(in *yaml.Node) error {
	if c.aliases > 0 {
		c.added += 1 + len(in.Value)/bytesPerValue
	}
	if c.added > aliasAllowance {
		return failAt(c.file, in.Line, "aliases expand to too many values: over %d in the book", aliasAllowance)
	}
	return nil
}

func (c *converter) convert(in *yaml.Node, depth int) (*document.Node, error) {
	if err := c.count(in); err != nil {
		return nil, err
	}
	if depth > document.MaxDepth {
		return nil, failAt(c.file, in.Line, "is nested more than %d deep", document.MaxDepth)
	}
	out := &document.Node{File: c.file, Line: in.Line}
	switch in.Kind {
	case yaml.AliasNode:
		c.aliases++
		defer func() { c.aliases-- }()
		return c.convert(in.Alias, depth+1)
	case yaml.MappingNode:
		out.Kind = document.Object
		return out, c.convertMembers(out, in, depth+1)
	case yaml.SequenceNode:
		out.Kind = document.List
		for _, item := range in.Content {
			child, err := c.convert(item, depth+1)
			if err != nil {
				return nil, err
			}
			out.Children = append(out.Children, child)
		}
	default:
		out.Kind, out.Text = scalarKind(in), in.Value
	}
	return out, nil
}

func (c *converter) convertMembers(out *document.Node, in *yaml.Node, depth int) error {
	var inherited []*document.Node
	lines := map[string]int{}
	for i := 0; i < len(in.Content); i += 2 {
		key := in.Content[i]
		if key.Kind != yaml.ScalarNode {
			return failAt(c.file, key.Line, "a key must be plain text")
		}
		if err := c.count(key); err != nil {
			return err
		}
		if first, taken := lines[key.Value]; taken {
			return failAt(c.file, key.Line, "%s is already set on line %d", key.Value, first)
		}
		lines[key.Value] = key.Line
		member, err := c.convert(in.Content[i+1], depth)
		if err != nil {
			return err
		}
		c.noteFormula(member, in, i)
		if member.Name, member.Line = key.Value, key.Line; key.ShortTag() != "!!merge" {
			out.Children = append(out.Children, member)
		} else if inherited, err = c.mergeSources(member); err != nil {
			return err
		}
	}
	for _, member := range inherited {
		if _, taken := lines[member.Name]; !taken {
			out.Children, lines[member.Name] = append(out.Children, member), member.Line
		}
	}
	return nil
}

// mergeSources returns the members that a "<<" key brings in, the strongest first.
func (c *converter) mergeSources(value *document.Node) (members []*document.Node, err error) {
	sources := []*document.Node{value}
	if value.Kind == document.List {
		sources = value.Children
	}
	for _, source := range sources {
		if source.Kind != document.Object {
			return nil, failAt(c.file, value.Line, "<< must name an object, not %s", source.Kind)
		}
		members = append(members, source.Children...)
	}
	return members, nil
}

func scalarKind(in *yaml.Node) document.Kind {
	switch in.ShortTag() {
	case "!!null":
		return document.Null
	case "!!bool":
		return document.Bool
	case "!!int", "!!float":
		return document.Number
	default:
		return document.String
	}
}
