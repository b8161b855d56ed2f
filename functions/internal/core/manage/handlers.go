package manage

import (
	"cmp"
	"context"
	"maps"
	"net/http"
	"strings"

	"github.com/oklog/ulid/v2"

	"github.com/ratecard/ratecard/functions/internal/core/idempotency"
	"github.com/ratecard/ratecard/infra/auth"
	"github.com/ratecard/ratecard/infra/httpapi"
	"github.com/ratecard/ratecard/shared/fault"
)

func (c Collection[R, T]) list(ctx context.Context, l httpapi.Listing) (httpapi.Page[Entry[T]], error) {
	all, err := c.read(ctx, l.Call)
	if err != nil {
		return httpapi.Page[Entry[T]]{}, err
	}
	var entries []Entry[T]
	for id, rule := range all {
		if c.Keep == nil || c.Keep(l, rule) {
			entries = append(entries, Entry[T]{id, rule})
		}
	}
	return httpapi.PageOf(l, entries, func(e Entry[T]) string { return e.ID })
}

func (c Collection[R, T]) get(ctx context.Context, call httpapi.Bodiless) (Entry[T], error) {
	all, err := c.read(ctx, call)
	if err != nil {
		return Entry[T]{}, err
	}
	return c.target(all, call.Request)
}

// create adds a rule, under a new id unless it has one.
func (c Collection[R, T]) create(ctx context.Context, call httpapi.Call[Entry[T]]) (Entry[T], error) {
	e := call.Body
	if e.ID == "" {
		e.ID = cmp.Or(c.Prefix, strings.ReplaceAll(c.Noun, " ", "_")+"_") + ulid.Make().String()
	}
	request := Request{Principal: call.Principal, Message: "Add " + c.Noun + " " + e.ID, Piece: call.Path(c.Piece)}
	added, err := Edit(ctx, c.Editor, request, idempotency.KeyOf(call), func(rules *R) (Entry[T], error) {
		all, err := c.All(rules, call.Request)
		if err := cmp.Or(err, c.admit(call.Principal, nil, &e.Rule)); err != nil {
			return e, err
		}
		if id, taken := c.find(all, e.ID); taken {
			return e, Exists.At("id", "there is a %s %q already; change it with PUT", c.Noun, id)
		}
		return e, c.Set(rules, call.Request, e.ID, &e.Rule)
	})
	return added, e.blame(err, c.Name)
}

// replace puts a whole rule in the place of one that exists.
func (c Collection[R, T]) replace(ctx context.Context, call httpapi.Call[Entry[T]]) (Entry[T], error) {
	return c.change(ctx, call.Principal, call.Request, "Change", func(all map[string]T, e *Entry[T]) (*T, error) {
		if named, _ := c.find(all, call.Body.ID); call.Body.ID != "" && named != e.ID {
			return nil, fault.InvalidRequest.At("id", "must be the one in the path, or left out")
		}
		old := e.Rule
		e.Rule = call.Body.Rule
		return &e.Rule, c.admit(call.Principal, &old, &e.Rule)
	})
}

// delete removes a rule, and returns it. Earlier versions of the book keep it.
func (c Collection[R, T]) delete(ctx context.Context, call httpapi.Bodiless) (Entry[T], error) {
	return c.change(ctx, call.Principal, call.Request, "Remove", func(map[string]T, *Entry[T]) (*T, error) { return nil, nil })
}

// change publishes what decide makes of the rule that a path names, which is nil to remove it.
func (c Collection[R, T]) change(
	ctx context.Context, by auth.Principal, r *http.Request, verb string, decide func(all map[string]T, e *Entry[T]) (*T, error),
) (Entry[T], error) {
	request := Request{Principal: by, Message: verb + " " + c.Noun + " " + r.PathValue(c.wildcard()), Piece: r.PathValue(c.Piece)}
	e, err := Edit(ctx, c.Editor, request, idempotency.Key{}, func(rules *R) (e Entry[T], _ error) {
		all, err := c.All(rules, r)
		if err != nil {
			return e, err
		}
		if e, err = c.target(all, r); err != nil {
			return e, err
		}
		rule, err := decide(all, &e)
		if err != nil {
			return e, err
		}
		return e, c.Set(rules, r, e.ID, rule)
	})
	return e, e.blame(err, c.Name)
}

func (c Collection[R, T]) admit(by auth.Principal, old, body *T) error {
	if c.Admit == nil {
		return nil
	}
	return c.Admit(by, old, body)
}

func (c Collection[R, T]) read(ctx context.Context, call httpapi.Bodiless) (map[string]T, error) {
	rules, err := c.Read(ctx, call.Tenant, call.Path(c.Piece))
	if err != nil {
		return nil, err
	}
	return c.All(rules, call.Request)
}

// target returns the rule that a request's path names.
func (c Collection[R, T]) target(all map[string]T, r *http.Request) (Entry[T], error) {
	if err := httpapi.CheckPath(r, c.wildcard(), maps.Keys(all)); err != nil {
		return Entry[T]{}, err
	}
	asked := r.PathValue(c.wildcard())
	if id, found := c.find(all, asked); found {
		return Entry[T]{id, all[id]}, nil
	}
	return Entry[T]{}, cmp.Or(c.Missing, NotFound).Errorf("there is no %s %.60q%s", c.Noun, asked, fault.Suggest(asked, maps.Keys(all)))
}

// find returns the id under which a rule stands.
func (c Collection[R, T]) find(all map[string]T, id string) (_ string, found bool) {
	if _, found := all[id]; found {
		return id, true
	}
	for known := range all {
		if c.Fold != nil && c.Fold(known) == c.Fold(id) {
			return known, true
		}
	}
	return "", false
}
