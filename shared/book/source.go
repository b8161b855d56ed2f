package book

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/ratecard/ratecard/shared/document"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/formula"
)

// source is a book's files, read into one tree.
type source struct {
	root  *document.Node
	files Files
	// sheets are by table, and notices tell of what in them was passed over.
	sheets  map[string]sheetSource
	notices []fault.Field
	// lines has those of the YAML files that have been looked into.
	lines map[string][]string
}

func (s *source) locateError(err error) error {
	if found, ok := errors.AsType[*fault.Error](err); ok && len(found.Fields) > 0 {
		return found.Code.Of(s.locate(found.Fields)...)
	}
	return err
}

// locate gives each field its file and line, and one in a formula its column.
func (s *source) locate(fields []fault.Field) []fault.Field {
	for i := range fields {
		f, n := &fields[i], s.root.Nearest(fields[i].Path)
		if f.File, f.Line = n.File, n.Line; f.Character > 0 && n.Column > 0 {
			s.place(f, n)
		}
		if path := f.Path; len(path) > 3 && path[0] == formula.TablesSection && path[2] == "rows" {
			if row, ok := fault.AsIndex(path[3]); ok && row < len(s.sheets[path[1]].Lines) {
				f.File, f.Line, f.Path = s.sheets[path[1]].name, s.sheets[path[1]].Lines[row], path[:2].Key(path[4:]...)
			}
		}
	}
	return fields
}

// place finds a character of a formula in its file. Quoting and folding add signs and change
// spaces, so it follows the formula's other characters through the text until it gets there.
func (s *source) place(f *fault.Field, n *document.Node) {
	c := cursor{lines: s.linesOf(n.File), line: n.Line + int(n.Below) - 1, column: int(n.Column) - 1}
	style, text := c.enterScalar(), []rune(n.Text)
	for i, r := range text {
		if !unicode.IsSpace(r) && !c.seek(r) {
			return
		}
		if f.Line, f.Column = c.line+1, c.column+1; i+1 >= f.Character && !unicode.IsSpace(r) {
			return
		}
		if !unicode.IsSpace(r) {
			c.column++
		}
	}
	f.Line, f.Column = c.line+1, c.column+1
	if rest := strings.TrimSpace(string(c.rest())); !strings.ContainsRune(`"'|>`, style) && (strings.HasPrefix(rest, "#") || strings.HasPrefix(rest, ",")) {
		f.Message += fmt.Sprintf("; if YAML has cut it at the %c, %s", rest[0], quoteIt)
	}
}

func (s *source) linesOf(file string) []string {
	if s.lines == nil {
		s.lines = map[string][]string{}
	}
	if s.lines[file] == nil {
		text, _ := DecodeText(file, s.files[file]) // it has been parsed
		s.lines[file] = strings.Split(strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(text), "\n")
	}
	return s.lines[file]
}

// cursor is a place in a file, counted from 0.
type cursor struct {
	lines        []string
	line, column int
	// runes are those of the line at hand, if they have been asked for.
	runes []rune
}

func (c *cursor) rest() []rune {
	if c.runes == nil && c.line < len(c.lines) {
		c.runes = []rune(c.lines[c.line])
	}
	return c.runes[min(c.column, len(c.runes)):]
}

func (c *cursor) nextLine() { c.line, c.column, c.runes = c.line+1, 0, nil }

// enterScalar moves past an anchor and what opens a scalar, and returns the scalar's first character.
func (c *cursor) enterScalar() (first rune) {
	if rest := c.rest(); len(rest) > 0 && rest[0] == '&' {
		c.column += slices.Index(rest, ' ') + 1
	}
	if rest := c.rest(); len(rest) > 0 {
		first = rest[0]
	}
	switch first {
	case '"', '\'':
		c.column++
	case '|', '>':
		c.nextLine()
	}
	return first
}

// seek moves to the next place of a character, and reports whether there is one nearby.
func (c *cursor) seek(r rune) bool {
	const nearby = 5 // lines
	for range nearby {
		if i := slices.Index(c.rest(), r); i >= 0 {
			c.column += i
			return true
		}
		c.nextLine()
	}
	return false
}
