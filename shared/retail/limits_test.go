package retail_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/ratecard/ratecard/shared/formula"
	"github.com/ratecard/ratecard/shared/retail"
)

// largestCart has 1,000 lines at 100.
func largestCart(t require.TestingT) cart {
	lines := make([]string, retail.MaxLines)
	for i := range lines {
		lines[i] = fmt.Sprintf("4 x p%d at 25", i)
	}
	return cartOf(t, lines...)
}

// heaviest are charges of which a warehouse has 200. Those without a total run out of steps.
var heaviest = []struct{ name, charge, total string }{
	{"fee", "{code: a, per: line, amount: price / 100}", "310000.00"},
	{"goods", "{code: a, per: line, amount: price / 100, tax_class: goods}", ""},
	{"discount", "{code: a, per: line, kind: discount, amount: price / 100}", ""},
	{"tax", "{code: a, per: line, kind: tax, amount: price / 100}", ""},
	{"lines", `{code: a, per: line, amount: "price / sum(lines, .price)"}`, ""},
}

func heavy(t require.TestingT, charge string) *retail.Pricer {
	return compile(t, charging("taxes: [{name: T, percent: 10}], ", strings.Repeat(charge+", ", 200)))
}

func TestTheMostChargesOnTheLargestCartEnd(t *testing.T) {
	c := largestCart(t)
	for _, h := range heaviest {
		result, err := heavy(t, h.charge).Price(c.Request, c.Inputs, monday)
		if h.total == "" {
			require.ErrorIs(t, err, formula.Failed, h.name)
			require.ErrorContains(t, err, "steps", h.name)
		} else {
			require.NoError(t, err)
			require.Equal(t, h.total, result.Total.String())
		}
	}
}

// BenchmarkLargestCart has the most charges that a warehouse can, on the most lines.
func BenchmarkLargestCart(b *testing.B) {
	for _, h := range heaviest {
		b.Run(h.name, func(b *testing.B) {
			p, c := heavy(b, h.charge), largestCart(b)
			for b.Loop() {
				_, err := p.Price(c.Request, c.Inputs, monday)
				require.Equal(b, h.total == "", err != nil)
			}
		})
	}
}
