package bench_test

import (
	"bytes"
	"encoding/json"
	"os"
	"os/exec"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/ratecard/ratecard/shared/book"
	"github.com/ratecard/ratecard/shared/money"
)

// job is what scripts/peers/peers.js reads.
type job struct {
	Graph   json.RawMessage   `json:"graph,omitempty"`
	Cases   []json.RawMessage `json:"cases"`
	Seconds float64           `json:"seconds"`
}

const peers = "../../../../scripts/peers"

// against times a pricer beside a peer, and requires that they agree on every case to within a tolerance.
func against(b *testing.B, what, peer string, j job, tolerance string, t target, price func(i int) money.Decimal) {
	installing, err := exec.CommandContext(b.Context(), "npm", "install", "--prefix", peers, "--omit=dev", "--ignore-scripts", "--no-audit", "--no-fund").CombinedOutput()
	require.NoError(b, err, "%s", installing)
	j.Seconds = period.Seconds()
	input, err := json.Marshal(j)
	require.NoError(b, err)
	theirs, ours := alternate(rounds, func() float64 {
		cmd := exec.CommandContext(b.Context(), "node", peers+"/peers.js")
		cmd.Stdin, cmd.Stderr = bytes.NewReader(input), os.Stderr
		output, err := cmd.Output()
		require.NoError(b, err)
		var result struct {
			Answers     []money.Decimal
			Nanoseconds float64
		}
		require.NoError(b, json.Unmarshal(output, &result))
		require.Len(b, result.Answers, len(j.Cases))
		for i, answer := range result.Answers {
			require.False(b, money.MustParse(tolerance).Less(price(i).Sub(answer).Abs()), "%s: %s, and the peer %s", j.Cases[i], price(i), answer)
		}
		return result.Nanoseconds
	}, timing(len(j.Cases), price))
	report(b, what, micros(ours), peer+", "+micros(theirs), theirs/ours, t)
}

// timing returns what measures a price, in nanoseconds: the median of some passes over the cases.
func timing(cases int, price func(i int) money.Decimal) func() float64 {
	return func() float64 {
		var passes []float64
		for end := time.Now().Add(*period); time.Now().Before(end); {
			start := time.Now()
			for i := range cases {
				price(i)
			}
			passes = append(passes, float64(time.Since(start))/float64(cases))
		}
		return median(passes)
	}
}

func parse(b *testing.B, yaml string) book.Book {
	parsed, err := book.Parse(book.Files{"book.yaml": yaml})
	require.NoError(b, err)
	return parsed
}
