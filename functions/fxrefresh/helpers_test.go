package fxrefresh_test

import (
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/ratecard/ratecard/functions/internal/demo"
	"github.com/ratecard/ratecard/functions/internal/testing/apitest"
	"github.com/ratecard/ratecard/infra/clock"
	"github.com/ratecard/ratecard/infra/host/local"
)

const (
	day   = 24 * time.Hour
	appID = "0123456789abcdef0123456789abcdef"
	// usual is what the ECB says unless a test has it say otherwise.
	usual = "USD 1.1642 GBP 0.87 CHF 0.93 TRY 50"
)

// provider is a feed on loopback.
type provider struct {
	handler atomic.Pointer[http.HandlerFunc]
}

// newProvider sets the named URL, so it comes before the server.
func newProvider(t *testing.T, setting string) *provider {
	p := new(provider)
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) { (*p.handler.Load())(w, r) }))
	t.Cleanup(server.Close)
	t.Setenv(setting, server.URL)
	return p
}

func (p *provider) does(handler http.HandlerFunc) { p.handler.Store(&handler) }

func (p *provider) says(body string) { p.does(saying(http.StatusOK, body)) }

func saying(status int, body string) http.HandlerFunc {
	return func(w http.ResponseWriter, _ *http.Request) {
		w.WriteHeader(status)
		_, _ = io.WriteString(w, body)
	}
}

// each writes codes and rates, given in turn, in a format.
func each(format, codesAndRates string) (out []string) {
	words := strings.Fields(codesAndRates)
	for i := 0; i < len(words); i += 2 {
		out = append(out, fmt.Sprintf(format, words[i], words[i+1]))
	}
	return out
}

func ecbReply(date, rates string) string {
	return fmt.Sprintf(`<Envelope><Cube><Cube time=%q>%s</Cube></Cube></Envelope>`, date, strings.Join(each(`<Cube currency=%q rate=%q/>`, rates), ""))
}

func oxrReply(at time.Time, rates string) string {
	return fmt.Sprintf(`{"timestamp": %d, "base": "USD", "rates": {%s}}`, at.Unix(), strings.Join(each(`%q: %s`, rates), ","))
}

// world is the product with an ECB of its own. The clock starts on Monday 2030-03-04.
type world struct {
	*apitest.Server
	ecb *provider
}

func newWorld(t *testing.T, changes ...func(*local.Options)) world {
	ecb := newProvider(t, "RATECARD_FX_ECB_URL")
	ecb.says(ecbReply("2030-03-01", usual))
	return world{apitest.New(t, append(changes, func(o *local.Options) { o.RateLimit = 0 })...), ecb}
}

func at(now time.Time) func(*local.Options) {
	return func(o *local.Options) { o.Held = clock.Hold(now) }
}

// refresh runs the job, and requires paths and values of the ECB's outcome.
func (w world) refresh(pathsAndValues ...string) apitest.Answer {
	w.T.Helper()
	for i := 0; i < len(pathsAndValues); i += 2 {
		pathsAndValues[i] = "data.providers.0." + pathsAndValues[i]
	}
	return w.Do("POST /v1/jobs/fx-refresh", "").Is(200, pathsAndValues...)
}

func (w world) rate(pair string) apitest.Answer {
	w.T.Helper()
	return w.Do("GET /v1/fx/rates/"+pair, "")
}

// events counts those of a type since they were last asked for.
func (w world) events(eventType string) (n int) {
	for _, e := range w.Relayed() {
		if e.Type == eventType {
			n++
		}
	}
	return n
}

// open asks for no token, since a test's would not be valid in the past.
func open(o *local.Options) { o.Anyone = &demo.Visitor }
