package console_test

import (
	"net/http/httptest"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
	"github.com/stretchr/testify/require"

	"github.com/ratecard/ratecard/functions/internal/console"
	"github.com/ratecard/ratecard/functions/internal/demo"
	"github.com/ratecard/ratecard/functions/internal/testing/apitest"
	"github.com/ratecard/ratecard/infra/auth"
	"github.com/ratecard/ratecard/infra/host/local"
)

func TestTheOpenDemoNeedsNoSigningIn(t *testing.T) {
	t.Parallel()
	s := apitest.New(t, func(o *local.Options) { o.Anyone = &demo.Visitor })
	b := newTab(t)
	b.do(chromedp.Navigate(s.URL + "/console"))
	b.sees("Tenant demo", "Newest quotes")
}

func TestATokenIsJudgedAndCanRunOut(t *testing.T) {
	t.Parallel()
	s := apitest.New(t)
	b := newTab(t)
	b.do(chromedp.Navigate(s.URL + console.Path))
	for token, answer := range map[string]string{"not a token": "That is not a token", "a.b.c": "malformed", s.As("demo", auth.Events).Token: "with the scope pricing:read"} {
		b.fill("Access token", token)
		b.press("Sign in with a token")
		b.sees(answer)
	}
	b.fill("Access token", "Bearer "+s.Token)
	b.press("Sign in with a token")
	b.sees("No quotes yet")
	s.Wait(11 * 365 * 24 * time.Hour)
	b.press("History")
	b.sees("Your session has ended")
	b.until(`sessionStorage.length === 0`)
}

func TestWhatTheScopesDoNotAllowIsHidden(t *testing.T) {
	t.Parallel()
	s := apitest.New(t)
	require.NoError(t, demo.LoadSuggestions(t.Context(), s.Platform()))
	b := signedIn(t, s.As("demo", auth.Read), "calendar")
	b.sees("3 pending", "Deciding needs the scope pricing:approve")
	b.until(`!%s`, named("button", "Accept"))
	require.Equal(t, []string{"Try a price", "Explain a price", "Zone map", "Rate calendar", "Exchange rates"},
		await[[]string](b, `[...document.querySelectorAll("nav a")].map(a => a.innerText.trim())`))
	for _, page := range []string{"quotes", "map", "fx", "try?kind=freight", "try?kind=stays", "try?kind=retail", "try?kind=booking", "try"} {
		b.visit(page)
		b.until(`!document.querySelector("[role=alert]")`)
	}
	b.visit("book")
	b.sees("It needs the scope pricing:write")
}

func TestSigningInAtAnIssuer(t *testing.T) {
	issuer := &issuer{t: t}
	listening := httptest.NewServer(issuer.routes())
	t.Cleanup(listening.Close)
	t.Setenv("RATECARD_CONSOLE_ISSUER", listening.URL)
	t.Setenv("RATECARD_CONSOLE_CLIENT_ID", clientID)
	t.Setenv("RATECARD_CONSOLE_RESOURCE", "https://prices.example.com")
	s := apitest.New(t)
	issuer.expect(s.URL+console.Path, s.Token)

	b := newTab(t)
	b.do(chromedp.Navigate(s.URL + console.Path + "#/fx"))
	for choice, outcome := range map[string]string{"Refuse": "Signing in failed: Not an operator", "Another state": `unexpected "state"`, "Another code": "invalid_grant"} {
		b.press("Continue with 127.0.0.1")
		b.press(choice)
		b.sees(outcome)
	}
	b.press("Continue with 127.0.0.1")
	b.press("Allow")
	b.sees("tester", "What 1 USD buys")
	b.until(`location.search === ""`)
	b.press("Sign out")
	b.sees("Sign in to the console")
}
