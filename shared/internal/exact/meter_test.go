package exact_test

import (
	"errors"
	"math"
	"math/big"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/ratecard/ratecard/shared/internal/exact"
	"github.com/ratecard/ratecard/shared/internal/property"
	"github.com/ratecard/ratecard/shared/money"
)

// pair is a number, and what math/big makes of the same.
type pair struct {
	got  exact.Number
	want *big.Rat
}

// word is small, a power of ten, any, or near where a sum or a product leaves a machine word.
var word = rapid.OneOf(rapid.Int64Range(1, 12), rapid.SampledFrom([]int64{10, 100, 1e9, 1e18}), rapid.Int64Min(1),
	rapid.Custom(func(t *rapid.T) int64 {
		edge := rapid.SampledFrom([]int64{math.MaxInt64, 1<<62 + 1, math.MaxInt64/3 + 1, 1<<32 + 1, 1<<31 + 1, 3_037_000_501}).Draw(t, "edge")
		return edge - rapid.Int64Range(0, 2).Draw(t, "short")
	}))

var operand = rapid.Custom(func(t *rapid.T) pair {
	num, den := word.Draw(t, "num"), word.Draw(t, "den")
	switch rapid.IntRange(0, 7).Draw(t, "form") {
	case 0:
		num, den = num-1, 1
	case 1:
		num, den = -num-1, 1
	case 2:
		num = -num - 1
	case 3:
		num = -num
	case 4:
		text := rapid.StringMatching(`-?[0-9]{1,50}\.[0-9]{1,49}`).Draw(t, "text")
		n, err := exact.Parse(text)
		require.NoError(t, err)
		return pair{n, rat(text)}
	}
	return pair{exact.Ratio(num, den), big.NewRat(num, den)}
})

func rat(text string) *big.Rat {
	r, _ := new(big.Rat).SetString(text)
	return r
}

func floor(x *big.Rat) *big.Rat { return new(big.Rat).SetInt(new(big.Int).Div(x.Num(), x.Denom())) }

func neg(x *big.Rat) *big.Rat { return new(big.Rat).Neg(x) }

// mirrored applies to a negative number what f does to its opposite.
func mirrored(f func(*big.Rat) *big.Rat, x *big.Rat) *big.Rat {
	if x.Sign() < 0 {
		return neg(f(neg(x)))
	}
	return f(x)
}

func rounding(r exact.Rounding) func(*exact.Meter, exact.Number, exact.Number) exact.Number {
	return func(m *exact.Meter, a, _ exact.Number) exact.Number { return m.Round(a, r) }
}

var operations = []struct {
	name string
	got  func(m *exact.Meter, a, b exact.Number) exact.Number
	want func(z, x, y *big.Rat) *big.Rat
}{
	{"+", (*exact.Meter).Add, (*big.Rat).Add},
	{"-", (*exact.Meter).Sub, (*big.Rat).Sub},
	{"*", (*exact.Meter).Mul, (*big.Rat).Mul},
	{"/", (*exact.Meter).Div, (*big.Rat).Quo},
	{"%", (*exact.Meter).Mod, func(z, x, y *big.Rat) *big.Rat { return z.Sub(x, z.Mul(y, mirrored(floor, z.Quo(x, y)))) }},
	{"neg", func(m *exact.Meter, a, _ exact.Number) exact.Number { return m.Neg(a) }, func(z, x, _ *big.Rat) *big.Rat { return z.Neg(x) }},
	{"down", rounding(exact.Down), func(_, x, _ *big.Rat) *big.Rat { return floor(x) }},
	{"up", rounding(exact.Up), func(_, x, _ *big.Rat) *big.Rat { return neg(floor(neg(x))) }},
	{"nearest", rounding(exact.Nearest), func(z, x, _ *big.Rat) *big.Rat {
		return mirrored(func(x *big.Rat) *big.Rat { return floor(z.Add(x, big.NewRat(1, 2))) }, x)
	}},
}

func TestArithmeticAgreesWithMathBig(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		pool := rapid.SliceOfN(operand, 4, 4).Draw(t, "pool")
		for range 12 {
			a, b := rapid.SampledFrom(pool).Draw(t, "a"), rapid.SampledFrom(pool).Draw(t, "b")
			pool = append(pool, requireSameResults(t, a, b)...)
		}
	})
}

func TestEveryPairAtTheEdgeOfAWordAgreesWithMathBig(t *testing.T) {
	var edges []pair
	for _, num := range []int64{math.MinInt64, -math.MaxInt64, -1 << 62, -1, 0, 1, 2, 1 << 62, math.MaxInt64} {
		for _, den := range []int64{1, 2, 1 << 62, math.MaxInt64} {
			edges = append(edges, pair{exact.Ratio(num, den), big.NewRat(num, den)})
		}
	}
	for _, a := range edges {
		for _, b := range edges {
			requireSameResults(t, a, b)
		}
	}
}

