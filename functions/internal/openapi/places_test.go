package openapi_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/getkin/kin-openapi/openapi3"
	"github.com/stretchr/testify/require"
)

// place is something that a caller can rely on: an operation, a parameter, a status, an error code or a field.
type place struct {
	parent string
	// sent is true of what a caller sends, and false of what it is given.
	sent, required bool
	// types are those that its value may have, and values the only ones allowed, if any are listed.
	types, values []string
	// terms may not change at all.
	terms string
}

// places are keyed by paths such as "POST /v1/quotes/verify 200 application/json.data.valid".
type places map[string]place

func placesOf(t *testing.T, document []byte) places {
	doc, err := openapi3.NewLoader().LoadFromData(document)
	require.NoError(t, err)
	all := places{}
	for path, item := range doc.Paths.Map() {
		for method, op := range item.Operations() {
			all.addOperation(method+" "+path, op)
		}
	}
	return all
}

func (all places) addOperation(at string, op *openapi3.Operation) {
	all[at] = place{terms: fmt.Sprint(op.OperationID, op.Security == nil)}
	if op.Security != nil {
		for _, enough := range *op.Security {
			all[fmt.Sprint(at, " scope ", enough["token"])] = place{parent: at}
			if slices.Contains(enough["token"], "pricing:read") { // which pricing:write includes
				all[at+" scope [pricing:write]"] = place{parent: at}
			}
		}
	}
	for _, p := range op.Parameters {
		all.addSchema(at+" "+p.Value.In+" "+p.Value.Name, place{parent: at, sent: true, required: p.Value.Required}, p.Value.Schema.Value, nil)
	}
	if op.RequestBody != nil {
		all[at+" body"] = place{parent: at, sent: true, required: op.RequestBody.Value.Required}
		all.addContent(at+" body", true, op.RequestBody.Value.Content)
	}
	for status, response := range op.Responses.Map() {
		all[at+" "+status] = place{parent: at}
		all.addContent(at+" "+status, false, response.Value.Content)
		codes, _ := response.Value.Extensions["x-codes"].([]any)
		for _, code := range codes {
			all[fmt.Sprint(at, " ", status, " ", code)] = place{parent: at + " " + status}
		}
	}
}

func (all places) addContent(at string, sent bool, content openapi3.Content) {
	for name, media := range content {
		all[at+" "+name] = place{parent: at, sent: sent}
		if media.Schema != nil {
			all.addSchema(at+" "+name, all[at+" "+name], media.Schema.Value, nil)
		}
	}
}

// addSchema follows references, so that a schema's name, which is that of a Go type, is free to change.
func (all places) addSchema(at string, p place, s *openapi3.Schema, within []*openapi3.Schema) {
	if slices.Contains(within, s) {
		return
	}
	within = append(within, s)
	for _, name := range s.Type.Slice() {
		p.types = append(p.types, name+s.Format+s.Pattern)
	}
	for _, value := range s.Enum {
		p.values = append(p.values, fmt.Sprint(value))
	}
	all[at] = p
	for _, choice := range slices.Concat(s.OneOf, s.AnyOf, s.AllOf) {
		all.addSchema(at, all[at], choice.Value, within)
	}
	child := func(step string, of *openapi3.SchemaRef, required bool) {
		if of != nil {
			all.addSchema(at+step, place{parent: at, sent: p.sent, required: required}, of.Value, within)
		}
	}
	child("[]", s.Items, false)
	child(".*", s.AdditionalProperties.Schema, false)
	for name, property := range s.Properties {
		child("."+name, property, slices.Contains(s.Required, name))
	}
}
