package httpapi

import (
	"net/http"
	"strings"
	"time"

	"github.com/ratecard/ratecard/infra/auth"
	"github.com/ratecard/ratecard/shared/document"
	"github.com/ratecard/ratecard/shared/fault"
)

// IdempotencyHeader carries the key of a request that may be repeated.
const IdempotencyHeader = "Idempotency-Key"

// Param is a query parameter.
type Param struct {
	Name, About string
	Required    bool
	// Flag says that it is true or false, and ID that it is an id.
	Flag, ID bool
}

// Call is a request whose caller has been admitted, and whose body, parameters and idempotency key are valid.
type Call[In any] struct {
	auth.Principal
	Body    In
	Request *http.Request

	began time.Time
}

// Bodiless is the call of a route that takes no body.
type Bodiless = Call[None]

// Query returns a query parameter, or the empty string.
func (c Call[In]) Query(name string) string { return c.Request.URL.Query().Get(name) }

// Flag returns a query parameter that is a [Param.Flag]. It is false if absent.
func (c Call[In]) Flag(name string) bool {
	return c.Query(name) == "true"
}

// QueryAs reads a query parameter of a type that has a text form. It is zero if absent.
func QueryAs[T, In any](c Call[In], name string, check fault.Check) (value T) {
	text := strings.ReplaceAll(c.Query(name), " ", "+") // the + of a time's offset, sent unescaped
	if text == "" {
		return value
	}
	return parse[T](text, check.At(name))
}

// PathAs is [QueryAs] for a wildcard.
func PathAs[T, In any](c Call[In], name string, check fault.Check) T {
	return parse[T](c.Path(name), check.At(name))
}

func parse[T any](text string, check fault.Check) T {
	return document.Decode[T](&document.Node{Kind: document.String, Text: text}, check)
}

// checkParams checks the query and the headers, as far as an operation describes them.
func checkParams(r *http.Request, op Op) error {
	check, query := fault.NewCheck(), r.URL.Query()
	for _, param := range op.Query {
		given := query[param.Name]
		if param.Flag && given != nil && (len(given) > 1 || given[0] != "true" && given[0] != "false") {
			check.At(param.Name).Failf("must be true or false, and be given once")
		}
		if param.Required && query.Get(param.Name) == "" {
			check.At(param.Name).Failf("is required in the query")
		} else if param.ID {
			check.At(param.Name).OptionalID(query.Get(param.Name))
		}
	}
	if op.Idempotent {
		check.At(IdempotencyHeader).OptionalID(r.Header.Get(IdempotencyHeader))
	}
	return check.Err(fault.InvalidRequest)
}
