package table

import (
	"regexp"
	"strings"

	"github.com/ratecard/ratecard/shared/fault"
)

// load keeps the rows below a header.
func (t *Table) load(h header) error {
	t.adopt(h)
	var labels []label
	rows, below := 0, false
	for r, err := range h.records {
		if !below {
			below = r.line == h.line
			continue
		}
		if err != nil {
			return err
		}
		if rows++; rows > MaxRows {
			return failAt(r.line, "is past the limit of %d rows; split the file", MaxRows)
		}
		if r.width() == 0 || !t.linesUp(r, h) {
			continue
		}
		if err := t.addRow(r, h); err != nil {
			return err
		}
		labels = append(labels, labelOf(r, h))
	}
	if !t.options.AllRows {
		t.leaveOutTotals(labels)
	}
	return nil
}

func (t *Table) adopt(h header) {
	t.delimiter, t.formats = h.delimiter, h.formats
	t.reserve(min(h.lines, MaxRows), h.bytes)
	t.headers = make([]heading, len(t.columns))
	for i, places := range h.places {
		if places != nil {
			t.headers[i].name = h.names[places[0]]
			_, t.headers[i].symbol = headerSymbol(h.names[places[0]])
		}
	}
	if ignored := h.ignored(); len(ignored) > 0 {
		t.notef("not using the columns %s", strings.Join(ignored, ", "))
	}
	if h.above > 0 {
		t.notef("line %d is taken for the header, so the table from line %d is not read", h.line, h.above)
	}
}

func (t *Table) addRow(r record, h header) error {
	for i, places := range h.places {
		var c cell
		if places != nil && places[0] < len(r.cells) {
			c = r.cells[places[0]]
			c.text = trimGuarded(c.text)
		}
		if t.delimiter != 0 && misread(c.text, h.decoding) {
			return fault.InvalidRequest.Of(fieldAt(r.line, t.columns[i].Name,
				"%s is damaged or in another encoding; save the file as UTF-8, or give --encoding NAME, such as windows-1252 or windows-1251", quoted(c.text)))
		}
		if strings.Contains(c.text, "\ufffd") {
			t.notef("line %d is read as it stands, though %s has the mark of a lost letter", r.line, quoted(c.text))
		}
		if t.text.Len()+len(c.text) > MaxBytes {
			return tooMuchText()
		}
		t.addCell(c)
	}
	t.lines = append(t.lines, uint32(r.line))
	return nil
}

func (t *Table) leaveOutTotals(labels []label) {
	if t.totalRows = t.totals(labels); t.totalRows == nil {
		return
	}
	var lines []int
	for _, row := range t.totalRows {
		lines = append(lines, int(t.lines[row]))
	}
	t.notices = append(t.notices, "leaving out "+Lines(lines)+": a Total or another summary of the rows above")
	clear(t.evidence)
}

// linesUp reports a CSV row whose cells a delimiter inside a value has shifted.
// Where the last column is empty, the only sign is a number cut in two.
func (t *Table) linesUp(r record, h header) bool {
	if h.delimiter == 0 || len(r.cells) <= h.cells {
		return true
	}
	if r.width() <= h.cells && (h.delimiter != ',' || !hasCutNumber(r.cells)) {
		return true
	}
	t.failf(r.line, "", "has %d cells but the header has %d; put a value that holds %q in quotation marks", len(r.cells), h.cells, h.delimiter)
	return false
}

// cutNumber matches two cells that are one number when joined by a comma.
var cutNumber = regexp.MustCompile(`^[-+]?(\d{1,3},\d{3}\.\d+|[\d.]+,\d{1,3})$`)

func hasCutNumber(cells []cell) bool {
	for i := 1; i < len(cells); i++ {
		if next := cells[i].text; next != "" && isDigit(rune(next[0])) && cutNumber.MatchString(trim(cells[i-1].text)+","+next) {
			return true
		}
	}
	return false
}
