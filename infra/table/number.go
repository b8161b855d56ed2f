package table

import (
	"strings"
	"unicode"

	"golang.org/x/text/width"
)

// readNumber returns text in plain notation as it reads with a decimal point and
// with a decimal comma. A reading that is not valid is "".
func readNumber(text string) (byPoint, byComma string) {
	if allDigits(text) {
		return text, text
	}
	if whole, decimals, _ := strings.Cut(text, "."); len(decimals) != 3 && allDigits(whole) && allDigits(decimals) {
		return text, ""
	}
	sign, digits, _ := cutSign(plainText(text))
	exponent := ""
	if e := strings.IndexAny(digits, "eE"); e >= 0 {
		if digits, exponent = digits[:e], digits[e:]; !allDigits(strings.TrimLeft(exponent[1:], "+-")) {
			return "", ""
		}
	}
	read := func(mark, separators string) string {
		if exponent != "" {
			separators = ""
		}
		if plain := ungroup(digits, mark, separators); plain != "" {
			return sign + plain + exponent
		}
		return ""
	}
	return read(".", ", '"), read(",", ". '")
}

func isNumber(text string) bool {
	if !strings.ContainsFunc(text, unicode.IsDigit) {
		return false
	}
	byPoint, byComma := readNumber(text)
	return byPoint != "" || byComma != ""
}

func plainText(text string) string { return strings.Map(plainRune, width.Fold.String(text)) }

// plainRune replaces typographic minus signs, apostrophes and spaces.
func plainRune(r rune) rune {
	switch {
	case r == '−' || r == '–':
		return '-'
	case r == '’':
		return '\''
	case unicode.IsSpace(r):
		return ' '
	default:
		return r
	}
}

// cutSign takes off a currency and a sign, written -5, 5- or (5).
func cutSign(text string) (sign, digits string, s symbol) {
	text, s = cutSymbol(text)
	switch last := len(text) - 1; {
	case last < 1:
	case text[0] == '(' && text[last] == ')':
		sign, text = "-", text[1:last]
	case text[0] == '-':
		sign, text = "-", text[1:]
	case text[last] == '-':
		sign, text = "-", text[:last]
	case text[0] == '+':
		text = text[1:]
	}
	digits, inner := cutSymbol(text)
	if s != "" && inner != "" && !s.agrees(inner) {
		return sign, text, s
	}
	if inner.code() != "" || s == "" { // of the two in "USD 5 $", the code says more
		s = inner
	}
	return sign, digits, s
}

// ungroup rewrites digits with a decimal point and no thousands separators, or returns "".
func ungroup(text, mark, separators string) string {
	whole, fraction, hasMark := strings.Cut(text, mark)
	if i := strings.IndexAny(whole, separators); i >= 0 {
		groups := strings.Split(whole, whole[i:i+1])
		if !grouped(groups, 3) && !grouped(groups, 2) {
			return ""
		}
		whole = strings.Join(groups, "")
	}
	switch {
	case !hasMark && allDigits(whole):
		return whole
	case allDigits(fraction) && (whole == "" || allDigits(whole)):
		return whole + "." + fraction
	default:
		return ""
	}
}

// grouped reports whether the last group has three digits and those before it
// have size: 3 as in 1,234,567, or 2 as in India's 12,34,567.
func grouped(groups []string, size int) bool {
	first, last := groups[0], len(groups)-1
	for _, group := range groups[1:last] {
		if len(group) != size {
			return false
		}
	}
	return first != "" && first[0] != '0' && len(first) <= size && len(groups[last]) == 3
}
