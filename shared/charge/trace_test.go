package charge_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/ratecard/ratecard/shared/charge"
	"github.com/ratecard/ratecard/shared/internal/sketch"
)

const parcel = `facts: {kg: {type: number}}, values: {half: kg / 2}, promotions: {C: {percent: 10, when: kg < 3}}, charges: [
	{code: heavy, when: kg > 30, refuse: Too heavy}, {code: a, amount: half * 10 / 3, min: 1}, {code: nothing, amount: kg - kg},
	{code: off, kind: discount, amount: 1}, {code: cash, late: true, total: ceil(total)}]`

func TestATraceHasAStepForEachRule(t *testing.T) {
	p := compile(t, parcel)
	require.Equal(t, []string{"heavy: its condition does not hold", "a: 3.33", "nothing: it comes to nothing", "off: -1.00", "promotion: holds", "cash: 0.90"},
		sketch.Steps(traced(t, p, `"facts": {"kg": 2}, "promo_code": "C"`)))
	require.Equal(t, []string{"heavy: it gives the request no price: Too heavy"}, sketch.Steps(traced(t, p, `"facts": {"kg": 31}`)))
	require.Equal(t, "promotion: its condition does not hold", sketch.Steps(traced(t, p, `"facts": {"kg": 3}, "promo_code": "C"`))[4])
}

func TestAStepHasItsFormulasFilledIn(t *testing.T) {
	steps := traced(t, compile(t, parcel), `"facts": {"kg": 2}`).Steps
	require.Equal(t, "tariffs.t.charges[1]", steps[1].Rule)
	require.Equal(t, "[{when kg > 30 2 > 30 false}]", fmt.Sprint(steps[0].Workings))
	require.Equal(t, "[{amount half * 10 / 3 1 * 10 / 3 3.333333…} {half kg / 2 2 / 2 1} {min 1 1 1}]", fmt.Sprint(steps[1].Workings))
	require.Equal(t, "[{total ceil(total) ceil(2.33) 3}]", fmt.Sprint(steps[4].Workings))
}

func TestATraceIsBounded(t *testing.T) {
	var many, long charge.Trace
	for range 1500 {
		many.Skip(charge.Step{}, "short")
		long.Skip(charge.Step{}, "%s", strings.Repeat("x", 1<<12))
	}
	require.Equal(t, []int{1000, 500, 256, 1244}, []int{len(many.Steps), many.Omitted, len(long.Steps), long.Omitted})
}
