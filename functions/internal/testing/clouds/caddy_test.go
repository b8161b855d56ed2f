package clouds_test

import (
	"encoding/json"
	"encoding/pem"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"github.com/tidwall/gjson"

	"github.com/ratecard/ratecard/infra/emulator"
	"github.com/ratecard/ratecard/infra/testenv"
)

const terraformFolder = "../../../../terraform"

func TestCaddyRoutesEveryDeclaredPath(t *testing.T) {
	ids := []string{"x1", "-", "a%2Fb", "a%2Flatest", "X%2541", "a%3Fb", "%2E%2E", "caf%C3%A9%20noir", "%7Bfunction%7D"}
	queries := []string{"", "?id=a%2Fb&q=1+2", "?next=/latest"}
	wildcard := regexp.MustCompile(`{[\w.]+}`)

	// In the second manifest, paths of different functions overlap.
	for _, file := range []string{"functions.json", "testdata/functions.json"} {
		t.Run(file, func(t *testing.T) {
			manifest, err := os.ReadFile(filepath.Join(terraformFolder, file))
			require.NoError(t, err)
			var declared map[string]struct {
				Routes []struct{ Method, Path string }
			}
			require.NoError(t, json.Unmarshal(manifest, &declared))
			front := startCaddy(t, renderCaddyConfig(t, manifest))

			for name, f := range declared {
				for _, route := range f.Routes {
					for _, id := range ids {
						for _, query := range queries {
							requireProxied(t, front, name, route.Method, wildcard.ReplaceAllLiteralString(route.Path, id)+query)
						}
					}
				}
			}
			for _, undeclared := range []string{"/", "/health", "/v1/quotesx", "/x/v1/quotes/1", "/x?/v1/quotes/1", "/v1%2Fquotes%2F1"} {
				requireProxied(t, front, "admin", http.MethodGet, undeclared)
			}
		})
	}
}

// requireProxied checks that a request reaches a function as it was sent, but for the function's own Host.
func requireProxied(t *testing.T, front, function, method, uri string) {
	t.Helper()
	request, err := http.NewRequestWithContext(t.Context(), method, front+uri, strings.NewReader("body"))
	require.NoError(t, err)
	request.Header.Set("Authorization", "token")
	response, err := http.DefaultClient.Do(request)
	require.NoError(t, err)
	defer response.Body.Close()
	echoed, err := io.ReadAll(response.Body)
	require.NoError(t, err)
	require.Equal(t, fmt.Sprintln(function, function+".example.com", method, uri, "token", "body"), string(echoed))
}

// renderCaddyConfig has Terraform make the configuration, in which each function is at NAME.example.com.
func renderCaddyConfig(t *testing.T, manifest []byte) string {
	t.Helper()
	if _, err := exec.LookPath("terraform"); err != nil {
		testenv.Require(t, fmt.Errorf("terraform %w", emulator.ErrMissing))
	}
	root := t.TempDir()
	require.NoError(t, os.CopyFS(root, os.DirFS("testdata/caddy")))
	for _, folder := range []string{"common", "modules/manifest", "gcp/modules/caddy"} {
		require.NoError(t, os.CopyFS(filepath.Join(root, folder), os.DirFS(filepath.Join(terraformFolder, folder))))
	}
	require.NoError(t, os.WriteFile(filepath.Join(root, "functions.json"), manifest, 0o600))

	terraform := func(args ...string) string {
		var complaints strings.Builder
		cmd := exec.CommandContext(t.Context(), "terraform", args...)
		cmd.Dir, cmd.Env, cmd.Stderr = root, []string{"HOME=" + root, "CHECKPOINT_DISABLE=1"}, &complaints
		output, err := cmd.Output()
		require.NoError(t, err, complaints.String())
		return string(output)
	}
	terraform("get")
	terraform("apply", "-auto-approve")
	return terraform("output", "-raw", "config")
}

// startCaddy runs a configuration with nothing changed but its addresses, which all become loopback ones.
func startCaddy(t *testing.T, config string) (url string) {
	t.Helper()
	require.True(t, gjson.Get(config, "admin.disabled").Bool(), "the admin endpoint must be off")
	require.JSONEq(t, `[[":8080"]]`, gjson.Get(config, "apps.http.servers.@values.#.listen").Raw)

	var authorities []byte
	config = regexp.MustCompile(`"dial":"[^"]*"`).ReplaceAllStringFunc(config, func(dial string) string {
		function := httptest.NewTLSServer(echoAs(strings.TrimSuffix(strings.TrimPrefix(dial, `"dial":"`), `.example.com:443"`)))
		t.Cleanup(function.Close)
		authorities = append(authorities, pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: function.Certificate().Raw})...)
		return fmt.Sprintf(`"dial":%q`, function.Listener.Addr())
	})
	home := t.TempDir()
	trusted := filepath.Join(home, "authorities.pem")
	require.NoError(t, os.WriteFile(trusted, authorities, 0o600))

	listenAt := func(at emulator.Address) string { return strings.Replace(config, `":8080"`, `"`+at.String()+`"`, 1) }
	return testenv.Start(t, emulator.Caddy(listenAt, []string{"HOME=" + home, "SSL_CERT_FILE=" + trusted})).URL()
}

// echoAs stands in for a function. It answers with its name and what it was sent.
func echoAs(function string) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		body, _ := io.ReadAll(r.Body) // a short one fails the comparison
		fmt.Fprintln(w, function, r.Host, r.Method, r.RequestURI, r.Header.Get("Authorization"), string(body))
	}
}
