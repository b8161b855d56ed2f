package formula_test

import (
	"fmt"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/ratecard/ratecard/shared/document"
	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/formula"
)

// marked takes the ‸ out of a formula, and returns how a fault at that character begins.
func marked(source string) (plain, start string) {
	before, after, _ := strings.Cut(source, "‸")
	return before + after, fmt.Sprintf("amount: character %d: ", utf8.RuneCountInString(before)+1)
}

// refused holds each formula, as an amount, to one fault: at its ‸, and with a message that has some words.
func refused(t *testing.T, messages map[string]string) {
	t.Helper()
	for source, words := range messages {
		p := parcel.compile(t)
		plain, start := marked(source)
		assert.False(t, p.formula(plain, formula.Number).IsSound(), source)
		if found := texts(p.check.Found()); assert.Len(t, found, 1, source) {
			assert.True(t, strings.HasPrefix(found[0], start) && strings.Contains(found[0], words), "%s\n%s", source, found[0])
		}
	}
}

func TestWhatCannotBeReadIsRefused(t *testing.T) {
	refused(t, map[string]string{
		"kg +‸": "ends too soon", "(kg‸": "ends too soon", "if express { 1 }‸": "ends too soon", "kg‸)": ") does not belong here", "kg ‸2": "2 does not belong here",
		"kg‸.5": ".5 does not belong here", "‸1.5.5": "is not a decimal", "1 + ‸if express { 1 } else { 2 }": "if does not belong here",
		"2 ‸× kg": "unrecognized character", `"é€" == size ? 1 ‸@`: "unrecognized character", `size == "big‸`: "literal not terminated", "2‸kg": "bad number syntax",
		"insured ?? 0 ‸+ 1": "cannot be mixed", "‸.kg": "stands only inside count, sum, any and all",
		"total * 19‸%": "for 19%, write 0.19", "19‸% * total": "no percentage", "total * 19‸% - 3": "no percentage", "total * 19‸%-3": "no percentage", "total * 19 ‸% + 3": "no percentage",
		"‸1e100": "past the limit of 100 digits", `‸"` + strings.Repeat("é", 129) + `"`: "a text may have 256 bytes, not 258",
	})
}

func TestTheRestOfExprIsRefused(t *testing.T) {
	refused(t, map[string]string{
		"express ‸&& heavy": "write and", "express ‸|| heavy": "write or", "‸!express": "write not", "kg ‸= 1": "write ==", "sum(boxes, ‸#.kg)": "write a field such as .age",
		"kg ‸** 2": "** is not an operator", "kg ‸^ 2": "^ is not an operator", "kg in 1‸..3": ".. is not an operator", "kg ‸| abs()": "| is not an operator",
		"‸let a = 1; a": "let is not an operator", "1‸; 2": "; is not an operator", "‸::abs(1)": ":: is not an operator", "express ‸?.5 : 1": "write ? 0.",
		`size ‸matches "a"`: "matches is not an operator", `size not ‸contains "a"`: "contains is not an operator", `size ‸startsWith "a"`: "startsWith is not an operator",
		`size not ‸"matches" "large" ? 1 : 0`: "does not belong here", `kg not ‸"in" [1] ? 1 : 0`: "does not belong here",
		"kg ‸// 2": "no comments", "kg ‸/* net */ + 1": "no comments", "insured ‸?: 1": "for a fallback, write ??",
		"‸0x10": "is not a decimal", "‸0b1": "is not a decimal", "‸`a`": "plain quotation marks", `‸b"a"`: "plain quotation marks",
		"‸nil": "not part of the language", "‸{a: 1}": "not part of the language", "boxes‸[0:1]": "not part of the language", "size.‸trim()": "not part of the language",
		"boxes‸[0]": "[ does not belong here", `rates(postcode, kg)‸["price"]`: "[ does not belong here", "sum(boxes, ‸{.kg})": "{ does not belong here",
		"‸upper(size)": `no function or table "upper"`, "len(‸filter(boxes, .kg > 1))": `no function or table "filter"`, "‸$env": "no fact, value or name",
	})
}

