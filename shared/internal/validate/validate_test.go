package validate_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/internal/validate"
)

func TestEachChecksIDsAndVisitsInOrder(t *testing.T) {
	check, visited := fault.NewCheck(), []string{}
	validate.Each(map[string]string{"b": "2", "a": "1", " ": "0"}, check.At("fees"), func(_, rule string, at fault.Check) {
		visited = append(visited, at.Path().String()+"="+rule)
	})
	require.Equal(t, []string{"fees. =0", "fees.a=1", "fees.b=2"}, visited)
	require.EqualError(t, check.Err(fault.InvalidBook), "fees. : must not be empty")
}

func TestSizeAllowsTheLimitItself(t *testing.T) {
	check := fault.NewCheck()
	require.True(t, validate.Size(2, 2, check))
	require.False(t, validate.Size(3, 2, check))
	require.EqualError(t, check.Err(fault.InvalidBook), "may have at most 2 entries, not 3")
}

func TestKnownSuggestsTheNearestID(t *testing.T) {
	check, zones := fault.NewCheck(), map[string]int{"north": 7}
	zone, ok := validate.Known("north", zones, "there is no zone", check)
	require.True(t, ok)
	require.Equal(t, 7, zone)
	_, ok = validate.Known("nort", zones, "there is no zone", check)
	require.False(t, ok)
	require.EqualError(t, check.Err(fault.InvalidBook), `there is no zone "nort"; did you mean "north"?`)
}

func TestCurrencyReportsAnUnknownCode(t *testing.T) {
	check := fault.NewCheck()
	yen, ok := validate.Currency("JPY", nil, check)
	require.True(t, ok)
	require.Equal(t, "1", yen.Step().String())
	_, ok = validate.Currency("ZZZ", nil, check)
	require.False(t, ok)
	require.EqualError(t, check.Err(fault.InvalidBook), `"ZZZ" is not an ISO 4217 currency code such as USD`)
}
