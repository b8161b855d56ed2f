package table

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ratecard/ratecard/shared/fault"
)

// checkFound refuses a file in which no row could be a header.
func (h header) checkFound(columns []Column) error {
	switch {
	case h.known == 0 && h.err != nil:
		return h.err
	case h.filled == 0:
		return failAt(0, "is empty; it needs a header such as %s", sampleHeader(columns))
	default:
		return nil
	}
}

// check refuses a header that lacks a required column or has one twice.
func (h header) check(columns []Column) error {
	if err := h.checkFound(columns); err != nil {
		return err
	}
	fields := h.doubled(columns)
	for _, column := range h.missing(columns) {
		fields = append(fields, fieldAt(h.line, column.Name, "the header%s lacks this column%s", h.place(), h.nearMatches(column)))
	}
	switch {
	case len(fields) > 0:
		return fault.InvalidRequest.Of(fields[:min(len(fields), fault.MaxFields)]...)
	case h.known == 0:
		return failAt(0, "has no header such as %s", sampleHeader(columns))
	default:
		return nil
	}
}

func (h header) missing(columns []Column) (missing []Column) {
	for i, column := range columns {
		if column.needed() && h.places[i] == nil {
			missing = append(missing, column)
		}
	}
	return missing
}

func (h header) doubled(columns []Column) (fields []fault.Field) {
	for i, places := range h.places {
		for _, again := range places[min(1, len(places)):] {
			fields = append(fields, fieldAt(h.line, columns[i].Name, "is both column %d (%s) and column %d (%s); remove one",
				places[0]+1, quoted(h.names[places[0]]), again+1, quoted(h.names[again])))
		}
	}
	return fields
}

func (h header) reads(place int) bool {
	return slices.ContainsFunc(h.places, func(places []int) bool { return slices.Contains(places, place) })
}

// ignored returns the names that match no column.
func (h header) ignored() (names []string) {
	for i, name := range h.names {
		if name != "" && !h.reads(i) {
			names = append(names, name)
		}
	}
	return names
}

// nearMatches names every header that is a slip away from the column's name, or is
// a longer or shorter form of it such as "Base Price (EUR)".
func (h header) nearMatches(column Column) string {
	var near []string
	want := Key(column.Name)
	for _, name := range h.ignored() {
		key := Key(name)
		if fault.Suggest(want, slices.Values([]string{key})) != "" || strings.Contains(key, want) || len(key) > 3 && strings.Contains(want, key) {
			near = append(near, quoted(name))
		}
	}
	if near == nil {
		return ""
	}
	return fmt.Sprintf("; if it is %s, rename that", strings.Join(near, " or "))
}

func (h header) place() string {
	if h.sheet == "" {
		return ""
	}
	return " of sheet " + quoted(h.sheet)
}

func sampleHeader(columns []Column) string {
	names := make([]string, len(columns))
	for i, column := range columns {
		names[i] = column.Name
	}
	return strings.Join(names, ",")
}