func TestTypesAreChecked(t *testing.T) {
	refused(t, map[string]string{
		"‸size": "this is a text, where a number is needed", "1 + ‸size": "this is a text, where a number", "-‸boxes": "this is a list, where a number",
		"2 * ‸express": "write (… ? 1 : 0)", "‸kg ? 1 : 2": "this is a number, where a flag", "express and ‸kg": "this is a number, where a flag",
		`express ? 1 : ‸"a"`: "this is a text, where a number", `‸express ? "a" : "b"`: "this is a text, where a number", `if ‸express { "a" } else { "b" }`: "this is a text",
		"‸not kg > 30": "put it in brackets: not (a > b)", "postcode == ‸10115": "this is a number, where a text", `size ‸< "b"`: "< compares numbers, times and dates, and not a text",
		"boxes ‸== boxes": "lists cannot be compared", "now ‸- sent": "minutes(a, b) and days(a, b)", "due ‸+ 1": "takes numbers, and not a date",
		"‸now > due": "date(…) gives its date", "due == ‸now": "date(…) gives its date", `now > ‸"2030-03-04"`: "write date(…) around the time",
		`due > ‸"2030-02-30"`: "is not a date", `now > ‸"noon"`: "is not a time", "due == ‸size": "this is a text, where a date", "hour(‸due)": "this is a date, where a time",
		"day(‸kg)": "this is a number, where a date", "minutes(‸due, now)": "this is a date, where a time", `during(now, ‸"9-17")`: "is not a stretch of the day",
		"‸insured + 1": "insured is optional, so say what stands in for it, as in (insured ?? 0)", "len(‸extras)": "(extras ?? [])", "sum(boxes, .‸fee)": "(.fee ?? 0)",
		"insured ‸?? litres": "litres is optional", `insured ?? ‸"a"`: "this is a text, where a number",
		`kg in [1, ‸"a"]`: "this is a text, where a number", "kg in ‸kg": "where a list", "kg in ‸boxes": "write any(list, .field == …)", "‸boxes in []": "this is a list",
		"len([‸[1]])": "a list cannot have a list", "len(express ? boxes : ‸seats)": "other things in it", "sum(‸[1, 2], 1)": "a list whose elements have fields",
		"count(boxes, .‸kg)": "where a flag", "boxes.‸kg": "write sum(list, .kg)", `max(‸"a", "b")`: "this is a text, where a number",
	})
}

func TestCallsAreChecked(t *testing.T) {
	refused(t, map[string]string{
		"‸min(1)": "min is written min(a, b, …)", "‸round(1, 2, 3)": "round(x) or round(x, step)", "‸sum(boxes)": "sum(list, .kg)", "any(boxes‸)": "at least 2 arguments",
		"round(kg, ‸0)": "a step is above 0", "ceil(kg, ‸-1)": "a step is above 0", "‸heads_of": "is a function", `‸heads_of("a", "b")`: `heads_of is written heads_of("adult")`,
		"line(‸size)": "a code in quotation marks", "‸row": "only a charge with per: seat",
		"‸rates(postcode, kg)": "is a row; name one of its columns", "‸rates(kg).price": "rates is looked up as rates(postcode, kg)",
		"rates(‸10, kg).price": "matches by prefix, so it is text", "‸rates(postcode, kg).zone": `zone in rates is text because it has the cell "A"`,
		"slabs(‸size).rate": "give the table types: {km: text}", "‸has(insured)": "has takes a table's row", "‸has(abs(1))": "has takes a table's row",
		"‸graduated(1, 1)": "a table's name and then a number", "‸graduated(rates, 1)": "one key of numbers that matches by from", "‸graduated(open, 1)": "its slab has no start",
	})
}

func TestNearNamesAreSuggested(t *testing.T) {
	refused(t, map[string]string{
		"1 + ‸kgs": `no fact, value or name "kgs"; did you mean "kg"?`, "‸bilable": `"billable"?`, "‸Total": `"total"?`, "‸cieL(1)": `"ceil"?`,
		"‸rate(postcode, kg).price": `no table "rate"; did you mean "rates"?`, "graduated(‸slab, 1)": `"slabs"?`, "rates(postcode, kg).‸prize": `rates has no column "prize"; did you mean "price"?`,
		"sum(boxes, .‸cont)": `no field "cont"; did you mean "count"?`, `line(‸"bass")`: `no line before this can have the code "bass"; did you mean "base"?`,
	})
}

func TestALiteralThatCanNeverMatchIsRefused(t *testing.T) {
	refused(t, map[string]string{
		`size == ‸"lage"`: `"lage" can never match, since this is one of "Small", "Large"; did you mean "Large"?`, `‸"huge" != size`: "can never match",
		`size in ["small", ‸"huge"]`: "can never match", "size in ‸weekend": `"sat" can never match`, "stars == ‸6": "6 can never match, since this is one of 3, 4, 5",
		`weekday(now) == ‸"monday"`: `one of "sun", "mon", "tue"`, `(wrap ?? "gift") == ‸""`: `is one of "gift"`, `(express ? size : size) == ‸"x"`: `one of "Small", "Large"`,
	})
}

