package cli

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/ratecard/ratecard/functions/internal/analysis/backtest"
	"github.com/ratecard/ratecard/shared/money"
)

const (
	groupsShown = 15
	moversShown = 3
	barWidth    = 40
)

func printBacktest(w io.Writer, r backtest.Report) error {
	out := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	fmt.Fprintf(out, "Of %d quotes, %d would change, %d would be refused and %d cannot be compared.\n", r.Quotes, r.Changed, r.Refused, r.Unknown)
	printRevenue(out, r.Revenue)
	printSpread(out, r.Spread)
	if len(r.Groups) > 0 {
		fmt.Fprint(out, "\nWhere\tChanged\tBefore\tAfter\tChange\n")
	}
	for _, g := range r.Groups[:min(len(r.Groups), groupsShown)] {
		printSum(out, fmt.Sprintf("%s %s, %s", g.By, cmp.Or(g.Name, "(the rest)"), g.Currency), g.Sum)
	}
	for _, m := range r.Movers[:min(len(r.Movers), moversShown)] {
		fmt.Fprintf(out, "\n%s, %s\tBefore\tAfter\n", m.QuoteID, moved(m.Percent))
		for _, line := range append(m.Lines, backtest.Line{Label: "Total " + string(m.Currency), Before: &m.Before, After: &m.After}) {
			fmt.Fprintf(out, "  %s\t%s\t%s\n", line.Label, orDash(line.Before), orDash(line.After))
		}
	}
	fmt.Fprintln(out)
	for _, f := range r.Refusals {
		fmt.Fprintf(out, "%d refused with %s, such as %s: %s\n", f.Quotes, f.Code, f.QuoteID, f.Detail)
	}
	for _, g := range r.Gaps {
		fmt.Fprintf(out, "%d %s: %s.\n", g.Quotes, map[bool]string{true: "uncertain", false: "not compared"}[g.Priced], g.Reason)
	}
	fmt.Fprintln(out, r.Note)
	return out.Flush()
}

func printRevenue(out io.Writer, all []backtest.Revenue) {
	if len(all) > 0 {
		fmt.Fprint(out, "\nRevenue\tQuotes\tBefore\tAfter\tChange\n")
	}
	for _, v := range all {
		printSum(out, string(v.Currency)+" quoted", v.Quoted)
		if printSum(out, string(v.Currency)+" redeemed", v.Redeemed); v.Estimate.Quotes > 0 {
			printSum(out, "  estimate, with customers' reactions", v.Estimate)
		}
	}
}

func printSum(out io.Writer, label string, s backtest.Sum) {
	change := signed(s.Change)
	if percent, err := s.Change.Times(100).Div(s.Before); err == nil {
		change += " (" + moved(new(percent.Round(2))) + ")"
	}
	fmt.Fprintf(out, "%s\t%d\t%s\t%s\t%s\n", label, s.Quotes, s.Before, s.After, change)
}

// printSpread widens the steps until a dozen rows hold them.
func printSpread(out io.Writer, steps []backtest.Step) {
	if len(steps) == 0 {
		return
	}
	low := steps[0].Percent
	width := (steps[len(steps)-1].Percent-low)/12 + 1
	rows := make([]int, (steps[len(steps)-1].Percent-low)/width+1)
	for _, s := range steps {
		rows[(s.Percent-low)/width] += s.Quotes
	}
	fmt.Fprint(out, "\nMove\tQuotes\n")
	for i, quotes := range rows {
		from, to := low+i*width, low+(i+1)*width-1
		label := fmt.Sprintf("%+d%%", from)
		if to >= 100 {
			label += " and over"
		} else if to > from {
			label += fmt.Sprintf(" to %+d%%", to)
		}
		fmt.Fprintf(out, "%s\t%d\t%s\n", label, quotes, strings.Repeat("█", (quotes*barWidth+slices.Max(rows)-1)/slices.Max(rows)))
	}
}

func moved(percent *money.Decimal) string {
	if percent == nil {
		return "up from zero"
	}
	return signed(*percent) + "%"
}

func signed(d money.Decimal) string {
	if d.Sign() > 0 {
		return "+" + d.String()
	}
	return d.String()
}

func orDash(d *money.Decimal) string {
	if d == nil {
		return "-"
	}
	return d.String()
}
