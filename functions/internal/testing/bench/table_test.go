package bench_test

import (
	"flag"
	"fmt"
	"os"
	"slices"
	"testing"
	"text/tabwriter"
	"time"
)

var period = flag.Duration("period", time.Second, "the length of each round of a measurement")

// rounds alternate between the two sides, so that a busy moment falls on both.
const rounds = 5

var (
	rows []string
	// work holds what the benchmarks build.
	work string
)

func TestMain(m *testing.M) {
	var err error
	if work, err = os.MkdirTemp("", "ratecard-bench-"); err != nil {
		panic(err)
	}
	defer os.RemoveAll(work)
	if m.Run(); rows == nil {
		return
	}
	out := tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', 0)
	fmt.Fprintln(out, "\nWhat\tRatecard\tReference\tRatio\tTarget")
	for _, row := range rows {
		fmt.Fprintln(out, row)
	}
	out.Flush()
}

// target bounds a ratio. A miss is printed, and fails nothing.
type target struct{ least, most float64 }

func (t target) judge(ratio float64) string {
	verdict := map[bool]string{true: "met", false: "MISSED"}
	switch {
	case t.least > 0:
		return fmt.Sprintf("at least %g\t%s", t.least, verdict[ratio >= t.least])
	case t.most > 0:
		return fmt.Sprintf("at most %g\t%s", t.most, verdict[ratio <= t.most])
	default:
		return "none\t"
	}
}

func report(b *testing.B, what, ours, reference string, ratio float64, t target) {
	b.ReportMetric(0, "ns/op")
	rows = append(rows, fmt.Sprintf("%s\t%s\t%s\t%.2f\t%s", what, ours, reference, ratio, t.judge(ratio)))
	b.Log(rows[len(rows)-1])
}

// alternate measures two sides in turn, after a round of each to warm up, and returns their medians.
func alternate(n int, first, second func() float64) (float64, float64) {
	var firsts, seconds []float64
	for range n + 1 {
		firsts, seconds = append(firsts, first()), append(seconds, second())
	}
	return median(firsts[1:]), median(seconds[1:])
}

func median(values []float64) float64 { return slices.Sorted(slices.Values(values))[len(values)/2] }

func micros(nanoseconds float64) string { return fmt.Sprintf("%.2f µs", nanoseconds/1e3) }

func perSecond(rate float64) string { return fmt.Sprintf("%.0f/s", rate) }
