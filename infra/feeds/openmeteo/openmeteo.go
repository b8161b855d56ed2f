// Package openmeteo reads the current weather from Open-Meteo's forecast API.
package openmeteo

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"strings"
	"time"

	"github.com/ratecard/ratecard/infra/breaker"
	"github.com/ratecard/ratecard/infra/fetch"
	"github.com/ratecard/ratecard/shared/money"
)

const (
	freeURL     = "https://api.open-meteo.com" // for non-commercial use only
	customerURL = "https://customer-api.open-meteo.com"
	maxReply    = 64 << 10
)

// Config says where to ask.
type Config struct {
	// URL is the free host unless set, or the customers' host if there is a key.
	URL string `envconfig:"RATECARD_WEATHER_URL"`
	Key string `envconfig:"RATECARD_WEATHER_KEY"`
}

// Client asks for the weather. After two failures in a row it fails at once for 30 seconds.
type Client struct {
	endpoint, key string
	guard         *breaker.Breaker
}

// New returns a client that waits at most timeout for an answer.
func New(c Config, timeout time.Duration) *Client {
	base := freeURL
	if c.Key != "" {
		base = customerURL
	}
	return &Client{
		endpoint: strings.TrimSuffix(cmp.Or(c.URL, base), "/") + "/v1/forecast?",
		key:      c.Key,
		guard:    breaker.New("open-meteo", breaker.Settings{Timeout: timeout, Failures: 2, Pause: 30 * time.Second}),
	}
}

// Code returns the WMO code of the weather at a place now.
func (c *Client) Code(ctx context.Context, lat, lng money.Decimal) (code int, err error) {
	query := url.Values{"latitude": {lat.String()}, "longitude": {lng.String()}, "current": {"weather_code"}}
	if c.key != "" {
		query.Set("apikey", c.key)
	}
	err = c.guard.Do(ctx, func(ctx context.Context) (err error) {
		code, err = get(ctx, c.endpoint+query.Encode())
		return err
	})
	return code, err
}

func get(ctx context.Context, address string) (int, error) {
	status, body, err := fetch.Request{URL: address, Limit: maxReply}.Do(ctx)
	if err != nil {
		return 0, err
	}
	var reply struct {
		Reason  string `json:"reason"`
		Current struct {
			Code *int `json:"weather_code"`
		} `json:"current"`
	}
	err = json.Unmarshal(body, &reply)
	switch code := reply.Current.Code; {
	case status != http.StatusOK:
		return 0, fmt.Errorf("answered %d %s: %s", status, http.StatusText(status), reply.Reason)
	case err != nil:
		return 0, err
	case code == nil || *code < 0 || *code > 99:
		return 0, errors.New("the reply has no WMO code at current.weather_code")
	default:
		return *code, nil
	}
}
