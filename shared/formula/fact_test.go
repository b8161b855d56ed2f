package formula_test

import (
	"encoding/json"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/formula"
)

func TestAFactIsReadAsItsType(t *testing.T) {
	const list = `"type": "list", "min": 1, "max": 2, "of": {"n": {"type": "integer"}}`
	for _, c := range []struct{ fact, given, want string }{
		{`"type": "number"`, `0.10000000000000000000001`, "0.10000000000000000000001"},
		{`"type": "number"`, `"-1.5e2"`, "-150"},
		{`"type": "number"`, `"1,5"`, `facts.x: "1,5" is not a decimal number such as 12 or 3.25`},
		{`"type": "number"`, `true`, "facts.x: must be a number, not true or false"},
		{`"type": "number"`, `1e100`, "facts.x: 1e100 is past the limit of 100 digits above and below the line of a fraction"},
		{`"type": "number"`, `null`, "facts.x: is required, as a number"},
		{`"type": "number", "default": 2.5`, `null`, "2.5"},
		{`"type": "number", "default": 2.5`, `0`, "0"},
		{`"type": "number", "min": 1, "max": 1`, `1.0`, "1"},
		{`"type": "number", "min": 0`, `-0.01`, "facts.x: must be at least 0, not -0.01"},
		{`"type": "number", "max": 30`, `30.01`, "facts.x: must be at most 30, not 30.01"},
		{`"type": "number", "one_of": [0.5, 1]`, `0.50`, "0.5"},
		{`"type": "integer", "one_of": [1, 2]`, `3`, "facts.x: must be one of 1, 2, not 3"},
		{`"type": "integer"`, `2.0`, "2"},
		{`"type": "integer"`, `2.5`, "facts.x: must be a whole number, not 2.5"},
		{`"type": "text"`, `""`, `""`},
		{`"type": "text"`, `10115`, "facts.x: must be text, not a number"},
		{`"type": "text"`, `"` + strings.Repeat("a", 257) + `"`, "facts.x: a text may have 256 bytes, not 257"},
		{`"type": "text", "default": 10115`, `null`, `"10115"`},
		{`"type": "text", "one_of": ["S", "L"]`, `" s"`, `" s"`},
		{`"type": "text", "one_of": ["S", "L"]`, `"M"`, `facts.x: must be one of "S", "L", not "M"`},
		{`"type": "flag", "default": true`, `false`, "false"},
		{`"type": "flag"`, `"true"`, "facts.x: must be true or false, not text"},
		{`"type": "time"`, `"2030-03-04t09:30:00+01:00"`, `"2030-03-04T08:30:00Z"`},
		{`"type": "time"`, `"2030-03-04T09:30:00"`, `facts.x: "2030-03-04T09:30:00" is not a time such as 2030-03-04T09:30:00+01:00`},
		{`"type": "time", "max": "2030-01-01T00:00:00Z"`, `"2030-01-01T00:00:00.5Z"`, `facts.x: must be at most "2030-01-01T00:00:00Z", not "2030-01-01T00:00:00.5Z"`},
		{`"type": "date"`, `"2030-02-29"`, `facts.x: "2030-02-29" is not a date such as 2030-03-04`},
		{`"type": "date", "min": "2030-01-01"`, `"2029-12-31"`, `facts.x: must be at least "2030-01-01", not "2029-12-31"`},
		{`"type": "date", "one_of": ["2030-01-01"]`, `"2030-01-01"`, `"2030-01-01"`},
		{list, `[{"n": 1}, {"n": 2}]`, "[a list of 2]"},
		{list, `[]`, "facts.x: must have a length of at least 1, not 0"},
		{list, `[{"n": 1}, {"n": 1}, {"n": 1}]`, "facts.x: must have a length of at most 2, not 3"},
		{list, `{}`, "facts.x: must be a list, not an object"},
		{list, `[{"n": 1}, 2]`, "facts.x[1]: must be an object, not a number"},
		{list, `[{"n": 1}, {"n": []}]`, "facts.x[1].n: must be a whole number, not a list"},
		{list, `[{"m": 1}]`, `facts.x[0].m: the price book has no such fact; did you mean "n"?`},
	} {
		p := setup{facts: `{"x": {` + c.fact + `}}`, given: `{"x": ` + c.given + `}`}.compile(t)
		if err := p.read(t, "x"); err != nil {
			assert.Equal(t, "INVALID_REQUEST "+c.want, failure(err))
		} else {
			assert.Equal(t, c.want, p.result(t, p.frame(t), "x"))
		}
	}
}

// read holds the setup's request to its facts, and to those that a formula needs.
func (p *place) read(t require.TestingT, source string) error {
	var r formula.Reader
	needs := p.formula(source, anyType).Needs()
	require.Empty(t, p.check.Found())
	if r.Request(p.schema, decode[formula.Facts](t, p.given)); r.Err() != nil {
		return r.Err()
	}
	return r.TakeAbsent().Among(needs)
}

func TestOnlyTheFactsThatAreNamedMustBeGiven(t *testing.T) {
	s := parcel
	s.given = `{"boxes": [{"kg": 1}, {"parts": [{}]}, {}]}`
	for source, want := range map[string][]string{
		"len(boxes) + zero + (insured ?? 0)": nil,
		"false and heavy and express":        {"facts.express: is required, as a flag", "facts.kg: is required, as a number"},
		"sum(boxes, .kg)":                    {"facts.boxes[1].kg: is required, as a number"},
		"sum(boxes, sum(.parts, .kg))":       {"facts.boxes[1].parts[0].kg: is required, as a number"},
	} {
		assert.Equal(t, want, faults(s.compile(t).read(t, source)), source)
	}
	s.expect(t, map[string]string{"kg": "INVALID_REQUEST facts.kg: is required"})
}

