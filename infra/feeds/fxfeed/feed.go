// Package fxfeed reads the newest exchange rates of the European Central Bank,
// Open Exchange Rates and Frankfurter.
package fxfeed

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"net/http"
	"strings"
	"time"

	"github.com/ratecard/ratecard/infra/fetch"
)

// Attempts is how many times a feed that does not answer is asked.
const Attempts = 3

const (
	maxReply   = 2 << 20
	firstPause = 200 * time.Millisecond
)

// Feed is one provider at one address.
type Feed struct {
	// Name is the provider's, as snapshots give it.
	Name string

	url, token string
	parse      func([]byte) (Reply, error)
	// explain, if set, says what the body of a refusal means.
	explain func([]byte) string
}

// Latest fetches the newest rates, waiting at most timeout for each attempt.
// Its error holds neither the feed's URL nor its token.
func (f Feed) Latest(ctx context.Context, timeout time.Duration) (reply Reply, err error) {
	body, err := f.download(ctx, timeout)
	if err == nil {
		reply, err = f.parse(body)
	}
	if err != nil {
		return Reply{}, f.discreet(err)
	}
	reply.Provider = f.Name
	return reply, nil
}

func (f Feed) download(ctx context.Context, timeout time.Duration) ([]byte, error) {
	for attempt, pause := 1, firstPause; ; attempt, pause = attempt+1, 4*pause {
		body, again, err := f.get(ctx, timeout)
		if !again || attempt == Attempts {
			return body, err
		}
		select {
		case <-time.After(pause/2 + rand.N(pause/2)):
		case <-ctx.Done():
			return nil, err
		}
	}
}

// get makes one attempt, and says whether another might do better.
func (f Feed) get(ctx context.Context, timeout time.Duration) (body []byte, again bool, err error) {
	ctx, cancel := context.WithTimeoutCause(ctx, timeout, fmt.Errorf("no answer within %s", timeout))
	defer cancel()
	request := fetch.Request{URL: f.url, Limit: maxReply}
	if f.token != "" {
		request.Header = http.Header{"Authorization": {"Token " + f.token}}
	}
	status, body, err := request.Do(ctx)
	if status != 0 && status != http.StatusOK {
		return nil, status >= http.StatusInternalServerError || status == http.StatusRequestTimeout, f.refusal(status, body)
	}
	return body, err != nil && !errors.Is(err, fetch.ErrTooLarge), err
}

func (f Feed) refusal(status int, body []byte) error {
	reason := http.StatusText(status)
	if f.explain != nil {
		reason += f.explain(body)
	}
	return fmt.Errorf("answered %d %s", status, reason)
}

// discreet drops the token, should a reply have echoed it.
func (f Feed) discreet(err error) error {
	text := err.Error()
	if f.token != "" {
		text = strings.ReplaceAll(text, f.token, "[key]")
	}
	return fmt.Errorf("%.200s", text)
}
