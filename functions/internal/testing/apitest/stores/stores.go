// Package stores starts test servers on each driver of the store. It stands apart so that only the tests that need the cloud SDKs link them.
package stores

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/ratecard/ratecard/functions/internal/testing/apitest"
	"github.com/ratecard/ratecard/infra/bus"
	"github.com/ratecard/ratecard/infra/emulator"
	"github.com/ratecard/ratecard/infra/host/local"
	"github.com/ratecard/ratecard/infra/store"
	"github.com/ratecard/ratecard/infra/store/dynamodb"
	"github.com/ratecard/ratecard/infra/store/dynamodb/dynamotest"
	"github.com/ratecard/ratecard/infra/store/firestore"
	"github.com/ratecard/ratecard/infra/testenv"
)

// All has, for each driver, what starts a server on it.
var All = map[string]func(testing.TB) *apitest.Server{
	"SQLite":    func(t testing.TB) *apitest.Server { return apitest.New(t) },
	"Firestore": func(t testing.TB) *apitest.Server { return apitest.New(t, On(Firestore(t))) },
	"DynamoDB": func(t testing.TB) *apitest.Server {
		return apitest.New(t, On(dynamodb.New(dynamotest.Loopback(dynamotest.Start(t)), dynamotest.Table)))
	},
}

// On has a server use another store than its SQLite.
func On(s store.Store) func(*local.Options) {
	return func(o *local.Options) {
		o.Wrap = func(_ store.Store, p bus.Publisher) (store.Store, bus.Publisher) { return s, p }
	}
}

// Firestore starts Google's emulator, and opens it.
func Firestore(t testing.TB) store.Store {
	t.Setenv("FIRESTORE_EMULATOR_HOST", testenv.Start(t, emulator.Firestore).String())
	s, err := firestore.Open(t.Context(), emulator.Project, emulator.Database)
	require.NoError(t, err)
	t.Cleanup(func() { require.NoError(t, s.Close()) })
	return s
}
