package backtest

import (
	"slices"

	"github.com/ratecard/ratecard/shared/quote"
)

const maxLines = 40

// sideBySide pairs the lines that one rule made, and then the rest by their codes.
// A line that the draft drops stands after the one that it followed.
func sideBySide(before, after []quote.Line) []Line {
	rows, partners := make([]Line, len(after)), slices.Repeat([]int{-1}, len(before))
	for i, line := range after {
		rows[i] = Line{Label: line.Label, After: &line.Amount}
	}
	for _, byRule := range []bool{true, false} {
		for i, old := range before {
			for j := 0; j < len(after) && partners[i] < 0; j++ {
				if rows[j].Before == nil && after[j].Code == old.Code && (!byRule || after[j].Rule == old.Rule) {
					rows[j].Before, partners[i] = &old.Amount, j
				}
			}
		}
	}
	dropped, place := make([][]Line, len(after)+1), 0
	for i, old := range before {
		if partners[i] >= 0 {
			place = partners[i] + 1
		} else {
			dropped[place] = append(dropped[place], Line{Label: old.Label, Before: &old.Amount})
		}
	}
	all := dropped[0]
	for j, row := range rows {
		all = append(append(all, row), dropped[j+1]...)
	}
	if len(all) > maxLines {
		all = slices.DeleteFunc(all, func(l Line) bool { return l.Before != nil && l.After != nil && l.Before.Equal(*l.After) })
	}
	return slices.Clone(all[:min(len(all), maxLines)])
}
