package charge_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/ratecard/ratecard/shared/charge"
)

func TestWhatCallersMustChange(t *testing.T) {
	const send = "tariffs.t.facts.kg: callers must now send this fact, since tariffs.t needs it; a default would spare them"
	version := func(kg, amount string) charge.Report {
		return compile(t, "facts: {"+kg+"}, charges: [{code: a, amount: "+amount+"}]").Formulas()
	}
	none, unused, used := version("", "1"), version("kg: {type: number}", "1"), version("kg: {type: number}", "kg")
	defaulted, optional := version("kg: {type: number, default: 1}", "kg"), version("kg: {type: number, optional: true}", "kg ?? 1")
	for _, c := range []struct {
		name          string
		before, after charge.Report
		want          string
	}{
		{"a new fact", none, used, send},
		{"a fact that comes into use", unused, used, send},
		{"a default that goes", defaulted, used, send},
		{"a fact that goes", defaulted, none, "tariffs.t.facts.kg: is no longer a fact, so callers must stop sending it"},
		{"no change", used, used, ""},
		{"a fact that no rule names", none, unused, ""},
		{"one with a default", none, defaulted, ""},
		{"an optional one", none, optional, ""},
		{"a new tariff has no callers", charge.Report{}, used, ""},
	} {
		require.Equal(t, "["+c.want+"]", fmt.Sprint(c.after.Since(c.before)), c.name)
	}
}

func TestAReportNamesOnlyTheTablesInUse(t *testing.T) {
	require.Empty(t, compile(t, "charges: [{code: a, amount: 1}]").Formulas().Tables)
	require.Equal(t, []string{"sizes"}, compile(t, "charges: [{code: a, amount: sizes(1).price}]").Formulas().Tables)
}
