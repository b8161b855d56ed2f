package bench_test

import (
	"flag"
	"fmt"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

var released = flag.String("released", "", "the commit to compare the pricers with")

// A book that has no formulas must not pay for them. Both programs price under the earlier commit's demo.
func BenchmarkPricersWithoutFormulas(b *testing.B) {
	if *released == "" {
		b.Skip("name a commit with -released")
	}
	tree, earlier := b.TempDir(), filepath.Join(work, "plain-released")
	script := `git -C ../../../.. archive "$1" | tar -x -C "$2" && mkdir "$2/shared/plain" && cp plain/main.go "$2/shared/plain" && go -C "$2/shared" build -o "$3" ./plain`
	output, err := exec.CommandContext(b.Context(), "sh", "-c", script, "sh", *released, tree, earlier).CombinedOutput()
	require.NoError(b, err, "%s", output)
	current := build(b, "plain", "./plain")

	line, facts := `{"productId": "p", "quantity": 2, "warehouseId": "WH001"}`, `{"base_price": 19.99}`
	for _, c := range [][3]string{
		{"delivery", `{"user_id": "u", "area_id": "area_jkt_01", "distance_km": 3.2}`, `{"drivers_online": 4, "pending_orders": 9}`},
		{"freight", quoting[1].next(0).body, "{}"},
		{"stay", stay("prop_kabul_01", 7).body, "{}"},
		{"retail", `{"couponCode": "TEN", "items": [` + strings.Repeat(line+",", 9) + line + "]}", `{"items": [` + strings.Repeat(facts+",", 9) + facts + "]}"},
		{"booking", booking(0).body, "{}"},
	} {
		totals := map[string]bool{}
		timed := func(program string) (nanoseconds float64) {
			output, err := exec.CommandContext(b.Context(), program, append([]string{tree + "/functions/internal/demo/book"}, c[:]...)...).CombinedOutput()
			require.NoError(b, err, "%s", output)
			var total string
			_, err = fmt.Sscan(string(output), &total, &nanoseconds)
			require.NoError(b, err)
			totals[total] = true
			require.Len(b, totals, 1, "the answers differ")
			return nanoseconds
		}
		// The difference is smaller than a shared machine's changes of pace, so each round is a ratio of its own.
		var before, after, ratios []float64
		for range 61 {
			was, is := timed(earlier), timed(current)
			before, after, ratios = append(before, was), append(after, is), append(ratios, is/was)
		}
		report(b, "Pricer of "+c[0]+", no formulas", micros(median(after)), fmt.Sprintf("at %.7s, %s", *released, micros(median(before))), median(ratios), target{most: 1.05})
	}
}
