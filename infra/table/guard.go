package table

import "strings"

const noBreakSpace = "\u00a0"

// needsGuard reports whether a spreadsheet would run text as a formula, or the
// reader would change it or take it for damage. It looks past apostrophes, so
// that text which merely looks guarded is guarded too and reads back whole.
func needsGuard(text string) bool {
	text = strings.TrimLeft(text, "'")
	isFormula := text != "" && strings.IndexByte("=+-@\t\r", text[0]) >= 0
	return isFormula || isShortened(text) || isSheetError(text) || text != trim(text) || strings.Contains(text, noBreakSpace)
}

func guard(text string) string {
	if needsGuard(text) {
		return "'" + text
	}
	return text
}

// unguard returns guarded text as it was written, and other text with plain spaces.
func unguard(text string) string {
	if rest, ok := strings.CutPrefix(text, "'"); ok && needsGuard(rest) {
		return rest
	}
	return strings.ReplaceAll(text, noBreakSpace, " ")
}

// trimGuarded removes outer blanks, except those of guarded text.
func trimGuarded(text string) string {
	if strings.HasPrefix(text, "'") && needsGuard(text) {
		return text
	}
	return trim(text)
}
