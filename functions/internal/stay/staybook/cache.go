package staybook

import (
	"context"
	"sync/atomic"

	lru "github.com/hashicorp/golang-lru/v2"

	"github.com/ratecard/ratecard/functions/internal/core/books"
)

// cache keeps what parts of books compile to, by their content, so a new version reads only what changed.
type cache[T any] struct {
	compile func(context.Context, books.Part) (T, error)
	// size weighs a value. Those least recently used go once the total is over most.
	size  func(T) int
	most  int64
	total atomic.Int64
	known *lru.Cache[string, T]
}

func newCache[T any](most int, size func(T) int, compile func(context.Context, books.Part) (T, error)) *cache[T] {
	c := &cache[T]{compile: compile, size: size, most: int64(most)}
	c.known, _ = lru.NewWithEvict(most, func(_ string, value T) { c.total.Add(-int64(size(value))) }) // fails only for a size below 1
	return c
}

// get returns the value of each part, reading together those that it lacks.
func (c *cache[T]) get(ctx context.Context, parts []books.Part) ([]T, error) {
	values := make([]T, len(parts))
	var lacking []books.Part
	var places []int
	for i, part := range parts {
		var known bool
		if values[i], known = c.known.Get(part.ID()); !known {
			lacking, places = append(lacking, part), append(places, i)
		}
	}
	lacking, err := books.Together(ctx, lacking)
	for i := 0; i < len(lacking) && err == nil; i++ {
		if values[places[i]], err = c.compile(ctx, lacking[i]); err == nil {
			c.keep(lacking[i].ID(), values[places[i]])
		}
	}
	return values, err
}

func (c *cache[T]) keep(id string, value T) {
	if had, _ := c.known.ContainsOrAdd(id, value); !had {
		c.total.Add(int64(c.size(value)))
	}
	for c.total.Load() > c.most && c.known.Len() > 0 {
		c.known.RemoveOldest()
	}
}
