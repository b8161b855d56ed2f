// Package console serves the operator's web console. The page in static is plain
// ES modules that call the public API, so there is nothing to build. The files for
// Node beside it only check the source, and refresh the libraries in static/lib.
package console

import (
	"context"
	"embed"
	"io/fs"
	"net/http"
	"strings"

	"github.com/ratecard/ratecard/infra/httpapi"
)

// Path is where the console is served.
const Path = "/console/"

//go:embed static
var embedded embed.FS

// Routes serves the console's files, and tells it how to sign in.
func Routes(s Settings) []httpapi.Route {
	files, _ := fs.Sub(embedded, "static") // fails only for a name that is not a path
	return []httpapi.Route{
		httpapi.Site(Path, files, headers(s)),
		httpapi.Handle(httpapi.Op{
			Pattern: "GET " + Path + "sign-in", ID: "getConsoleSignIn", Summary: "Say how the console signs in",
		}, func(context.Context, httpapi.Bodiless) (SignIn, error) { return s.signIn(), nil }),
	}
}

// headers allow the page its own files, its own API and its issuer, and nothing inline.
func headers(s Settings) http.Header {
	policy := []string{
		"default-src 'none'", "script-src 'self'", "style-src 'self'", "img-src 'self'",
		strings.Join(append([]string{"connect-src 'self'"}, s.origins()...), " "),
		"base-uri 'none'", "form-action 'none'", "frame-ancestors 'none'",
	}
	return http.Header{
		"Content-Security-Policy":    {strings.Join(policy, "; ")},
		"Cross-Origin-Opener-Policy": {"same-origin"},
		"Referrer-Policy":            {"same-origin"},
	}
}
