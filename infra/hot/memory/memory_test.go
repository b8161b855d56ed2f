package memory

import (
	"fmt"
	"strconv"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/ratecard/ratecard/infra/hot"
	"github.com/ratecard/ratecard/infra/hot/hottest"
)

var start = time.Date(2030, 3, 4, 3, 0, 0, 0, time.UTC)

func TestConformance(t *testing.T) { hottest.Run(t, New()) }

func TestAFullShareDropsWhatWouldExpireFirst(t *testing.T) {
	var dropped []int
	m := newExpiring(6, func(n int) { dropped = append(dropped, n) })
	for _, n := range []int{5, 2, 9, 7, 8} {
		m.put(owner{}, strconv.Itoa(n), n, time.Unix(int64(n), 0))
	}
	require.Equal(t, []int{2, 5}, dropped)
	require.Len(t, m.byKey, 3)
}

func TestFloodsEvictOnlyTheirOwnAndStayInBounds(t *testing.T) {
	m := newExpiring[string](64, nil)
	var held []int
	for tenant := range 9 {
		o := owner{"order", strconv.Itoa(tenant)}
		for i := range 100 {
			if evicted := m.put(o, fmt.Sprint(o, ":", i), o.tenant, start.Add(time.Duration(i))); evicted != nil {
				require.Equal(t, o.tenant, *evicted)
			}
		}
		held = append(held, len(m.byKey))
	}
	require.Equal(t, []int{32, 48, 56, 60, 62, 63, 64, 64, 64}, held)
	m.expire(start.Add(time.Second))
	require.Empty(t, m.shares)
	require.Zero(t, m.used["order"])
}

func TestOrdersEvictNoDriverAndTheLossIsTold(t *testing.T) {
	s := newState(20)
	record := func(kind, set, tenant string, n int, lifetime time.Duration) {
		for i := range n {
			key := fmt.Sprintf("%s:%s:%d", kind, tenant, i)
			require.NoError(t, s.Record(t.Context(), start, hot.Fact{Key: key, ID: key, At: start, Until: start.Add(lifetime), Set: set + ":" + tenant + ":area"}))
		}
	}
	sample := func(tenant string, after time.Duration) string {
		r, err := s.Sample(t.Context(), start.Add(after), hot.Gauge{Key: "surge:" + tenant, Demand: "pending:" + tenant + ":area", Supply: "drivers:" + tenant + ":area"})
		require.NoError(t, err)
		return fmt.Sprint(r.Supply, r.Demand, r.Lost)
	}
	record("driver", "drivers", "quiet", 3, time.Minute)
	record("order", "pending", "quiet", 2, time.Minute)
	record("driver", "drivers", "loud", 4, time.Minute)
	record("order", "pending", "loud", 100, time.Hour)
	require.Equal(t, "3 2 []", sample("quiet", 0))
	require.Equal(t, "4 9 [pending:loud:area]", sample("loud", 0))
	require.Equal(t, "0 9 [pending:loud:area]", sample("loud", time.Hour))
	require.Equal(t, "0 0 []", sample("loud", time.Hour+1))
}

func TestCopiesAndRateLimitsAreEachTenantsOwn(t *testing.T) {
	s := New()
	allow := func(key string) time.Duration {
		wait, _ := s.Allow(t.Context(), start, key, 1, time.Minute)
		return wait
	}
	require.NoError(t, s.Put(t.Context(), start, "route:quiet:a", "kept", start.Add(time.Second)))
	require.Zero(t, allow("rate:quiet:a"))
	for i := range maxWindows + 1 {
		allow("rate:loud:" + strconv.Itoa(i))
	}
	for i := range maxCached + 1 {
		require.NoError(t, s.Put(t.Context(), start, "route:loud:"+strconv.Itoa(i), "x", start.Add(time.Hour)))
	}
	kept, _ := s.Get(t.Context(), start, "route:quiet:a")
	require.Equal(t, "kept", kept)
	require.Equal(t, time.Minute, allow("rate:quiet:a"))
}
