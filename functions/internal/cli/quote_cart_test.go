package cli_test

import (
	"os"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestAPlainCartIsPricedWithNoServer(t *testing.T) {
	t.Chdir(t.TempDir())
	demo := run(t, 0, "quote retail --demo --now 2030-03-04T03:00:00Z", `{"customerId": "cust_456", "couponCode": "SAVE20", "items": [
		{"productId": "prod_123", "quantity": 2, "warehouseId": "WH001"}, {"productId": "prod_124", "quantity": 1, "warehouseId": "WH001"}]}`)
	require.Regexp(t, "Total +2478.89 +USD\nThe coupon \"SAVE20\" was not applied: MIN_SPEND_NOT_MET.\n$", demo)

	require.NoError(t, os.Mkdir("book", 0o700))
	require.NoError(t, os.WriteFile("book/a.yaml", []byte(`
retail: {warehouses: {w: {currency: INR, time_zone: UTC}}, customer_tiers: {gold: {tiers: [gold], percent: 50}}}
fx: {pins: {USD/INR: {rate: 87}}}`), 0o600))
	require.NoError(t, os.WriteFile("list.csv", []byte("product,warehouse,price,from\npin,w,0.40,2020-01-01\npin,w,9,2099-01-01\nnail,w,1,\n"), 0o600))
	const cart = `{"items": [{"productId": "pin", "quantity": 10000, "warehouseId": "w"}], "context": {"currency": "USD"}}`
	require.Regexp(t, "Total +45.98 +USD", run(t, 0, "quote retail --prices list.csv", cart))
	require.Regexp(t, "Total +22.99 +USD", run(t, 0, `quote retail --prices list.csv --inputs {"customer":{"tier":"gold"}}`, cart))
	require.Regexp(t, "Total +45.98 +USD", run(t, 0, `quote retail --inputs {"items":[{"base_price":0.4}]}`, cart))
	require.Contains(t, run(t, 1, "quote retail", cart), "give --prices FILE")
	require.Contains(t, run(t, 1, `quote retail --prices list.csv --inputs {"items":[{"base_price":1}]}`, cart), "not in both")
}

func TestCheckCanFailOnAWarning(t *testing.T) {
	t.Chdir(t.TempDir())
	run(t, 0, "init")
	require.Equal(t, "The book is valid.\n", run(t, 0, "check book --strict"))
	edit(t, "book/delivery.yaml", "cap_limit: 4", "#")
	require.Contains(t, run(t, 0, "check book"), "delivery.yaml:24: delivery.defaults.cap: warning: holds only until")
	run(t, 1, "check book --strict")
}
