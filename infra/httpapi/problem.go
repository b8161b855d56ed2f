package httpapi

import (
	"context"
	"encoding/json"
	"errors"
	"math"
	"net/http"
	"time"

	"github.com/ratecard/ratecard/infra/telemetry"
	"github.com/ratecard/ratecard/shared/fault"
)

// The codes that any route can give, besides those of tokens and of the store.
var (
	RouteNotFound    = fault.Code{Kind: fault.NotFound, Name: "ROUTE_NOT_FOUND"}
	MethodNotAllowed = fault.Code{Kind: fault.NotAllowed, Name: "METHOD_NOT_ALLOWED"}
	BodyTooLarge     = fault.Code{Kind: fault.TooLarge, Name: "BODY_TOO_LARGE"}
	AnswerTooLarge   = fault.Code{Kind: fault.TooLarge, Name: "ANSWER_TOO_LARGE"}
	RateLimited      = fault.Code{Kind: fault.RateLimited, Name: "RATE_LIMITED"}
	ForeignOrigin    = fault.Code{Kind: fault.Forbidden, Name: "FOREIGN_ORIGIN"}
	Internal         = fault.Code{Kind: fault.Internal, Name: "INTERNAL"}
)

var statuses = map[fault.Kind]int{
	fault.Internal:        http.StatusInternalServerError,
	fault.Invalid:         http.StatusBadRequest,
	fault.Unauthenticated: http.StatusUnauthorized,
	fault.Forbidden:       http.StatusForbidden,
	fault.NotFound:        http.StatusNotFound,
	fault.NotAllowed:      http.StatusMethodNotAllowed,
	fault.Conflict:        http.StatusConflict,
	fault.Gone:            http.StatusGone,
	fault.TooLarge:        http.StatusRequestEntityTooLarge,
	fault.Unprocessable:   http.StatusUnprocessableEntity,
	fault.RateLimited:     http.StatusTooManyRequests,
	fault.Unavailable:     http.StatusServiceUnavailable,
}

// Status returns the HTTP status of a code.
func Status(code fault.Code) int { return statuses[code.Kind] }

// KindOf is the reverse of [Status].
func KindOf(status int) fault.Kind {
	for kind, s := range statuses {
		if s == status {
			return kind
		}
	}
	return fault.Internal
}

// TooSoon returns an error of code [RateLimited], whose answer says how long to wait.
func TooSoon(wait time.Duration, format string, args ...any) error {
	seconds := int(math.Ceil(wait.Seconds()))
	return tooSoon{RateLimited.Errorf(format+"; try again in %d s", append(args, seconds)...), seconds}
}

type tooSoon struct {
	error
	seconds int
}

func (e tooSoon) Unwrap() error { return e.error }

// Problem is an error, in the form of RFC 9457.
type Problem struct {
	Type   string `json:"type"`
	Title  string `json:"title"`
	Status int    `json:"status"`
	// Code is stable: branch on it.
	Code string `json:"code"`
	// Detail says what to change.
	Detail string `json:"detail"`
	// Rule is set where one rule of the price book is the cause. It is a charge's code, or else the rule's place.
	Rule      string         `json:"rule,omitempty"`
	Errors    []FieldProblem `json:"errors"`
	RequestID string         `json:"request_id,omitempty"`
}

// FieldProblem is one thing wrong at one place.
type FieldProblem struct {
	// Field is a path such as items[0].sku.
	Field   string `json:"field"`
	Message string `json:"message"`
	// File and Line are set where the input was a file.
	File string `json:"file,omitempty"`
	Line int    `json:"line,omitempty"`
	// Character is where in a formula the fault is, from 1. Column is the same place on the file's line.
	Character int `json:"character,omitempty"`
	Column    int `json:"column,omitempty"`
}

// NewProblem describes an error for a caller. Of an error that has no code, it tells nothing.
func NewProblem(ctx context.Context, err error) Problem {
	known, ok := errors.AsType[*fault.Error](err)
	if !ok {
		known = Internal.Errorf("the service failed; its log has the cause under this request's id")
	}
	status := Status(known.Code)
	return Problem{
		Type: "about:blank", Title: http.StatusText(status), Status: status, Code: known.Code.Name, Detail: known.Detail, Rule: known.Rule,
		Errors: NewFieldProblems(known.Fields), RequestID: telemetry.RequestID(ctx),
	}
}

// NewFieldProblems gives fields the form that the API has them in. It is never nil.
func NewFieldProblems(fields []fault.Field) []FieldProblem {
	problems := make([]FieldProblem, len(fields))
	for i, f := range fields {
		problems[i] = FieldProblem{Field: f.Path.String(), Message: f.Message, File: f.File, Line: f.Line, Character: f.Character, Column: f.Column}
	}
	return problems
}

// WriteProblem sends a problem, and returns its status.
func WriteProblem(w http.ResponseWriter, p Problem) int {
	switch p.Status {
	case http.StatusUnauthorized:
		w.Header().Set("WWW-Authenticate", "Bearer")
	case http.StatusServiceUnavailable:
		w.Header().Set("Retry-After", "1")
	}
	body, _ := json.Marshal(p) // it holds only text and numbers
	return write(w, p.Status, "application/problem+json", append(body, '\n'))
}

// Fault is the reverse of [NewFieldProblems], but for a path of one step.
func (p FieldProblem) Fault() fault.Field {
	return fault.Field{Path: fault.Path{p.Field}, Message: p.Message, File: p.File, Line: p.Line, Character: p.Character, Column: p.Column}
}
