package routing

import (
	"context"
	"errors"
	"fmt"
	"net/http"
)

// osrm calls the route service of an OSRM server, which knows one kind of vehicle and no traffic.
type osrm struct {
	base string
	// radius is in metres. Without one, OSRM moves a point to the nearest road of its map, however far that is.
	radius int
}

type osrmReply struct {
	Code    string `json:"code"`
	Message string `json:"message"`
	Routes  []struct {
		Distance *float64 `json:"distance"`
		Duration float64  `json:"duration"`
	} `json:"routes"`
}

func (o osrm) route(ctx context.Context, q Query) (Route, error) {
	path := fmt.Sprintf("/route/v1/driving/%s,%s;%s,%s?overview=false&radiuses=%[5]d;%[5]d", q.From.Lng, q.From.Lat, q.To.Lng, q.To.Lat, o.radius)
	status, reply, err := call[osrmReply](ctx, join(o.base, path), nil, nil)
	switch {
	case err != nil:
		return Route{}, err
	case reply.Code == "NoRoute" || reply.Code == "NoSegment": // the second: no road is near a point
		return Route{}, ErrNoRoute
	case status != http.StatusOK || reply.Code != "Ok":
		return Route{}, fmt.Errorf("answered %d %.40s: %.300s", status, reply.Code, reply.Message)
	case len(reply.Routes) == 0 || reply.Routes[0].Distance == nil:
		return Route{}, errors.New("the reply has no route with a distance")
	}
	best := reply.Routes[0]
	return newRoute("osrm", *best.Distance, best.Duration, best.Duration)
}
