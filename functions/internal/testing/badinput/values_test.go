package badinput_test

import (
	"maps"
	"slices"
	"strings"

	"github.com/getkin/kin-openapi/openapi3"

	"github.com/ratecard/ratecard/shared/document"
)

// oddValues are JSON. Each is tried in every place, since numbers may be sent as text and the reverse is a mistake that callers make.
var oddValues = []string{
	`null`, `true`, `[]`, `{}`, `[null]`, `[{}]`, `[""]`, `{"": {}}`, `{"a/b": null}`,
	`0`, `-1`, `100`, `0.0001`, `1e-19`, `1000000`, `1000000000000`, `9223372036854775807`, `-9223372036854775808`, `9999999999999999999.9999999999999999999`, `1e308`, `1e999999999`,
	`""`, `" "`, `"\u0000"`, `"a/b c,%2F:__x__"`, `".."`, `"<<"`, `"ßİ😀\u202e"`, `"` + strings.Repeat("é", 128) + `"`, `"` + strings.Repeat("x", 5000) + `"`,
	`"0000-01-01"`, `"9999-12-31"`, `"9999-12"`, `"0001-01-01T00:00:00Z"`, `"0000-01-01T00:00:00Z"`, `"9999-12-31T23:59:59Z"`, `"9999-12-31T23:59:59-01:00"`, `"1969-12-31T23:59:59Z"`,
	`"0s"`, `"106751d"`, `"XXX"`, `"KWD"`, `"IRR"`,
}

// vary puts each odd value in each place that a body has or, by its schema, could have, and calls try while it is there.
func vary(n *document.Node, s *openapi3.Schema, at string, try func(at string)) {
	original := *n
	for _, value := range oddValues {
		*n = document.Node{Kind: document.Number, Name: original.Name, Text: value} // a number's text is written as it is
		try(at + " = " + value)
	}
	*n = original
	if s == nil {
		s = new(openapi3.Schema)
	}
	if len(s.OneOf) > 0 {
		s = s.OneOf[0].Value
	}
	for _, child := range original.Children {
		vary(child, schemaOf(s.Properties[child.Name], s.Items, s.AdditionalProperties.Schema), at+"."+child.Name, try)
	}
	for _, name := range slices.Sorted(maps.Keys(s.Properties)) {
		if n.Kind == document.Object && n.Child(name) == nil {
			added := &document.Node{Name: name}
			n.Children = append(slices.Clip(original.Children), added)
			vary(added, nil, at+"."+name, try)
			*n = original
		}
	}
}

func schemaOf(choices ...*openapi3.SchemaRef) *openapi3.Schema {
	for _, choice := range choices {
		if choice != nil {
			return choice.Value
		}
	}
	return nil
}
