package clouds_test

import (
	"fmt"
	"math/rand/v2"
	"net/url"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/ratecard/ratecard/functions/internal/cli/client"
	"github.com/ratecard/ratecard/functions/internal/core/bookapi"
	"github.com/ratecard/ratecard/functions/internal/testing/apitest"
	"github.com/ratecard/ratecard/infra/httpapi"
	"github.com/ratecard/ratecard/infra/zip"
	"github.com/ratecard/ratecard/shared/book"
	"github.com/ratecard/ratecard/shared/money"
	"github.com/ratecard/ratecard/shared/stay"
)

const coupons = " /v1/pricing/coupons"

// oddIDs are a plain id and those that a gateway turns into it, or into no id at all.
var oddIDs = []string{"XA", "X%41", "XA?B", "A/B", "Q/../XA", "100%", "-", "CAFÉ +1"}

func addressesAnyID(api apitest.Client) {
	for i, id := range oddIDs {
		api.Do("POST"+coupons, fmt.Sprintf(`{"id": %q, "percent": %d}`, id, i+1)).Is(201)
	}
	for i, id := range oddIDs {
		api.Do("GET"+coupons+"/-?id="+url.QueryEscape(id), "").Is(200, "data.id", id, "data.percent", fmt.Sprint(i+1))
	}
	api.Do("DELETE"+coupons+"/-?id=A%2FB", "").Is(200, "data.id", "A/B")
}

// neverAddressesAnotherRecord goes on from [addressesAnyID], behind API Gateway.
func neverAddressesAnotherRecord(api apitest.Client) {
	for id, status := range map[string]int{"XA": 400, "X%41": 400, "XA?B": 400, "Q/../XA": 404} {
		api.Do("DELETE"+coupons+"/"+url.PathEscape(id), "").Is(status)
	}
	api.Do("GET"+coupons+"/-?id=XA", "").Is(200, "data.percent", "1")
	api.Do("GET"+coupons+"/"+url.PathEscape("CAFÉ +1"), "").Is(200, "data.id", "CAFÉ +1")
}

// carriesALargeBook applies and exports a book that is over 6 MB even when gzipped and in base64.
func carriesALargeBook(t *testing.T, api apitest.Client) {
	server, random := client.Client{URL: api.URL, Token: api.Token}, rand.NewChaCha8([32]byte{})
	edition, err := server.Newest(t.Context())
	require.NoError(t, err)
	plans := edition.Book.Stays.Properties["prop_kabul_01"].Plans
	for i := range 6 {
		plan := plans["rate_flex"]
		plan.Status, plan.Rules = stay.Draft, map[string]stay.Rule{}
		for range 4000 {
			noise := make([]byte, 3*70)
			_, _ = random.Read(noise) // it cannot fail
			plan.Rules[fmt.Sprintf("%x", noise[:70])] = stay.Rule{Base: money.Int(80), Label: fmt.Sprintf("%x", noise[70:140]), Source: fmt.Sprintf("%x", noise[140:])}
		}
		plans[fmt.Sprint("rate_large_", i)] = plan
	}
	require.Greater(t, len(zip.Pack(edition.Book.Tree().JSON()))*4/3, maxPayload)

	draft, err := server.Draft(t.Context(), edition.Book)
	require.NoError(t, err)
	published, err := server.Publish(t.Context(), bookapi.Publication{Draft: draft, BaseVersion: edition.ID})
	require.NoError(t, err)
	exported, err := server.Edition(t.Context(), published.ID)
	require.NoError(t, err)
	require.Empty(t, book.Diff(edition.Book, exported.Book))
}

// refusesWhatLambdaCannotCarry goes on from [carriesALargeBook].
func refusesWhatLambdaCannotCarry(t *testing.T, api apitest.Client) {
	api.Do("GET /v1/book/versions/latest", "").Is(413, "code", "ANSWER_TOO_LARGE")

	const check = "POST /v1/book/check"
	zipped := string(zip.Pack([]byte(`{"patch": {}}`)))
	api.Do(check, zipped, "Content-Type", httpapi.GzipType).Is(200)
	require.Contains(t, api.Do(check, zipped, "Content-Type", "application/json", "Content-Encoding", "gzip").Is(400).Get("detail"), httpapi.GzipType)
}
