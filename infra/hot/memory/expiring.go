package memory

import (
	"container/heap"
	"strings"
	"time"
)

// owner is whose room a key takes.
type owner struct{ kind, tenant string }

func ownerOf(key string) owner {
	kind, rest, found := strings.Cut(key, ":")
	if !found {
		return owner{}
	}
	tenant, _, _ := strings.Cut(rest, ":")
	return owner{kind, tenant}
}

func (o owner) String() string { return o.kind + ":" + o.tenant }

// expiring is a map whose values each have a last moment. It holds at most capacity of each kind.
//
// A tenant may grow only while it holds less than is still free, so one alone gets half, and
// room is left for those that come later. After that, a new value evicts one of the tenant's own.
type expiring[V any] struct {
	byKey    map[string]*entry[V]
	all      queue[V]
	shares   map[owner]*queue[V]
	used     map[string]int // by kind
	capacity int
	dropped  func(V) // if set, is called for each value that expires, is evicted or is replaced
}

type entry[V any] struct {
	key   string
	owner owner
	value V
	until time.Time
	index [2]int // in all, and in the owner's share
}

func newExpiring[V any](capacity int, dropped func(V)) *expiring[V] {
	return &expiring[V]{byKey: map[string]*entry[V]{}, shares: map[owner]*queue[V]{}, used: map[string]int{}, capacity: capacity, dropped: dropped}
}

func (m *expiring[V]) get(key string) (value V, ok bool) {
	if e, ok := m.byKey[key]; ok {
		return e.value, true
	}
	return value, false
}

// put returns the value that had to go for want of room, if any: the owner's first to expire or, if it has none, the new one.
func (m *expiring[V]) put(o owner, key string, value V, until time.Time) (evicted *V) {
	old, known := m.byKey[key]
	if known {
		m.drop(old)
	}
	e := &entry[V]{key: key, owner: o, value: value, until: until}
	share := m.shares[o]
	if share == nil {
		share = &queue[V]{slot: 1}
		m.shares[o] = share
	}
	if !known && share.Len() >= m.capacity-m.used[o.kind] {
		old = e
		if share.Len() > 0 {
			old = share.entries[0]
		}
		defer m.drop(old)
		evicted = &old.value
	}
	m.byKey[key] = e
	m.used[o.kind]++
	heap.Push(&m.all, e)
	heap.Push(share, e)
	return evicted
}

func (m *expiring[V]) expire(now time.Time) {
	for m.all.Len() > 0 && m.all.entries[0].until.Before(now) {
		m.drop(m.all.entries[0])
	}
}

func (m *expiring[V]) drop(e *entry[V]) {
	share := m.shares[e.owner]
	heap.Remove(&m.all, e.index[m.all.slot])
	heap.Remove(share, e.index[share.slot])
	if share.Len() == 0 {
		delete(m.shares, e.owner)
	}
	delete(m.byKey, e.key)
	m.used[e.owner.kind]--
	if m.dropped != nil {
		m.dropped(e.value)
	}
}

// queue is a heap with the entry that expires first on top. Each entry has its place at index[slot].
type queue[V any] struct {
	entries []*entry[V]
	slot    int
}

func (q *queue[V]) Len() int           { return len(q.entries) }
func (q *queue[V]) Less(i, j int) bool { return q.entries[i].until.Before(q.entries[j].until) }

func (q *queue[V]) Swap(i, j int) {
	s := q.entries
	s[i], s[j] = s[j], s[i]
	s[i].index[q.slot], s[j].index[q.slot] = i, j
}

func (q *queue[V]) Push(x any) {
	e := x.(*entry[V])
	e.index[q.slot], q.entries = len(q.entries), append(q.entries, e)
}

func (q *queue[V]) Pop() any {
	last := len(q.entries) - 1
	e := q.entries[last]
	q.entries[last], q.entries = nil, q.entries[:last]
	return e
}
