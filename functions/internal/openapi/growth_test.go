package openapi_test

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/ratecard/ratecard/functions/internal/openapi"
)

// breaks lists what would stop a program that was written against old from working.
func breaks(old, now places) (found []string) {
	for at, was := range old {
		is, kept := now[at]
		_, parentKept := now[was.parent]
		if !kept && (parentKept || was.parent == "") {
			found = append(found, at+" is gone")
		} else if how := change(was, is); kept && how != "" {
			found = append(found, at+" "+how)
		}
	}
	for at, is := range now {
		_, known := old[at]
		if _, parentKnown := old[is.parent]; !known && parentKnown && is.sent && is.required {
			found = append(found, at+" is new and required")
		}
	}
	slices.Sort(found)
	return found
}

func change(was, is place) string {
	// The side that writes a value must keep within what the other reads.
	writer, reader := is, was
	if was.sent {
		writer, reader = was, is
	}
	switch {
	case was.terms != is.terms:
		return "has another id or scope"
	case reader.required && !writer.required:
		return fmt.Sprintf("had required: %t", was.required)
	case !covers(reader.types, writer.types):
		return fmt.Sprintf("was of %v, and is of %v", was.types, is.types)
	case !covers(reader.values, writer.values):
		return fmt.Sprintf("was one of %v, and is one of %v", was.values, is.values)
	default:
		return ""
	}
}

// covers takes an empty list to allow anything.
func covers(wide, narrow []string) bool {
	return len(wide) == 0 || len(narrow) > 0 && !slices.ContainsFunc(narrow, func(s string) bool { return !slices.Contains(wide, s) })
}

func TestTheAPIOnlyGrows(t *testing.T) {
	baseline, err := os.ReadFile("testdata/baseline.json")
	require.NoError(t, err)
	old := placesOf(t, baseline)
	require.Contains(t, old, "POST /v1/quotes/{id}/redeem 200 application/json.data.quote.lines[].amount")
	require.Empty(t, breaks(old, placesOf(t, openapi.Document)))
}

const sample = `{"openapi": "3.1.0", "paths": {"/a": {"post": {"operationId": "a", "security": [{"token": ["read"]}],
	"parameters": [{"name": "q", "in": "query", "required": false, "schema": {"type": "string"}}],
	"requestBody": {"content": {"json": {"schema": {"$ref": "#/components/schemas/In"}}}},
	"responses": {"409": {"x-codes": ["TAKEN"]}, "200": {"content": {"json": {"schema": {"type": "object", "required": ["id"], "properties": {
		"id": {"type": "string", "format": "uuid"}, "state": {"enum": ["open"]}, "rows": {"items": {"oneOf": [{"type": "integer"}]}}}}}}}}}}},
	"components": {"schemas": {"In": {"required": ["size"], "properties": {
		"size": {"type": "number"}, "kind": {"enum": ["x", "y"]}, "next": {"$ref": "#/components/schemas/In"}}}}}}`

func TestEachKindOfBreakIsFound(t *testing.T) {
	for _, c := range []struct{ from, to, want string }{
		{`"/a"`, `"/b"`, "POST /a is gone"},
		{`"read"`, `"write"`, "POST /a scope [read] is gone"},
		{`"operationId": "a"`, `"operationId": "b"`, "POST /a has another id or scope"},
		{`"required": false`, `"required": true`, "POST /a query q had required: false"},
		{`"TAKEN"`, `"USED"`, "POST /a 409 TAKEN is gone"},
		{`"200"`, `"201"`, "POST /a 200 is gone"},
		{`"state"`, `"status"`, "POST /a 200 json.state is gone"},
		{`["id"]`, `[]`, "POST /a 200 json.id had required: true"},
		{`["open"]`, `["open", "shut"]`, "POST /a 200 json.state was one of [open], and is one of [open shut]"},
		{`{"type": "integer"}`, `{"type": "integer"}, {"type": "null"}`, "POST /a 200 json.rows[] was of [integer], and is of [integer null]"},
		{`"number"`, `"string"`, "POST /a body json.size was of [number], and is of [string]"},
		{`["x", "y"]`, `["x"]`, "POST /a body json.kind was one of [x y], and is one of [x]"},
		{`["size"]`, `["size", "kind"]`, "POST /a body json.kind had required: false"},
		{`["size"], "properties": {`, `["size", "more"], "properties": {"more": {},`, "POST /a body json.more is new and required"},

		{`["size"], "properties": {`, `[], "properties": {"more": {"required": ["a"], "properties": {"a": {}}},`, ""},
		{`["id"], "properties": {`, `["id", "more"], "properties": {"more": {},`, ""},
		{`["x", "y"]`, `["x", "y", "z"]`, ""},
		{`"TAKEN"`, `"TAKEN", "USED"`, ""},
		{`In"`, `Renamed"`, ""},
		{`{"token": ["read"]}`, `{"token": ["read"]}, {"token": ["part"]}`, ""},
	} {
		require.Contains(t, sample, c.from)
		found := breaks(placesOf(t, []byte(sample)), placesOf(t, []byte(strings.ReplaceAll(sample, c.from, c.to))))
		require.Equal(t, c.want, strings.Join(found, "; "))
	}
}
