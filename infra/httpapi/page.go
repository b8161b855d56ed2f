package httpapi

import (
	"cmp"
	"context"
	"encoding/base64"
	"encoding/hex"
	"encoding/json"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/ratecard/ratecard/infra/records"
	"github.com/ratecard/ratecard/infra/store"
	"github.com/ratecard/ratecard/shared/fault"
)

const (
	defaultPageSize = 50
	maxPageSize     = 200
	maxCursor       = 200
	badCursor       = "must be the next cursor of an earlier page"
)

var pageParams = []Param{
	{Name: "cursor", About: "The next_cursor of the page before."},
	{Name: "limit", About: "How many items to return: 50 unless set, and at most 200. A page of large items has fewer."},
}

// ErrCursor is the error of a cursor that no page of the list can have had.
var ErrCursor = fault.InvalidRequest.At("cursor", badCursor)

// Listing is a call for one page of a list.
type Listing struct {
	Call[None]
	// After is the position at which the page before ended. It is safe in a key of the store.
	After string
	Limit int
}

// Page is a stretch of a list.
type Page[T any] struct {
	Data []T `json:"data"`
	// NextCursor is absent on the last page.
	NextCursor string `json:"next_cursor,omitempty"`

	positions []string // of the items, if they were cut by PageOf
}

// List declares a route that answers a page at a time.
func List[T any](op Op, handler func(context.Context, Listing) (Page[T], error)) Route {
	op.Query, op.Bare = slices.Concat(op.Query, pageParams), op.Stamp == nil
	out := reflect.TypeFor[Page[T]]()
	if !op.Bare {
		out = reflect.TypeFor[[]T]()
	}
	return newRoute(op, out, func(ctx context.Context, call Call[None]) ([]byte, error) {
		listing, err := ListingOf(call)
		if err != nil {
			return nil, err
		}
		page, err := handler(ctx, listing)
		switch {
		case err != nil:
			return nil, err
		case op.Bare:
			return json.Marshal(&page)
		default:
			return encodeAnswer(op, call, &page.Data, page.NextCursor, nil)
		}
	})
}

// ListingOf reads a call's cursor and limit.
func ListingOf(call Call[None]) (Listing, error) {
	check := fault.NewCheck()
	limit, err := strconv.Atoi(cmp.Or(call.Query("limit"), strconv.Itoa(defaultPageSize)))
	if err != nil || limit < 1 || limit > maxPageSize {
		check.At("limit").Failf("must be from 1 to %d", maxPageSize)
	}
	after, err := base64.RawURLEncoding.DecodeString(call.Query("cursor"))
	foreign := func(r rune) bool { return r <= ' ' || r > '~' || r == '/' }
	if err != nil || len(after) > maxCursor || strings.ContainsFunc(string(after), foreign) {
		check.At("cursor").Failf(badCursor)
	}
	return Listing{call, string(after), limit}, check.Err(fault.InvalidRequest)
}

// NewPage returns items that were read from the store, and the position to go on from, which is empty after the last.
func NewPage[T any](items []T, next string) Page[T] {
	return Page[T]{Data: append([]T{}, items...), NextCursor: base64.RawURLEncoding.EncodeToString([]byte(next))}
}

// PageOf cuts a page from a list that is all at hand, in order of id. The
// cursor is an id, so an item that comes or goes between pages moves no other.
func PageOf[T any](l Listing, all []T, id func(T) string) (Page[T], error) {
	if _, err := hex.DecodeString(l.After); err != nil {
		return Page[T]{}, ErrCursor
	}
	var left Page[T]
	byPosition := map[string]T{}
	for _, item := range all {
		if position := positionOf(id(item)); position > l.After {
			byPosition[position], left.positions = item, append(left.positions, position)
		}
	}
	slices.Sort(left.positions)
	for _, position := range left.positions[:min(len(left.positions), l.Limit)] {
		left.Data = append(left.Data, byPosition[position])
	}
	return Expand(left, left.Data), nil
}

// Expand puts an item in the place of each on a page that [PageOf] cut, and cuts it again if they are too large.
func Expand[Old, New any](page Page[Old], items []New) Page[New] {
	n, next := Fitting(items, len(items)), ""
	if n < len(page.positions) {
		next = page.positions[n-1]
	}
	expanded := NewPage(items[:n], next)
	expanded.positions = page.positions
	return expanded
}

// positionOf fits any id into a cursor. It keeps the order of ids that differ near their start.
func positionOf(id string) string {
	const ordered = 80
	if len(id) <= ordered {
		return hex.EncodeToString([]byte(id))
	}
	return hex.EncodeToString([]byte(id[:ordered])) + store.Hash(id)
}

// Fitting counts the first items that fit a page: at most limit and [records.MaxPageBytes] of JSON, but never none.
func Fitting[T any](items []T, limit int) int {
	size := 0
	for i := range min(len(items), limit) {
		text, _ := json.Marshal(&items[i]) // a failure shows when the answer is written
		if size += len(text); i > 0 && size > records.MaxPageBytes {
			return i
		}
	}
	return min(len(items), limit)
}
