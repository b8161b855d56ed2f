package eventrelay_test

import (
	"errors"
	"testing"

	"github.com/stretchr/testify/require"
	"github.com/tidwall/gjson"

	"github.com/ratecard/ratecard/functions/internal/testing/apitest"
	"github.com/ratecard/ratecard/infra/store"
)

func TestEveryChangeIsRelayedAndNoneIsLostToAnOutage(t *testing.T) {
	t.Setenv("RATECARD_OUTBOX_LATE_AFTER", "0s")
	s := apitest.New(t)
	s.Relayed()
	first := s.Fee("o", "1").Get("data.quote.id")
	s.Fee("o", "1")
	second := s.Fee("o", "2").Get("data.quote.id")
	for range 2 {
		s.Do("POST /v1/quotes/"+second+"/redeem", `{"reference": "r"}`).Is(200)
	}

	s.Bus.Err = errors.New("down")
	require.ErrorIs(t, s.Run("event-relay"), s.Bus.Err)
	require.Contains(t, s.Log.Output(), "outbox is late")
	s.Bus.Err = nil

	got := map[string][]string{}
	for _, event := range s.Relayed() {
		require.Equal(t, "demo", event.Tenant)
		require.False(t, gjson.GetBytes(event.Data, "quote.token").Exists())
		got[event.Subject] = append(got[event.Subject], event.Type)
	}
	require.Equal(t, map[string][]string{
		first:  {"pricing.quote.created.v1", "pricing.quote.released.v1"},
		second: {"pricing.quote.created.v1", "pricing.quote.redeemed.v1"},
	}, got)
	require.Empty(t, s.Relayed())
}

func TestTheChangeTriggerMayRepeat(t *testing.T) {
	s := apitest.New(t)
	s.Relayed()
	id := s.Fee("o", "1").Get("data.quote.id")
	written, err := s.Store.Scan(t.Context(), store.Range{Table: "outbox", Partition: store.Shard(id), Limit: 1})
	require.NoError(t, err)
	for range 2 {
		require.NoError(t, s.Local.Triggers["event-relay"].Changes.Run(t.Context(), []store.Key{written[0].Key}))
	}
	s.Bus.Err = errors.New("the sweep must find nothing left")
	require.Len(t, s.Relayed(), 1)
}
