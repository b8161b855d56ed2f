package manage

import "net/http"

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
