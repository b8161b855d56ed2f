package market

import (
	"context"
	"strconv"
	"time"

	"golang.org/x/sync/singleflight"

	"github.com/ratecard/ratecard/infra/feeds/openmeteo"
	"github.com/ratecard/ratecard/infra/hot"
	"github.com/ratecard/ratecard/infra/hot/memory"
	"github.com/ratecard/ratecard/infra/store"
	"github.com/ratecard/ratecard/shared/delivery"
)

// feedLifetime is how long a reading is used. Open-Meteo's current conditions change every 15 minutes.
const feedLifetime = 10 * time.Minute

// feed caches the weather feed in the hot state, and in this instance for when that is down.
type feed struct {
	client      *openmeteo.Client
	shared, own hot.State
	fetching    singleflight.Group
}

func newFeed(shared hot.State, client *openmeteo.Client) *feed {
	return &feed{client: client, shared: shared, own: memory.New()}
}

func feedKey(tenant string, place *delivery.Location) string {
	if place == nil {
		return ""
	}
	return "weather_feed:" + store.Join(tenant, place.Lat.String(), place.Lng.String())
}

// code returns the WMO code at a place, given what the hot state has cached for it.
func (f *feed) code(ctx context.Context, tenant string, place delivery.Location, cached string, now time.Time) (*int, error) {
	key := feedKey(tenant, &place)
	if cached == "" {
		cached, _ = f.own.Get(ctx, now, key) // memory does not fail
	}
	if code, err := strconv.Atoi(cached); err == nil {
		return &code, nil
	}
	fetched, err, _ := f.fetching.Do(key, func() (any, error) {
		ctx := context.WithoutCancel(ctx)
		code, err := f.client.Code(ctx, place.Lat, place.Lng)
		if err != nil {
			return (*int)(nil), err
		}
		for _, cache := range []hot.State{f.own, f.shared} {
			_ = cache.Put(ctx, now, key, strconv.Itoa(code), now.Add(feedLifetime)) // at worst it is fetched again
		}
		return &code, nil
	})
	return fetched.(*int), err
}
