package main

import (
	"cmp"
	"net/http"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/invopop/jsonschema"

	"github.com/ratecard/ratecard/functions"
	"github.com/ratecard/ratecard/functions/internal/core/idempotency"
	"github.com/ratecard/ratecard/infra/auth"
	"github.com/ratecard/ratecard/infra/host/local"
	"github.com/ratecard/ratecard/infra/httpapi"
	"github.com/ratecard/ratecard/infra/records"
	"github.com/ratecard/ratecard/shared/fault"
)

type (
	api struct {
		OpenAPI    string                          `json:"openapi"`
		Info       map[string]string               `json:"info"`
		Paths      map[string]map[string]operation `json:"paths"`
		Components components                      `json:"components"`
	}
	components struct {
		Schemas         jsonschema.Definitions       `json:"schemas"`
		SecuritySchemes map[string]map[string]string `json:"securitySchemes"`
	}
	operation struct {
		ID          string                    `json:"operationId"`
		Summary     string                    `json:"summary"`
		Tags        []string                  `json:"tags"`
		Security    []map[string][]auth.Scope `json:"security,omitempty"`
		Parameters  []parameter               `json:"parameters,omitempty"`
		RequestBody *body                     `json:"requestBody,omitempty"`
		Responses   map[string]body           `json:"responses"`
	}
	parameter struct {
		Name        string             `json:"name"`
		In          string             `json:"in"`
		Description string             `json:"description,omitempty"`
		Required    bool               `json:"required,omitempty"`
		Schema      *jsonschema.Schema `json:"schema"`
	}
	body struct {
		Description string           `json:"description,omitempty"`
		Required    bool             `json:"required,omitempty"`
		Content     map[string]media `json:"content,omitempty"`
		// Codes are those that a problem of this status can have.
		Codes []string `json:"x-codes,omitempty"`
	}
	media struct {
		Schema *jsonschema.Schema `json:"schema"`
	}
)

func describe(all []functions.Declared) (api, error) {
	s, err := newSchemas()
	doc := api{
		OpenAPI: "3.1.0",
		Info: map[string]string{
			"title": "Ratecard", "version": "1",
			"description": "A request with an unknown field is refused. An answer may gain fields in any release.",
		},
		Paths: map[string]map[string]operation{},
		Components: components{
			Schemas:         s.named,
			SecuritySchemes: map[string]map[string]string{"token": {"type": "http", "scheme": "bearer", "bearerFormat": "JWT"}},
		},
	}
	add := func(tag string, routes ...httpapi.Route) {
		for _, route := range routes {
			if route.Out == nil { // a site's files are no part of the API
				continue
			}
			if doc.Paths[route.Path()] == nil {
				doc.Paths[route.Path()] = map[string]operation{}
			}
			doc.Paths[route.Path()][strings.ToLower(route.Method())] = s.operation(tag, route)
		}
	}
	add("server", httpapi.HealthRoute(), local.ClockRoute(nil))
	for _, f := range all {
		add(f.Name, f.Routes...)
	}
	return doc, err
}

func (s schemas) operation(tag string, route httpapi.Route) operation {
	op := operation{ID: route.ID, Summary: route.Summary, Tags: []string{tag}, Parameters: parameters(route.Op), Responses: map[string]body{}}
	if route.Scope != auth.Public {
		for _, scope := range append([]auth.Scope{route.Scope}, route.Scope.Parts()...) {
			op.Security = append(op.Security, map[string][]auth.Scope{"token": {scope}})
		}
	}
	if route.In != nil {
		op.RequestBody = &body{Required: true, Content: map[string]media{"application/json": {s.of(route.In)}}}
	}
	answer := s.of(route.Out)
	if !route.Bare {
		answer = s.envelope(answer, route.Op)
	}
	success := cmp.Or(route.Status, http.StatusOK)
	op.Responses[strconv.Itoa(success)] = body{Description: http.StatusText(success), Content: map[string]media{"application/json": {answer}}}
	if route.Tagged {
		op.Responses[strconv.Itoa(http.StatusNotModified)] = body{Description: "The caller has this answer already."}
	}

	problem := map[string]media{"application/problem+json": {s.of(reflect.TypeFor[httpapi.Problem]())}}
	for _, code := range codes(route) {
		status := strconv.Itoa(httpapi.Status(code))
		names := op.Responses[status].Codes
		if !slices.Contains(names, code.Name) {
			names = append(names, code.Name)
		}
		op.Responses[status] = body{Description: strings.Join(names, ", "), Content: problem, Codes: names}
	}
	return op
}

func parameters(op httpapi.Op) (list []parameter) {
	text := &jsonschema.Schema{Type: "string"}
	for _, name := range op.Wildcards() {
		about := "Or " + httpapi.InQuery + ", with the value in the query parameter " + name + ". Behind API Gateway, a value with /, ? or % must be sent so."
		list = append(list, parameter{Name: name, In: "path", Description: about, Required: true, Schema: text})
	}
	for _, p := range op.Query {
		schema := text
		if p.Flag {
			schema = &jsonschema.Schema{Type: "boolean"}
		}
		list = append(list, parameter{Name: p.Name, In: "query", Description: p.About, Required: p.Required, Schema: schema})
	}
	if op.Tagged {
		list = append(list, parameter{Name: "If-None-Match", In: "header", Description: "The ETag of an earlier answer.", Schema: text})
	}
	if op.Idempotent {
		list = append(list, parameter{Name: httpapi.IdempotencyHeader, In: "header", Description: "For 24 hours, the same key and body give the first answer.", Schema: text})
	}
	return list
}

func codes(route httpapi.Route) []fault.Code {
	all := append(slices.Clone(route.Errors), httpapi.ForeignOrigin, httpapi.AnswerTooLarge, httpapi.Internal)
	if route.In != nil || route.Query != nil || route.Wildcards() != nil {
		all = append(all, fault.InvalidRequest)
	}
	if route.In != nil {
		all = append(all, httpapi.BodyTooLarge)
	}
	if route.Scope != auth.Public {
		all = append(all, auth.Unauthenticated, route.Scope.Missing(), httpapi.RateLimited, records.Unavailable, auth.KeysUnavailable)
	}
	if route.Idempotent {
		all = append(all, idempotency.Conflict)
	}
	return all
}
