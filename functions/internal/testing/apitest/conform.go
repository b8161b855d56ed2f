package apitest

import (
	"context"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"sync"

	"github.com/getkin/kin-openapi/openapi3"
	"github.com/getkin/kin-openapi/openapi3filter"
	"github.com/getkin/kin-openapi/routers"

	"github.com/ratecard/ratecard/functions/internal/openapi"
)

// operations finds the document's operation for a request, by the same rules as the server.
type operations struct {
	mux    *http.ServeMux
	routes map[string]*routers.Route
}

var described = sync.OnceValues(func() (operations, error) {
	ops := operations{http.NewServeMux(), map[string]*routers.Route{}}
	doc, err := openapi3.NewLoader().LoadFromData(openapi.Document)
	if err != nil {
		return ops, err
	}
	for path, item := range doc.Paths.Map() {
		for method, op := range item.Operations() {
			ops.mux.Handle(method+" "+path, http.NotFoundHandler())
			ops.routes[method+" "+path] = &routers.Route{Spec: doc, Path: path, PathItem: item, Method: method, Operation: op}
		}
	}
	return ops, doc.Validate(context.Background())
})

// Conform holds an answer against the OpenAPI document: its status, its body and, for a problem, its code.
func Conform(request *http.Request, a Answer) error {
	ops, err := described()
	if err != nil {
		return fmt.Errorf("the OpenAPI document is not valid: %w", err)
	}
	_, pattern := ops.mux.Handler(&http.Request{Method: request.Method, URL: &url.URL{Path: request.URL.Path, RawPath: request.URL.RawPath}})
	route, code := ops.routes[pattern], a.Get("code")
	if code == "ROUTE_NOT_FOUND" || code == "METHOD_NOT_ALLOWED" {
		return nil
	}
	if route == nil {
		return fmt.Errorf("the OpenAPI document lacks %s %s", request.Method, request.URL.Path)
	}
	err = openapi3filter.ValidateResponse(request.Context(), &openapi3filter.ResponseValidationInput{
		RequestValidationInput: &openapi3filter.RequestValidationInput{Request: request, Route: route},
		Status:                 a.Status, Header: a.Header, Body: io.NopCloser(strings.NewReader(a.Body)),
		Options: &openapi3filter.Options{IncludeResponseStatus: true},
	})
	if err != nil || a.Status < http.StatusBadRequest {
		return err
	}
	if codes, _ := route.Operation.Responses.Status(a.Status).Value.Extensions["x-codes"].([]any); !slices.Contains(codes, any(code)) {
		return fmt.Errorf("the OpenAPI document does not list %s for %s", code, pattern)
	}
	return nil
}