func TestEveryFaultOfARequestIsListed(t *testing.T) {
	s := parcel
	s.given = `{"kg": -1, "expres": true, "due": 5}`
	assert.Equal(t, []string{
		"facts.kg: must be at least 0, not -1", `facts.expres: the price book has no such fact; did you mean "express"?`, "facts.due: must be a date, not a number",
	}, faults(s.compile(t).read(t, "1")))
}

func TestFactsAreChecked(t *testing.T) {
	const of = `"of": {"n": {"type": "number"}}`
	for fact, want := range map[string]string{
		`"x": {"type": "money"}`:                                 `x.type: must be number, integer, text, flag, time, date or list, not "money"`,
		`"x": {"type": "list"}`:                                  "x.of: is required of a list, and goes with no other type",
		`"x": {"type": "text", ` + of + `}`:                      "x.of: is required of a list, and goes with no other type",
		`"x": {"type": "list", "default": [{}], ` + of + `}`:     "x.default: a list's default can only be []",
		`"x": {"type": "list", "one_of": [[]], ` + of + `}`:      "x.one_of[0]: does not go with the type list",
		`"x": {"type": "text", "optional": true, "default": ""}`: "x.optional: does not go with default, which stands in already",
		`"x": {"type": "number", "min": 1, "default": 0}`:        "x.default: must be at least 1, not 0",
		`"x": {"type": "text", "one_of": ["a"], "default": "b"}`: `x.default: must be one of "a", not "b"`,
		`"x": {"type": "flag", "default": 1}`:                    "x.default: must be true or false, not a number",
		`"x": {"type": "number", "min": 2, "max": 1}`:            "x.max: must not be below min",
		`"x": {"type": "text", "min": 1}`:                        "x.min: does not go with the type text",
		`"x": {"type": "date", "min": 1, "max": "1960-01-01"}`:   "x.min: must be a date, not a number",
		`"x": {"type": "text", "one_of": []}`:                    "x.one_of: must have from 1 to 1000 entries",
		`"x": {"type": "integer", "one_of": [1, 1.5]}`:           "x.one_of[1]: must be a whole number, not 1.5",
		`"total": {"type": "number"}`:                            "total: total is a name that this kind of price has already",
		`"in": {"type": "number"}`:                               "in: in is a word of the language, and cannot be a name",
		`"2x": {"type": "number"}`:                               "2x: a name has at most 64 lower-case letters, digits and _, and does not begin with a digit",
	} {
		assert.Equal(t, []string{"facts." + want}, texts(setup{facts: "{" + fact + "}"}.compile(t).check.Found()))
	}
}

func TestTheFactsOfItems(t *testing.T) {
	p := setup{facts: `{"kg": {"type": "number"}}`}.compile(t)
	declare := func(facts string) {
		formula.DeclareForItems(p.schema, decode[map[string]formula.Fact](t, facts), vocabulary, func(s *seat) *formula.Record { return &s.facts }, p.check.At("item_facts"))
	}
	declare(`{"window": {"type": "flag"}}`)
	window, frame := p.scope.Compile("window", formula.Flag, formula.Place{PerUnit: true}, p.check), p.frame(t)

	var r formula.Reader
	item := func(i int, given string) formula.Absent {
		frame.Unit = &seat{facts: r.Item(p.schema, decode[formula.Facts](t, given), fault.Path{"items"}.Index(i))}
		return r.TakeAbsent()
	}
	absent := item(0, `{}`).And(item(1, `{}`)).And(item(2, `{"window": true}`))
	assert.Equal(t, []string{"items[0].facts.window: is required, as a flag"}, faults(absent.Among(window.Needs())))
	holds, err := frame.Holds(window)
	require.NoError(t, err)
	assert.True(t, holds)

	p.formula("window", formula.Flag)
	declare(`{"kg": {"type": "number"}}`)
	assert.Equal(t, []string{
		"amount: character 1: window is a name of each seat, which only a charge with per: seat has", "item_facts.kg: kg is the name of a fact of the whole request too",
	}, texts(p.check.Found()))
}

func TestFactsAreKeptAsTheyWereGiven(t *testing.T) {
	const given = `{"kg":1.50,"boxes":[{"size":"L"}]}`
	var facts formula.Facts
	require.NoError(t, json.Unmarshal([]byte(given), &facts))
	for want, facts := range map[string]formula.Facts{given: facts, "{}": {}} {
		written, err := json.Marshal(facts)
		require.NoError(t, err)
		assert.Equal(t, want, string(written))
	}

	assert.True(t, facts.Equal(decode[formula.Facts](t, `{"boxes": [{"size": "L"}], "kg": 15e-1}`)))
	assert.False(t, facts.Equal(decode[formula.Facts](t, `{"kg": 1.5}`)))
	assert.True(t, decode[formula.Facts](t, `null`).Equal(decode[formula.Facts](t, `{}`)))
	_, err := formula.ParseFacts(`[]`)
	assert.EqualError(t, err, "must be an object, not a list")
}
