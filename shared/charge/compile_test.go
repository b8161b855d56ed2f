package charge_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/ratecard/ratecard/shared/fault"
)

func TestRulesThatAreRefused(t *testing.T) {
	list := func(charges string) string { return "charges: [" + charges + "]" }
	offer := func(promotions string) string {
		return list("{code: a, amount: 1}, {code: vat, kind: tax, amount: 1}") + ", promotions: {" + promotions + "}"
	}
	for members, want := range map[string]string{
		list(`{code: " ", amount: 1}`):                                                          "charges[0].code: must not be empty",
		list("{code: a}"):                                                                       "needs exactly one of amount, refuse, total",
		list("{code: a, amount: 1, total: 1}"):                                                  "needs exactly one of amount, refuse, total",
		list("{code: a, amount: 1, kind: levy}"):                                                "kind: must be fee, discount or tax",
		list("{code: a, total: 1, max: 2}"):                                                     "min, max and kind go only with amount",
		list("{code: a, refuse: No, kind: tax}"):                                                "min, max and kind go only with amount",
		list("{code: a, amount: 1, included: true}"):                                            "included: goes only with kind: tax",
		list("{code: a, amount: 1, per: line}"):                                                 "per: is only for carts and stays",
		list(`{code: a, refuse: " "}`):                                                          "refuse: must say why",
		list("{code: a, amount: 1, late: true}, {code: b, amount: 1, late: true}"):              "charges[1].late: only one charge",
		list("{code: a, amount: 1, when: total}"):                                               "this is a number, where a flag is needed",
		list("{code: a, amount: 1, min: total > 1}"):                                            "this is a flag, where a number is needed",
		list("{code: a, amount: totl}"):                                                         `did you mean "total"?`,
		list(`{code: a, amount: 'line("a")'}`):                                                  `no line before this can have the code "a"`,
		list(`{code: a, amount: 'line("promotion")'}`):                                          `no line before this can have the code "promotion"`,
		list(`{code: a, when: total > 1, refuse: No}, {code: b, amount: 'line("a")'}`):          `no line before this can have the code "a"`,
		list(`{code: a, kind: tax, included: true, amount: 1}, {code: b, amount: 'line("a")'}`): `no line before this can have the code "a"`,
		list(strings.Repeat("{code: a, amount: 1}, ", 201)):                                     "at most 200",
		list("{code: a, amount: v}") + ", values: {v: total}":                                   "a value cannot use total",
		offer(`C: {percent: 1, when: 'line("vat") > 0'}`):                                       `no line before this can have the code "vat"`,
		offer("C: {buy: 2, get_free: 1}"):                                                       "buy: is only for carts and stays",
		offer("C: {percent: 101}"):                                                              "must be from 0 to 100",
		offer("C: {percent: 1}, c: {percent: 2}"):                                               "is the same code as another",
	} {
		_, err := parse("EUR", members)
		require.ErrorIs(t, err, fault.InvalidBook, members)
		require.ErrorContains(t, err, want, members)
	}
}

func TestWarnings(t *testing.T) {
	for members, want := range map[string]string{
		"charges: [{code: a, amount: 1, late: true}, {code: vat, kind: tax, amount: 1}]": "",
		"charges: [{code: vat, kind: tax, amount: 1}, {code: a, amount: 1, late: true}]": "tariffs.t.charges[1].late: changes nothing: the tax vat has cut the list already",
		"charges: [{code: a, amount: 1, when: sale}], values: {sale: false}":             "tariffs.t.charges[0].when: never holds",
		"charges: [{code: a, refuse: Closed}]":                                           "tariffs.t.charges[0]: has no when, so it refuses every request",
		"charges: [{code: a, amount: 1}], promotions: {C: {percent: 1, when: false}}":    "tariffs.t.promotions.C.when: never holds",
		"charges: [{code: a, amount: 1}], promotions: {C: {percent: 0}}":                 "tariffs.t.promotions.C: never applies: it takes nothing off",
		"charges: [{code: a, amount: 1}], promotions: {C: {percent: 0, disabled: true}}": "",
	} {
		require.Equal(t, "["+want+"]", fmt.Sprint(compile(t, members).Formulas().Warnings))
	}
}
