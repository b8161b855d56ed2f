package apitest_test

import (
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/ratecard/ratecard/functions/internal/testing/apitest"
)

func TestConformCanFail(t *testing.T) {
	s := apitest.New(t)
	request := httptest.NewRequestWithContext(t.Context(), "POST", "/api/v1/delivery-fee", nil)
	fee, refusal := s.Fee("o", "3.2"), s.Fee("o", "-1")
	for _, c := range []struct {
		answer   apitest.Answer
		old, new string
	}{
		{fee, `"total":"11400"`, `"total":11400`},
		{fee, `"final_fee"`, `"fee"`},
		{fee, `"open"`, `"ajar"`},
		{refusal, "INVALID_REQUEST", "UNLISTED"},
	} {
		require.NoError(t, apitest.Conform(request, c.answer))
		c.answer.Body = strings.Replace(c.answer.Body, c.old, c.new, 1)
		require.Error(t, apitest.Conform(request, c.answer), c.new)
	}
	fee.Status = 418
	require.Error(t, apitest.Conform(request, fee))
}
