package books

import (
	"context"
	"encoding/json"
	"fmt"
	"maps"
	"slices"

	"github.com/ratecard/ratecard/infra/records"
	"github.com/ratecard/ratecard/shared/document"
	"github.com/ratecard/ratecard/shared/fault"
)

const nodesPerRead = 100

// origin is where the nodes of one tenant's book are.
type origin struct {
	db     *records.DB
	tenant string
	// unsaved are those of a book that has not been published.
	unsaved nodeSet
}

// reader fetches nodes, each once.
type reader struct {
	origin
	seen nodeSet
}

func (o origin) newReader() reader { return reader{o, nodeSet{}} }

func newReader(db *records.DB, tenant string) reader {
	return origin{db: db, tenant: tenant, unsaved: nodeSet{}}.newReader()
}

// member returns the link to one member of an object, fetching only the nodes on the way.
func (r reader) member(ctx context.Context, object digest, name string) (link, error) {
	for level := 0; ; level++ {
		if err := r.fetch(ctx, object); err != nil {
			return link{}, err
		}
		n := r.seen[object]
		for _, s := range n.Seasons { // a name does not say which
			if found, err := r.member(ctx, s.Node, name); err != nil || found.String() != "" {
				return found, err
			}
		}
		if n.Buckets == nil {
			return n.Members[name], nil
		}
		object = n.Buckets[bucketOf(name, level)]
	}
}

// value returns the JSON behind a link, fetching a level of the tree at a time, and the gaps that skip made in it.
func (r reader) value(ctx context.Context, l link, skip Skip) (json.RawMessage, gaps, error) {
	if l.Node == "" {
		return l.Value, nil, nil
	}
	left := gaps{}
	for level, paths := []digest{l.Node}, []fault.Path{nil}; len(level) > 0; {
		if err := r.fetch(ctx, level...); err != nil {
			return nil, nil, err
		}
		level, paths = r.seen.below(level, paths, skip, left)
	}
	return r.seen.appendJSON(nil, l, left), left, nil
}

// document returns the whole value behind a link.
func (r reader) document(ctx context.Context, l link) (*document.Node, error) {
	text, _, err := r.value(ctx, l, nil)
	if err != nil {
		return nil, err
	}
	return document.ParseJSON(text)
}

// below lists the nodes that those of a level lead to, with the path of each. What skip leaves out goes into left.
func (set nodeSet) below(level []digest, paths []fault.Path, skip Skip, left gaps) (next []digest, nextPaths []fault.Path) {
	for i, d := range level {
		for _, part := range slices.Concat(set[d].shares(), set[d].Pieces) {
			next, nextPaths = append(next, part), append(nextPaths, paths[i])
		}
		for name, member := range set[d].Members {
			if member.Node == "" {
				continue
			}
			if path := paths[i].Key(name); skip != nil && skip(path) {
				left.add(path, member)
			} else {
				next, nextPaths = append(next, member.Node), append(nextPaths, path)
			}
		}
	}
	return next, nextPaths
}

func (r reader) fetch(ctx context.Context, digests ...digest) error {
	var missing []digest
	for _, d := range digests {
		if n, atHand := r.unsaved[d]; atHand {
			r.seen[d] = n
		} else if _, seen := r.seen[d]; !seen {
			missing = append(missing, d)
		}
	}
	slices.Sort(missing)
	for some := range slices.Chunk(slices.Compact(missing), nodesPerRead) {
		refs := make([]records.Ref[node], len(some))
		for i, d := range some {
			refs[i] = d.ref(r.tenant)
		}
		rows, err := nodes.GetMany(ctx, r.db, refs...)
		if err != nil {
			return err
		}
		for i, row := range rows {
			if !row.Found {
				return fmt.Errorf("the price book of %q lacks its node %s", r.tenant, some[i])
			}
			r.seen[some[i]] = row.Value
		}
	}
	return nil
}

func (set nodeSet) appendJSON(out []byte, l link, left gaps) []byte {
	if l.Node == "" {
		return append(out, l.Value...)
	}
	if pieces := set[l.Node].Pieces; pieces != nil {
		for _, piece := range pieces {
			out = append(out, set[piece].Text...)
		}
		return out
	}
	members := map[string]link{}
	set.gather(members, l.Node)
	maps.DeleteFunc(members, func(name string, _ link) bool { return left[name].link.Node != "" })
	out = append(out, '{')
	for i, name := range slices.Sorted(maps.Keys(members)) {
		if i > 0 {
			out = append(out, ',')
		}
		quoted, _ := json.Marshal(name) // any string can be
		out = set.appendJSON(append(append(out, quoted...), ':'), members[name], left[name].within)
	}
	return append(out, '}')
}

func (set nodeSet) gather(members map[string]link, object digest) {
	maps.Copy(members, set[object].Members)
	for _, share := range set[object].shares() {
		set.gather(members, share)
	}
}

// hold keeps those of some nodes that are not known to be stored, so that they can be read.
func (r reader) hold(made nodeSet) {
	for id, n := range made {
		if _, seen := r.seen[id]; !seen {
			r.unsaved[id] = n
		}
	}
}

// store writes the nodes of some books that are only held.
func (r reader) store(ctx context.Context, tops ...digest) error {
	made := nodeSet{}
	for i := 0; i < len(tops); i++ {
		n, held := r.unsaved[tops[i]]
		if _, done := made[tops[i]]; held && !done {
			made[tops[i]], tops = n, append(append(tops, n.shares()...), n.Pieces...)
			for _, member := range n.Members {
				if member.Node != "" {
					tops = append(tops, member.Node)
				}
			}
		}
	}
	_, err := r.db.CommitEach(ctx, records.Each(slices.Collect(maps.Keys(made)), func(id digest, b *records.Batch) {
		id.ref(r.tenant).Unread().Save(b, made[id], records.Forever)
	}))
	return err
}
