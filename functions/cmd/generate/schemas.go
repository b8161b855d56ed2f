package main

import (
	"encoding"
	"encoding/json"
	"errors"
	"maps"
	"path"
	"reflect"
	"strings"
	"time"

	"github.com/invopop/jsonschema"

	"github.com/ratecard/ratecard/functions/internal/core/manage"
	"github.com/ratecard/ratecard/infra/httpapi"
	"github.com/ratecard/ratecard/shared/document"
	"github.com/ratecard/ratecard/shared/formula"
	"github.com/ratecard/ratecard/shared/money"
	"github.com/ratecard/ratecard/shared/quote"
)

const repository = "github.com/ratecard/ratecard"

// schemas turns Go types, with their comments, into JSON Schemas.
type schemas struct {
	reflector *jsonschema.Reflector
	named     jsonschema.Definitions
}

func newSchemas() (schemas, error) {
	r := &jsonschema.Reflector{Anonymous: true, AllowAdditionalProperties: true, Namer: nameOf}
	var err error
	for _, module := range []string{"shared", "infra", "functions"} {
		err = errors.Join(err, r.AddGoComments(repository, module))
	}
	for name, comment := range r.CommentMap {
		r.CommentMap[name] = strings.Join(strings.Fields(comment), " ")
	}
	s := schemas{r, jsonschema.Definitions{}}
	r.Mapper = s.entry
	return s, err
}

// of returns the schema of a type, and keeps those of the structs that it refers to.
func (s schemas) of(t reflect.Type) *jsonschema.Schema {
	if strings.HasPrefix(t.Name(), "OneOrMany[") {
		one := s.of(t.Elem())
		return &jsonschema.Schema{OneOf: []*jsonschema.Schema{one, {Type: "array", Items: one}}}
	}
	schema := s.reflector.ReflectFromType(t)
	maps.Copy(s.named, schema.Definitions)
	schema.Version, schema.Definitions = "", nil
	return schema
}

func (s schemas) envelope(data *jsonschema.Schema, op httpapi.Op) *jsonschema.Schema {
	around := &jsonschema.Schema{Type: "object", Properties: jsonschema.NewProperties(), Required: []string{"data"}}
	around.Properties.Set("data", data)
	if op.Warns {
		around.Properties.Set("warnings", s.of(reflect.TypeFor[[]httpapi.FieldProblem]()))
	}
	if op.Stamp != nil {
		around.Properties.Set("success", &jsonschema.Schema{Type: "boolean"})
		around.Properties.Set("meta", s.of(reflect.TypeFor[httpapi.Meta]()))
		around.Required = append(around.Required, "success", "meta")
	}
	return around
}

// nameOf gives delivery.Request as DeliveryRequest, and httpapi.Page[books.Version] as BooksVersionPage.
func nameOf(t reflect.Type) string { return title(t.PkgPath() + "." + t.Name()) }

func title(qualified string) string {
	qualified, argument, generic := strings.Cut(strings.TrimSuffix(qualified, "]"), "[")
	pkg, name, _ := strings.Cut(path.Base(qualified), ".")
	if generic {
		return title(argument) + name
	}
	if pkg = strings.TrimSuffix(strings.TrimSuffix(pkg, "api"), "kind"); name == "" || pkg == "" || pkg == "http" || strings.HasPrefix(strings.ToLower(name), pkg) {
		return strings.TrimPrefix(name, ".")
	}
	return strings.ToUpper(pkg[:1]) + pkg[1:] + name
}

// entry gives the schema of a [manage.Entry], which is its rule's, respelled and with an id.
func (s schemas) entry(t reflect.Type) *jsonschema.Schema {
	e, ok := reflect.TypeAssert[manage.Described](reflect.Zero(t))
	if !ok || t.Kind() != reflect.Struct {
		return scalar(t)
	}
	rule, spell := e.Describe()
	flat := *s.reflector
	flat.DoNotReference, flat.KeyNamer = true, spell
	schema := flat.ReflectFromType(rule)
	schema.Properties.Set("id", &jsonschema.Schema{Type: "string", Description: "Made up unless set."})
	schema.Version, s.named[nameOf(t)] = "", schema
	return &jsonschema.Schema{Ref: "#/$defs/" + nameOf(t)}
}

// scalar gives the schemas of the types that write their own JSON.
func scalar(t reflect.Type) *jsonschema.Schema {
	switch t {
	case reflect.TypeFor[money.Number]():
		return &jsonschema.Schema{Type: "number"}
	case reflect.TypeFor[money.Decimal]():
		return &jsonschema.Schema{Type: "string", Format: "decimal", Pattern: `^-?\d+(\.\d+)?$`}
	case reflect.TypeFor[time.Time]():
		return &jsonschema.Schema{Type: "string", Format: "date-time"}
	case reflect.TypeFor[quote.Status]():
		return &jsonschema.Schema{Type: "string", Enum: []any{quote.Open, quote.Redeemed, quote.Released, quote.Stale, quote.Expired}}
	case reflect.TypeFor[json.RawMessage](), reflect.TypeFor[formula.Facts]():
		return &jsonschema.Schema{Type: "object"}
	case reflect.TypeFor[formula.Source]():
		return &jsonschema.Schema{Title: "A formula", AnyOf: []*jsonschema.Schema{{Type: "string"}, {Type: "number"}, {Type: "boolean"}}}
	case reflect.TypeFor[formula.Cell]():
		return &jsonschema.Schema{AnyOf: []*jsonschema.Schema{{Type: "string"}, {Type: "number"}, {Type: "null"}}}
	case reflect.TypeFor[document.Node]():
		return &jsonschema.Schema{Title: "Any JSON value"}
	}
	if t.Implements(reflect.TypeFor[encoding.TextMarshaler]()) {
		return &jsonschema.Schema{Type: "string"}
	}
	return nil
}
