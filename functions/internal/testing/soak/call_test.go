package soak

import (
	"context"
	"fmt"
	"io"
	"math/rand/v2"
	"net/http"
	"strings"
	"sync"
	"time"

	"github.com/ratecard/ratecard/infra/httpapi"
)

const (
	retryPause = 20 * time.Millisecond
	// patience is how long a request may go without a firm answer before the run has failed.
	patience = 2 * time.Minute
)

// try makes one attempt, at any server, and records it.
func (s *shop) try(ctx context.Context, r Request) Exchange {
	r.Tenant = s.tenant
	e := Exchange{Request: r}
	if status, answer, err := s.send(ctx, s.servers[rand.N(len(s.servers))], r); err == nil {
		e.Status, e.Answer = status, string(answer)
	}
	s.history.change(func() { s.history.Exchanges = append(s.history.Exchanges, e) })
	return e
}

func (s *shop) send(ctx context.Context, to *instance, r Request) (status int, answer []byte, err error) {
	method, path, _ := strings.Cut(r.Route, " ")
	request, err := http.NewRequestWithContext(ctx, method, to.url+path, strings.NewReader(r.Body))
	if err != nil {
		return 0, nil, err
	}
	request.GetBody = nil // so that the client repeats no body behind the history's back
	request.Header.Set("Authorization", "Bearer "+s.token)
	request.Header.Set(httpapi.IdempotencyHeader, r.Key)
	request.Header.Set(nowHeader, s.now().Add(time.Duration(to.skew.Load())).Format(time.RFC3339))
	request.Header.Set(faultHeader, string(to.fault.Load().(storeFault)))
	response, err := s.client.Do(request)
	if err != nil {
		return 0, nil, err
	}
	defer response.Body.Close()
	answer, err = io.ReadAll(response.Body)
	return response.StatusCode, answer, err
}

// insist repeats a request until its answer is firm, as a careful caller would.
func (s *shop) insist(ctx context.Context, r Request) (e Exchange) {
	stuck := time.AfterFunc(patience, func() { s.fail(fmt.Errorf("%w to %s", errStuck, r.Route)) })
	defer stuck.Stop()
	for e = s.try(ctx, r); !e.Firm() && ctx.Err() == nil; e = s.try(ctx, r) {
		time.Sleep(retryPause)
	}
	return e
}

// must is [shop.insist] for a request without which the run cannot go on.
func (s *shop) must(ctx context.Context, r Request) Exchange {
	e := s.insist(ctx, r)
	if !e.OK() {
		s.fail(fmt.Errorf("%s answered %d %s", r.Route, e.Status, e.Answer))
	}
	return e
}

// race insists on requests side by side.
func (s *shop) race(ctx context.Context, requests ...Request) []Exchange {
	answers := make([]Exchange, len(requests))
	var wg sync.WaitGroup
	for i, r := range requests {
		wg.Go(func() { answers[i] = s.insist(ctx, r) })
	}
	wg.Wait()
	return answers
}
