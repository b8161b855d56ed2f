package bench_test

import (
	"context"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/ratecard/ratecard/functions/internal/testing/apitest"
	"github.com/ratecard/ratecard/infra/bus"
	"github.com/ratecard/ratecard/infra/host/local"
	"github.com/ratecard/ratecard/infra/store"
)

var booking = always("POST /pricing/calculate", `{"product_id": 106, "booking_dates": ["2099-07-04"],
	"customer_breakdown": [{"customer_type": "adult", "count": 2}, {"customer_type": "child", "count": 1}], "addons": [{"addon_id": "tokens-plan-a", "quantity": 2}]}`)

func newOrder(n int) request {
	return request{route: "POST /api/v1/delivery-fee", body: apitest.FeeRequest(fmt.Sprint("order-", n), "3.2")}
}

func sideBySide(b *testing.B, what string, ours, bare server, next traffic, t target) {
	rate, reference := alternate(rounds, ours.throughput(b, next), bare.throughput(b, next))
	report(b, what, perSecond(rate), "bare handler, "+perSecond(reference), rate/reference, t)
}

func serveBare(b *testing.B, environment []string, args ...string) server {
	return command(b, environment, build(b, "bare", "./bare"), args...).start(b)
}

func BenchmarkBookingOverHTTP(b *testing.B) {
	sideBySide(b, "Booking over HTTP, logs on", serveDemo(b), serveBare(b, nil, "echo"), booking, target{least: 0.5})
}

func BenchmarkDeliveryOnSQLite(b *testing.B) {
	bare := serveBare(b, nil, "sqlite", commitOfAQuote(b), filepath.Join(b.TempDir(), "bare.db"))
	alone := command(b, nil, build(b, "alone", "./alone"), b.TempDir())
	sideBySide(b, "Delivery over HTTP on SQLite", alone.start(b), bare, newOrder, target{least: 0.7})
	sideBySide(b, "  with the process relaying its events too", serveDemo(b), bare, newOrder, target{})
}

func BenchmarkDeliveryOnFirestore(b *testing.B) {
	c := startCloud(b)
	sideBySide(b, "Delivery over HTTP on Redis and Firestore's emulator",
		c.function(b, "delivery-fee").start(b), serveBare(b, c.environment, "firestore", commitOfAQuote(b)), newOrder, target{least: 0.7})
}

// commitOfAQuote returns a file of what a real quote writes, for the bare handler to write too.
func commitOfAQuote(b *testing.B) string {
	last := new(lastCommit)
	apitest.New(b, func(o *local.Options) {
		o.Wrap = func(s store.Store, p bus.Publisher) (store.Store, bus.Publisher) { last.Store = s; return last, p }
	}).Fee("order", "3.2").Is(200)
	text, err := json.Marshal(last.writes)
	require.NoError(b, err)
	file := filepath.Join(b.TempDir(), "commit.json")
	require.NoError(b, os.WriteFile(file, text, 0o600))
	return file
}

type lastCommit struct {
	store.Store
	writes []store.Write
}

func (l *lastCommit) Commit(ctx context.Context, writes ...store.Write) error {
	l.writes = writes
	return l.Store.Commit(ctx, writes...)
}
