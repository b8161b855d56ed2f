package table_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/ratecard/ratecard/infra/table"
)

// withPrices returns a file with a row for each price.
func withPrices(delimiter string, prices ...string) string {
	row := "\nP" + delimiter + `"`
	return "item" + delimiter + "basePrice" + row + strings.Join(prices, `"`+row) + `"`
}

// withDates returns a file with a row for each date.
func withDates(dates ...string) string {
	return "item;basePrice;effectiveFrom\nP;1;" + strings.Join(dates, "\nP;1;")
}

func TestNumbers(t *testing.T) {
	for text, want := range map[string]string{
		"12,5": "12.5", "0,125": "0.125", "1234.567": "1234.567", ".5": "0.5", "1,5E3": "1500", "1.234e2": "123.4",
		"1,234.50": "1234.50", "1.234,50": "1234.50", "1.234.567": "1234567", "12,34,567.5": "1234567.5",
		"1 234": "1234", "1\u00a0234,5": "1234.5", "1\u202f234,567": "1234.567", "1'234.5": "1234.5", "1’234": "1234",
		"−5": "-5", "(5.25)": "-5.25", "5-": "-5", "+5": "5", "-$1,234.50": "-1234.50", "9,99 €": "9.99", "１２": "12",
	} {
		assert.Equal(t, []string{"P|" + want + "|"}, accepted(t, withPrices(";", text), table.Options{}), text)
	}
	for _, text := range []string{"1,2,3", "12 5", "1,23.5", "1.234,567.8", "NaN", "5%", "50¢", "-", "--5", "5 kg", "1e", "1e999999999"} {
		assert.Contains(t, refusal(t, withPrices(";", text), table.Options{}), "2: basePrice: ", text)
	}
}

func TestTheDecimalMarkIsSettled(t *testing.T) {
	for _, c := range []struct{ content, option, want string }{
		{withPrices(",", "18.605"), "", "18.605"},
		{withPrices(",", "1,234", "2.5"), "", "1234"},
		{withPrices(",", "1.234", "1.234,50"), "", "1234"},
		{withPrices(",", "1.234"), "comma", "1234"},
		{withPrices(";", "1,234", "7", "2,5"), "", "1.234"},
		{withPrices(";", "1.234", "2,5"), "", "1234"},
		{withPrices(";", "1,234"), "point", "1234"},
	} {
		assert.Equal(t, "P|"+c.want+"|", accepted(t, c.content, table.Options{Decimal: c.option})[0], c.content)
	}
}

func TestTheDecimalMarkIsNotGuessed(t *testing.T) {
	const ask = "; name the decimal mark with --decimal point or --decimal comma"
	for _, c := range []struct{ content, option, want string }{
		{withPrices(",", "1,234"), "", `2: basePrice: "1,234" may be 1234 or 1.234` + ask},
		{withPrices(",", "950", "1.200"), "", `3: basePrice: "1.200" may be 1.200 or 1200` + ask},
		{withPrices(";", "7", "1.234"), "", `3: basePrice: "1.234" may be 1.234 or 1234` + ask},
		{withPrices(",", "18.605", "2,5"), "", `2: basePrice: "18.605" may be 18.605 or 18605` + ask},
		{withPrices(";", "2.5", "2,5"), "", `3: basePrice: "2,5" is not a number with a decimal point, as "2.5" on line 2 has`},
		{withPrices(";", "2.5"), "comma", `2: basePrice: "2.5" is not a number with a decimal comma, as --decimal asks`},
	} {
		assert.Equal(t, c.want, refusal(t, c.content, table.Options{Decimal: c.option}))
	}
}

