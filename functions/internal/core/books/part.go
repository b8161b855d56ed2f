package books

import (
	"bytes"
	"context"
	"encoding/json"

	"github.com/ratecard/ratecard/infra/store"
)

// Part is one value of a stored book, which is read only when asked for. It is not safe for concurrent use.
type Part struct {
	reader reader
	link   link
}

// Exists reports whether the book has the value.
func (p Part) Exists() bool { return p.link.exists() }

// ID changes whenever the value does.
func (p Part) ID() string { return store.Hash(p.reader.tenant, p.link.String()) }

// Fresh returns a copy that keeps none of the nodes read so far. It is safe for concurrent use.
func (p Part) Fresh() Part { return Part{p.reader.newReader(), p.link} }

// Member returns the value at a path, fetching only the nodes on the way.
func (p Part) Member(ctx context.Context, path ...string) (_ Part, err error) {
	for _, name := range path {
		switch {
		case err != nil || !p.Exists():
		case p.link.Node != "":
			p.link, err = p.reader.member(ctx, p.link.Node, name)
		default:
			var members map[string]json.RawMessage
			err = json.Unmarshal(p.link.Value, &members)
			p.link = link{Value: members[name]}
		}
	}
	return p, err
}

// Decode reads a part as a T, without what skip leaves out if it is not nil. A part
// that does not exist is the zero T. A field of a later release is refused, rather
// than priced as if it were not there.
func Decode[T any](ctx context.Context, p Part, skip Skip) (value T, left Gaps, err error) {
	left.origin = p.reader.origin
	var text []byte
	if text, left.gaps, err = p.reader.value(ctx, p.link, skip); err != nil || text == nil {
		return value, left, err
	}
	in := json.NewDecoder(bytes.NewReader(text))
	in.DisallowUnknownFields()
	err = in.Decode(&value)
	return value, left, err
}
