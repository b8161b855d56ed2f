package httpapi

import (
	"context"
	"iter"
	"net/http"
	"strings"

	"github.com/ratecard/ratecard/shared/fault"
)

// InQuery stands in the place of a wildcard whose value is in the query, under
// the wildcard's name. A query arrives as it was sent, and a path may not.
const InQuery = "-"

// Path returns the value of a wildcard in the pattern.
func (c Call[In]) Path(name string) string { return c.Request.PathValue(name) }

// Wildcards lists the names in the pattern's path, in order.
func (op Op) Wildcards() (names []string) {
	for segment := range strings.SplitSeq(op.Path(), "/") {
		if strings.HasPrefix(segment, "{") {
			names = append(names, strings.Trim(segment, "{}"))
		}
	}
	return names
}

// fillPath moves values that are [InQuery] into the path, so that handlers, logs and idempotency keys see one form.
func fillPath(r *http.Request, path string, wildcards []string) {
	if len(wildcards) == 0 || r.URL.RawQuery == "" {
		return
	}
	var values []string
	for _, name := range wildcards {
		if given := r.URL.Query().Get(name); r.PathValue(name) == InQuery && given != "" {
			r.SetPathValue(name, given)
		}
		values = append(values, "{"+name+"}", r.PathValue(name))
	}
	r.URL.Path, r.URL.RawPath = strings.NewReplacer(values...).Replace(path), ""
}

// Alteration returns what a gateway makes of an id in a path.
type Alteration func(id string) string

type alterationKey struct{}

// BehindGateway marks the context of a request whose path has been through an alteration.
func BehindGateway(ctx context.Context, alter Alteration) context.Context {
	return context.WithValue(ctx, alterationKey{}, alter)
}

// PathIsExact reports whether a wildcard's value is sure to be the one that the caller sent.
func PathIsExact(r *http.Request, name string) bool {
	return r.Context().Value(alterationKey{}) == nil || r.URL.Query().Get(name) == r.PathValue(name)
}

// CheckPath refuses a wildcard's value that a gateway may have made out of another of the ids there are.
func CheckPath(r *http.Request, name string, ids iter.Seq[string]) error {
	if PathIsExact(r, name) {
		return nil
	}
	alter, value := r.Context().Value(alterationKey{}).(Alteration), r.PathValue(name)
	for id := range ids {
		if arrives := alter(id); arrives != id && strings.EqualFold(arrives, value) {
			return fault.InvalidRequest.At(name, "may be %.60q or %.60q, which the gateway delivers alike; put %s in the path, and the id in the query as %s", value, id, InQuery, name)
		}
	}
	return nil
}
