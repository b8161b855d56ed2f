// Package fetch makes one HTTP request of an outside service, and reads a reply of bounded size.
package fetch

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"net/http"
	"net/url"
)

// Request is a GET or, with a body, a POST.
type Request struct {
	URL    string
	Header http.Header
	Body   []byte
	// Limit is the most bytes of a reply. With 0 its body is not read.
	Limit int
	// Direct follows no redirect, which could carry a key to another host, or turn a POST into a GET.
	Direct bool
}

var direct = &http.Client{CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }}

// ErrTooLarge is the error of a successful reply that passes the limit.
var ErrTooLarge = errors.New("the reply is too large")

// Do returns the reply, whatever its status. No error holds the URL, which may hold a secret.
func (r Request) Do(ctx context.Context) (status int, body []byte, err error) {
	method, client := http.MethodGet, http.DefaultClient
	if r.Body != nil {
		method = http.MethodPost
	}
	if r.Direct {
		client = direct
	}
	request, err := http.NewRequestWithContext(ctx, method, r.URL, bytes.NewReader(r.Body))
	if err != nil {
		return 0, nil, errors.New("the URL is not valid")
	}
	maps.Copy(request.Header, r.Header)
	response, err := client.Do(request)
	if err != nil {
		return 0, nil, errors.Unwrap(err) // it is a *url.Error
	}
	defer response.Body.Close()
	if r.Limit > 0 {
		body, err = io.ReadAll(io.LimitReader(response.Body, int64(r.Limit)+1))
	}
	if len(body) > r.Limit && response.StatusCode == http.StatusOK {
		err = fmt.Errorf("%w: over %d KiB", ErrTooLarge, r.Limit>>10)
	}
	return response.StatusCode, body, err
}

// CheckURL checks the named setting, unless it is empty. It does not repeat the address, which may hold a secret.
func CheckURL(name, address string) error {
	if u, err := url.Parse(address); address != "" && (err != nil || u.Host == "" || u.Scheme != "https" && u.Scheme != "http") {
		return fmt.Errorf("%s must be an https:// or http:// URL", name)
	}
	return nil
}
