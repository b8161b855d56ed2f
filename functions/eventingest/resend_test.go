package eventingest_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/ratecard/ratecard/functions/internal/testing/apitest"
	"github.com/ratecard/ratecard/infra/auth"
	"github.com/ratecard/ratecard/infra/bus"
	"github.com/ratecard/ratecard/infra/store"
	"github.com/ratecard/ratecard/infra/store/storetest"
)

const (
	letters   = "GET /v1/events/dead-letters"
	resendAll = "POST /v1/events/dead-letters/resend"
)

func resend(id string) string { return "POST /v1/events/dead-letters/" + id + "/resend" }

// annex is of a property that the book lacks until addAnnex.
func annex(fields string) string {
	return apitest.Event(roomType, `{"propertyId": "annex", "roomTypeId": "r", `+fields+`}`)
}

func addAnnex(s *apitest.Server) {
	s.Patch(`{"stays": {"properties": {"annex": {"time_zone": "UTC", "room_types": {"first": {}}}}}}`).Is(201)
}

const annexRoom = "stays.properties.annex.room_types.r."

func TestADeadLetterIsSentAgainOnceItsCauseIsMended(t *testing.T) {
	s := apitest.New(t)
	event := annex(`"name": "Loft", "notes": "` + strings.Repeat("é", 20_000) + `"`)
	id := s.As("demo", auth.TenantEvents).Do(route, event).Is(202).Get("data.rejected.0.dead_letter")
	s.Wait(time.Minute)
	s.Do(resend(id), "").Is(200, "data.accepted", "false")
	s.Do(letters, "").Is(200, "data.#.id", `["`+id+`"]`, "data.0.sender", "tester")
	s.As("acme", auth.Write).Do(resend(id), "").Is(404, "code", "DEAD_LETTER_NOT_FOUND")
	s.As("demo", auth.Events).Do(resend(id), "").Is(403)

	addAnnex(s)
	s.Store.Set(storetest.LosesAck)
	s.Do(resend(id), "").Is(503)
	s.Store.Set(storetest.Healthy)
	s.Do(resend(id), "").Is(200, "data.accepted", "true")
	requireBook(s, annexRoom+"name", "Loft")
	s.Do(resend(id), "").Is(404)
	s.Do(letters, "").Is(200, "data", "[]")

	s.Send(annex(`"name": "Attic"`), event)
	requireBook(s, annexRoom+"name", "Attic")
}

func TestALetterKeepsItsTimeOfArrivalAndGetsItsNewReason(t *testing.T) {
	s := apitest.New(t)
	s.Do(route, "["+annex(`"name": "Old", "active": false`)+","+annex(`"maxOccupancy": -1`)+"]").Is(202, "data.accepted", "0")
	s.Wait(time.Minute)
	addAnnex(s)
	s.Send(annex(`"name": "New"`))
	s.Wait(time.Minute)
	s.Do(resendAll, "").Is(200, "data.#.accepted", "[true,false]")
	requireBook(s, annexRoom+"name", "New", annexRoom+"disabled", "true")
	left := s.Do(letters, "").Is(200, "data.#", "1")
	require.Contains(t, left.Get("data.0.reason"), "max_occupancy")
	s.Do("DELETE /v1/events/dead-letters/"+left.Get("data.0.id"), "").Is(200)
	s.Do(resendAll, "").Is(200, "data", "[]")
}

func TestAllLettersGoAgainInTheOrderThatTheyCame(t *testing.T) {
	s := apitest.New(t)
	batch := []string{"7"}
	for i := range 9 {
		batch = append(batch, annex(fmt.Sprintf(`"maxOccupancy": %d`, i+1)))
	}
	came := s.Do(route, "["+strings.Join(batch, ",")+"]").Is(202).Get("data.rejected.#.dead_letter")
	addAnnex(s)
	var went []string
	for cursor := ""; len(went) == 0 || cursor != ""; {
		page := s.Do(resendAll+"?limit=3&cursor="+cursor, "").Is(200)
		went, cursor = append(went, strings.Trim(page.Get("data.#.id"), "[]")), page.Get("next_cursor")
	}
	require.Equal(t, came, "["+strings.Join(went, ",")+"]")
	requireBook(s, annexRoom+"max_occupancy", "9")
	s.Do(letters, "").Is(200, "data.#.message", `["7"]`)
}

func TestStoredLettersGoAgainWithNoMoreThanTheirSendersRights(t *testing.T) {
	s := apitest.New(t)
	now := s.Platform().Now()
	keep := func(message, more string) string {
		id := store.Descending(now.UnixMicro()) + store.Hash(message)
		plant(s, stored("dead_letters", store.Hash("demo"), id), fmt.Sprintf(`{"received_at": %q, "reason": "r", "message": %q%s}`, now.Format(time.RFC3339), message, more))
		return id
	}
	taxes := func(id string) string {
		return apitest.Event("melmastoon."+tenantConfig, `{"taxRules": [`+tax(id, 1)+`]}`)
	}
	plain := keep(taxes("a"), "")
	s.Do(letters, "").Is(200, "data.0.id", plain)
	s.Do(resend(plain), "").Is(200, "data.accepted", "true")
	for id, want := range map[string]string{
		keep(taxes("b")[:40], ""):                                 "only the start",
		keep(taxes("b"), `, "scopes": ["pricing:events:market"]`): "its sender may not",
		keep(with(taxes("b"), `"tenantid": "acme"`), ""):          "its sender may not",
	} {
		require.Contains(t, s.Do(resend(id), "").Is(200, "data.accepted", "false").Get("data.reason"), want)
	}
	requireBook(s, "stays.taxes.a.percent", "1", "stays.taxes.b", "")

	id := s.As("demo", auth.MarketEvents).Do(route, "["+apitest.Event("tenant.config_updated.v2", "{}")+"]").Get("data.rejected.0.dead_letter")
	row, err := stored("dead_letters", store.Hash("demo"), id).Get(t.Context(), s.Platform().DB)
	require.NoError(t, err)
	require.Contains(t, string(row.Value), `"scopes":["pricing:events:market"]`)

	require.NoError(t, s.Local.Triggers["event-ingest"].Messages(t.Context(), bus.Message{Body: []byte(heartbeat("a"))}))
	s.As("_unknown", auth.Write).Do(resendAll, "").Is(200, "data.#.accepted", "[false]")
}
