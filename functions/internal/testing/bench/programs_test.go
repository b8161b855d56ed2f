package bench_test

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/ratecard/ratecard/functions/internal/testing/apitest"
	"github.com/ratecard/ratecard/infra/auth"
	"github.com/ratecard/ratecard/infra/emulator"
)

const secret = "the benchmarks' own secret that guards nothing"

var tokens = auth.Config{Key: secret, Algorithm: "HS256", Issuer: "bench", Audience: "bench", TenantClaim: "tenant"}

// settings count every request against a rate limit, but refuse none.
var settings = []string{
	"RATECARD_JWT_KEY=" + secret, "RATECARD_JWT_ALGORITHM=HS256", "RATECARD_JWT_ISSUER=bench", "RATECARD_JWT_AUDIENCE=bench", "RATECARD_QUOTE_KEYS=" + secret,
	"RATECARD_RATE_LIMIT=1000000000", "RATECARD_STORE_TIMEOUT=1m", "RATECARD_REDIS_TIMEOUT=5s", "RATECARD_SIGNAL_TIMEOUT=5s",
}

func token(b *testing.B, tenant string) string {
	signed, err := tokens.Issue(auth.Principal{Tenant: tenant, Subject: "bench", Scopes: auth.Scopes}, time.Now(), time.Hour*24)
	require.NoError(b, err)
	return signed
}

// build compiles a program once, as it is shipped.
func build(b *testing.B, name, pkg string, flags ...string) string {
	program := filepath.Join(work, name)
	if _, err := os.Stat(program); err != nil {
		args := append(append([]string{"build", "-ldflags=-s -w", "-o", program}, flags...), pkg)
		output, err := exec.CommandContext(b.Context(), "go", args...).CombinedOutput()
		require.NoError(b, err, "%s", output)
	}
	return program
}

// buildFunction compiles one function's entry for Google Cloud.
func buildFunction(b *testing.B, name string) string {
	entry, err := filepath.Abs("../../../cmd/package/entry/gcp/function.go")
	require.NoError(b, err)
	text, err := os.ReadFile(entry)
	require.NoError(b, err)
	own, overlay := filepath.Join(work, name+".go"), filepath.Join(work, name+".json")
	require.NoError(b, os.WriteFile(own, []byte(strings.Replace(string(text), "deliveryfee", strings.ReplaceAll(name, "-", ""), 1)), 0o600))
	require.NoError(b, os.WriteFile(overlay, fmt.Appendf(nil, `{"Replace": {%q: %q}}`, entry, own), 0o600))
	return build(b, name, filepath.Join(filepath.Dir(entry), "cmd"), "-overlay", overlay)
}

// server is a running program, and a client of it with the demo's token.
type server struct {
	apitest.Client
	at  emulator.Address
	cmd *exec.Cmd
}

// command gives a program its port, and sends its logs to a file.
func command(b *testing.B, environment []string, program string, args ...string) server {
	s := server{at: emulator.FreeAddress(), cmd: exec.CommandContext(b.Context(), program, args...)}
	s.Client = apitest.Client{T: b, URL: s.at.URL(), Token: token(b, "demo")}
	log, err := os.Create(filepath.Join(b.TempDir(), "log"))
	require.NoError(b, err)
	b.Cleanup(func() { log.Close() })
	s.cmd.Stdout, s.cmd.Env = log, append(append([]string{"PORT=" + s.at.Port, "RATECARD_ADDR=" + s.at.String()}, settings...), environment...)
	return s
}

func (s server) start(b *testing.B) server {
	p, err := emulator.Start(b.Context(), s.cmd, s.at)
	if err != nil {
		log, _ := os.ReadFile(s.cmd.Stdout.(*os.File).Name())
		b.Fatalf("%v%s", err, log)
	}
	b.Cleanup(p.Kill)
	return s
}

// serveDemo starts the product as one binary, with tokens and logs on, and with its jobs running.
func serveDemo(b *testing.B) server {
	return command(b, nil, build(b, "ratecard", "../../../cmd/ratecard"), "serve", "--demo", "--auth", "--data", b.TempDir()).start(b)
}

// peak returns the most memory that the process has held, in MiB. It needs Linux.
func (s server) peak(b *testing.B) float64 {
	status, err := os.ReadFile(fmt.Sprintf("/proc/%d/status", s.cmd.Process.Pid))
	require.NoError(b, err)
	kibibytes, err := strconv.ParseFloat(string(regexp.MustCompile(`VmHWM:\s+(\d+)`).FindSubmatch(status)[1]), 64)
	require.NoError(b, err)
	return kibibytes / 1024
}

// settle waits for a server to finish its work in the background, such as relaying events. It needs Linux.
func (s server) settle(b *testing.B) {
	const look, idleTicks = 1100 * time.Millisecond, 5 // the relay wakes every second
	for last := -idleTicks - 1; ; time.Sleep(look) {
		stat, err := os.ReadFile(fmt.Sprintf("/proc/%d/stat", s.cmd.Process.Pid))
		require.NoError(b, err)
		var user, system int
		_, err = fmt.Sscan(strings.Join(strings.Fields(string(stat))[13:15], " "), &user, &system)
		require.NoError(b, err)
		if user+system-last <= idleTicks {
			return
		}
		last = user + system
	}
}