// requireSameResults does every operation on two numbers, and returns the results of those that have one.
func requireSameResults(t require.TestingT, a, b pair) (results []pair) {
	require.Equal(t, a.want.Cmp(b.want), a.got.Cmp(b.got), "%s against %s", a.want, b.want)
	for _, op := range operations {
		var m exact.Meter
		got := op.got(&m, a.got, b.got)
		if b.want.Sign() == 0 && (op.name == "/" || op.name == "%") {
			require.ErrorIs(t, m.Err, money.ErrDivisionByZero)
			continue
		}
		want := op.want(new(big.Rat), a.want, b.want)
		if max(len(new(big.Int).Abs(want.Num()).String()), len(want.Denom().String())) > exact.MaxDigits {
			require.ErrorIs(t, m.Err, exact.ErrTooLarge)
			continue
		}
		require.NoError(t, m.Err)
		require.Zero(t, want.Cmp(got.Rat()), "%s %s %s is %s, not %s", a.want, op.name, b.want, want, got.Rat())
		requireSameTraits(t, want, got)
		results = append(results, pair{got, want})
	}
	return results
}

func requireSameTraits(t require.TestingT, want *big.Rat, got exact.Number) {
	require.Equal(t, want.Sign(), got.Sign())
	require.Equal(t, want.IsInt(), got.IsWhole())
	n, fits := got.Int64()
	require.Equal(t, want.IsInt() && want.Num().BitLen() < 64, fits)
	require.True(t, !fits || n == want.Num().Int64())
}

func parse(t *testing.T, text string) exact.Number {
	t.Helper()
	n, err := exact.Parse(text)
	require.NoError(t, err)
	return n
}

func TestRounding(t *testing.T) {
	const wide = "10000000000000000000000"
	for text, want := range map[string][3]string{
		"2": {"2", "2", "2"}, "2.5": {"2", "3", "3"}, "-2.5": {"-3", "-2", "-3"}, "0.49": {"0", "1", "0"}, "-0.49": {"-1", "0", "0"},
		wide + "2.5": {wide + "2", wide + "3", wide + "3"}, "-" + wide + "2.5": {"-" + wide + "3", "-" + wide + "2", "-" + wide + "3"},
		"0.4999999999999999999999999": {"0", "1", "0"},
	} {
		var m exact.Meter
		n := parse(t, text)
		assert.Equal(t, want, [3]string{m.Round(n, exact.Down).String(), m.Round(n, exact.Up).String(), m.Round(n, exact.Nearest).String()}, text)
	}
}

func TestTheLimitIsOnLowestTerms(t *testing.T) {
	var m exact.Meter
	largest := m.Add(m.Mul(m.Sub(parse(t, "1e99"), exact.Int(1)), exact.Int(10)), exact.Int(9))
	least := m.Div(exact.Int(1), largest)
	assert.Equal(t, "1", m.Mul(largest, least).String())
	require.NoError(t, m.Err)

	for _, past := range []func(*exact.Meter) exact.Number{
		func(m *exact.Meter) exact.Number { return m.Add(largest, exact.Int(1)) },
		func(m *exact.Meter) exact.Number { return m.Sub(exact.Int(-1), largest) },
		func(m *exact.Meter) exact.Number { return m.Div(least, exact.Int(2)) },
	} {
		var m exact.Meter
		assert.Zero(t, past(&m).Sign())
		assert.ErrorIs(t, m.Err, exact.ErrTooLarge)
	}
}

func TestTheFirstFailureSticks(t *testing.T) {
	var m exact.Meter
	m.Div(exact.Int(1), exact.Number{})
	m.Fail(errors.New("later"))
	assert.ErrorIs(t, m.Err, money.ErrDivisionByZero)
}

func TestOnlyWideNumbersAreCounted(t *testing.T) {
	var m exact.Meter
	a, b := parse(t, "19.99"), parse(t, "0.075")
	assert.Zero(t, testing.AllocsPerRun(1, func() {
		for _, op := range operations {
			m.Cmp(op.got(&m, a, b), a)
		}
	}))
	assert.Zero(t, m.Steps)
	wide := m.Add(exact.Int(math.MaxInt64), exact.Int(1))
	m.Cmp(wide, a)
	assert.Equal(t, []bool{false, true}, []bool{a.IsWide(), wide.IsWide()})
	assert.Equal(t, 2*exact.WideSteps, m.Steps)
}
