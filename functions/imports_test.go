package functions_test

import (
	"os/exec"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/ratecard/ratecard/functions"
)

func linked(t *testing.T, pkg string) string {
	list, err := exec.CommandContext(t.Context(), "go", "list", "-deps", pkg).Output()
	require.NoError(t, err)
	return string(list)
}

func TestEachProgramLinksOnlyWhatItRuns(t *testing.T) {
	require.NotRegexp(t, "cloud.google.com|aws-sdk|aws-lambda|testify", linked(t, "./cmd/ratecard"))
	require.NotRegexp(t, "aws-sdk|aws-lambda|sqlite", linked(t, "./cmd/package/entry/gcp/cmd"))
	require.NotRegexp(t, "cloud.google.com|sqlite", linked(t, "./cmd/package/entry/aws"))

	for _, program := range []string{"./cmd/ratecard", "./cmd/package/entry/gcp/cmd", "./cmd/package/entry/aws"} {
		require.NotRegexp(t, "internal/testing|storetest", linked(t, program), "%s can be told to fail", program)
	}

	folder := func(name string) string { return strings.ReplaceAll(name, "-", "") }
	for _, f := range functions.All {
		imports := linked(t, "./"+folder(f.Name))
		require.NotRegexp(t, "cloud.google.com|aws-sdk|aws-lambda|sqlite", imports, "%s knows no host", f.Name)
		for _, other := range functions.All {
			require.Equal(t, f.Name == other.Name, strings.Contains(imports, "/functions/"+folder(other.Name)+"\n"), "%s and %s", f.Name, other.Name)
		}
	}
}

func TestAFunctionThatPricesLinksOnlyItsOwnPricer(t *testing.T) {
	pricers := map[string]string{"deliveryfee": "delivery", "freightquote": "freight", "stayquote": "stay", "retailprice": "retail", "bookingprice": "booking", "tariffquote": "tariff"}
	for function, own := range pricers {
		imports := linked(t, "./"+function)
		for _, pricer := range pricers {
			require.Equal(t, pricer == own, strings.Contains(imports, "/shared/"+pricer+"\n"), "%s and %s", function, pricer)
		}
	}
}
