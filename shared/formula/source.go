package formula

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/expr-lang/expr/ast"
	"github.com/expr-lang/expr/file"
	"github.com/expr-lang/expr/parser"
	"github.com/expr-lang/expr/parser/lexer"

	"github.com/ratecard/ratecard/shared/document"
	"github.com/ratecard/ratecard/shared/fault"
)

// Source is a formula as it is written. The empty one is no formula.
type Source string

// Decode takes a number, true or false for the formula that is just that.
func (s *Source) Decode(n *document.Node, check fault.Check) {
	switch *s = Source(n.Text); {
	case !n.IsScalar():
		check.Failf("must be a formula, not %s; put it in quotation marks", n.Kind)
	case n.Kind == document.Bool:
		*s = Source(strings.ToLower(n.Text))
	case strings.TrimSpace(n.Text) == "":
		check.Failf("must not be empty")
	}
}

// flaw is what is wrong with a formula, and at which of its characters, from 0.
type flaw struct {
	at      int
	message string
}

func flawAt(at int, format string, args ...any) *flaw { return &flaw{at, fmt.Sprintf(format, args...)} }

// syntax is a formula as it has been read. The text of a number is at its node's place, and not in the node.
type syntax struct {
	text   []rune
	tokens []lexer.Token
	root   ast.Node
}

func parse(source Source) (syntax, *flaw) {
	if source.isTooLong() {
		return syntax{}, flawAt(maxLength, "a formula may have %d characters; put some of it under values", maxLength)
	}
	text := []rune(string(source))
	tokens, err := lexer.Lex(file.NewSource(string(text)))
	if err != nil {
		return syntax{}, syntaxFlaw(text, err)
	}
	if found := screen(text, tokens); found != nil {
		return syntax{}, found
	}
	masked := slices.Clone(text)
	for _, token := range tokens {
		for i := token.From; token.Kind == lexer.Number && i < token.To; i++ {
			if i > token.From || text[i] != '.' { // a point parts it from the word before
				masked[i] = '0' // the parser refuses what does not fit an int64 or a float
			}
		}
	}
	tree, err := parser.Parse(string(masked))
	if err != nil {
		return syntax{}, syntaxFlaw(text, err)
	}
	return syntax{text, tokens, tree.Node}, nil
}

func (s Source) isTooLong() bool { return utf8.RuneCountInString(string(s)) > maxLength }

// endOf returns the character after a call's closing bracket.
func (s syntax) endOf(c call) int {
	i, _ := slices.BinarySearchFunc(s.tokens, c.at, func(t lexer.Token, at int) int { return t.From - at })
	for i, nesting := i+1, 0; ; i++ {
		if nesting += opens(s.tokens[i]); nesting == 0 {
			return s.tokens[i].To
		}
	}
}

// opens returns 1 for an opening bracket, −1 for a closing one, and otherwise 0.
func opens(token lexer.Token) int {
	switch {
	case token.Is(lexer.Bracket, "(", "[", "{"):
		return 1
	case token.Kind == lexer.Bracket:
		return -1
	default:
		return 0
	}
}

// placeOf returns the character at which a fault of a whole node is reported.
func placeOf(n ast.Node) int {
	switch n := n.(type) {
	case *ast.ConditionalNode:
		return placeOf(n.Cond)
	case *ast.MemberNode:
		if c, isCall := callOf(n.Node); isCall {
			return c.at
		}
	}
	return n.Location().From
}

func syntaxFlaw(text []rune, err error) *flaw {
	found, located := errors.AsType[*file.Error](err)
	switch {
	case !located:
		return flawAt(0, "%v", err)
	case strings.HasPrefix(found.Message, "unexpected token EOF"):
		return flawAt(len(text), "the formula ends too soon")
	case strings.HasPrefix(found.Message, `unexpected token Operator(".")`):
		return flawAt(found.From, "a name such as .age is the field of an element, and stands only inside count, sum, any and all")
	case strings.HasPrefix(found.Message, "unexpected token") && found.From < found.To && found.To <= len(text):
		return flawAt(found.From, "%.40s does not belong here", string(text[found.From:found.To]))
	case strings.HasPrefix(found.Message, "unrecognized character") && found.To > 0:
		return flawAt(found.To-1, "%s", found.Message)
	default:
		return flawAt(min(found.From, len(text)), "%s", found.Message)
	}
}

var (
	operators = strings.Fields("+ - * / % == != < <= > >= and or not in ? : if else ?? . ,")
	// instead has what to write for some of the operators that are refused.
	instead = map[string]string{"&&": "and", "||": "or", "!": "not", "=": "==", "#": "a field such as .age", "?.": "? 0."}
)

