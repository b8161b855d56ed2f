package compat_test

import (
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/ratecard/ratecard/shared/document"
)

func TestAVersionThatTheFirstReleaseScheduledWaitsAmongOthers(t *testing.T) {
	for calledOff, events := range map[bool]int{false: 2, true: 1} {
		s, _ := open(t, "testdata/first")
		want := s.Do("GET /v1/book/versions/15", "").Is(200).Get("data.book")
		const now, earlier = `{"delivery": {"areas": {"now": {}}}}`, `{"delivery": {"areas": {"earlier": {}}}}`
		if calledOff {
			want = s.Do("GET /v1/book/versions/latest", "").Get("data.book")
		}
		s.Patch(now).Is(201)
		s.Do("POST /v1/book/versions", `{"effective_at": "2030-03-20T00:00:00Z", "patch": `+earlier+"}").Is(201)
		if calledOff {
			s.Do("DELETE /v1/book/scheduled/15", "").Is(200)
		}
		s.Wait(60 * 24 * time.Hour)
		got := parse(t, s.Do("GET /v1/book/versions/latest", "").Get("data.book"))
		require.Empty(t, document.Diff(document.Patch(document.Patch(parse(t, want), parse(t, now)), parse(t, earlier)), got))
		for _, event := range s.Relayed() {
			if event.Type == "pricing.book.effective.v1" {
				events--
			}
		}
		require.Zero(t, events)
	}
}
