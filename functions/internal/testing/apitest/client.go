package apitest

import (
	"crypto/rand"
	"fmt"
	"io"
	"net/http"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/require"
	"github.com/tidwall/gjson"
)

// Client calls a server, and fails its test on an answer that the OpenAPI document does not describe.
type Client struct {
	T          testing.TB
	URL, Token string
}

// Answer is a response, read whole.
type Answer struct {
	t      testing.TB
	Status int
	Header http.Header
	Body   string
}

// Do sends a request such as "POST /path". Headers come as names and values in turn.
func (c Client) Do(route, body string, headers ...string) Answer {
	c.T.Helper()
	answer, err := c.Try(route, body, headers...)
	require.NoError(c.T, err, route)
	return answer
}

// Race sends n requests at once, and returns their answers.
func (c Client) Race(n int, request func(i int) (route, body string), headers ...string) []Answer {
	c.T.Helper()
	answers, errs := make([]Answer, n), make([]error, n)
	var wg sync.WaitGroup
	for i := range n {
		route, body := request(i)
		wg.Go(func() { answers[i], errs[i] = c.Try(route, body, headers...) })
	}
	wg.Wait()
	require.Equal(c.T, make([]error, n), errs)
	return answers
}

// Tally counts answers by the value at a path.
func Tally(answers []Answer, path string) map[string]int {
	counts := map[string]int{}
	for _, a := range answers {
		counts[a.Get(path)]++
	}
	return counts
}

// Try is [Client.Do] that returns an error rather than fail the test.
func (c Client) Try(route, body string, headers ...string) (Answer, error) {
	method, path, _ := strings.Cut(route, " ")
	request, err := http.NewRequestWithContext(c.T.Context(), method, c.URL+path, strings.NewReader(body))
	if err != nil {
		return Answer{}, err
	}
	if c.Token != "" {
		request.Header.Set("Authorization", "Bearer "+c.Token)
	}
	for i := 0; i < len(headers); i += 2 {
		request.Header.Set(headers[i], headers[i+1])
	}
	if host := request.Header.Get("Host"); host != "" {
		request.Host = host
	}
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		return Answer{}, err
	}
	defer response.Body.Close()
	text, err := io.ReadAll(response.Body)
	if err != nil {
		return Answer{}, err
	}
	answer := Answer{t: c.T, Status: response.StatusCode, Header: response.Header, Body: string(text)}
	return answer, Conform(request, answer)
}

// Get returns the value at a gjson path, as text.
func (a Answer) Get(path string) string { return gjson.Get(a.Body, path).String() }

// Is requires a status, and then paths and their values in turn.
func (a Answer) Is(status int, pathsAndValues ...string) Answer {
	a.t.Helper()
	require.Equal(a.t, status, a.Status, a.Body)
	for i := 0; i < len(pathsAndValues); i += 2 {
		require.Equal(a.t, pathsAndValues[i+1], a.Get(pathsAndValues[i]), "%s in %.2000s", pathsAndValues[i], a.Body)
	}
	return a
}

// Event returns a CloudEvent with a new id and no time.
func Event(eventType, data string) string {
	return fmt.Sprintf(`{"specversion": "1.0", "id": %q, "source": "test", "type": %q, "data": %s}`, rand.Text(), eventType, data)
}

// Send posts events, and requires that all are accepted.
func (c Client) Send(events ...string) {
	c.T.Helper()
	c.Do("POST /v1/events", "["+strings.Join(events, ",")+"]").Is(http.StatusAccepted, "data.rejected", "[]")
}

// Market gives the demo's first area so many drivers and pending orders.
func (c Client) Market(drivers, orders int) {
	c.T.Helper()
	var events []string
	for i := range drivers {
		events = append(events, Event("driver.heartbeat", fmt.Sprintf(`{"area_id": "area_jkt_01", "driver_id": "d%d"}`, i)))
	}
	for i := range orders {
		events = append(events, Event("order.status.changed", fmt.Sprintf(`{"area_id": "area_jkt_01", "order_id": "o%d", "status": "pending"}`, i)))
	}
	c.Send(events...)
}

// Fee asks for the fee of an order in the demo's first area.
func (c Client) Fee(orderID, km string, headers ...string) Answer {
	c.T.Helper()
	return c.Do("POST /api/v1/delivery-fee", FeeRequest(orderID, km), headers...)
}

// FeeRequest returns the body that [Client.Fee] sends.
func FeeRequest(orderID, km string) string {
	return fmt.Sprintf(`{"order_id": %q, "user_id": "u", "area_id": "area_jkt_01", "distance_km": %s}`, orderID, km)
}

// Lock looks up an order's fee.
func (c Client) Lock(orderID string) Answer {
	c.T.Helper()
	return c.Do("GET /api/v1/locked-price?order_id="+orderID, "")
}

// Patch publishes a merge patch to the book.
func (c Client) Patch(patch string) Answer {
	c.T.Helper()
	return c.Do("POST /v1/book/versions", `{"patch": `+patch+`}`)
}
