package formula_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/ratecard/ratecard/shared/formula"
)

func TestArithmeticIsExact(t *testing.T) {
	parcel.expect(t, map[string]string{
		"10 / 3 * 3": "10", "ceil(0.1 * 3 / 0.3)": "1", "0.1 + 0.2 == 0.3": "true", "10 / 3": "3.333333…", "third * 3": "1",
		"7 % 3": "1", "-7 % 3": "-1", "7 % -3": "1", "-7 % (-3)": "-1", "kg % 0.4": "0.1",
		"1_000.5": "1000.5", ".5 + 5.": "5.5", "1.5e3": "1500", "010": "10", "express and.5 < kg": "true",
		"9223372036854775807 + 1": "9223372036854775808", "1e99 / 1e98": "10", "0.30000000000000000000000000001 > 0.3": "true",
	})
}

func TestPrecedence(t *testing.T) {
	parcel.expect(t, map[string]string{
		"2 + 3 * 4": "14", "(2 + 3) * 4": "20", "10 - 3 - 2": "5", "24 / 4 / 2": "3", "2 * 7 % 4": "2", "-2 + 3": "1", "2 - -+3": "5",
		"1 + 1 == 2": "true", "true or false and false": "true", "not false and false": "false", "not express == false": "true",
		"2 * insured ?? 3": "6", "-insured ?? 3": "-3", "1 + 1 in [2] and true": "true",
		"false ? 1 : true ? 2 : 3": "2", "true or false ? 1 : 2 + 3": "1", "if kg < 2 { 1 } else if kg < 20 { 2 } else { 3 }": "2",
		"5 <= 5 < 7": "true", "5 <= 7 < 7": "false", "5 <= 4 < 7": "false", "20 > kg >= 12.5 > 3": "true", "1 < 2 < 3 == true": "true",
	})
}

func TestOnlyTheSideThatIsNeededIsWorkedOut(t *testing.T) {
	parcel.expect(t, map[string]string{
		"false and broken > 0": "false", "true or broken > 0": "true", "express ? 1 : broken": "1", "if not express { broken } else { 2 }": "2",
		"litres ?? broken": "100", "2 < 1 < broken": "false", "any(boxes, 1 / (.kg - 9.5) < 0)": "true", "all(boxes, 1 / (.kg - 9.5) > 0)": "false",
	})
}

func TestFallbacks(t *testing.T) {
	parcel.expect(t, map[string]string{
		"insured ?? 7": "7", "litres ?? 7": "100", "insured ?? litres ?? 7": "100", "insured ?? (insured ?? 7)": "7",
		`(wrap ?? "none") == "none"`: "true", `until ?? "2031-01-01"`: `"2031-01-01"`, "sum(extras ?? [], .fee)": "0", "sum(boxes, .fee ?? 10)": "13",
		`rates("99", kg).price ?? 9`: "9", `rates("20", kg).price ?? 9`: "9", "far ?? rates(postcode, kg).price": "6.5", "far ?? far ?? 1": "1",
		"tip ?? 4": "4", "tip": "0",
	})
}

func TestTextsCompareWithoutCaseOrOuterSpaces(t *testing.T) {
	parcel.expect(t, map[string]string{
		`size == "large"`: "true", `size != ' Small '`: "true", `postcode == "10115"`: "true", `vehicle == "VAN"`: "true", `currency == "eur"`: "true",
		`"Straße" == "STRASSE"`: "true", `"a b" == "ab"`: "false", `"" == " "`: "true", `"é" == "É" and 2.5 > 2`: "true", "size": `"LARGE"`,
		`heads_of(" Adult") + heads_of("child") + heads_of(size)`: "2",
	})
}

func TestIn(t *testing.T) {
	parcel.expect(t, map[string]string{
		`size in ["small", "large "]`: "true", `size not in ["small"]`: "true", "kg in [1, 25 / 2]": "true", "kg in []": "false", "express in [false]": "false",
		"weekday(due) in weekend": "true", "weekday(now) in weekend": "false", `due in ["2030-03-08", "2030-03-09"]`: "true",
		`"2030-03-09" in [today, due]`: "true", "3 in (express ? [zero, stars] : [])": "true",
	})
}

