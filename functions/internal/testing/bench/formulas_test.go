package bench_test

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/ratecard/ratecard/functions/internal/testing/apitest"
	"github.com/ratecard/ratecard/shared/book"
	"github.com/ratecard/ratecard/shared/document"
	"github.com/ratecard/ratecard/shared/money"
	"github.com/ratecard/ratecard/shared/tariff"
)

// underTariff returns what prices each of some requests under a book's tariff t.
func underTariff(b *testing.B, yaml string, bodies []string) func(i int) money.Decimal {
	rules := parse(b, yaml)
	pricer, err := book.CompileWith(rules, rules.Tariffs, tariff.Rules.Compile)
	require.NoError(b, err)
	requests := make([]tariff.Request, len(bodies))
	for i, body := range bodies {
		requests[i], err = document.Unmarshal[tariff.Request]([]byte(`{"tariff": "t", ` + body + "}"))
		require.NoError(b, err)
	}
	return func(i int) money.Decimal {
		priced, _ := pricer.Price(requests[i], tariff.Inputs{}, apitest.Start) // a failure would disagree with the reference
		return priced.Total
	}
}

// Both sides work out every line. Ratecard also holds the facts to their types, and rounds.
func BenchmarkCourierPricer(b *testing.B) {
	const courier = `tariffs: {t: {currency: EUR, time_zone: UTC, facts: {cart: {type: number}, metres: {type: integer}, items: {type: integer}}, charges: [
		{code: distance, amount: "max(2, ceil(metres / 500))"},
		{code: small_order, amount: 10 - cart, when: cart < 10},
		{code: items, amount: "max(0, items - 4) * 0.50 + (items > 12 ? 1.20 : 0)"},
		{code: rush, amount: total * 0.2, when: 'weekday(at) == "fri" and during(at, "15:00-19:00")'},
		{code: cap, total: "min(total, 15)"},
		{code: free, total: 0, when: cart >= 200}]}}`
	var lines []string
	for _, line := range [][2]string{
		{"distance", "max([2, ceil(metres / 500)])"},
		{"small_order", "cart < 10 ? 10 - cart : 0"},
		{"extra", "max([0, items - 4]) * 0.50 + (items > 12 ? 1.20 : 0)"},
		{"rush", "d(at, 'UTC').weekday() == 5 and d(at, 'UTC').hour() in [15..19) ? round(($.distance + $.small_order + $.extra) * 0.2, 2) : 0"},
		{"capped", "min([$.distance + $.small_order + $.extra + $.rush, 15])"},
		{"total", "cart >= 200 ? 0 : $.capped"},
	} {
		lines = append(lines, fmt.Sprintf(`{"id": %q, "key": %[1]q, "value": %q}`, line[0], line[1]))
	}
	random, j := rand.New(rand.NewPCG(1, 1)), job{Graph: zenGraph(`"type": "expressionNode", "content": {"expressions": [` + strings.Join(lines, ",") + "]}")}
	bodies := make([]string, cases)
	for i := range cases {
		facts := fmt.Sprintf(`"cart": %s, "metres": %d, "items": %d`, money.Int(random.Int64N(1+random.Int64N(25_000))).Over(100), random.IntN(7000), 1+random.IntN(15))
		at := apitest.Start.Add(time.Duration(random.IntN(7*24*60)) * time.Minute).Format(time.RFC3339)
		bodies[i], j.Cases = fmt.Sprintf(`"facts": {%s}, "at": %q`, facts, at), append(j.Cases, fmt.Appendf(nil, `{%s, "at": %q}`, facts, at))
	}
	against(b, "Courier tariff, lines included", "ZEN", j, "0", target{least: 10}, underTariff(b, courier, bodies))
}

// parcels is a table with a price for each of some postcodes and five bands of weight.
type parcels struct{ rows int }

const bands = 5

func (parcels) row(i int) (postcode string, kg int, price money.Decimal) {
	return fmt.Sprintf("%05d", i/bands), 5 * (1 + i%bands), money.Int(int64(300 + i%9973)).Over(100)
}

