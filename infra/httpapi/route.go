// Package httpapi turns typed handlers into HTTP routes. It does once what every
// route needs: tokens, the rate limit, strict decoding, errors, logs and traces.
package httpapi

import (
	"context"
	"net/http"
	"reflect"
	"strings"
	"time"

	"github.com/ratecard/ratecard/infra/auth"
	"github.com/ratecard/ratecard/infra/clock"
	"github.com/ratecard/ratecard/shared/document"
	"github.com/ratecard/ratecard/shared/fault"
)

// Op describes a route, for the router and for the OpenAPI document alike.
type Op struct {
	// Pattern is a method and a path, as [http.ServeMux] takes them.
	Pattern string
	// ID names the operation in generated clients.
	ID      string
	Summary string
	Scope   auth.Scope
	Query   []Param
	// Status is that of success: 200 unless set.
	Status int
	// Errors are the codes that the route adds to those that any route can give.
	Errors []fault.Code
	// Idempotent says that the handler honours Idempotency-Key.
	Idempotent bool
	// Bulk raises the limit on the body, and allows it to be gzipped.
	Bulk bool
	// Warns says that the envelope can have warnings: see [Warn].
	Warns bool
	// Tagged gives the answer an ETag, and answers 304 to a caller who has it already.
	Tagged bool
	// Bare leaves off the {"data": …} around the answer.
	Bare bool
	// Stamp, if set, puts the answer in the envelope [Stamped], with this clock's time.
	Stamp clock.Clock
}

// Method returns the pattern's method.
func (op Op) Method() string { return strings.Fields(op.Pattern)[0] }

// Path returns the pattern's path.
func (op Op) Path() string { return strings.Fields(op.Pattern)[1] }

// None is the body of a request that has none.
type None struct{}

// Raw is a body that the handler parses itself. T only describes it.
type Raw[T any] struct{ Bytes []byte }

func (r *Raw[T]) keep(body []byte)  { r.Bytes = body }
func (*Raw[T]) shape() reflect.Type { return reflect.TypeFor[T]() }

// OneOrMany describes a [Raw] body that is a T or a list of them.
type OneOrMany[T any] []T

type rawBody interface {
	keep([]byte)
	shape() reflect.Type
}

// Route is an operation and its handler.
type Route struct {
	Op
	// In and Out are the types of the bodies. In is nil where there is none, and Out for a [Site].
	In, Out reflect.Type

	serve func(*http.Request, auth.Principal) ([]byte, error)
	write answerWriter
}

// answerWriter sends the body of a successful answer, and returns its status.
type answerWriter func(http.ResponseWriter, *http.Request, []byte) int

// Handle declares a route. The body is decoded and validated as [document.Decode] says.
func Handle[In, Out any](op Op, handler func(context.Context, Call[In]) (Out, error)) Route {
	return newRoute(op, reflect.TypeFor[Out](), func(ctx context.Context, call Call[In]) ([]byte, error) {
		warnings := func() []FieldProblem { return nil }
		if op.Warns {
			ctx, warnings = heeding(ctx)
		}
		out, err := handler(ctx, call)
		if err != nil {
			return nil, err
		}
		return encodeAnswer(op, call, &out, "", warnings())
	})
}

func newRoute[In any](op Op, out reflect.Type, answer func(context.Context, Call[In]) ([]byte, error)) Route {
	route := Route{Op: op, In: reflect.TypeFor[In](), Out: out, write: op.writeAnswer}
	switch body := any(new(In)).(type) {
	case *None:
		route.In = nil
	case rawBody:
		route.In = body.shape()
	}
	route.serve = func(r *http.Request, caller auth.Principal) ([]byte, error) {
		body, err := readRequest[In](r, op)
		if err != nil {
			return nil, err
		}
		return answer(r.Context(), Call[In]{caller, body, r, time.Now()})
	}
	return route
}

func readRequest[In any](r *http.Request, op Op) (in In, err error) {
	if err := checkParams(r, op); err != nil {
		return in, err
	}
	if _, none := any(&in).(*None); none {
		return in, nil
	}
	body, err := readBody(r, op)
	if err == nil {
		err = checkValues(body, op)
	}
	if err != nil {
		return in, err
	}
	if raw, ok := any(&in).(rawBody); ok {
		raw.keep(body)
		return in, nil
	}
	return document.Unmarshal[In](body)
}

// Health is the answer of the route that every function serves.
type Health struct {
	Status string `json:"status"`
}

// HealthRoute says that the process is up. It asks nothing of the stores, since
// prices keep coming without them.
func HealthRoute() Route {
	return Handle(Op{Pattern: "GET /health", ID: "health", Summary: "Say that the service is up", Bare: true},
		func(context.Context, Call[None]) (Health, error) { return Health{Status: "ok"}, nil })
}
