package eventingest_test

import (
	"net/http"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/ratecard/ratecard/functions/internal/testing/apitest"
	"github.com/ratecard/ratecard/infra/bus"
	"github.com/ratecard/ratecard/infra/host/local"
)

// No message is an error, which would bring it back for ever, and none stops prices from coming.
func FuzzMessages(f *testing.F) {
	s := apitest.New(f, func(o *local.Options) { o.RateLimit = 0 })
	for _, request := range apitest.Tour() {
		if request.Route == "POST /v1/events" {
			f.Add(strings.Replace(request.Body, `"source"`, `"tenantid": "demo", "source"`, 1))
		}
	}
	f.Add(`{"specversion": "1.0", "id": "1", "source": "s", "tenantid": "demo", "type": "driver.offline", "time": "9999-12-31T23:59:59Z", "data_base64": "e30="}`)
	f.Add(`[null, 1, [], {"data": {}}]`)
	f.Fuzz(func(t *testing.T, body string) {
		require.NoError(t, s.Local.Triggers["event-ingest"].Messages(t.Context(), bus.Message{Body: []byte(body)}))
		c := s.Client
		c.T = t
		require.Less(t, c.Do("POST /v1/events", body).Status, http.StatusInternalServerError)
		c.Fee("fuzzed", "1").Is(http.StatusOK)
	})
}
