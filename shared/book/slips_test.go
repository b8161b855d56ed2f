package book_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/ratecard/ratecard/shared/book"
)

func TestSlipsThatWouldChangeAPriceInSilence(t *testing.T) {
	const tables = `
tables:
  by_day: {keys: [{name: day}], rows: [{day: Monday, price: 1, open: TRUE}]}
  by_speed: {keys: [{name: speed}], rows: [{speed: expres, price: 9}, {speed: slow, price: 2}, {price: 1}]}
  shared: {keys: [{name: speed}], rows: [{speed: express, price: 9}, {speed: slow, price: 2}, {speed: overnight, price: 5}]}
  some: {keys: [{name: speed}], rows: [{speed: express, price: 9}]}`
	for amount, want := range map[string]string{
		"min(kg, 1,000)":                  "a number has no commas",
		"min(kg,2,05)":                    "a number has no commas",
		"min(kg, 2,50)":                   "this comma parts two numbers",
		"min(kg,2,50) + max(1,0.5,0)":     "",
		"by_day(weekday(at)).price ?? 99": `by_day has the day "monday", which this can never be, and none for`,
		"by_speed(speed).price":           `by_speed has the speed "expres", which this can never be, and none for "express"`,
		"shared(speed).price":             "",
		"some(speed).price ?? 1":          "",
		`by_day("Monday").open ? 1 : 2`:   `compare open with "true"`,
	} {
		withSpeed := strings.Replace(aTariff, "facts: {", "facts: {speed: {type: text, one_of: [express, slow]}, ", 1)
		warnings, err := book.Check(book.Files{"a.yaml": withSpeed + "{code: c, amount: '" + amount + "'}" + tables})
		if want == "" {
			require.NoError(t, err, amount)
			require.Empty(t, warnings, amount)
		} else {
			require.Contains(t, fmt.Sprint(warnings, err), want, amount)
		}
	}
}