func TestWarnings(t *testing.T) {
	for source, want := range map[string]string{
		"kg ‸?? 1":                                       "?? never applies: only an optional fact or a table's cell can be missing, and it binds tighter than + and *",
		"round(kg, ‸2)":                                  "rounds to a multiple of 2, and not to 2 decimals; for those, write 0.01",
		`vehicle == ‸"vans"`:                             `"vans" never matches: the book has only "truck", "van" here; did you mean "van"?`,
		`heads_of(‸"senior")`:                            `"senior" never matches: the book has only "adult", "child" here`,
		`(heavy ? "a" : "a") == ‸"A "`:                   "",
		`(heavy ? "a" : express ? "b" : "a") == ‸"none"`: `"none" never matches: the book has only "a", "b" here`,
	} {
		p := parcel.compile(t)
		plain, start := marked(source)
		assert.True(t, p.formula(plain, anyType).IsSound(), source)
		if _, warnings := p.Close(); want == "" {
			assert.Empty(t, warnings, source)
		} else {
			assert.Equal(t, []string{start + want}, texts(warnings), source)
		}
	}
}

func TestValuesAreChecked(t *testing.T) {
	type values = map[string]formula.Source
	for want, written := range map[string]values{
		"values.a: character 1: the value a is worked out from itself":                                        {"a": "a"},
		"values.c: character 5: the value a is worked out from itself":                                        {"a": "b", "b": "c", "c": "1 + a"},
		"values.b: character 3: the formula ends too soon":                                                    {"a": "min(b, now) > now and line == b", "b": "1+", "line": "b"},
		"values.a: character 1: a value cannot use total, which changes from charge to charge":                {"a": "total"},
		"values.a: character 1: a value cannot use line, which changes from charge to charge":                 {"a": `line("base")`},
		"values.a: character 1: row is a name of each seat, which only a charge with per: seat has":           {"a": "row"},
		"values.kg: kg is the name of a fact":                                                                 {"kg": "1"},
		"values.row: row is a name that this kind of price has already":                                       {"row": "1"},
		"values.nil: nil is a word of the language, and cannot be a name":                                     {"nil": "1"},
		"values.Net: a name has at most 64 lower-case letters, digits and _, and does not begin with a digit": {"Net": "1"},
	} {
		assert.Equal(t, []string{want}, texts(setup{facts: parcel.facts, values: written}.compile(t).check.Found()))
	}
}

func TestASourceIsAnyScalar(t *testing.T) {
	assert.Equal(t, []formula.Source{"1.50", "true", "a + b"}, decode[[]formula.Source](t, `[1.50, true, "a + b"]`))
	_, err := document.Unmarshal[[]formula.Source]([]byte(`[" ", [1]]`))
	assert.Equal(t, []string{"[0]: must not be empty", "[1]: must be a formula, not a list; put it in quotation marks"}, faults(err))
}

func TestWhatAFormulaTellsOfItself(t *testing.T) {
	s := parcel
	s.values = map[string]formula.Source{"off": "false", "weight": "sum(boxes, .kg * .count)"}
	p := s.compile(t)
	assert.True(t, p.formula("off", formula.Flag).IsNever())
	assert.False(t, p.formula("true", formula.Flag).IsNever())
	assert.False(t, p.formula("express", formula.Flag).IsNever())

	needs := p.formula("slabs(weight + zero + (insured ?? 0)).rate", formula.Number).Needs()
	assert.Equal(t, []fault.Path{{"facts", "boxes"}, {"facts", "boxes", "of", "kg"}}, p.schema.Required(needs))
	used, _ := p.Close()
	assert.Equal(t, []string{"slabs"}, used)
}

func TestAScopeSufficesForAFormulaWithoutOtherNamesOrLines(t *testing.T) {
	p := setup{facts: `{"line": {"type": "text"}}`, values: map[string]formula.Source{"net": "1"}}.compile(t)
	require.Empty(t, p.check.Found())
	for source, want := range map[formula.Source]bool{
		`line == "U2" and true`: true, "graduated(slabs, net) > t(total).price": true, "any(seats, .other > row)": true, "gross > 1": false, `line("base") > 0`: false,
	} {
		assert.Equal(t, want, p.scope.Suffices(source), source)
	}
}
