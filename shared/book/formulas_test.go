package book_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/ratecard/ratecard/shared/book"
	"github.com/ratecard/ratecard/shared/fault"
)

const aTariff = `
tariffs:
  t:
    currency: EUR
    time_zone: UTC
    facts: {kg: {type: number}, fast: {type: flag}}
    charges:
      - `

func TestAFaultInAFormulaHasItsLineAndColumn(t *testing.T) {
	for charge, want := range map[string]string{
		`{code: c, amount: 1 + kgs}`:                                     `^a.yaml:8:31: .*did you mean "kg"`,
		`{code: é, amount: "1 + kgs"}`:                                   `^a.yaml:8:32: `,
		`{code: c, amount: "\"a\" == \"b\" ? 1 : kgs"}`:                  `^a.yaml:8:49: `,
		"code: c\n        amount: >\n          1 +\n\n          2 * kgs": `^a.yaml:12:15: `,
		"code: c\n        amount: 1 +\n          kgs":                    `^a.yaml:10:11: `,
		"code: c\n        amount: 1\n        when: not kg > 30":          `^a.yaml:10:\d+: .*brackets`,

		`{code: c, amount: max(kg, 2)}`:                    `^a.yaml:8.*quot`,
		`{code: c, amount: fast ? 1 : 2}`:                  `^a.yaml:8.*quot`,
		"code: c\n        amount: fast ? 1 : 2":            `^a.yaml:9.*quot`,
		"code: c\n        amount: max(kg #2)":              `^a.yaml:9.*quot`,
		"code: c\n        amount: 1\n        when: ! fast": `^a.yaml:10`,
		"code: c\n        amount: 1\n        when: !fast":  `^a.yaml:10`,
		"code: c\n        amount: 1\n        when:":        `^a.yaml:10`,
	} {
		_, err := book.Parse(book.Files{"a.yaml": aTariff + charge})
		require.ErrorIs(t, err, fault.InvalidBook, charge)
		require.Regexp(t, want, err, charge)
	}
}

func TestFormulasAndCellsSurviveAnExport(t *testing.T) {
	b, err := book.Parse(book.Files{"a.yaml": aTariff + `{code: c, when: true, amount: "fast ? max(kg, 1e1) : 0.50", min: 1.0}
tables: {t: {keys: [{name: k}], rows: [{k: "010", v: 1.50}, {k: "no", v: null}, {k: 1e3, v: 2}]}}
examples: {e: {tariff: t, request: {facts: {kg: 1.10, fast: true, code: "007", day: 2030-03-04}}, total: 10}}`})
	require.NoError(t, err)
	files, err := book.Render(b)
	require.NoError(t, err)
	again, err := book.Parse(files)
	require.NoError(t, err)
	require.Equal(t, string(b.Tree().JSON()), string(again.Tree().JSON()))
}

func TestAnExampleMustSayWhatItPrices(t *testing.T) {
	for written, want := range map[string]string{
		`{total: 1}`:                          "examples.e.kind",
		`{kind: tariff, total: 1}`:            "examples.e.tariff",
		`{kind: stay, tariff: t, total: 1}`:   "examples.e.tariff",
		`{tariff: t}`:                         "examples.e",
		`{tariff: t, total: 1, refused: X}`:   "examples.e",
		`{tariff: t, total: 1, request: [1]}`: "examples.e.request",
	} {
		_, err := book.Parse(book.Files{"a.yaml": "examples: {e: " + written + "}"})
		require.ErrorContains(t, err, want+": ", written)
	}
}
