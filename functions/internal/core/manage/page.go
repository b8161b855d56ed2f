package manage

import (
	"encoding/hex"
	"maps"
	"slices"

	"github.com/ratecard/ratecard/infra/httpapi"
	"github.com/ratecard/ratecard/infra/store"
	"github.com/ratecard/ratecard/shared/fault"
)

// PageOf returns the page of rules that a call asks for, in order of id.
func PageOf[T any](call httpapi.Call[httpapi.None], all map[string]T) (page httpapi.Page[Entry[T]], err error) {
	check := fault.NewCheck()
	position, limit := call.Page(check)
	if err := check.Err(fault.InvalidRequest); err != nil {
		return page, err
	}
	positions := map[string]string{}
	for id := range all {
		if p := positionOf(id); p > position {
			positions[p] = id
		}
	}
	order := slices.Sorted(maps.Keys(positions))
	entries := make([]Entry[T], len(order))
	for i, p := range order {
		entries[i] = Entry[T]{positions[p], all[positions[p]]}
	}
	return httpapi.Cut(entries, limit, func(i int) string { return order[i] }), nil
}

// positionOf fits any id into a cursor. It keeps the order of ids that differ near their start.
func positionOf(id string) string {
	const ordered = 80
	if len(id) <= ordered {
		return hex.EncodeToString([]byte(id))
	}
	return hex.EncodeToString([]byte(id[:ordered])) + store.Hash(id)
}
