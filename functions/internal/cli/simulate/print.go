package simulate

import (
	"fmt"
	"io"
	"strings"
	"text/tabwriter"

	"github.com/ratecard/ratecard/functions/internal/analysis/experiments"
	"github.com/ratecard/ratecard/shared/money"
)

const barPerSurge = 12

// Introduce says what is about to be played, and heads the rows.
func (s *Simulation) Introduce(w io.Writer) {
	fmt.Fprintf(w, "%g hours in %s: %d customers whose elasticity is %g (seed %d).\n", s.Length.Hours(), s.AreaID, s.Customers, s.Beta, s.Seed)
	if !s.MovesClock() {
		fmt.Fprintln(w, "The server is on the real clock, so the times below are the city's alone.")
	}
	fmt.Fprintln(w, "\nTime       Drivers  Orders        Bought  Cap  Surge")
}

// String gives the row under the heading of [Simulation.Introduce].
func (r Row) String() string {
	weather, surge := "", r.Seen.CurrentSurge.Float64()
	if r.Raining {
		weather = "rain"
	}
	bar := strings.Repeat("█", int((surge-1)*barPerSurge+0.5))
	return strings.TrimRight(fmt.Sprintf("%s %8d %7d %-4s %8s %4s  x%.2f %s", r.At.Format("Mon 15:04"), r.Seen.Signals.DriversOnline, r.Seen.Signals.PendingOrders,
		weather, fmt.Sprintf("%d/%d", r.Bought, r.Customers), r.Seen.SurgeCap, surge, bar), " ")
}

// Print sums a simulation up.
func (r Result) Print(w io.Writer) error {
	fmt.Fprintf(w, "\n%d of %d customers bought. Surge peaked at x%.2f.\n", r.Bought, r.Customers, r.PeakSurge)
	if !r.MovedClock {
		_, err := fmt.Fprint(w, "\nTo see the server learn the customers' elasticity as well, give it a clock that can be moved:\n\n"+
			"  ratecard serve --demo --now 2030-03-04T22:00:00Z\n")
		return err
	}
	if r.Experiment != nil {
		printArms(w, r.Experiment.Arms)
	}
	if fit := r.Market.Elasticity; fit != nil && fit.Slope != nil {
		fmt.Fprintf(w, "\nThe server puts the elasticity at %.2f (95%%: %.2f to %.2f). It is %g.", fit.Slope.Beta, fit.Slope.Low, fit.Slope.High, r.TrueBeta)
	}
	_, err := fmt.Fprintf(w, "\nThe cap is %s: %s.\n", r.Market.SurgeCap, r.Market.CapReason)
	return err
}

func printArms(w io.Writer, arms []experiments.ArmReport) {
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "\nArm\tQuotes\tConversion (95%)\tRevenue per quote (95%)")
	for _, arm := range arms {
		fmt.Fprintf(table, "%s\t%d\t%s", arm.Name, arm.Quotes, withInterval(arm.Conversion, func(f float64) string { return fmt.Sprintf("%.1f%%", 100*f) }))
		for _, revenue := range arm.Revenue {
			places := map[bool]uint8{true: 2, false: 0}[revenue.PerQuote.Value.Less(money.Int(1000))]
			fmt.Fprintf(table, "\t%s %s", revenue.Currency, withInterval(revenue.PerQuote, func(d money.Decimal) string { return d.Round(places).String() }))
		}
		fmt.Fprintln(table)
	}
	_ = table.Flush() // the next write to w fails too
}

func withInterval[T any](e experiments.Estimate[T], show func(T) string) string {
	if e.Low == nil {
		return show(e.Value)
	}
	return fmt.Sprintf("%s (%s to %s)", show(e.Value), show(*e.Low), show(*e.High))
}
