package formula_test

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/ratecard/ratecard/shared/formula"
	"github.com/ratecard/ratecard/shared/internal/property"
)

// sampleKey is a key of a random table, with the cells that it can have. Numbers and dates are in rising order.
type sampleKey struct {
	match formula.Match
	typ   formula.Type
	cells []string
}

var sampleKeys = func() []sampleKey {
	words := []string{"0", "01", "012", "1", "10", "a", "ab"}
	numbers := []string{"-2", "0", "0.0000000000000000001", "1.5", "10", "9999999999999999999"}
	dates := []string{"1969-12-31", "1970-01-01", "2030-03-04", "2030-03-05"}
	return []sampleKey{
		{formula.From, formula.Number, numbers}, {formula.Prefix, formula.Text, words}, {formula.UpTo, formula.Number, numbers}, {formula.Exact, formula.Text, words},
		{formula.Exact, formula.Number, numbers}, {formula.From, formula.Date, dates}, {formula.UpTo, formula.Date, dates}, {formula.Exact, formula.Date, dates},
	}
}()

// distance says whether a cell fits, and how badly.
func (k sampleKey) distance(cell, wanted string) (_ int, fits bool) {
	above := slices.Index(k.cells, cell) - slices.Index(k.cells, wanted)
	switch {
	case cell == "":
		return len(k.cells), true
	case k.match == formula.Prefix:
		return len(wanted) - len(cell), strings.HasPrefix(wanted, cell)
	case k.match == formula.From:
		return -above, above <= 0
	case k.match == formula.UpTo:
		return above, above >= 0
	default:
		return 0, above == 0
	}
}

// scan returns the best row that fits, or −1.
func scan(keys []sampleKey, rows [][]string, wanted []string) int {
	best, least := -1, []int(nil)
	for r, row := range rows {
		var distances []int
		for i, k := range keys {
			if d, fits := k.distance(row[i], wanted[i]); fits {
				distances = append(distances, d)
			}
		}
		if len(distances) == len(keys) && (best < 0 || slices.Compare(distances, least) < 0) {
			best, least = r, distances
		}
	}
	return best
}

// tableOf writes some rows in a random order, as rows or as csv. The column id has each row's place.
func tableOf(w property.Writer, keys []sampleKey, rows [][]string) formula.Table {
	table, order := formula.Table{Types: map[string]formula.Type{}}, make([]int, len(rows))
	for i, k := range keys {
		name := fmt.Sprint("k", i)
		table.Keys, table.Types[name], table.CSV = append(table.Keys, formula.Key{Name: name, Match: k.match}), k.typ, table.CSV+name+","
	}
	for r := range order {
		order[r] = r
	}
	table.CSV += "id\n"
	for _, r := range rapid.Permutation(order).Draw(w.T, "order") {
		cells := map[string]formula.Cell{"id": formula.Cell(strconv.Itoa(r))}
		for i, k := range table.Keys {
			cells[k.Name] = formula.Cell(rows[r][i])
		}
		table.Rows, table.CSV = append(table.Rows, cells), table.CSV+fmt.Sprintf("%s,%d\n", strings.ToUpper(strings.Join(rows[r], ", ")), r)
	}
	if w.Pick("rows", "csv") == "rows" {
		table.CSV = ""
	} else {
		table.Rows = nil
	}
	return table
}

func TestALookUpFindsWhatAScanDoes(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		w, keys := property.Writer{T: t}, rapid.SliceOfN(rapid.SampledFrom(sampleKeys), 1, 8).Draw(t, "keys")
		draw := func(empties int) (cells []string) {
			for _, k := range keys {
				cells = append(cells, w.Pick(append(make([]string, empties), k.cells...)...))
			}
			return cells
		}
		var rows [][]string
		for range 1 + 10*w.Count(0, 6) {
			if row := draw(len(keys)/2 + 1); !slices.ContainsFunc(rows, func(known []string) bool { return slices.Equal(known, row) }) {
				rows = append(rows, row)
			}
		}
		tables, err := formula.CompileTables(map[string]formula.Table{"t": tableOf(w, keys, rows)})
		require.NoError(t, err)
		p := setup{}.compileWith(t, tables)
		frame := p.frame(t)
		for range 10 {
			wanted := draw(0)
			args := slices.Clone(wanted)
			for i, k := range keys {
				if k.typ != formula.Number {
					args[i] = strconv.Quote(args[i])
				}
			}
			source := "t(" + strings.Join(args, ", ") + ").id ?? -1"
			require.Equal(t, strconv.Itoa(scan(keys, rows, wanted)), p.result(t, frame, source), "%s in %q", source, rows)
		}
	})
}
