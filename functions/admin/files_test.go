package admin_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/ratecard/ratecard/functions/internal/testing/apitest"
	"github.com/ratecard/ratecard/infra/auth"
)

func TestAVersionsFilesAreThatVersion(t *testing.T) {
	s := apitest.New(t)
	files := s.Do("GET /v1/book/versions/latest/files", "").Is(200, "data.version", "1").Get("data.files")
	s.Do("POST /v1/book/check", `{"files": `+files+`}`).Is(200, "data.changes", "[]")
	s.As("acme", auth.Write).Do("GET /v1/book/versions/1/files", "").Is(404)
}

func TestVersionsAreCompared(t *testing.T) {
	s := apitest.New(t)
	s.Patch(`{"delivery": {"defaults": {"per_km": 2100}}}`).Is(201)
	s.Do("GET /v1/book/versions/latest/changes", "").Is(200, "data.from", "1", "data.changes", `[{"path":"delivery.defaults.per_km","from":"2000","to":"2100"}]`)
	s.Do("GET /v1/book/versions/1/changes?from=latest", "").Is(200, "data.from", "2", "data.changes.0.to", "2000")
	s.Do("GET /v1/book/versions/1/changes", "").Is(200, "data.from", "", "data.changes.0.path", "delivery")
	s.Do("GET /v1/book/versions/1/changes?from=9", "").Is(404, "code", "BOOK_NOT_FOUND")
}

func TestAMergeBringsInWhatDoesNotClash(t *testing.T) {
	s := apitest.New(t)
	files := s.Do("GET /v1/book/versions/1/files", "").Get("data.files")
	merge := func(old, edit string) apitest.Answer {
		return s.Do("POST /v1/book/merge", fmt.Sprintf(`{"base_version": "1", "files": %s}`, strings.Replace(files, old, edit, 1)))
	}
	s.Patch(`{"delivery": {"defaults": {"per_km": 2100, "floor": 6000}}}`).Is(201)

	merged := merge("per_km: 2000", "per_km: 2500 # fuel").Is(200, "data.base_version", "2", "data.clashes.#.path", `["delivery.defaults.per_km"]`)
	require.Contains(t, merged.Get(`data.files.delivery\.yaml`), "per_km: 2500 # fuel")
	require.Contains(t, merged.Get(`data.files.delivery\.yaml`), "floor: 6000")
	merge("ceiling: 75000", "ceiling: 5500").Is(409, "code", "BOOK_CONFLICT")
	merge("per_km: 2000", "per_kn: 2000").Is(422, "code", "INVALID_BOOK")
}

func TestACallerIsToldWhatTheirTokenAllows(t *testing.T) {
	apitest.New(t).As("acme", auth.Write, "openid").Do("GET /v1/me", "").Is(200, "data.tenant", "acme", "data.subject", "tester",
		"data.scopes", `["pricing:read","pricing:redeem","pricing:events","pricing:write"]`, "data.now", "2030-03-04T03:00:00Z")
}
