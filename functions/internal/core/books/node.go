package books

import (
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"slices"

	"github.com/ratecard/ratecard/infra/records"
	"github.com/ratecard/ratecard/infra/store"
	"github.com/ratecard/ratecard/shared/document"
)

// These sizes shape new trees only: any tree can be read.
const (
	maxInline = 4 << 10   // a larger value gets a node of its own
	maxNode   = 32 << 10  // a larger object is split into buckets
	maxPiece  = 128 << 10 // a larger list or text is cut into pieces
	fanOut    = 16
)

// A book is stored as a tree of immutable nodes, each under the hash of its
// content. So a book can be of any size, a version writes only the nodes on the
// paths to what it changed, and a reader fetches only the part that it needs.
const nodes records.Table[node] = "book_nodes"

// digest is the hash of a node.
type digest string

func (d digest) ref(tenant string) records.Ref[node] {
	return nodes.Ref(store.Hash(tenant, string(d)), "")
}

// node is one value of a book. Only one of its fields is set.
type node struct {
	// Members are an object's.
	Members map[string]link `json:"members,omitempty"`
	// Buckets share a large object's members out by [bucketOf].
	Buckets []digest `json:"buckets,omitempty"`
	// Seasons share them out by date instead.
	Seasons []season `json:"seasons,omitempty"`
	// Pieces are nodes whose Text, end to end, is the JSON of a large list or string.
	Pieces []digest `json:"pieces,omitempty"`
	Text   []byte   `json:"text,omitempty"`
}

// link is a small value itself, or names the node of a large one. The zero link is no value.
type link struct {
	Value json.RawMessage `json:"value,omitempty"`
	Node  digest          `json:"node,omitempty"`
}

func (l link) String() string { return string(l.Value) + string(l.Node) }

func (l link) exists() bool { return l.Value != nil || l.Node != "" }

func (l link) is(other link) bool { return l.Node == other.Node && bytes.Equal(l.Value, other.Value) }

// shares lists the nodes among which an object's members are shared out.
func (n node) shares() []digest {
	shares := slices.Clone(n.Buckets)
	for _, s := range n.Seasons {
		shares = append(shares, s.Node)
	}
	return shares
}

func bucketOf(name string, level int) int {
	sum := sha256.Sum256([]byte(name))
	return int(sum[level]) % fanOut
}

// nodeSet holds nodes by their digests.
type nodeSet map[digest]node

func (set nodeSet) add(n node) digest {
	text, _ := json.Marshal(n) // its raw values come from a parsed document
	sum := sha256.Sum256(text)
	d := digest(hex.EncodeToString(sum[:16]))
	set[d] = n
	return d
}

// addObject adds the nodes of an object, and returns the one at the top. What was
// left unread goes back into its gap, unless the object has something else there.
func (set nodeSet) addObject(object *document.Node, left gaps) digest {
	members := make(map[string]link, len(object.Children))
	for name, unread := range left {
		if unread.link.Node != "" {
			members[name] = unread.link
		}
	}
	for _, member := range object.Children {
		members[member.Name] = set.link(member, left[member.Name].within)
	}
	if sizeOf(members) > maxNode {
		if top, split := set.bySeason(object, members); split {
			return top
		}
	}
	return set.group(members, 0)
}

func (set nodeSet) link(value *document.Node, left gaps) link {
	if left.fitIn(value) {
		return link{Node: set.addObject(value, left)}
	}
	text := value.JSON()
	switch {
	case len(text) <= maxInline:
		return link{Value: text}
	case value.Kind == document.Object:
		return link{Node: set.addObject(value, nil)}
	}
	var whole node
	for piece := range slices.Chunk(text, maxPiece) {
		whole.Pieces = append(whole.Pieces, set.add(node{Text: piece}))
	}
	return link{Node: set.add(whole)}
}

func sizeOf(members map[string]link) (size int) {
	for name, member := range members {
		size += len(name) + len(member.Value) + len(member.Node)
	}
	return size
}

func (set nodeSet) group(members map[string]link, level int) digest {
	if sizeOf(members) <= maxNode || level == sha256.Size {
		return set.add(node{Members: members})
	}
	buckets, split := make([]map[string]link, fanOut), node{}
	for i := range buckets {
		buckets[i] = map[string]link{}
	}
	for name, member := range members {
		buckets[bucketOf(name, level)][name] = member
	}
	for _, bucket := range buckets {
		split.Buckets = append(split.Buckets, set.group(bucket, level+1))
	}
	return set.add(split)
}
