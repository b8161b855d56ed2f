package console_test

import (
	"net/http"
	"net/http/httptest"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/ratecard/ratecard/functions/internal/console"
	"github.com/ratecard/ratecard/functions/internal/testing/apitest"
)

func TestThePageIsPublicAndMayCallOnlyItsServerAndItsIssuer(t *testing.T) {
	t.Setenv("RATECARD_CONSOLE_ISSUER", "https://id.example/realms/shop")
	t.Setenv("RATECARD_CONSOLE_TOKEN_ORIGIN", "https://tokens.example:8443/oauth2/token")
	t.Setenv("RATECARD_CONSOLE_CLIENT_ID", "console")
	s := apitest.New(t)
	page := httptest.NewRecorder()
	s.Local.ServeHTTP(page, httptest.NewRequestWithContext(t.Context(), http.MethodGet, s.URL+console.Path, nil))
	require.Contains(t, page.Body.String(), "<title>Ratecard</title>")
	require.Equal(t, "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; "+
		"connect-src 'self' https://id.example https://tokens.example:8443; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
		page.Header().Get("Content-Security-Policy"))
	apitest.Client{T: t, URL: s.URL}.Do("GET /console/sign-in", "").Is(200, "data.oidc.client_id", "console")
}

func TestSettingsMustBeWholeAndSecure(t *testing.T) {
	require.NoError(t, console.Settings{}.Validate())
	require.ErrorContains(t, console.Settings{Issuer: "https://id.example"}.Validate(), "set both")
	for _, issuer := range []string{"http://id.example", "id.example", "https://id.example;script-src", "https://*.example"} {
		require.ErrorContains(t, console.Settings{Issuer: issuer, ClientID: "c"}.Validate(), "RATECARD_CONSOLE_ISSUER must be", issuer)
	}
}
