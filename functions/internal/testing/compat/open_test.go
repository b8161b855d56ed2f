package compat_test

import (
	"encoding/json"
	"fmt"
	"net/http"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/ratecard/ratecard/functions/internal/core/books"
	"github.com/ratecard/ratecard/functions/internal/core/quotes"
	"github.com/ratecard/ratecard/functions/internal/demo"
	"github.com/ratecard/ratecard/functions/internal/testing/apitest"
	"github.com/ratecard/ratecard/infra/clock"
	"github.com/ratecard/ratecard/infra/host/local"
	"github.com/ratecard/ratecard/infra/httpapi"
	"github.com/ratecard/ratecard/shared/book"
	"github.com/ratecard/ratecard/shared/document"
	"github.com/ratecard/ratecard/shared/quote"
)

// A sample is a folder with these.
const (
	dataFolder  = "data"
	bookFolder  = "book"
	answersFile = "answers.json"
)

// answers are what the release that wrote a sample said of it, at a time.
type answers struct {
	At        time.Time  `json:"at"`
	Exchanges []exchange `json:"exchanges"`
}

type exchange struct {
	Route  string         `json:"route"`
	Key    string         `json:"key,omitempty"`
	Body   string         `json:"body,omitempty"`
	Answer *document.Node `json:"answer"`
}

func TestWhatEarlierReleasesWroteStillOpens(t *testing.T) {
	samples, err := filepath.Glob("testdata/*")
	require.NoError(t, err)
	require.NotEmpty(t, samples)
	for _, sample := range samples {
		t.Run(filepath.Base(sample), func(t *testing.T) {
			s, recorded := open(t, sample)
			for _, e := range recorded.Exchanges {
				requireKept(t, e.Route, e.Answer, parse(t, s.Do(e.Route, e.Body, "Idempotency-Key", e.Key).Body))
			}
			requireSameBook(t, s, filepath.Join(sample, bookFolder))
			require.NotEmpty(t, s.Relayed(), "the outbox was left full")
			requireQuotesLiveOn(t, s)
		})
	}
}

func open(t *testing.T, sample string) (s *apitest.Server, recorded answers) {
	text, err := os.ReadFile(filepath.Join(sample, answersFile))
	require.NoError(t, err)
	require.NoError(t, json.Unmarshal(text, &recorded))
	return apitest.New(t, func(o *local.Options) {
		require.NoError(t, os.CopyFS(o.Folder, os.DirFS(filepath.Join(sample, dataFolder))))
		o.Held = clock.Hold(recorded.At)
	}), recorded
}

func parse(t *testing.T, text string) *document.Node {
	n, err := document.ParseJSON([]byte(text))
	require.NoError(t, err)
	return n
}

// requireKept lets an answer gain members, and change in no other way.
func requireKept(t *testing.T, at string, was, is *document.Node) {
	require.NotNil(t, is, "%s is gone", at)
	require.Equal(t, was.Kind.String()+" "+was.Text, is.Kind.String()+" "+is.Text, at)
	if was.Kind == document.List {
		require.Len(t, is.Children, len(was.Children), at)
	}
	for i, child := range was.Children {
		step := child.Name
		if was.Kind == document.List {
			step = fmt.Sprintf("[%d]", i)
		}
		requireKept(t, at+" "+step, child, is.Child(step))
	}
}

func newestBook(t *testing.T, s *apitest.Server) book.Book {
	_, stored, err := books.Read(t.Context(), s.Platform().DB, demo.Tenant, books.Latest, nil)
	require.NoError(t, err)
	b, err := book.Decode(stored.Content)
	require.NoError(t, err)
	return b
}

func requireSameBook(t *testing.T, s *apitest.Server, folder string) {
	exported, err := book.Read(os.DirFS(folder))
	require.NoError(t, err)
	require.Empty(t, book.Diff(exported, newestBook(t, s)))
}

func requireQuotesLiveOn(t *testing.T, s *apitest.Server) {
	var stored httpapi.Page[quotes.Record]
	require.NoError(t, json.Unmarshal([]byte(s.Do("GET /v1/quotes?limit=200", "").Is(http.StatusOK).Body), &stored))
	seen := map[string]bool{}
	for _, r := range stored.Data {
		q := r.Quote
		seen[string(q.Kind)], seen[string(q.Status)] = true, true
		s.Do("POST /v1/quotes/"+q.ID+"/replay", "").Is(http.StatusOK, "data.identical", "true")
		if q.Status == quote.Open {
			s.Do("POST /v1/quotes/verify", fmt.Sprintf(`{"token": %q}`, q.Token)).Is(http.StatusOK, "data.valid", "true")
			s.Do("POST /v1/quotes/"+q.ID+"/redeem", `{"reference": "later"}`).Is(http.StatusOK)
		}
	}
	for _, want := range []string{"delivery", "freight", "retail", "stay", "open", "redeemed", "released", "stale", "expired"} {
		require.True(t, seen[want], "the sample has no quote that is %s", want)
	}
}
