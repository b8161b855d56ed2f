package formula_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/ratecard/ratecard/shared/fault"
	"github.com/ratecard/ratecard/shared/formula"
)

func TestAColumnHasTheTypeOfItsCells(t *testing.T) {
	setup{tables: `{
		"t": {"keys": [{"name": "id"}], "types": {"code": "text", "pad": "number", "due": "date"},
			"csv": "id, n,zip,code,pad,day,due,long\r\n1, -0.50,01067,7,007,2030-01-01,2030-01-01,0.0000000000000000001\r\n2,,10115,8,1e3,,,\r\n"},
		"zips": {"keys": [{"name": "zip", "match": "prefix"}], "rows": [{"zip": 1, "n": 1}, {"zip": "01", "n": 2}, {"zip": "Éa", "n": 3}, {"zip": null, "n": 4}]},
		"keys": {"keys": [{"name": "day"}], "rows": [{"day": "2030-03-04", "name": "Rose, \"Monday\"", "open": true}]}}`,
	}.expect(t, map[string]string{
		"t(1).n": "-0.5", "t(1.0).zip": `"01067"`, "t(2).zip": `"10115"`, "t(1).code": `"7"`, "t(1).pad + t(2).pad": "1007", "t(2).id": "2",
		"t(1).day": `"2030-01-01"`, "weekday(t(1).due)": `"tue"`, "t(1).long * 1e19": "1", "has(t(2))": "true", "has(t(3))": "false",
		`zips("10115").n`: "1", `zips("01067").n`: "2", `zips(" éAb").n`: "3", `zips("0").n`: "4", `zips("").n`: "4",
		"keys(today).name": `"Rose, \"Monday\""`, `keys("2030-03-04").open`: `"true"`, "has(keys(date(now)))": "true",
	})
	parcel.expect(t, map[string]string{"rates(postcode, kg).contains": `"b"`})
}

func TestIsNumber(t *testing.T) {
	for want, cells := range map[bool][]string{true: {"0", "10", "-0.5", ".5"}, false: {"", "-", ".", "01", "-01", "1.2.3", "1e3", "+1", "1,5", strings.Repeat("1", 20)}} {
		for _, cell := range cells {
			assert.Equal(t, want, formula.IsNumber(cell), cell)
		}
	}
}

func TestGraduated(t *testing.T) {
	parcel.expect(t, map[string]string{
		"graduated(slabs, -1)": "0", "graduated(slabs, 2)": "0", "graduated(slabs, 7 / 3)": "0.333333…", "graduated(slabs, 10)": "8",
		"graduated(slabs, 100)": "53", "graduated(slabs, 104)": "54",
		"graduated(gaps, 10)": "10", "graduated(gaps, 10.5) ?? -1": "-1", "graduated(gaps, 20) ?? -1": "-1",
	})
}

func TestTablesAreChecked(t *testing.T) {
	const byA = `"keys": [{"name": "a"}], `
	for table, want := range map[string]string{
		byA + `"rows": []`:                                                                    ": needs exactly one of rows and csv; in a folder, file takes the place of csv",
		byA + `"rows": [{"a": 1}], "csv": "a\n1"`:                                             ": needs exactly one of rows and csv; in a folder, file takes the place of csv",
		byA + `"csv": "a,b\n"`:                                                                ": has no rows",
		byA + `"csv": "a,b\n1,2\n3\n"`:                                                        ".csv: record on line 3: wrong number of fields",
		byA + `"csv": "a,a\n1,2\n"`:                                                           `: has the column "a" twice, or it is not a name of lower-case letters, digits and _`,
		byA + `"csv": "a,\"Net, EUR\"\n1,2\n"`:                                                `: has the column "Net, EUR" twice, or it is not a name of lower-case letters, digits and _`,
		byA + `"csv": "a\n1\n2\n1.0\n"`:                                                       ".rows[2]: has the same keys as row 1, counting the first as 1",
		byA + `"rows": [{"a": "x"}, {"a": " X"}]`:                                             ".rows[1]: has the same keys as row 1, counting the first as 1",
		byA + `"rows": [{"a": 1}, {"b": 1}, {"a": ""}]`:                                       ".rows[2]: has the same keys as row 2, counting the first as 1",
		byA + `"rows": [{"ab": 1}]`:                                                           `.keys[0].name: the table has no column "a"; did you mean "ab"?`,
		byA + `"csv": "a\n` + strings.Repeat("x", 257) + `"`:                                  ".rows[0].a: a text may have 256 bytes, not 257",
		byA + `"types": {"a": "number"}, "csv": "a\n1\nx"`:                                    `.rows[1].a: "x" is not a decimal number such as 12 or 3.25`,
		byA + `"types": {"a": "date"}, "csv": "a\n1"`:                                         `.rows[0].a: "1" is not a date such as 2030-03-04`,
		byA + `"types": {"a": "flag"}, "csv": "a\n1"`:                                         `.types.a: must be number, text or date, not "flag"`,
		byA + `"types": {"price": "text"}, "csv": "a\n1"`:                                     `.types.price: the table has no column "price"`,
		`"keys": [], "csv": "a\n1"`:                                                           ".keys: must have from 1 to 8 entries",
		`"keys": [{"name": "a"}, {"name": "a"}], "csv": "a\n1"`:                               ".keys[1].name: a is a key already",
		`"keys": [{"name": "a", "match": "to"}], "csv": "a\n1"`:                               `.keys[0].match: must be exact, prefix, from or up_to, not "to"`,
		`"keys": [{"name": "a", "match": "from"}], "csv": "a\n1\n05"`:                         `.keys: a cannot match by from, since it is a text; a in t is text because it has the cell "05"`,
		`"keys": [{"name": "a", "match": "prefix"}], "types": {"a": "number"}, "csv": "a\n1"`: ".keys: a cannot match by prefix, since it is a number",
	} {
		_, err := formula.CompileTables(decode[map[string]formula.Table](t, `{"t": {`+table+`}}`))
		assert.Equal(t, []string{"tables.t" + want}, faults(err))
	}
	for name, want := range map[string]string{"max": "is the name of a function", "map": "is the name of a function", "if": "is a word of the language"} {
		_, err := formula.CompileTables(map[string]formula.Table{name: {Keys: []formula.Key{{Name: "a"}}, CSV: "a\n1"}})
		assert.Contains(t, failure(err), "INVALID_BOOK tables."+name+": "+name+" "+want)
	}
}

func TestAColumnThatMayBeASlipForAKeyIsWarnedOf(t *testing.T) {
	for rows, want := range map[string][]string{
		`{"zone": "a", "price": 1}, {"zoen": "b", "price": 2}, {"zoen": "c"}`: {"rows[1].zoen: may be a slip for the key zone; without that, the row fits anything"},
		`{"zone": "a", "zones": 1}, {"zones": 2}`:                             nil,
		`{"zone": "a", "price": 1}, {"price": 2}`:                             nil,
	} {
		check := fault.NewCheck()
		decode[formula.Table](t, `{"keys": [{"name": "zone"}], "rows": [`+rows+`]}`).Warn(check)
		assert.Equal(t, want, texts(check.Found()), rows)
	}
}
