package exact_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/ratecard/ratecard/shared/internal/exact"
	"github.com/ratecard/ratecard/shared/money"
)

func TestParse(t *testing.T) {
	nines := strings.Repeat("9", exact.MaxDigits)
	for text, want := range map[string]string{
		"12": "12", "-0.50": "-0.5", "+.5": "0.5", "5.": "5", "007": "7", "1.5e3": "1500", "-0": "0", "0e999": "0",
		"25E-21": "0.000000000000000000025", "-9223372036854775808": "-9223372036854775808", nines: nines, "0." + nines[1:]: "0." + nines[1:],
	} {
		assert.Equal(t, want, parse(t, text).String(), text)
	}
	for want, texts := range map[error][]string{
		money.ErrSyntax:   {"", "-", ".", "1e", " 1", "1/3", "0x10", "1_0", "1.2.3", "Inf", "٣", nines + nines + nines + "x"},
		exact.ErrTooLarge: {"1e100", "-1e100", "1e-100", "1e999999999", nines + "9", "0." + nines, nines + nines + nines},
	} {
		for _, text := range texts {
			_, err := exact.Parse(text)
			assert.ErrorIs(t, err, want, text)
		}
	}
}

func TestAFractionWithoutEndIsCutShort(t *testing.T) {
	for want, n := range map[string]exact.Number{
		"3.333333…": exact.Ratio(10, 3), "-0.666666…": exact.Ratio(-2, 3), "0.000142857…": exact.Ratio(1, 7000), "0.0009765625": exact.Ratio(3, 3072),
	} {
		assert.Equal(t, want, n.String())
	}
}

func FuzzParseFraction(f *testing.F) {
	for _, seed := range []string{"0", "-0.50", "+.5", "1.5e3", "1e-99", "1e999", "0x10", "00000000000000000000000000000000000000000000000000000000000000000010"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if n, err := exact.Parse(text); err == nil {
			require.Zero(t, rat(text).Cmp(n.Rat()), "%s was read as %s", text, n)
			require.Zero(t, rat(text).Cmp(rat(n.String())), "%s was written as %s", text, n)
		}
	})
}
