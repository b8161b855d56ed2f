// Package client calls Ratecard's HTTP API, so that the operator's commands work
// the same on a laptop and on a deployment.
package client

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"strconv"
	"strings"
	"time"

	"github.com/ratecard/ratecard/infra/fetch"
	"github.com/ratecard/ratecard/infra/httpapi"
	"github.com/ratecard/ratecard/infra/zip"
	"github.com/ratecard/ratecard/shared/fault"
)

const timeout = 2 * time.Minute

// Client is one server, and the token to call it with.
type Client struct {
	URL, Token string
	strict     bool
}

// Strict returns a client that refuses an answer with a field that it does not know.
// That is for rules, which must not lose the new parts of a later release here.
func (c Client) Strict() Client {
	c.strict = true
	return c
}

// Get fetches a path, and decodes the whole answer.
func Get[Out any](ctx context.Context, c Client, path string) (Out, error) {
	out, _, err := GetChanged[Out](ctx, c, path, "")
	return out, err
}

// Send makes a request with a body, and decodes the whole answer.
func Send[Out, In any](ctx context.Context, c Client, method, path string, in In) (out Out, err error) {
	body, err := json.Marshal(in)
	if err == nil {
		out, _, err = exchange[Out](ctx, c, method, path, body, "")
	}
	return out, err
}

// Data is [Get] for an answer in the usual envelope, which it takes off.
func Data[Out any](ctx context.Context, c Client, path string) (Out, error) {
	answer, err := Get[httpapi.Data[Out]](ctx, c, path)
	return answer.Data, err
}

// Post is [Send] by the method POST for an answer in the usual envelope, which it takes off.
func Post[Out, In any](ctx context.Context, c Client, path string, in In) (Out, error) {
	answer, err := Send[httpapi.Data[Out]](ctx, c, http.MethodPost, path, in)
	return answer.Data, err
}

// GetChanged is [Get] for a path whose answer has an ETag. If that is still the known one, it decodes nothing.
func GetChanged[Out any](ctx context.Context, c Client, path, known string) (out Out, tag string, err error) {
	return exchange[Out](ctx, c, http.MethodGet, path, nil, known)
}

func exchange[Out any](ctx context.Context, c Client, method, path string, body []byte, known string) (out Out, tag string, err error) {
	ctx, cancel := context.WithTimeout(ctx, timeout)
	defer cancel()
	response, err := c.do(ctx, method, path, body, known)
	if err != nil {
		return out, "", err
	}
	defer response.Body.Close()
	if response.StatusCode == http.StatusNotModified && known != "" {
		return out, known, nil
	}
	if response.StatusCode/100 != 2 {
		return out, "", problem(response)
	}
	if out, err = decode[Out](c, response.Body); err != nil {
		return out, "", err
	}
	return out, response.Header.Get("ETag"), nil
}

func decode[Out any](c Client, answer io.Reader) (out Out, _ error) {
	in := json.NewDecoder(answer)
	if c.strict {
		in.DisallowUnknownFields()
	}
	if err := in.Decode(&out); err != nil {
		return out, fmt.Errorf("cannot read the answer of %s, which may run a newer release: %w", c.URL, err)
	}
	return out, nil
}

// do waits out the rate limit, which refuses a request before anything is done.
func (c Client) do(ctx context.Context, method, path string, body []byte, known string) (*http.Response, error) {
	for {
		request, err := c.request(ctx, method, path, body)
		if err != nil {
			return nil, err
		}
		if known != "" {
			request.Header.Set("If-None-Match", known)
		}
		response, err := http.DefaultClient.Do(request)
		if failure, ok := errors.AsType[*url.Error](err); ok {
			return nil, fmt.Errorf("no answer from %s: %w", c.URL, failure.Err)
		}
		seconds, _ := strconv.Atoi(response.Header.Get("Retry-After"))
		if response.StatusCode != http.StatusTooManyRequests || seconds < 1 {
			return response, nil
		}
		select {
		case <-ctx.Done():
			return response, nil
		case <-time.After(time.Duration(seconds) * time.Second):
			response.Body.Close()
		}
	}
}

func (c Client) request(ctx context.Context, method, path string, body []byte) (*http.Request, error) {
	if c.URL == "" || fetch.CheckURL("--url", c.URL) != nil {
		return nil, fmt.Errorf("--url must look like http://127.0.0.1:8111, not %q", c.URL)
	}
	header := http.Header{"Content-Type": {"application/json"}, "Accept": {"application/json, application/problem+json"}}
	if c.Token != "" {
		header.Set("Authorization", "Bearer "+strings.TrimSpace(c.Token))
	}
	if len(body) > httpapi.MaxBody { // only a bulk route takes so much, and those take gzip
		body = zip.Pack(body)
		header.Set("Content-Type", httpapi.GzipType)
	}
	request, err := http.NewRequestWithContext(ctx, method, strings.TrimSuffix(c.URL, "/")+path, bytes.NewReader(body))
	if err == nil {
		request.Header = header
	}
	return request, err
}

// problem turns an answer back into the error that it describes.
func problem(response *http.Response) error {
	var p httpapi.Problem
	if err := json.NewDecoder(io.LimitReader(response.Body, httpapi.MaxBody)).Decode(&p); err != nil || p.Code == "" {
		return fmt.Errorf("%s answered %s", response.Request.URL.Redacted(), response.Status)
	}
	described := &fault.Error{Code: fault.Code{Kind: httpapi.KindOf(p.Status), Name: p.Code}, Detail: p.Detail, Rule: p.Rule}
	if p.Status == http.StatusUnauthorized {
		described.Detail = "the server needs a valid token in --token or RATECARD_TOKEN (" + p.Detail + ")"
	}
	for _, f := range p.Errors {
		described.Fields = append(described.Fields, f.Fault())
	}
	return described
}