// book has it, and a tariff that is one look-up in it. It is JSON.
func (p parcels) book() string {
	var csv strings.Builder
	for i := range p.rows {
		postcode, kg, price := p.row(i)
		fmt.Fprintf(&csv, `%s,%d,%s\n`, postcode, kg, price)
	}
	return `{"tables": {"parcel": {"keys": [{"name": "postcode", "match": "prefix"}, {"name": "kg", "match": "up_to"}], "csv": "postcode,kg,price\n` + csv.String() + `"}},
		"tariffs": {"t": {"currency": "EUR", "time_zone": "UTC", "facts": {"postcode": {"type": "text"}, "kg": {"type": "number"}},
			"charges": [{"code": "carriage", "amount": "parcel(postcode, kg).price"}]}}}`
}

// facts are those of a parcel that a row fits.
func (p parcels) facts(row int) string {
	postcode, kg, _ := p.row(row)
	return fmt.Sprintf(`{"postcode": %q, "kg": %d.5}`, postcode, kg-2)
}

// lookUps returns what prices parcels of random rows, once it has checked their prices.
func (p parcels) lookUps(b *testing.B, n int) (facts []json.RawMessage, price func(i int) money.Decimal) {
	random, rows, bodies := rand.New(rand.NewPCG(1, 1)), make([]int, n), make([]string, n)
	for i := range n {
		rows[i] = random.IntN(p.rows)
		facts, bodies[i] = append(facts, json.RawMessage(p.facts(rows[i]))), `"facts": `+p.facts(rows[i])
	}
	price = underTariff(b, p.book(), bodies)
	for i, row := range rows {
		_, _, want := p.row(row)
		require.True(b, want.Equal(price(i)), bodies[i])
	}
	return facts, price
}

// The look-ups are spread over the whole table, so that they do not all find their rows in the processor's cache.
func BenchmarkTablePricer(b *testing.B) {
	const lookUps = 50_000
	_, small := parcels{100}.lookUps(b, lookUps)
	_, large := parcels{100_000}.lookUps(b, lookUps)
	few, many := alternate(rounds, timing(lookUps, small), timing(lookUps, large))
	report(b, "A tariff of one look-up in 100,000 rows", micros(many), "in 100 rows, "+micros(few), many/few, target{most: 2})

	p := parcels{10_000}
	table := make([]string, p.rows)
	for i := range table {
		postcode, kg, price := p.row(i)
		table[i] = fmt.Sprintf(`{"postcode": "'%s'", "kg": "<= %d", "total": "%s"}`, postcode, kg, price)
	}
	facts, price := p.lookUps(b, cases)
	against(b, "A tariff of one look-up in 10,000 rows", "ZEN", job{Cases: facts, Graph: zenGraph(`"type": "decisionTableNode", "content": {"hitPolicy": "first",
		"inputs": [{"id": "postcode", "name": "postcode", "field": "postcode"}, {"id": "kg", "name": "kg", "field": "kg"}],
		"outputs": [{"id": "total", "name": "total", "field": "total"}], "rules": [` + strings.Join(table, ",") + "]}")}, "0", target{least: 100}, price)
}

func BenchmarkMemoryAtATablesLimit(b *testing.B) {
	c, p := startCloud(b), parcels{100_000}
	admin := c.function(b, "admin").start(b)
	admin.Do("POST /v1/book/versions", `{"patch": `+p.book()+"}").Is(201)
	peak := admin.peak(b)
	report(b, "Peak memory of admin, publishing 100,000 rows", mebibytes(peak), mebibytes(256), peak/256, target{most: 1})
	peakMemory(b, "tariff-quote, 100,000 rows", c.function(b, "tariff-quote").start(b), 2000, func(int) request {
		return request{route: "POST /v1/tariffs/t/quotes", body: `{"facts": ` + p.facts(rand.IntN(p.rows)) + "}"}
	}, 256)
}