func TestFunctionsOfNumbers(t *testing.T) {
	parcel.expect(t, map[string]string{
		"min(3, 1, 2)": "1", "max(3, kg, 2)": "12.5", "abs(-kg)": "12.5", "abs(kg)": "12.5",
		"clamp(kg, 1, 10)": "10", "clamp(kg, 20, 30)": "20", "clamp(kg, 1, 30)": "12.5", "clamp(kg, 5, 5)": "5",
		"round(2.5)": "3", "round(-2.5)": "-3", "round(2.49)": "2", "round(1.025, 0.05)": "1.05", "round(-1.025, 0.05)": "-1.05", "round(149, 100)": "100",
		"ceil(2.01)": "3", "ceil(-2.9)": "-2", "ceil(kg, 0.5)": "12.5", "ceil(kg, 5)": "15", "floor(-2.1)": "-3", "floor(kg, third)": "12.333333…",
	})
}

func TestLists(t *testing.T) {
	parcel.expect(t, map[string]string{
		"len(boxes)": "2", "len([])": "0", "len([kg, 1])": "2", "count(boxes, .kg < 2)": "1", "sum(boxes, .kg * .count)": "12.5", "sum(seats, .row)": "7",
		"any(boxes, .kg > 9)": "true", "any(boxes, .kg > kg)": "false", "all(boxes, .kg > 1)": "true", "all(boxes, .kg > 2)": "false",
		"any(extras ?? [], true)": "false", "all(extras ?? [], false)": "true",
		"sum(boxes, sum(.parts, .kg) * .kg)": "1.875", "sum(boxes, sum(boxes, .kg) + .kg)": "33", "sum(boxes, rates(postcode, .kg).price)": "10.7",
	})
}

func TestLines(t *testing.T) {
	parcel.expect(t, map[string]string{"total": "12.5", `line("base")`: "15", `line("OFF ")`: "-2.5", `line("unused")`: "0"})
}

func TestValues(t *testing.T) {
	parcel.expect(t, map[string]string{"billable * vat": "3.8", "heavy and express": "true", "sum(boxes, billable + .kg)": "51"})
}

func TestAValueIsWorkedOutOnFirstUseAndKeptUntilForgotten(t *testing.T) {
	p := setup{values: map[string]formula.Source{"a": "b + b", "b": "surge", "idle": "surge"}}.compile(t)
	frame := p.frame(t)
	holds := func(source string) bool {
		holds, err := frame.Holds(p.formula(source, formula.Flag))
		require.NoError(t, err)
		return holds
	}
	assert.True(t, holds("a + b == 3"))
	assert.True(t, holds("b == 1"))
	frame.Forget()
	assert.True(t, holds("a + b == 6"))
}

func TestAUnitHasNamesOfItsOwn(t *testing.T) {
	p := parcel.compile(t)
	perUnit := func(source formula.Source) *formula.Formula {
		return p.scope.Compile(source, formula.Flag, formula.Place{PerUnit: true}, p.check)
	}
	front, frame := perUnit("row < 4 and heavy"), p.frame(t)
	assert.True(t, front.ReadsUnit())
	assert.False(t, perUnit("any(seats, .row < 4)").ReadsUnit())
	for row, want := range map[int]bool{3: true, 4: false} {
		frame.Unit = &seat{row: row}
		holds, err := frame.Holds(front)
		require.NoError(t, err)
		assert.Equal(t, want, holds)
	}
}

func TestFailures(t *testing.T) {
	const failed, noRow = "FORMULA_FAILED fee (amount): ", "NO_TABLE_ROW fee (amount): "
	const tooLarge = failed + "a number is past the limit of 100 digits above and below the line of a fraction"
	parcel.expect(t, map[string]string{
		"kg / zero": failed + "division by zero", "kg % zero": failed + "division by zero", "broken * 0": failed + "division by zero",
		"rates(postcode, broken).price ?? 1": failed + "division by zero", "clamp(1, 2, broken)": failed + "division by zero",
		"1e99 * 10": tooLarge, "1e-99 / 10": tooLarge,
		"clamp(1, kg, 2)":               failed + "clamp has a low of 12.5, which is above its high of 2",
		"ceil(kg, zero)":                failed + "ceil has a step of 0, which is not above 0",
		"round(kg, -kg)":                failed + "round has a step of -12.5, which is not above 0",
		"during(now, size)":             failed + `"LARGE" is not a stretch of the day such as 07:00-09:00`,
		"far":                           noRow + `the table rates has no row for postcode "99" and kg 12.5`,
		"insured ?? far":                noRow + `the table rates has no row for postcode "99" and kg 12.5`,
		"rates(postcode, far).kg ?? 1":  noRow + `the table rates has no row for postcode "99" and kg 12.5`,
		`rates("20", 1).price`:          noRow + `the table rates has no price in its row for postcode "20" and kg 1`,
		"graduated(gaps, 25)":           noRow + "the table gaps has no rate for a slab below km 25",
		"express ? route + broken : kg": "INVALID_REQUEST route: is required",
	})
}
