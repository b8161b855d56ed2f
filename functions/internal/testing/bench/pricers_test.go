package bench_test

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/ratecard/ratecard/functions/internal/demo"
	"github.com/ratecard/ratecard/functions/internal/testing/apitest"
	"github.com/ratecard/ratecard/shared/delivery"
	"github.com/ratecard/ratecard/shared/document"
	"github.com/ratecard/ratecard/shared/freight"
	"github.com/ratecard/ratecard/shared/money"
	"github.com/ratecard/ratecard/shared/retail"
)

const cases = 500

// zenGraph chains nodes between an input and an output.
func zenGraph(nodes ...string) json.RawMessage {
	nodes = append(append([]string{`"type": "inputNode"`}, nodes...), `"type": "outputNode"`)
	var edges []string
	for i := range nodes {
		if nodes[i] = fmt.Sprintf(`{"id": "n%d", "name": "n%[1]d", %s}`, i, nodes[i]); i > 0 {
			edges = append(edges, fmt.Sprintf(`{"id": "e%d", "sourceId": "n%d", "targetId": "n%[1]d"}`, i, i-1))
		}
	}
	return fmt.Appendf(nil, `{"nodes": [%s], "edges": [%s]}`, strings.Join(nodes, ","), strings.Join(edges, ","))
}

func BenchmarkDeliveryPricer(b *testing.B) {
	graph := zenGraph(
		`"type": "decisionTableNode", "content": {"hitPolicy": "first", "passThrough": true,
			"inputs": [{"id": "load", "name": "load", "field": "orders / max([drivers, 1])"}], "outputs": [{"id": "surge", "name": "surge", "field": "surge"}],
			"rules": [{"load": ">= 5", "surge": "3"}, {"load": ">= 3.5", "surge": "2"}, {"load": ">= 2", "surge": "1.5"}, {"load": ">= 1.2", "surge": "1.2"}, {"load": "", "surge": "1"}]}`,
		`"type": "expressionNode", "content": {"expressions": [
			{"id": "total", "key": "total", "value": "max([5000, min([75000, round((5000 + 2000 * km) * min([surge * weather, 3]))])])"}]}`)
	rules, err := demo.Book()
	require.NoError(b, err)
	pricer, err := delivery.Compile(*rules.Delivery, nil)
	require.NoError(b, err)

	random, j := rand.New(rand.NewPCG(1, 1)), job{Graph: graph}
	requests, inputs := make([]delivery.Request, cases), make([]delivery.Inputs, cases)
	for i := range cases {
		km, weather := money.Int(random.Int64N(150)).Over(10), money.Int(10+random.Int64N(4)).Over(10)
		requests[i] = delivery.Request{UserID: "u", AreaID: "area_jkt_01", DistanceKM: km.Number()}
		inputs[i] = delivery.Inputs{DriversOnline: random.IntN(20), PendingOrders: random.IntN(50), Weather: &weather}
		j.Cases = append(j.Cases, fmt.Appendf(nil, `{"km": %s, "weather": %s, "drivers": %d, "orders": %d}`, km, weather, inputs[i].DriversOnline, inputs[i].PendingOrders))
	}
	against(b, "Delivery pricer, lines included", "ZEN", j, "0", target{least: 10}, func(i int) money.Decimal {
		fee, _ := pricer.Price(requests[i], inputs[i], apitest.Start) // a failure would disagree with the peer
		return fee.Total
	})
}

// The peer is given the zones, and stops at the corridor's fare. Ratecard finds the zones, and goes on to round and guard the margin.
func BenchmarkFreightPricer(b *testing.B) {
	pricer, err := freight.Compile(*parse(b, town(cases)).Freight, nil)
	require.NoError(b, err)
	var j job
	requests, table := make([]freight.Request, cases), make([]string, cases)
	for i := range cases {
		to, metres := (i+1)%cases, 2000+40*i
		table[i] = fmt.Sprintf(`{"from": "'z%d'", "to": "'z%d'", "total": "%d + 25 * (metres / 1000 - 1)"}`, i, to, 200+i)
		j.Cases = append(j.Cases, fmt.Appendf(nil, `{"from": "z%d", "to": "z%d", "metres": %d}`, i, to, metres))
		requests[i], err = document.Unmarshal[freight.Request]([]byte(trip(i, to, metres)))
		require.NoError(b, err)
	}
	j.Graph = zenGraph(`"type": "decisionTableNode", "content": {"hitPolicy": "first",
		"inputs": [{"id": "from", "name": "from", "field": "from"}, {"id": "to", "name": "to", "field": "to"}],
		"outputs": [{"id": "total", "name": "total", "field": "total"}], "rules": [` + strings.Join(table, ",") + "]}")
	against(b, "Freight pricer, 500 corridors", "ZEN", j, "0", target{least: 20}, func(i int) money.Decimal {
		fare, _ := pricer.Price(requests[i], freight.Inputs{}, apitest.Start)
		return fare.VendorCost
	})
}

// The peer is given each line's share of the coupon, and does not round: so it may differ by half a cent of tax on each line.
func BenchmarkCartPricer(b *testing.B) {
	rules, err := demo.Book()
	require.NoError(b, err)
	pricer, err := retail.Compile(*rules.Retail, nil)
	require.NoError(b, err)
	var j job
	random, requests, inputs := rand.New(rand.NewPCG(1, 1)), make([]retail.Request, 50), make([]retail.Inputs, 50)
	for i := range requests {
		var items []string
		for line := range 10 {
			price, quantity := money.Int(1+random.Int64N(2000)).Over(10), 1+random.IntN(4)
			requests[i].Items = append(requests[i].Items, retail.Item{ProductID: fmt.Sprint("p", line), Quantity: quantity, WarehouseID: "WH001"})
			inputs[i].Items, requests[i].CouponCode = append(inputs[i].Items, retail.Facts{BasePrice: &price}), "TEN"
			items = append(items, fmt.Sprintf(`{"id": "p%d", "unit_price": %s, "quantity": %d, "adjustments": [{"amount": %s}], "tax_lines": [{"rate": 8.25}]}`,
				line, price, quantity, price.Times(quantity).Over(10)))
		}
		j.Cases = append(j.Cases, fmt.Appendf(nil, `{"currency_code": "usd", "items": [%s]}`, strings.Join(items, ",")))
	}
	against(b, "Cart of 10 lines, coupon and tax", "Medusa", j, "0.05", target{least: 20}, func(i int) money.Decimal {
		cart, _ := pricer.Price(requests[i], inputs[i], apitest.Start)
		return cart.Total
	})
}
