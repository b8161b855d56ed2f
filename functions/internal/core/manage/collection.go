package manage

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"net/http"
	"strings"

	"github.com/oklog/ulid/v2"

	"github.com/ratecard/ratecard/functions/internal/core/idempotency"
	"github.com/ratecard/ratecard/infra/auth"
	"github.com/ratecard/ratecard/infra/httpapi"
	"github.com/ratecard/ratecard/infra/records"
	"github.com/ratecard/ratecard/shared/fault"
)

// The codes of this package.
var (
	NotFound = fault.Code{Kind: fault.NotFound, Name: "RULE_NOT_FOUND"}
	Exists   = fault.Code{Kind: fault.Conflict, Name: "RULE_EXISTS"}
)

// Collection is a map of a section, from ids to rules of type T. Its methods are
// the handlers of routes whose wildcard is {id}.
type Collection[R, T any] struct {
	*Section[R]
	// Name is the map's in the section, and Noun what one rule is called in messages.
	Name, Noun string
	Of         func(*R) *map[string]T
	// Within stands in for Of where the map lies deeper. For editing, it makes the map if there is none.
	Within func(rules *R, editing bool) (map[string]T, error)
	// Prefix begins the ids that are made up: the noun unless set.
	Prefix string
	// Fold, if set, gives the form in which ids are compared.
	Fold func(string) string
}

// find returns the id under which a rule stands.
func (c Collection[R, T]) find(rules map[string]T, id string) (string, error) {
	if _, known := rules[id]; known {
		return id, nil
	}
	for known := range rules {
		if c.Fold != nil && c.Fold(known) == c.Fold(id) {
			return known, nil
		}
	}
	return "", NotFound.Errorf("there is no %s %.60q%s", c.Noun, id, fault.Suggest(id, maps.Keys(rules)))
}

// target is [Collection.find] for the id in a request's path.
func (c Collection[R, T]) target(rules map[string]T, r *http.Request) (string, error) {
	if err := httpapi.CheckPath(r, "id", maps.Keys(rules)); err != nil {
		return "", err
	}
	return c.find(rules, r.PathValue("id"))
}

// among returns the collection's map. Unless it is for editing, it may be nil.
func (c Collection[R, T]) among(rules *R, editing bool) (map[string]T, error) {
	if c.Within != nil {
		return c.Within(rules, editing)
	}
	if editing && *c.Of(rules) == nil {
		*c.Of(rules) = map[string]T{}
	}
	return *c.Of(rules), nil
}

func (c Collection[R, T]) read(ctx context.Context, tenant string) (map[string]T, error) {
	rules, err := c.Read(ctx, tenant)
	if err != nil {
		return nil, err
	}
	return c.among(rules, false)
}

// List returns a page of rules, in order of id.
func (c Collection[R, T]) List(ctx context.Context, call httpapi.Call[httpapi.None]) (page httpapi.Page[Entry[T]], err error) {
	all, err := c.read(ctx, call.Tenant)
	if err != nil {
		return page, err
	}
	return PageOf(call, all)
}

// Get returns one rule.
func (c Collection[R, T]) Get(ctx context.Context, call httpapi.Call[httpapi.None]) (Entry[T], error) {
	all, err := c.read(ctx, call.Tenant)
	if err != nil {
		return Entry[T]{}, err
	}
	id, err := c.target(all, call.Request)
	return Entry[T]{id, all[id]}, err
}

// Create adds a rule, under a new id unless it has one.
func (c Collection[R, T]) Create(ctx context.Context, call httpapi.Call[Entry[T]]) (Entry[T], error) {
	key, err := idempotency.KeyOf(call)
	if err != nil {
		return Entry[T]{}, err
	}
	e := call.Body
	if e.ID == "" {
		e.ID = cmp.Or(c.Prefix, strings.ReplaceAll(c.Noun, " ", "_")+"_") + ulid.Make().String()
	}
	return c.edit(ctx, call.Principal, key, "Add", e.ID, func(rules map[string]T) (Entry[T], error) {
		if id, err := c.find(rules, e.ID); err == nil {
			return e, Exists.At("id", "there is a %s %q already; change it with PUT", c.Noun, id)
		}
		rules[e.ID] = e.Rule
		return e, nil
	})
}

// Replace puts a whole rule in the place of one that exists.
func (c Collection[R, T]) Replace(ctx context.Context, call httpapi.Call[Entry[T]]) (Entry[T], error) {
	return c.edit(ctx, call.Principal, idempotency.Key{}, "Change", call.Path("id"), func(rules map[string]T) (e Entry[T], err error) {
		if e.ID, err = c.target(rules, call.Request); err != nil {
			return e, err
		}
		if named, _ := c.find(rules, call.Body.ID); call.Body.ID != "" && named != e.ID {
			return e, fault.InvalidRequest.At("id", "must be the one in the path, or left out")
		}
		e.Rule, rules[e.ID] = call.Body.Rule, call.Body.Rule
		return e, nil
	})
}

// Delete removes a rule, and returns it. Earlier versions of the book keep it.
func (c Collection[R, T]) Delete(ctx context.Context, call httpapi.Call[httpapi.None]) (Entry[T], error) {
	return c.edit(ctx, call.Principal, idempotency.Key{}, "Remove", call.Path("id"), func(rules map[string]T) (e Entry[T], err error) {
		e.ID, err = c.target(rules, call.Request)
		e.Rule = rules[e.ID]
		delete(rules, e.ID)
		return e, err
	})
}

func (c Collection[R, T]) edit(
	ctx context.Context, by auth.Principal, key idempotency.Key, verb, id string, change func(map[string]T) (Entry[T], error),
) (Entry[T], error) {
	request := Request{Principal: by, Key: key, Message: fmt.Sprintf("%s %s %s", verb, c.Noun, id)}
	e, err := Edit(ctx, c.Section, request, func(rules *R, _ *records.Batch) (Entry[T], error) {
		all, err := c.among(rules, true)
		if err != nil {
			return Entry[T]{}, err
		}
		return change(all)
	})
	return e, e.Blame(err, c.Name)
}

// Change alters one rule that exists. The verb is for the book's history.
func (c Collection[R, T]) Change(ctx context.Context, call httpapi.Call[httpapi.None], verb string, change func(*T)) (Entry[T], error) {
	return c.edit(ctx, call.Principal, idempotency.Key{}, verb, call.Path("id"), func(rules map[string]T) (e Entry[T], err error) {
		if e.ID, err = c.target(rules, call.Request); err == nil {
			e.Rule = rules[e.ID]
			change(&e.Rule)
			rules[e.ID] = e.Rule
		}
		return e, err
	})
}
