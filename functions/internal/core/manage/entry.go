package manage

import (
	"errors"
	"reflect"
	"slices"
	"strings"
	"unicode"

	"github.com/ratecard/ratecard/shared/document"
	"github.com/ratecard/ratecard/shared/fault"
)

// Entry is a rule with its id, as a management route shows it: one object, with
// the book's field names in camelCase. It is read in either spelling. T is a
// struct, and the keys of a map in it stay as they are. One with a blank
// field tagged spelling:"verbatim" is shown as the book spells it.
type Entry[T any] struct {
	ID   string
	Rule T
}

// Described is an [Entry] of any rule.
type Described interface {
	// Describe returns the rule's type, and what respells the names of its fields.
	Describe() (rule reflect.Type, spell func(string) string)
}

// Describe implements [Described].
func (e Entry[T]) Describe() (reflect.Type, func(string) string) {
	rule := reflect.TypeFor[T]()
	if marker, _ := rule.FieldByName("_"); marker.Tag.Get("spelling") == "verbatim" {
		return rule, func(name string) string { return name }
	}
	return rule, camelCase
}

// MarshalJSON writes the id and the rule's fields side by side.
func (e Entry[T]) MarshalJSON() ([]byte, error) {
	rule, err := document.From(e.Rule)
	if err != nil {
		return nil, err
	}
	_, spell := e.Describe()
	rule.Children = slices.Insert(rule.Children, 0, &document.Node{Name: "id", Kind: document.String, Text: e.ID})
	return respell(rule, document.SchemaOf[T](), spell).JSON(), nil
}

// UnmarshalJSON reads what [Entry.MarshalJSON] wrote.
func (e *Entry[T]) UnmarshalJSON(text []byte) (err error) {
	*e, err = document.Unmarshal[Entry[T]](text)
	return err
}

// Decode implements [document.Decoder].
func (e *Entry[T]) Decode(n *document.Node, check fault.Check) {
	rule, found := respell(n, document.SchemaOf[T](), snakeCase), fault.NewCheck()
	if id := rule.Child("id"); id != nil {
		e.ID = document.Decode[string](id, check.At("id"))
		check.At("id").OptionalID(e.ID)
		rule.Children = slices.DeleteFunc(rule.Children, func(member *document.Node) bool { return member == id })
	}
	e.Rule = document.Decode[T](rule, found)
	if failure, failed := errors.AsType[*fault.Error](found.Err(fault.InvalidRequest)); failed {
		for _, field := range failure.Fields {
			check.At(e.path(field.Path)...).Failf("%s", field.Message)
		}
	}
}

// path respells a path within the rule.
func (e Entry[T]) path(inBook fault.Path) (shown fault.Path) {
	_, spell := e.Describe()
	schema := document.SchemaOf[T]()
	for _, step := range inBook {
		name := step
		if !schema.IsMap() {
			name = spell(step)
		}
		shown, schema = append(shown, name), schema.At(step)
	}
	return shown
}

func respell(n *document.Node, schema document.Schema, spell func(string) string) *document.Node {
	respelled := &document.Node{Kind: n.Kind, Name: n.Name, Text: n.Text}
	for _, child := range n.Children {
		member := respell(child, schema.At(snakeCase(child.Name)), spell)
		if !schema.IsMap() {
			member.Name = spell(child.Name)
		}
		respelled.Children = append(respelled.Children, member)
	}
	return respelled
}

func camelCase(name string) string {
	words := strings.Split(name, "_")
	for i, word := range words[1:] {
		words[i+1] = capital(word)
	}
	return strings.Join(words, "")
}

func capital(word string) string {
	first := min(len(word), 1)
	return strings.ToUpper(word[:first]) + word[first:]
}

// snakeCase takes a capital or a number to begin a word: viewCount24h is view_count_24h.
func snakeCase(name string) string {
	var out strings.Builder
	last := '_'
	for _, r := range name {
		if last != '_' && (unicode.IsUpper(r) || unicode.IsDigit(r) && !unicode.IsDigit(last)) {
			out.WriteByte('_')
		}
		out.WriteRune(unicode.ToLower(r))
		last = r
	}
	return out.String()
}

// blame turns what is wrong with the book into what is wrong with the request,
// if it all lies in the entry, which stands in a map of the given name.
func (e Entry[T]) blame(err error, collection string) error {
	failure, ok := errors.AsType[*fault.Error](err)
	if !ok || len(failure.Fields) == 0 {
		return err
	}
	fields := slices.Clone(failure.Fields)
	for i, field := range fields {
		within, found := after(field.Path, collection, e.ID)
		if !found {
			return err
		}
		fields[i].Path = e.path(within)
	}
	if failure.Code == fault.InvalidBook {
		return fault.InvalidRequest.Of(fields...)
	}
	return failure.Code.Of(fields...)
}

// after returns what follows the first place where a path takes two steps.
func after(path fault.Path, first, second string) (fault.Path, bool) {
	for i := 1; i < len(path); i++ {
		if path[i-1] == first && path[i] == second {
			return path[i+1:], true
		}
	}
	return nil, false
}
