package table_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/ratecard/ratecard/infra/table"
	"github.com/ratecard/ratecard/shared/money"
)

// amountIn returns the first price of a file, or its fault.
func amountIn(t *testing.T, currency money.Code, content string, o table.Options) string {
	t.Helper()
	prices, err := table.Open(save(t, content), priceColumns, o)
	require.NoError(t, err)
	if amount, ok := slices.Collect(prices.Rows())[0].Amount("basePrice", currency); ok {
		return amount.String()
	}
	return prices.Err().Error()
}

func TestASymbolMustFitTheCurrency(t *testing.T) {
	for text, currency := range map[string]money.Code{
		"$5": "MXN", "US$ 5": "USD", "5 usd": "USD", "USD5": "USD", "$5 CAD": "CAD", "R$ 5": "BRL", "5 zł": "PLN", "5 kr.": "DKK", "Rs. 5": "INR", "￥5": "JPY", "5円": "JPY", "5 ₫": "VND",
	} {
		assert.Equal(t, "5", amountIn(t, currency, withPrices(",", text), table.Options{}), text)
		assert.Contains(t, amountIn(t, "EUR", withPrices(",", text), table.Options{}), "but must be in EUR", text)
	}
	for _, text := range []string{"$5 CAD", "€5 USD", "A$5", "5K", "₿5", "5¢"} {
		assert.Contains(t, amountIn(t, "USD", withPrices(",", text), table.Options{}), "basePrice: ", text)
	}
}

func TestAHeaderMayNameItsCurrency(t *testing.T) {
	for header, want := range map[string]string{
		"Price (EUR)": "price", "price_eur": "price", "priceEUR": "price", "EUR price": "price", "Price (zł)": "price",
		"Price per cup": "pricepercup", "Top price": "topprice", "Price incl. VAT": "priceinclvat",
	} {
		assert.Equal(t, want, table.Key(table.WithoutCurrency(header)), header)
	}
}

func TestThousandsAreNeverTakenForDecimals(t *testing.T) {
	for _, c := range []struct {
		currency        money.Code
		content, option string
		want            string
	}{
		{"IDR", withPrices(",", "15.000"), "", "may be 15.000 or 15000"},
		{"IDR", withPrices(",", "15.000", "0.500"), "", "may be 15.000 or 15000"},
		{"JPY", withPrices(";", "1,000", "2,5"), "", "may be 1000 or 1.000"},
		{"EUR", withPrices(",", "1.200", "4.50"), "", "may be 1.200 or 1200"},
		{"IDR", withPrices(",", "15.000"), "comma", "^15000$"},
		{"IDR", withPrices(",", "15.000", "1.250.000"), "", "^15000$"},
		{"USD", withPrices(",", "1,200", "4.50"), "", "^1200$"},
		{"USD", withPrices(",", "19.990", "1250.000"), "", "^19.990$"},
		{"USD", withPrices(",", "19.990"), "point", "^19.990$"},
		{"KWD", withPrices(",", "15.000"), "", "^15.000$"},
	} {
		assert.Regexp(t, c.want, amountIn(t, c.currency, c.content, table.Options{Decimal: c.option}), c.content)
	}
}
