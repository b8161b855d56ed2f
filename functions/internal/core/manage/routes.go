package manage

import (
	"cmp"
	"context"
	"net/http"
	"slices"
	"strings"

	"github.com/ratecard/ratecard/functions/internal/core/books"
	"github.com/ratecard/ratecard/infra/auth"
	"github.com/ratecard/ratecard/infra/clock"
	"github.com/ratecard/ratecard/infra/httpapi"
	"github.com/ratecard/ratecard/shared/fault"
)

// The codes of this package.
var (
	NotFound = fault.Code{Kind: fault.NotFound, Name: "RULE_NOT_FOUND"}
	Exists   = fault.Code{Kind: fault.Conflict, Name: "RULE_EXISTS"}
)

// Collection describes the routes that manage some rules of type T, each under an id. What follows Family may be left out.
type Collection[R, T any] struct {
	*Editor[R]
	Place[R, T]
	// Path is that of the list.
	Path string
	// Name is the map's in the book, and Noun what one rule is called in messages.
	Name, Noun string
	// Family stands before the noun in operations' ids.
	Family string

	// Wildcard names a rule's id in the path: id unless set. Piece is the wildcard that names the editor's piece.
	Wildcard, Piece string
	// Prefix begins the ids that are made up: the noun unless set.
	Prefix string
	// Fold gives the form in which ids are compared.
	Fold func(string) string
	// Admit checks a body, and may fill it in. There is no old rule where one is being made.
	Admit func(by auth.Principal, old, body *T) error
	// Keep filters the list, by the parameters in Query.
	Keep  func(httpapi.Listing, T) bool
	Query []httpapi.Param

	// ReadScope is that of the routes which change nothing: pricing:write unless set.
	ReadScope auth.Scope
	// Missing is the code of an unknown id: [NotFound] unless set.
	Missing fault.Code
	// Errors are the further codes of every route, and Refusals those of a change.
	Errors, Refusals []fault.Code
	Stamp            clock.Clock
}

// Routes returns those that list, create, get, replace and delete.
func (c Collection[R, T]) Routes() []httpapi.Route {
	list, create := c.op("GET", "", "list", "List each "+c.Noun), c.op("POST", "", "create", "Make a "+c.Noun)
	list.ID, list.Query = list.ID+"s", c.Query
	create.Status, create.Idempotent, create.Errors = http.StatusCreated, true, append(create.Errors, Exists)
	return []httpapi.Route{
		httpapi.List(list, c.list),
		httpapi.Handle(create, c.create),
		httpapi.Handle(c.op("GET", c.one(), "get", "Get a "+c.Noun), c.get),
		httpapi.Handle(c.op("PUT", c.one(), "replace", "Replace a "+c.Noun), c.replace),
		httpapi.Handle(c.op("DELETE", c.one(), "delete", "Delete a "+c.Noun), c.delete),
	}
}

// Action returns the route that changes a rule in a fixed way. The verb ends its path, and is for the book's history.
func (c Collection[R, T]) Action(verb, summary string, change func(*T)) httpapi.Route {
	return httpapi.Handle(c.op("POST", c.one()+"/"+verb, verb, summary), func(ctx context.Context, call httpapi.Bodiless) (Entry[T], error) {
		return c.change(ctx, call.Principal, call.Request, capital(verb), func(_ map[string]T, e *Entry[T]) (*T, error) {
			change(&e.Rule)
			return &e.Rule, nil
		})
	})
}

// View returns the route that tells more of a rule, under a further word of its path.
func View[R, T, Out any](c Collection[R, T], word, id, summary string, show func(ctx context.Context, tenant string, e Entry[T]) (Out, error)) httpapi.Route {
	op := c.op("GET", c.one()+"/"+word, "", summary)
	op.ID = id
	return httpapi.Handle(op, func(ctx context.Context, call httpapi.Bodiless) (out Out, _ error) {
		e, err := c.get(ctx, call)
		if err != nil {
			return out, err
		}
		return show(ctx, call.Tenant, e)
	})
}

func (c Collection[R, T]) wildcard() string { return cmp.Or(c.Wildcard, "id") }

func (c Collection[R, T]) one() string { return "/{" + c.wildcard() + "}" }

func (c Collection[R, T]) op(method, path, verb, summary string) httpapi.Op {
	op := httpapi.Op{
		Pattern: method + " " + c.Path + path, ID: verb + c.Family + capital(camelCase(strings.ReplaceAll(c.Noun, " ", "_"))), Summary: summary,
		Scope: cmp.Or(c.ReadScope, auth.Write), Errors: slices.Clone(c.Errors), Stamp: c.Stamp,
	}
	if path != "" {
		op.Errors = append(op.Errors, cmp.Or(c.Missing, NotFound))
	}
	if method != http.MethodGet {
		op.Warns, op.Scope, op.Errors = true, auth.Write, slices.Concat(op.Errors, c.Refusals, []fault.Code{fault.InvalidBook, books.Scheduled})
	}
	return op
}

// Place is where, in a section's rules R, the Ts of a collection are. It may depend on a request's path.
type Place[R, T any] struct {
	// All returns them by id.
	All func(*R, *http.Request) (map[string]T, error)
	// Set adds or replaces one or, given nil, removes it.
	Set func(rules *R, r *http.Request, id string, rule *T) error
}

// Field returns the place that is one map of a section.
func Field[R, T any](of func(*R) *map[string]T) Place[R, T] {
	return Place[R, T]{
		All: func(rules *R, _ *http.Request) (map[string]T, error) { return *of(rules), nil },
		Set: func(rules *R, _ *http.Request, id string, rule *T) error {
			Set(of(rules), id, rule)
			return nil
		},
	}
}

// Set changes an entry of a map, which it makes if there is none. Given nil, it removes the entry.
func Set[K comparable, V any](rules *map[K]V, id K, rule *V) {
	switch {
	case rule == nil:
		delete(*rules, id)
	case *rules == nil:
		*rules = map[K]V{id: *rule}
	default:
		(*rules)[id] = *rule
	}
}
