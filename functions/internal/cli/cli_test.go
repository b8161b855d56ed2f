package cli_test

import (
	"context"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/ratecard/ratecard/functions/internal/cli"
	"github.com/ratecard/ratecard/functions/internal/testing/apitest"
	"github.com/ratecard/ratecard/infra/auth"
	"github.com/ratecard/ratecard/infra/emulator"
)

// run requires an exit code of a command line, and returns all that it printed.
func run(t *testing.T, code int, line string, more ...string) string {
	t.Helper()
	var out strings.Builder
	got := cli.Run(t.Context(), append(strings.Fields(line), more...), cli.Terminal{In: strings.NewReader(""), Out: &out, Err: &out})
	require.Equal(t, code, got, "%s: %s", line, &out)
	return out.String()
}

func edit(t *testing.T, file, from, to string) {
	t.Helper()
	text := read(t, file)
	require.Contains(t, text, from)
	require.NoError(t, os.WriteFile(file, []byte(strings.Replace(text, from, to, 1)), 0o600))
}

func read(t *testing.T, file string) string {
	text, err := os.ReadFile(file)
	require.NoError(t, err)
	return string(text)
}

func TestInitCheckAndQuoteWithNoServer(t *testing.T) {
	t.Chdir(t.TempDir())
	const request = `{"user_id":"usr_1","area_id":"downtown","distance_km":3.2}`
	require.Contains(t, run(t, 0, "init"), request)
	require.Contains(t, run(t, 1, "init"), "already holds")
	run(t, 0, "check book")
	require.Equal(t, `Base fee             2.50  delivery.defaults.base_fee
3.2 km at 0.80       2.56  delivery.defaults.per_km
Moderate surge x1.5  2.53  delivery.defaults.surge
Total                7.59  USD
`, run(t, 0, `quote delivery --inputs {"pending_orders":3}`, request))

	require.NoError(t, os.WriteFile("request.json", []byte("\ufeff"+request), 0o600))
	require.Contains(t, run(t, 0, "quote delivery request.json --json"), `"total": "5.06"`)
	require.Contains(t, run(t, 1, "quote delivery request.json --demo"), `no area "downtown"`)

	edit(t, "book/delivery.yaml", "per_km: 0.80", "per_kn: 0.80")
	require.Equal(t, "delivery.yaml:21: delivery.defaults.per_kn: unknown field; did you mean \"per_km\"?\n", run(t, 1, "check book"))
	run(t, 1, "check nowhere")
	run(t, 2, "chek book")
	require.Contains(t, run(t, 0, "version"), "ratecard ")
}

func TestAFolderAndTheAPIDoNotUndoEachOther(t *testing.T) {
	t.Chdir(t.TempDir())
	s := apitest.New(t)
	acme := s.As("acme", auth.Write)
	t.Setenv("RATECARD_URL", s.URL)
	run(t, 0, "init")
	require.Contains(t, run(t, 1, "apply book"), "RATECARD_TOKEN")
	require.Contains(t, run(t, 1, "apply book --token", s.Token), "was not exported from this server")
	t.Setenv("RATECARD_TOKEN", acme.Token)
	require.Contains(t, run(t, 0, "apply book -m First"), "Published version 1.")
	require.Equal(t, "No changes from version 1.\n", run(t, 0, "apply book"))

	const file = "book/delivery.yaml"
	edit(t, file, "base_fee: 2.50", "base_fee: 2.75")
	require.Equal(t, "~ delivery.defaults.base_fee: 2.50 → 2.75\n", run(t, 0, "diff book"))
	acme.Patch(`{"delivery": {"defaults": {"cap": 2}}}`).Is(201)
	require.Contains(t, run(t, 1, "apply book"), "~ delivery.defaults.cap: 3 → 2")

	run(t, 0, "export book")
	require.Contains(t, read(t, file), "cap: 2 # on the total multiplier")
	require.Equal(t, "~ delivery.defaults.base_fee: 2.50 → 2.75\nPublished version 3.\n", run(t, 0, "apply book"))

	require.Contains(t, run(t, 0, "rollback"), "Published version 4, with the content of version 2.")
	edit(t, file, "base_fee: 2.75", "base_fee: 3")
	require.Contains(t, run(t, 1, "export book"), "clash")
	require.Contains(t, read(t, file), "base_fee: 3\n")
	run(t, 0, "apply book --force")

	run(t, 0, "rollback 1")
	run(t, 0, "export book --force")
	run(t, 0, "export fresh")
	run(t, 0, "diff book --from fresh --exit-code")
	require.Regexp(t, `(?s)6 .* tester +\(back to 1\).*1 .* First`, run(t, 0, "history"))
}

