package document

import (
	"reflect"

	"github.com/ratecard/ratecard/shared/money"
)

// Schema is the Go type that a document is written from. It tells what the document alone cannot: whether
// "1.10" is an amount or an id, and whether an object has fields or entries. The zero Schema knows nothing.
type Schema struct{ of reflect.Type }

// SchemaOf returns the schema of a T.
func SchemaOf[T any]() Schema { return schemaOf(reflect.TypeFor[T]()) }

func schemaOf(t reflect.Type) Schema {
	for t.Kind() == reflect.Pointer {
		t = t.Elem()
	}
	return Schema{t}
}

// At returns the schema of the member or item that one step of a path names.
func (s Schema) At(step string) Schema {
	switch {
	case s.is(reflect.Map), s.is(reflect.Slice):
		return schemaOf(s.of.Elem())
	case s.is(reflect.Struct) && shapeOf(s.of).fields[step] != nil:
		return schemaOf(s.of.FieldByIndex(shapeOf(s.of).fields[step]).Type)
	default:
		return Schema{}
	}
}

// Is reports whether the schema is that of a T.
func Is[T any](s Schema) bool { return s.of == reflect.TypeFor[T]() }

// IsMap reports whether the members are entries, which come and go, rather than fields.
func (s Schema) IsMap() bool { return s.is(reflect.Map) }

func (s Schema) is(kind reflect.Kind) bool { return s.of != nil && s.of.Kind() == kind }

var decimal = reflect.TypeFor[interface{ Cmp(money.Decimal) int }]()

// sameText reports whether two nodes of one kind have the same text, or are the same number.
func (s Schema) sameText(a, b *Node) bool {
	if a.Text == b.Text || a.Kind != Number && (s.of == nil || !s.of.Implements(decimal)) {
		return a.Text == b.Text
	}
	first, err := money.Parse(a.Text)
	second, otherErr := money.Parse(b.Text)
	return err == nil && otherErr == nil && first.Equal(second)
}
