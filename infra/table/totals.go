package table

import (
	"slices"
	"strings"
	"unicode"

	"github.com/ratecard/ratecard/shared/money"
)

// label is what the cells of a row, read or not, say of its being a total.
type label uint8

const (
	unlabelled label = iota
	blank            // its first cell is empty
	mentioned        // its first text has a word such as Total among others, or other texts follow
	asID             // it has only such words and then numbers, but the words stand in a column that is read
	aside            // the same, in a column that is not
)

var totalWords = strings.Fields(`total totals subtotal subtotals sum sums average avg mean median
	summe gesamt gesamtsumme gesamtergebnis zwischensumme mittelwert totale totaal totalt totaux suma summa somme moyenne promedio
	razem toplam jumlah итого всего 合計 合计 総計 总计 小計 小计 합계 المجموع الإجمالي مجموع`)

const maxLabelBytes = 60

func labelOf(r record, h header) label {
	hasLetters := func(c cell) bool { return c.kind == written && strings.ContainsFunc(c.text, unicode.IsLetter) }
	hasText := func(c cell) bool { return hasLetters(c) && !isNumber(c.text) }
	if at := slices.IndexFunc(r.cells, hasLetters); at >= 0 {
		found, only := hasTotalWord(r.cells[at].text)
		switch {
		case !found:
		case !only || at != slices.IndexFunc(r.cells, func(c cell) bool { return !c.empty() }) || slices.ContainsFunc(r.cells[at+1:], hasText):
			return mentioned
		case h.reads(at):
			return asID
		default:
			return aside
		}
	}
	if r.cells[0].empty() {
		return blank
	}
	return unlabelled
}

func hasTotalWord(text string) (found, only bool) {
	if len(text) > maxLabelBytes {
		return false, false
	}
	only = !strings.ContainsFunc(text, isDigit)
	for word := range strings.FieldsFuncSeq(strings.ToLower(text), func(r rune) bool { return !unicode.IsLetter(r) }) {
		is := slices.Contains(totalWords, word)
		found, only = found || is, only && (is || word == "grand" || word == "sub")
	}
	return found, found && only
}

// totals returns the rows that sum up others, by their labels and their arithmetic.
// A product may be called Total, and a set may cost as much as its parts, so one sign alone is seldom enough.
func (t *Table) totals(labels []label) (rows []int) {
	last, foot := len(labels)-1, len(labels)
	for foot > 0 && labels[foot-1] >= asID {
		foot--
	}
	suspect := func(row int) bool { return labels[row] >= mentioned || row == last }
	tallies := t.tallies(suspect)
	for row, l := range labels {
		sums, over := 0, 0
		if suspect(row) {
			sums, over = t.sumsIn(row, tallies)
		}
		byLabel := l == aside || l == asID && row >= foot && row > 0
		bySum := l >= mentioned && (sums > 1 || over > 1) || over > 2 && (sums > 1 || l == blank && labels[row-1] != blank)
		if byLabel || bySum {
			rows = append(rows, row)
		} else if over > 4 {
			t.notef("line %d is read, though it holds the sum of the rows above it; remove it if it is a total", t.lines[row])
		}
		for i := range tallies {
			tallies[i].take(t, row, byLabel || bySum)
		}
	}
	return rows
}

// tally adds up a column: all of it, and the part since the last total.
type tally struct {
	column    int
	all, part sum
	// most is the greatest number that may be a total.
	most money.Decimal
	// open is false once nothing further down can be one.
	open bool
}

type sum struct {
	value money.Decimal
	terms int
}

func (t *Table) tallies(suspect func(row int) bool) []tally {
	all := make([]tally, len(t.columns))
	for i := range all {
		all[i].column = i
		for row := range t.Len() {
			if !suspect(row) {
				continue
			}
			if n, err := t.decimal(t.cell(row, i), i); err == nil && all[i].most.Less(n) {
				all[i].most, all[i].open = n, true
			}
		}
	}
	return all
}

func (y *tally) take(t *Table, row int, isTotal bool) {
	if isTotal {
		y.part, y.open = sum{}, y.most.Sign() > 0
	}
	if isTotal || !y.open {
		return
	}
	if n, err := t.decimal(t.cell(row, y.column), y.column); err == nil && n.Sign() != 0 {
		y.all, y.part = sum{y.all.value.Add(n), y.all.terms + 1}, sum{y.part.value.Add(n), y.part.terms + 1}
		y.open = !y.most.Less(y.part.value)
	}
}

// sumsIn counts the cells of a row that equal a tally, and the most rows that one of them is over.
func (t *Table) sumsIn(row int, tallies []tally) (sums, over int) {
	for _, y := range tallies {
		n, err := t.decimal(t.cell(row, y.column), y.column)
		for _, s := range []sum{y.all, y.part} {
			if err == nil && s.terms > 0 && s.value.Equal(n) {
				sums, over = sums+1, max(over, s.terms)
				break
			}
		}
	}
	return sums, over
}
