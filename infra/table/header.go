package table

import (
	"cmp"
	"errors"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// header is a row of a source, taken as the names of its columns.
type header struct {
	source
	line  int
	names []string
	// cells counts the names and any empty cells after them.
	cells int
	// places holds, for each [Column], the index of every name that matches it.
	places [][]int
	// needed and known count the columns found; filled counts the names.
	needed, known, filled int
	// above is the line of an earlier row that would have done as a header, or 0.
	above int
	// err is the first error met in looking for the header.
	err error
}

// findHeader returns the row that fits the columns best, and the sheets with values that it is not on.
func findHeader(sources []source, columns []Column) (best header, otherSheets []string, _ error) {
	var candidates []header
	var fitting []string
	for _, s := range sources {
		h := bestRow(s, columns)
		if s.sheet != "" && h.filled > 0 {
			otherSheets = append(otherSheets, quoted(s.sheet))
		}
		if s.hidden {
			continue
		}
		if candidates = append(candidates, h); s.sheet != "" && h.complete(columns) {
			fitting = append(fitting, quoted(s.sheet))
		}
	}
	if best = slices.MaxFunc(candidates, header.compare); len(fitting) > 1 {
		return best, nil, failAt(0, "has these columns on the sheets %s; choose one with --sheet NAME", strings.Join(fitting, ", "))
	}
	for _, h := range candidates {
		if _, wide := errors.AsType[tooWide](h.err); wide && !best.complete(columns) {
			return best, nil, h.err
		}
	}
	return best, slices.DeleteFunc(otherSheets, func(name string) bool { return name == quoted(best.sheet) }), nil
}

func bestRow(s source, columns []Column) (best header) {
	var first error
	keys, seen := keysOf(columns), 0
	for r, err := range s.records {
		if err != nil {
			first = cmp.Or(first, err)
		} else if h := matchRow(r, columns, keys); h.compare(best) > 0 {
			if best.complete(columns) {
				h.above = cmp.Or(best.above, best.line)
			}
			best = h
		}
		if seen++; seen == maxHeaderRow {
			break
		}
	}
	best.source, best.err = s, first
	return best
}

func matchRow(r record, columns []Column, keys map[string]int) header {
	h := header{line: r.line, cells: len(r.cells), places: make([][]int, len(columns))}
	for place, c := range r.cells[:r.width()] {
		name := trim(c.text)
		if h.names = append(h.names, name); name == "" {
			continue
		}
		h.filled++
		match, named := keys[Key(name)]
		for i, column := range columns {
			if column.Header == name || named && i == match {
				h.places[i] = append(h.places[i], place)
			}
		}
	}
	for i, column := range columns {
		if h.places[i] == nil {
			continue
		}
		if h.known++; column.needed() {
			h.needed++
		}
	}
	return h
}

// compare ranks rows by the columns that they name. Of rows that name none, the
// fullest is the likeliest header, and so the one to take suggestions from.
func (h header) compare(other header) int {
	if h.known == 0 && other.known == 0 {
		return h.filled - other.filled
	}
	return cmp.Or(h.needed-other.needed, h.known-other.known)
}

func (h header) complete(columns []Column) bool { return h.known > 0 && len(h.missing(columns)) == 0 }

func keysOf(columns []Column) map[string]int {
	keys := make(map[string]int)
	for i, column := range columns {
		if column.Header != "" {
			continue
		}
		keys[Key(column.Name)] = i
		for _, alias := range column.Aliases {
			keys[Key(alias)] = i
		}
	}
	return keys
}

// Key is what headers are compared by. It makes basePrice, "Base Price" and BASE_PRICE the same.
func Key(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, norm.NFKC.String(name))
}
