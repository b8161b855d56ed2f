package httpapi

import (
	"net/http"
	"strconv"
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
	// Flag says that it is true or false.
	Flag bool
}

// Call is a request whose caller has been admitted, and whose body, flags and idempotency key are valid.
type Call[In any] struct {
	auth.Principal
	Body    In
	Request *http.Request

	began time.Time
}

// Query returns a query parameter, or the empty string.
func (c Call[In]) Query(name string) string { return c.Request.URL.Query().Get(name) }

// Flag returns a query parameter that is a [Param.Flag]. It is false if absent.
func (c Call[In]) Flag(name string) bool {
	set, _ := strconv.ParseBool(c.Query(name)) // the route has checked it
	return set
}

// QueryTime reads a query parameter that is a time. It is zero if absent.
func (c Call[In]) QueryTime(name string, check fault.Check) time.Time {
	text := strings.ReplaceAll(c.Query(name), " ", "+") // the + of an offset, sent unescaped
	if text == "" {
		return time.Time{}
	}
	return document.Decode[time.Time](&document.Node{Kind: document.String, Text: text}, check.At(name))
}

// checkParams checks the query and the headers, as far as an operation describes them.
func checkParams(r *http.Request, op Op) error {
	check, query := fault.NewCheck(), r.URL.Query()
	for _, param := range op.Query {
		given := query[param.Name]
		if _, err := strconv.ParseBool(strings.Join(given, ",")); param.Flag && given != nil && err != nil {
			check.At(param.Name).Failf("must be true or false, and be given once")
		}
		if param.Required && query.Get(param.Name) == "" {
			check.At(param.Name).Failf("is required in the query")
		}
	}
	if op.Idempotent {
		check.At(IdempotencyHeader).OptionalID(r.Header.Get(IdempotencyHeader))
	}
	return check.Err(fault.InvalidRequest)
}