func TestDates(t *testing.T) {
	for want, texts := range map[string][]string{
		"2030-01-15": {
			"2030-01-15", "2030/1/15", "20300115", "15.01.2030", "15. 1. 2030", "15/01/2030", "15-01-2030", "1/15/2030", "1/15/30",
			"15 Jan 2030", "15-JAN-30", "Jan 15, 2030", "Tuesday, January 15th, 2030",
		},
		"2030-04-03": {"03.04.2030"},
		"2030-03-03": {"03/03/2030"},
		"2030-01-15T21:30:00Z": {
			"2030-01-15T21:30:00Z", "2030-01-15 21:30:00", "2030-01-15T21:30", "2030-01-15 21:30:00 UTC", "2030-01-16T03:00:00+05:30",
			"2030-01-15 16:30:00-0500", "2030-01-15 22:30 +01", "1/15/2030 9:30 PM", "Jan 15, 2030, 9:30:00\u202fp.m.", "15.01.2030 21:30",
		},
		"2030-01-15T00:05:00.25Z": {"1/15/2030 12:05:00.25 AM", "2030-01-15T00:05:00.250Z"},
	} {
		for _, text := range texts {
			assert.Equal(t, []string{"P|1|" + want}, accepted(t, withDates(text), table.Options{}), text)
		}
	}
	for _, text := range []string{"2030-02-30", "13/13/2030", "30-01-15", "47498", "Jan 2030", "2030-01-15 25:00", "2030-01-15 9:30 EST", "1/15/2030 13:00 PM"} {
		assert.Contains(t, refusal(t, withDates(text), table.Options{}), `2: effectiveFrom: "`+text+`" is not a date`)
	}
}

func TestTheOrderOfDates(t *testing.T) {
	assert.Equal(t, "P|1|2030-04-03", accepted(t, withDates("03/04/2030", "25/04/2030"), table.Options{})[0])
	assert.Equal(t, "P|1|2030-03-04", accepted(t, withDates("03/04/2030", "4/25/2030 9:00"), table.Options{})[0])
	assert.Equal(t, "P|1|2030-03-04", accepted(t, withDates("03/04/2030"), table.Options{Dates: "mdy"})[0])
	assert.Equal(t, `2: effectiveFrom: "03/04/2030" may be 3 April 2030 or 4 March 2030; name the order with --dates dmy or --dates mdy`,
		refusal(t, withDates("03/04/2030", "15.01.2030"), table.Options{}))
	assert.Equal(t, `3: effectiveFrom: "04/25/2030" is not a date in the order dmy, as "25/04/2030" on line 2 has`,
		refusal(t, withDates("25/04/2030", "04/25/2030"), table.Options{}))
}

func TestAnotherColumnSettlesTheOrderOfDates(t *testing.T) {
	columns := []table.Column{{Name: "effectiveFrom"}, {Name: "effectiveTo"}}
	periods, err := table.Open(save(t, "effectiveFrom,effectiveTo\n03/04/2030,25/04/2030"), columns, table.Options{})
	require.NoError(t, err)
	require.Equal(t, 1, periods.Len())
	for row := range periods.Rows() {
		assert.Equal(t, "2030-04-03", showTime(row))
	}
}

func TestTimesWithoutAnOffsetAreInTheZone(t *testing.T) {
	var o table.Options
	require.NoError(t, o.Zone.UnmarshalText([]byte("Europe/Berlin")))
	assert.Equal(t,
		[]string{"P|1|2030-01-15T08:00:00Z", "P|1|2030-03-31T07:00:00Z", "P|1|2030-03-31T00:00:00Z", "P|1|2030-01-15T09:00:00Z", "P|1|2030-01-15"},
		accepted(t, withDates("2030-01-15 09:00", "2030-03-31 09:00", "2030-03-31 01:00", "2030-01-15T09:00Z", "2030-01-15"), o))
	for _, text := range []string{"2030-03-31 02:30", "2030-10-27 02:30"} {
		assert.Contains(t, refusal(t, withDates(text), o), "is skipped or repeated as the clocks of Europe/Berlin change")
	}
	require.NoError(t, o.Zone.UnmarshalText([]byte("America/Sao_Paulo")))
	assert.Equal(t, []string{"P|1|2018-11-04"}, accepted(t, withDates("2018-11-04"), o), "a day without a midnight")
}
