package book

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"
	"sync"

	"go.yaml.in/yaml/v4"

	"github.com/ratecard/ratecard/shared/document"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/formula"
)

// A formula has signs that YAML gives a meaning of its own. This file tells an author who has left one unquoted.

const quoteIt = "put the formula in quotation marks"

var formulaLine = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`\bwhen: |\b(amount|total|min|max): .*[-+*/(?<>=]| \? .* : |: \w+\(.*\[`)
})

// formulaCause is for a line that does not parse.
func formulaCause(text string, number int) string {
	if lines := strings.Split(text, "\n"); number >= 1 && number <= len(lines) && formulaLine().MatchString(lines[number-1]) {
		return `; YAML cuts a formula at ": " and, between braces, at a comma or a [, so ` + quoteIt
	}
	return ""
}

// noteFormula notes where the value at an index of a mapping begins, and whether it may have been cut.
func (c *converter) noteFormula(member *document.Node, mapping *yaml.Node, i int) {
	key, value := mapping.Content[i], mapping.Content[i+1]
	if value.Kind != yaml.ScalarNode {
		return
	}
	if below := value.Line - key.Line; below >= 0 && below <= math.MaxUint16 {
		member.Below, member.Column = uint16(below), int32(value.Column)
	}
	isBare := func(n *yaml.Node) bool { return n.Kind == yaml.ScalarNode && n.Value == "" && n.ShortTag() == "!!null" }
	switch {
	case strings.HasPrefix(value.Tag, "!") && !strings.HasPrefix(value.Tag, "!!"):
		c.doubts[member] = "begins with !, which YAML drops; write not"
	case isBare(value):
		c.doubts[member] = "is empty; leave it out or, if it begins with #, " + quoteIt
	case mapping.Style&yaml.FlowStyle != 0 && value.Style == 0 && i+3 < len(mapping.Content) && isBare(mapping.Content[i+3]):
		c.doubts[member] = fmt.Sprintf("YAML has cut this at the comma after %.40q; %s", value.Value, quoteIt)
	}
}

// refuseCutFormulas reports the first of the doubted scalars that is a formula.
func (c *converter) refuseCutFormulas(root *document.Node) error {
	if len(c.doubts) == 0 {
		return nil
	}
	return c.firstCut(root, document.SchemaOf[Book](), nil)
}

func (c *converter) firstCut(n *document.Node, s document.Schema, at fault.Path) error {
	if doubt := c.doubts[n]; doubt != "" && document.Is[formula.Source](s) {
		return fault.InvalidBook.Of(fault.Field{Path: slices.Clone(at), File: n.File, Line: n.Line, Message: doubt})
	}
	for i, child := range n.Children {
		if len(child.Children) == 0 && c.doubts[child] == "" {
			continue
		}
		path := at.Key(child.Name)
		if n.Kind == document.List {
			path = at.Index(i)
		}
		if err := c.firstCut(child, s.At(child.Name), path); err != nil {
			return err
		}
	}
	return nil
}
