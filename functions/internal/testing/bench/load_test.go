package bench_test

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"net"
	"net/http"
	"sync/atomic"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
	"golang.org/x/sync/errgroup"
)

const connections = 32

// request is a route such as "POST /path", with a body, and a token in place of the server's if set.
type request struct{ route, body, token string }

// traffic makes the nth request.
type traffic func(n int) request

func always(route, body string) traffic {
	return func(int) request { return request{route: route, body: body} }
}

var sent atomic.Int64

// connection is as light a client as can be, since it shares the cores with the server.
type connection struct {
	net.Conn
	answers *bufio.Reader
	buffer  []byte
}

func (s server) dial(ctx context.Context) (*connection, error) {
	conn, err := new(net.Dialer).DialContext(ctx, "tcp", s.at.String())
	return &connection{Conn: conn, answers: bufio.NewReader(conn)}, err
}

func (c *connection) do(s server, r request) error {
	if r.token == "" {
		r.token = s.Token
	}
	c.buffer = fmt.Appendf(c.buffer[:0], "%s HTTP/1.1\r\nHost: 127.0.0.1\r\nAuthorization: Bearer %s\r\nContent-Length: %d\r\n\r\n%s", r.route, r.token, len(r.body), r.body)
	if _, err := c.Write(c.buffer); err != nil {
		return err
	}
	answer, err := http.ReadResponse(c.answers, nil)
	if err != nil {
		return err
	}
	defer answer.Body.Close()
	if answer.StatusCode/100 != 2 {
		problem, _ := io.ReadAll(answer.Body)
		return fmt.Errorf("%s: %s", r.route, problem)
	}
	_, err = io.Copy(io.Discard, answer.Body)
	return err
}

// send keeps every connection busy for as long as more says, and returns the requests answered a second.
func (s server) send(b *testing.B, width int, next traffic, more func(begun int64) bool) float64 {
	var begun, answered atomic.Int64
	var clients errgroup.Group
	start := time.Now()
	for range width {
		clients.Go(func() error {
			c, err := s.dial(b.Context())
			if err != nil {
				return err
			}
			defer c.Close()
			for err == nil && more(begun.Add(1)) {
				err = c.do(s, next(int(sent.Add(1))))
				answered.Add(1)
			}
			return err
		})
	}
	require.NoError(b, clients.Wait())
	return float64(answered.Load()) / time.Since(start).Seconds()
}

// throughput returns one round's measurement.
func (s server) throughput(b *testing.B, next traffic) func() float64 {
	return func() float64 {
		defer s.settle(b)
		end := time.Now().Add(*period)
		return s.send(b, connections, next, func(int64) bool { return time.Now().Before(end) })
	}
}

// repeat sends so many requests, numbered from 0.
func (s server) repeat(b *testing.B, n, width int, next traffic) {
	var number atomic.Int64
	s.send(b, width, func(int) request { return next(int(number.Add(1)) - 1) }, func(begun int64) bool { return begun <= int64(n) })
}
