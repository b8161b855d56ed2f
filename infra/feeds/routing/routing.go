// Package routing asks Google's Routes API and OSRM for the way by road between two points.
package routing

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"net/http"
	"strings"
	"time"

	"github.com/ratecard/ratecard/infra/config"
	"github.com/ratecard/ratecard/infra/fetch"
	"github.com/ratecard/ratecard/shared/geo"
)

const maxReply = 256 << 10

// ErrNoRoute is a service's answer that no road joins the points.
var ErrNoRoute = errors.New("no route exists")

// Config says which services to ask. With none, nothing is asked.
type Config struct {
	GoogleKey string `envconfig:"RATECARD_GOOGLE_ROUTES_KEY"`
	GoogleURL string `envconfig:"RATECARD_GOOGLE_ROUTES_URL" default:"https://routes.googleapis.com"`
	OSRMURL   string `envconfig:"RATECARD_OSRM_URL"`
	// OSRMRadius is how many metres from a point OSRM may look for a road.
	OSRMRadius int `envconfig:"RATECARD_OSRM_RADIUS" default:"1000"`
	// Cache is false where a service's terms forbid keeping its answers.
	Cache   bool          `envconfig:"RATECARD_ROUTE_CACHE" default:"true"`
	Timeout time.Duration `envconfig:"RATECARD_ROUTE_TIMEOUT" default:"2s"`
}

// Validate checks the addresses, the radius and the time-out.
func (c Config) Validate() error {
	if c.OSRMRadius < 1 {
		return errors.New("RATECARD_OSRM_RADIUS must be 1 or more metres")
	}
	return errors.Join(fetch.CheckURL("RATECARD_GOOGLE_ROUTES_URL", c.GoogleURL), fetch.CheckURL("RATECARD_OSRM_URL", c.OSRMURL),
		config.CheckSignalTimeout("RATECARD_ROUTE_TIMEOUT", c.Timeout))
}

// Query asks for one route.
type Query struct {
	From, To   geo.Point
	TwoWheeled bool
	// Departure is when to leave. The zero time is now.
	Departure time.Time
}

// Route is a service's answer.
type Route struct {
	// Source names the service: google or osrm.
	Source             string `json:"source"`
	DistanceM          int    `json:"distance_m"`
	DurationS          int    `json:"duration_s"`
	DurationInTrafficS int    `json:"duration_in_traffic_s"`
}

func newRoute(source string, metres, seconds, secondsInTraffic float64) (Route, error) {
	const absurd = 1e9
	if min(metres, seconds, secondsInTraffic) < 0 || max(metres, seconds, secondsInTraffic) > absurd {
		return Route{}, errors.New("the reply's distance or duration is out of range")
	}
	return Route{source, int(math.Round(metres)), int(math.Round(seconds)), int(math.Round(secondsInTraffic))}, nil
}

// check refuses a route that is much shorter than the straight line. It is that
// of another trip: the service has moved a point that it found no road near.
func (r Route) check(q Query) error {
	const slackM = 250 // for a door that is set back from the road, at each end of a short trip
	straight := q.From.MetresTo(q.To)
	if r.DistanceM < straight-max(slackM, straight/10) {
		return fmt.Errorf("%s: its route of %d m is shorter than the straight line of %d m", r.Source, r.DistanceM, straight)
	}
	return nil
}

// call makes a request, and decodes the reply whatever its status. Only a reply of 200 has to be JSON.
func call[Reply any](ctx context.Context, address string, header http.Header, body []byte) (status int, reply Reply, err error) {
	status, text, err := fetch.Request{URL: address, Header: header, Body: body, Limit: maxReply, Direct: true}.Do(ctx)
	if decodeErr := json.Unmarshal(text, &reply); status == http.StatusOK {
		err = cmp.Or(err, decodeErr)
	}
	return status, reply, err
}

func join(base, path string) string { return strings.TrimSuffix(base, "/") + path }
