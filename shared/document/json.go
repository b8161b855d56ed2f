package document

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strings"
	"sync"

	"github.com/go-json-experiment/json/jsontext"

	"github.com/ratecard/ratecard/shared/fault"
)

// decoders keep the last text that they read, so only those of short ones are kept.
var decoders = sync.Pool{New: func() any { return new(jsontext.Decoder) }}

const maxPooled = 16 << 10

// ParseJSON reads exactly one JSON value. A name given twice is an error.
func ParseJSON(text []byte) (*Node, error) {
	in := decoders.Get().(*jsontext.Decoder)
	in.Reset(bytes.NewBuffer(bytes.TrimPrefix(text, []byte("\ufeff"))))
	if len(text) <= maxPooled {
		defer decoders.Put(in)
	}
	root, err := readNode(in)
	if err != nil {
		return nil, notJSON(err)
	}
	if _, err := in.ReadToken(); !errors.Is(err, io.EOF) {
		return nil, fault.InvalidRequest.Errorf("not valid JSON: more follows the first value")
	}
	return root, nil
}

func notJSON(err error) error {
	if errors.Is(err, io.EOF) {
		return fault.InvalidRequest.Errorf("expected JSON, but found nothing")
	}
	return fault.InvalidRequest.Errorf("not valid JSON: %s", strings.TrimPrefix(err.Error(), "jsontext: "))
}

func readNode(in *jsontext.Decoder) (*Node, error) {
	token, err := in.ReadToken()
	if err != nil {
		return nil, err
	}
	switch token.Kind() {
	case '{':
		return readChildren(in, &Node{Kind: Object}, '}')
	case '[':
		return readChildren(in, &Node{Kind: List}, ']')
	case '"':
		return &Node{Kind: String, Text: token.String()}, nil
	case '0':
		return &Node{Kind: Number, Text: token.String()}, nil
	case 't', 'f':
		return &Node{Kind: Bool, Text: token.String()}, nil
	default:
		return &Node{Kind: Null}, nil
	}
}

func readChildren(in *jsontext.Decoder, parent *Node, end jsontext.Kind) (*Node, error) {
	if in.StackDepth() > MaxDepth {
		return nil, fmt.Errorf("nested more than %d deep", MaxDepth)
	}
	for in.PeekKind() != end {
		var name string
		if parent.Kind == Object {
			token, err := in.ReadToken()
			if err != nil {
				return nil, err
			}
			name = token.String()
		}
		child, err := readNode(in)
		if err != nil {
			return nil, err
		}
		child.Name = name
		parent.Children = append(parent.Children, child)
	}
	_, err := in.ReadToken()
	return parent, err
}

// From returns the tree of a value's JSON.
func From[T any](value T) (*Node, error) {
	text, err := json.Marshal(value)
	if err != nil {
		return nil, err
	}
	return ParseJSON(text)
}

// JSON writes the node as compact JSON.
func (n *Node) JSON() []byte { return n.appendJSON(nil) }

// MarshalJSON writes the node as [Node.JSON] does.
func (n *Node) MarshalJSON() ([]byte, error) { return n.JSON(), nil }

// UnmarshalJSON reads the node as [ParseJSON] does.
func (n *Node) UnmarshalJSON(text []byte) error {
	parsed, err := ParseJSON(text)
	if err == nil {
		*n = *parsed
	}
	return err
}

func (n *Node) appendJSON(out []byte) []byte {
	switch n.Kind {
	case String:
		return appendQuoted(out, n.Text)
	case Bool:
		return append(out, strings.ToLower(n.Text)...)
	case Number:
		if n.unquoted() && !jsontext.Value(n.Text).IsValid() { // as 007 and .5 are not
			return appendQuoted(out, n.Text)
		}
		return append(out, n.Text...)
	case List:
		return append(n.appendChildren(append(out, '[')), ']')
	case Object:
		return append(n.appendChildren(append(out, '{')), '}')
	default:
		return append(out, "null"...)
	}
}

func (n *Node) appendChildren(out []byte) []byte {
	for i, child := range n.Children {
		if i > 0 {
			out = append(out, ',')
		}
		if n.Kind == Object {
			out = append(appendQuoted(out, child.Name), ':')
		}
		out = child.appendJSON(out)
	}
	return out
}

func appendQuoted(out []byte, text string) []byte {
	out, _ = jsontext.AppendQuote(out, text) // fails only on invalid UTF-8, which no parser lets in
	return out
}
