package routing

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"strings"
	"time"

	"github.com/ratecard/ratecard/shared/geo"
)

// google calls the method computeRoutes of the Routes API.
type google struct{ base, key string }

type googleRequest struct {
	Origin            waypoint  `json:"origin"`
	Destination       waypoint  `json:"destination"`
	TravelMode        string    `json:"travelMode"`
	RoutingPreference string    `json:"routingPreference"`
	DepartureTime     time.Time `json:"departureTime,omitzero"`
}

type waypoint struct {
	Location struct {
		LatLng struct {
			Latitude  geo.Degrees `json:"latitude"`
			Longitude geo.Degrees `json:"longitude"`
		} `json:"latLng"`
	} `json:"location"`
}

func waypointAt(p geo.Point) (w waypoint) {
	w.Location.LatLng.Latitude, w.Location.LatLng.Longitude = p.Lat, p.Lng
	return w
}

type googleReply struct {
	Routes []struct {
		// DistanceMeters is left out when it is 0.
		DistanceMeters float64 `json:"distanceMeters"`
		// Duration has the traffic in it, and StaticDuration has not.
		Duration       string `json:"duration"`
		StaticDuration string `json:"staticDuration"`
	} `json:"routes"`
	Error struct {
		Status  string `json:"status"`
		Message string `json:"message"`
	} `json:"error"`
}

func (g google) route(ctx context.Context, q Query) (Route, error) {
	if q.TwoWheeled {
		// Only some countries have this mode, so the lack of such a route proves nothing.
		if route, err := g.compute(ctx, q, "TWO_WHEELER"); !errors.Is(err, ErrNoRoute) {
			return route, err
		}
	}
	return g.compute(ctx, q, "DRIVE")
}

func (g google) compute(ctx context.Context, q Query, mode string) (Route, error) {
	body, err := json.Marshal(googleRequest{waypointAt(q.From), waypointAt(q.To), mode, "TRAFFIC_AWARE", q.Departure.UTC()})
	if err != nil {
		return Route{}, err
	}
	status, reply, err := call[googleReply](ctx, join(g.base, "/directions/v2:computeRoutes"), http.Header{
		"Content-Type":     {"application/json"},
		"X-Goog-Api-Key":   {g.key},
		"X-Goog-Fieldmask": {"routes.distanceMeters,routes.duration,routes.staticDuration"},
	}, body)
	switch {
	case err != nil:
		return Route{}, err
	case status != http.StatusOK:
		// Some of Google's messages quote the key.
		return Route{}, fmt.Errorf("answered %d %.300s", status, strings.ReplaceAll(reply.Error.Status+": "+reply.Error.Message, g.key, "(the key)"))
	case len(reply.Routes) == 0:
		return Route{}, ErrNoRoute
	}
	best := reply.Routes[0]
	inTraffic, trafficErr := time.ParseDuration(best.Duration)
	static, staticErr := time.ParseDuration(cmp.Or(best.StaticDuration, best.Duration))
	if trafficErr != nil || staticErr != nil {
		return Route{}, errors.New(`the reply's route has no duration such as "123s"`)
	}
	return newRoute("google", best.DistanceMeters, static.Seconds(), inTraffic.Seconds())
}
