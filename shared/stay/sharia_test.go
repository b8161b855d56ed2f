package stay_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/ratecard/ratecard/shared/stay"
)

var compliant = plan(`"sharia_compliant": true`)

// adding has a way to add each sort of thing to a price, given its name and more members.
var adding = map[string]string{
	"fee":    `"fees": {"x": {"percent": 1, "name": %q%s}}`,
	"tax":    `"taxes": {"x": {"percent": 1, "name": %q%s}}`,
	"markup": plan(`"discounts": {"x": {"kind": "last_minute", "days": 30, "percent": 1, "name": %q%s}}`),
	"rule":   plan(`"rules": {"x": {"base": 1, "priority": 1, "label": %q%s}}`),
}

func TestOneShariaRuleHoldsForAllThatAddsToAPrice(t *testing.T) {
	for _, c := range []struct {
		name, more string
		riba       bool
	}{
		{"Riba", "", true}, {"ربا", "", true}, {"رسوم الرِّبَا", "", true}, {"Interest on late payment", "", true}, {"Rate of interest", "", true}, {"FAİZ", "", true},
		{"Points of interest tour", "", false}, {"Interest-free instalments", "", false}, {"بدون ربا", "", false}, {"Caribbean night", "", false},
		{"Service", `, "riba": true`, true}, {"Riba Roja wine tasting", `, "riba": false`, false},
	} {
		for noun, rule := range adding {
			rules := fmt.Sprintf(rule, c.name, c.more)
			_, quoteErr := price(t, "", compliant, rules)
			_, publishErr := patched[stay.Rules](t, hotel, compliant, rules).After(stay.Rules{})
			for _, err := range []error{quoteErr, publishErr} {
				if c.riba {
					require.ErrorIs(t, err, stay.ShariaViolation, rules)
					require.ErrorContains(t, err, noun+" x")
				} else {
					require.NoError(t, err, rules)
				}
			}
		}
	}
}

func TestAStoredNameForRibaHoldsUpNoOtherChange(t *testing.T) {
	for _, noun := range []string{"markup", "rule"} {
		stored := patched[stay.Rules](t, hotel, compliant, fmt.Sprintf(adding[noun], "ربا", ""))
		_, err := stored.After(stored)
		require.NoError(t, err)
		_, err = stored.After(patched[stay.Rules](t, hotel, compliant))
		require.ErrorIs(t, err, stay.ShariaViolation, "but it cannot be added")
	}
}