// screen refuses what the tree would not show: comments, and the operators and literals that are Expr's but not ours.
func screen(text []rune, tokens []lexer.Token) *flaw {
	end, nesting := 0, 0
	for i, token := range tokens {
		if token.Kind == lexer.EOF {
			token.From, token.To = len(text), len(text)
		}
		if skipped := slices.Index(text[min(end, token.From):token.From], '/'); skipped >= 0 {
			return flawAt(end+skipped, "// and /* are not operators, and a formula has no comments; to divide and round down, write floor(a / b)")
		}
		switch end, nesting = token.To, nesting+opens(token); {
		case nesting > maxNesting:
			return flawAt(token.From, "brackets may be nested %d deep", maxNesting)
		case i > 0 && tokens[i-1].Is(lexer.Operator, ".") && IsName(token.Value): // a column may be called contains
		case token.Kind == lexer.Operator && instead[token.Value] != "":
			return flawAt(token.From, "%s is not an operator; write %s", token.Value, instead[token.Value])
		case token.Kind == lexer.Operator && !slices.Contains(operators, token.Value):
			return flawAt(token.From, "%s is not an operator", token.Value)
		case token.Is(lexer.Operator, "?") && tokens[i+1].Is(lexer.Operator, ":"):
			return flawAt(token.From, "?: needs a value between its two signs; for a fallback, write ??")
		case token.Is(lexer.Operator, "%") && isPercentage(tokens, i):
			return flawAt(token.From, "%% gives a remainder, and is no percentage; for 19%%, write 0.19")
		case joinsNumbers(tokens, i) && len(tokens[i+1].Value) > 1 && tokens[i+1].Value[0] == '0' && tokens[i+1].Value[1] != '.':
			return flawAt(token.From, "a number has no commas; write 1000 and 2.05, and not 1,000 and 2,05")
		case token.Kind == lexer.Bytes, token.Kind == lexer.String && text[token.From] == '`':
			return flawAt(token.From, "a text stands between plain quotation marks")
		}
	}
	return nil
}

// joinsNumbers reports whether a token is a comma with digits close on both sides, as in 1,500.
func joinsNumbers(tokens []lexer.Token, i int) bool {
	return i > 0 && tokens[i].Is(lexer.Operator, ",") && tokens[i-1].Kind == lexer.Number && tokens[i+1].Kind == lexer.Number && tokens[i-1].To+1 == tokens[i+1].From
}

// doubtfulComma returns the character of one that may be meant as part of a number, since the formula's other commas have a space after them. It is −1 if there is none.
func (s syntax) doubtfulComma() int {
	joining, spaced := -1, false
	for i, token := range s.tokens {
		if joining < 0 && joinsNumbers(s.tokens, i) {
			joining = token.From
		}
		spaced = spaced || token.Is(lexer.Operator, ",") && token.To < s.tokens[i+1].From
	}
	if !spaced {
		return -1
	}
	return joining
}

// isPercentage reports whether a % reads as one: 19% - 3 does, and 7 % -3 does not.
func isPercentage(tokens []lexer.Token, i int) bool {
	next := tokens[i+1]
	if next.Is(lexer.Operator, "+", "-") {
		return i > 0 && tokens[i-1].To == tokens[i].From || next.To < tokens[i+2].From
	}
	return next.Kind == lexer.EOF || next.Is(lexer.Operator, "*", "/", ",", ":") || opens(next) < 0
}

// words yields the names that a formula has, and "line(" for a call of line, but not its other functions, its tables and its fields.
// It yields none if the formula cannot be read.
func (s Source) words(yield func(string) bool) {
	if s.isTooLong() {
		return
	}
	tokens, _ := lexer.Lex(file.NewSource(string(s)))
	for i, token := range tokens {
		isField, isSlabs := i > 0 && tokens[i-1].Is(lexer.Operator, "."), i > 1 && tokens[i-2].Is(lexer.Identifier, "graduated") && tokens[i-1].Is(lexer.Bracket, "(")
		if token.Kind != lexer.Identifier || isField || isSlabs {
			continue
		}
		if isCall := tokens[i+1].Is(lexer.Bracket, "("); !isCall && !yield(token.Value) || isCall && token.Value == "line" && !yield("line(") {
			return
		}
	}
}

// reserved are the words that Expr gives a meaning of its own.
var reserved = strings.Fields("and or not in if else let matches contains true false nil")

// checkName checks a name that the book gives to a fact, a value or a table.
func checkName(name string, check fault.Check) (ok bool) {
	switch {
	case !IsName(name):
		check.Failf("a name has at most 64 lower-case letters, digits and _, and does not begin with a digit")
	case slices.Contains(reserved, name):
		check.Failf("%s is a word of the language, and cannot be a name", name)
	default:
		return true
	}
	return false
}

// IsName reports whether a word has the form of a name.
func IsName(word string) bool {
	const letters = "abcdefghijklmnopqrstuvwxyz_"
	return word != "" && len(word) <= 64 && strings.Contains(letters, word[:1]) && strings.Trim(word, letters+"0123456789") == ""
}
