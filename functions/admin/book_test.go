package admin_test

import (
	"encoding/json"
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/ratecard/ratecard/functions/internal/testing/apitest"
	"github.com/ratecard/ratecard/infra/auth"
	"github.com/ratecard/ratecard/infra/zip"
)

const (
	publish = "POST /v1/book/versions"
	latest  = "GET /v1/book/versions/latest"
)

func TestVersionsAreKeptAndRollbackIsANewOne(t *testing.T) {
	s := apitest.New(t)
	first := s.Do(latest, "").Is(200, "data.version", "1")
	const change = `"patch": {"delivery": {"defaults": {"base_fee": 6000}}}`
	s.Do("POST /v1/book/check", "{"+change+"}").Is(200, "data.changes", `[{"path":"delivery.defaults.base_fee","from":"5000","to":"6000"}]`)
	for range 2 {
		s.Do(publish, "{"+change+`, "message": "Fuel"}`, "Idempotency-Key", "k").Is(201, "data.version", "2", "data.author", "tester")
	}
	s.Fee("", "3.2").Is(200, "data.final_fee", "12400", "data.quote.book_version", "2")

	s.Do("POST /v1/book/rollback", `{"version": "9"}`).Is(404, "code", "BOOK_NOT_FOUND")
	s.Do("POST /v1/book/rollback", `{"version": "1", "base_version": "1"}`).Is(409, "code", "BOOK_CONFLICT")
	s.Do("POST /v1/book/rollback", `{"version": "1"}`).Is(201, "data.version", "3", "data.rollback_of", "1", "data.digest", first.Get("data.digest"))
	s.Fee("", "3.2").Is(200, "data.final_fee", "11400")
	s.Do("GET /v1/book/versions/2", "").Is(200, "data.book.delivery.defaults.base_fee", "6000", "data.message", "Fuel")

	page := s.Do("GET /v1/book/versions?limit=2", "").Is(200, "data.#.version", `["3","2"]`)
	s.Do("GET /v1/book/versions?cursor="+page.Get("next_cursor"), "").Is(200, "data.#.version", `["1"]`, "next_cursor", "")
	s.As("acme", auth.Write).Do(latest, "").Is(404)
}

func TestAnInvalidBookChangesNothing(t *testing.T) {
	s := apitest.New(t)
	s.Store.Calls()
	s.Patch(`{"delivery": {"defaults": {"floor": 80000}}}`).Is(422, "code", "INVALID_BOOK", "errors.0.field", "delivery.defaults.floor")
	s.Do(publish, `{"force": true, "files": {"a.yaml": "\ufeffdelivery:\r\n  curency: USD\r\n"}}`).Is(422,
		"errors.0", `{"field":"delivery.curency","message":"unknown field; did you mean \"currency\"?","file":"a.yaml","line":2}`)
	s.Do(publish, `{"book": {}, "patch": {}}`).Is(400)
	s.Do(publish, `{"book": {}}`).Is(409, "code", "BOOK_CONFLICT")
	require.NotContains(t, s.Store.Calls(), "commit")
}

func TestOfRacingEditsOneWinsAndRacingPatchesAllApply(t *testing.T) {
	s := apitest.New(t)
	area := func(base string) func(int) (string, string) {
		return func(i int) (string, string) {
			return publish, fmt.Sprintf(`{"base_version": %q, "patch": {"delivery": {"areas": {"%s-%d": {}}}}}`, base, base, i)
		}
	}
	require.Equal(t, map[string]int{"": 1, "BOOK_CONFLICT": 7}, apitest.Tally(s.Race(8, area("1")), "code"))
	require.Equal(t, map[string]int{"": 8}, apitest.Tally(s.Race(8, area("")), "code"))
	s.Do(latest, "").Is(200, "data.version", "10", "data.book.delivery.areas.@keys.#", "15")
}

func TestATenantsOwnStep(t *testing.T) {
	s := apitest.New(t)
	s.Fee("", "3.2")
	s.Patch(`{"currency_steps": {"IDR": 500}}`).Is(201)
	s.Fee("", "3.2").Is(200, "data.final_fee", "11500")
}

func TestABookMayBeLargerThanAnyBodyOrRecord(t *testing.T) {
	s := apitest.New(t)
	areas := map[string]json.RawMessage{}
	for i := range 20_000 {
		areas[fmt.Sprintf("%0220d", i)] = fmt.Appendf(nil, `{"base_fee": %d}`, 5000+i)
	}
	text, err := json.Marshal(areas)
	require.NoError(t, err)
	body := `{"patch": {"delivery": {"areas": ` + string(text) + `}}}`
	s.Do(publish, body).Is(413)
	s.Do(publish, string(zip.Pack([]byte(body))), "Content-Encoding", "gzip").Is(201)
	s.Do("POST /api/v1/delivery-fee", fmt.Sprintf(`{"user_id": "u", "area_id": "%0220d", "distance_km": 0}`, 12_345)).Is(200, "data.final_fee", "17345")
	s.Do(publish, string(zip.Pack([]byte(strings.Repeat(" ", 33<<20)))), "Content-Encoding", "gzip").Is(413)
}
