package formula_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/formula"
	"github.com/ratecard/ratecard/shared/money"
)

func TestMoneyIsHeldWithinItsBoundsAndThenRounded(t *testing.T) {
	const failed = "FORMULA_FAILED fee (amount): "
	for _, c := range []struct {
		currency              money.Code
		value, min, max, want string
	}{
		{"EUR", "10 / 3", "", "", "3.33"},
		{"EUR", "1.005", "", "", "1.01"},
		{"EUR", "1.005 - 1e-50", "", "", "1.00"},
		{"JPY", "kg", "", "", "13"},
		{"CHF", "1.025", "", "", "1.05"},
		{"EUR", "-5", "2 / 3", "9", "0.67"},
		{"EUR", "1e50", "1", "9.999", "10.00"},
		{"EUR", "5", "1", "9", "5.00"},
		{"EUR", "1e12", "", "", "1000000000000.00"},
		{"EUR", "1e12 + 0.005", "", "", failed + "it comes to 1000000000000.005 EUR, and amounts end at 1000000000000"},
		{"CHF", "1e20", "", "", failed + "it comes to 100000000000000000000 CHF, and amounts end at 1000000000000"},
		{"EUR", "-0.001", "", "", failed + "it comes to -0.001, which is below zero"},
		{"EUR", "5", "9", "1", failed + "it is 1, which is below the min of 9"},
		{"EUR", "5", "broken", "", failed + "division by zero"},
		{"EUR", "5", "1", "broken", failed + "division by zero"},
	} {
		p := parcel.compile(t)
		frame := p.frame(t)
		frame.Currency = currency(t, c.currency)
		m, err := frame.Money(formula.Amount{Value: p.formula(c.value, formula.Number), Min: p.formula(c.min, formula.Number), Max: p.formula(c.max, formula.Number)})
		if err != nil {
			assert.Equal(t, c.want, failure(err))
		} else {
			assert.Equal(t, []string{c.want, c.want}, []string{m.Own.String(), m.Charged.String()})
		}
	}
}

func TestMoneyIsConvertedBeforeItIsRounded(t *testing.T) {
	p := parcel.compile(t)
	frame := p.frame(t)
	frame.Into = &formula.Conversion{Currency: currency(t, "JPY"), Base: money.Int(3), Quote: money.Int(900)}
	m, err := frame.Money(formula.Amount{Value: p.formula("10 / 3", formula.Number)})
	require.NoError(t, err)
	assert.Equal(t, []string{"3.33", "1000"}, []string{m.Own.String(), m.Charged.String()})
}

func TestAFailureNamesItsRuleAndLeavesTheFrameSound(t *testing.T) {
	p := parcel.compile(t)
	frame := p.frame(t)
	for range 2 {
		_, err := frame.Holds(p.scope.Compile("broken > 0", formula.Flag, formula.Place{}, p.check.At("taxes").Index(0)))
		assert.Equal(t, &fault.Error{Code: formula.Failed, Detail: "taxes[0]: division by zero", Rule: "taxes[0]"}, err)
		assert.Equal(t, "20", p.result(t, frame, "billable"))
	}
}