// serve runs a server until the returned function stops it.
func serve(t *testing.T, flags string) (c apitest.Client, out *emulator.Transcript, stop func()) {
	ctx, cancel := context.WithCancel(t.Context())
	out, exited := new(emulator.Transcript), make(chan int, 1)
	go func() {
		exited <- cli.Run(ctx, strings.Fields("serve --addr 127.0.0.1:0 "+flags), cli.Terminal{Out: out, Err: out})
	}()
	listening := regexp.MustCompile(`"listening","address":"(.*?)"`)
	require.Eventually(t, func() bool { return listening.MatchString(out.Output()) || len(exited) > 0 }, time.Minute, 5*time.Millisecond)
	require.Empty(t, exited, out.Output())
	return apitest.Client{T: t, URL: "http://" + listening.FindStringSubmatch(out.Output())[1]}, out, func() {
		cancel()
		require.Zero(t, <-exited, out.Output())
	}
}

func TestTheDemoPrintsARequestThatWorks(t *testing.T) {
	c, out, stop := serve(t, "--demo")
	defer stop()
	curl := regexp.MustCompile(`curl -s (\S+) -d '(.*)'`).FindStringSubmatch(out.Output())
	c.Do("POST "+strings.TrimPrefix(curl[1], c.URL), curl[2]).Is(200, "data.final_fee", "11400")
	require.Contains(t, run(t, 1, "serve --demo --addr 192.0.2.1:8111"), "must be on loopback")
}

func TestRealUseOnOneMachine(t *testing.T) {
	t.Chdir(t.TempDir())
	c, _, stop := serve(t, "")
	c.Fee("o", "1").Is(401)
	c.Token = strings.TrimSpace(run(t, 0, "token --tenant shop --scope pricing:write"))
	c.Patch(`{"delivery": {"currency": "EUR", "time_zone": "UTC", "areas": {"area_jkt_01": {"base_fee": 2, "per_km": 1}}}}`).Is(201)
	c.Fee("o", "1").Is(200, "data.quote.total", "3.00")
	c.Patch(`{"delivery": {"lock_time": "1s"}}`).Is(201)
	c.Fee("brief", "1").Is(200)
	stop()

	events := func() string {
		var all strings.Builder
		files, _ := filepath.Glob("ratecard-data/events/*.jsonl")
		for _, file := range files {
			all.WriteString(read(t, file))
		}
		return all.String()
	}
	require.Equal(t, 2, strings.Count(events(), "pricing.quote.created.v1"), "the outbox is relayed before the server ends")
	keys, err := os.Stat("ratecard-data/keys.json")
	require.NoError(t, err)
	require.EqualValues(t, 0o600, keys.Mode().Perm())

	time.Sleep(2 * time.Second) // for the brief lock to lapse
	again, _, stop := serve(t, "--demo --auth")
	defer stop()
	again.Token = c.Token
	again.Lock("o").Is(200, "data.locked", "true")
	require.Eventually(t, func() bool { return strings.Contains(events(), "pricing.quote.expired.v1") }, time.Minute, 50*time.Millisecond)
	again.Token = strings.TrimSpace(run(t, 0, "token --tenant demo --scope pricing:read"))
	again.Fee("", "1").Is(404) // the demo is not loaded into a folder in use
	require.Contains(t, run(t, 1, "token --tenant shop --scope read"), `"read" is not one of`)
}

func TestTelemetryIsExported(t *testing.T) {
	var received emulator.Transcript
	collector := httptest.NewServer(http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) { _, _ = io.Copy(&received, r.Body) }))
	defer collector.Close()
	t.Setenv("OTEL_EXPORTER_OTLP_ENDPOINT", collector.URL)
	c, _, stop := serve(t, "--demo")
	c.Fee("", "1").Is(200)
	stop()
	for _, name := range []string{"POST /api/v1/delivery-fee", "store", "http.server.request.duration", "ratecard.quotes"} {
		require.Contains(t, received.Output(), name)
	}
}

func TestABadSettingIsNamed(t *testing.T) {
	for name, value := range map[string]string{"RATECARD_RETENTION": "90", "RATECARD_SIGNAL_TIMEOUT": "6s", "RATECARD_JWT_KEY": "short"} {
		t.Run(name, func(t *testing.T) {
			t.Setenv(name, value)
			require.Contains(t, run(t, 1, "serve --addr 127.0.0.1:0 --data", t.TempDir()), strings.TrimSuffix(name, "KEY"))
		})
	}
}
