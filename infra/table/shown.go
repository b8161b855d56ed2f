package table

import (
	"regexp"
	"strings"
	"time"

	"github.com/ratecard/ratecard/shared/money"
)

// ID is [Row.Text] for an id, which a workbook may hold as a number or a date.
// It returns what the sheet shows, such as 1.10 or 1-Mar, but for thousands separators.
func (r Row) ID(column string) string {
	text := r.Text(column)
	if text == "" {
		return ""
	}
	c := r.table.cell(r.index, r.table.index(column))
	f := r.table.formatOf(c)
	if c.kind == numeric {
		return trim(f.before + f.digits(text) + f.after)
	}
	if day, err := time.Parse(time.DateOnly, text); err == nil && f.date {
		return f.day(day)
	}
	return text
}

// digits writes a number in plain notation with the zeros and decimals of the format.
func (f format) digits(plain string) string {
	n, err := money.Parse(plain)
	if err != nil || f.places == "" {
		return plain
	}
	if strings.Contains(f.after, "%") {
		n = n.Times(100)
	}
	wholePlaces, decimalPlaces, _ := strings.Cut(f.places, ".")
	rounded := n.Round(uint8(min(len(decimalPlaces), shownDigits))).String()
	digits := strings.TrimPrefix(rounded, "-")
	whole, decimals, _ := strings.Cut(digits, ".")
	zeros := func(text, places string) string {
		return strings.Repeat("0", max(strings.Count(places, "0")-len(text), 0))
	}
	decimals = strings.TrimRight(decimals, "0")
	shown := zeros(whole, wholePlaces) + whole + "." + decimals + zeros(decimals, decimalPlaces)
	return rounded[:len(rounded)-len(digits)] + strings.TrimSuffix(shown, ".")
}

var (
	datePart    = regexp.MustCompile(literal.String() + `|(?i:d+|m+|y+)`)
	dateLayouts = map[string]string{
		"d": "2", "dd": "02", "ddd": "Mon", "dddd": "Monday", "m": "1", "mm": "01", "mmm": "Jan", "mmmm": "January", "yy": "06", "yyyy": "2006",
	}
)

// day writes a date in the format or, if that depends on the reader's country, as ISO 8601 does.
func (f format) day(t time.Time) string {
	if f.code == "" {
		return t.Format(time.DateOnly)
	}
	return datePart.ReplaceAllStringFunc(f.code, func(part string) string {
		if layout, ok := dateLayouts[strings.ToLower(part)]; ok {
			return t.Format(layout)
		}
		return shownText(part)
	})
}

// shownText returns what the literal parts of a format show.
func shownText(code string) string {
	return literal.ReplaceAllStringFunc(code, func(part string) string {
		switch {
		case part[0] == '"' || part[0] == '\\':
			return unquote.Replace(part)
		case strings.HasPrefix(part, "[$"): // a currency and a locale: [$€-407]
			sign, _, _ := strings.Cut(part[2:len(part)-1], "-")
			return sign
		default:
			return ""
		}
	})
}
