package httpapi

import (
	"net"
	"net/http"
	"net/netip"
	"net/url"
	"slices"
	"strings"
	"time"

	"github.com/ratecard/ratecard/infra/auth"
	"github.com/ratecard/ratecard/infra/clock"
	"github.com/ratecard/ratecard/infra/hot"
	"github.com/ratecard/ratecard/infra/hot/memory"
	"github.com/ratecard/ratecard/infra/store"
)

// Gate decides who a request is from, and whether it may go on.
type Gate func(r *http.Request, needs auth.Scope) (auth.Principal, error)

// TokenGate asks for a bearer token, and allows each subject perMinute requests.
// While the shared limiter is down, this instance counts alone.
func TokenGate(verifier *auth.Verifier, limiter hot.Limiter, perMinute int, now clock.Clock) Gate {
	alone := memory.New()
	return func(r *http.Request, needs auth.Scope) (auth.Principal, error) {
		if needs == auth.Public {
			return auth.Principal{}, nil
		}
		caller, err := verifier.Verify(r.Context(), bearer(r))
		if err != nil {
			return caller, err
		}
		if !caller.Can(needs) && !slices.ContainsFunc(needs.Parts(), caller.Can) {
			return caller, needs.Missing().Errorf("this route needs a token with the scope %s", needs)
		}
		if perMinute == 0 {
			return caller, nil
		}
		key := "rate:" + store.Join(caller.Tenant, caller.Subject)
		wait, err := limiter.Allow(r.Context(), now.Now(), key, perMinute, time.Minute)
		if err != nil {
			wait, err = alone.Allow(r.Context(), now.Now(), key, perMinute, time.Minute)
		}
		if wait > 0 {
			return caller, TooSoon(wait, "over %d requests a minute", perMinute)
		}
		return caller, err
	}
}

func bearer(r *http.Request) string {
	scheme, token, _ := strings.Cut(r.Header.Get("Authorization"), " ")
	if !strings.EqualFold(scheme, "Bearer") {
		return ""
	}
	return strings.TrimSpace(token)
}

// OpenGate takes every request to be from one caller, with no token and no limit.
func OpenGate(caller auth.Principal) Gate {
	return func(*http.Request, auth.Scope) (auth.Principal, error) { return caller, nil }
}

// LocalOnly refuses a request that names a foreign Host or Origin, which is how
// a web page would reach a server on loopback through its visitor's browser.
func (g Gate) LocalOnly() Gate {
	return func(r *http.Request, needs auth.Scope) (auth.Principal, error) {
		local := IsLoopback(r.Host)
		if origin := r.Header.Get("Origin"); origin != "" {
			from, err := url.Parse(origin)
			local = local && err == nil && IsLoopback(from.Host)
		}
		if !local {
			return auth.Principal{}, ForeignOrigin.Errorf("this server answers only requests made on its own machine, to 127.0.0.1 or localhost")
		}
		return g(r, needs)
	}
}

// IsLoopback reports whether a host, with or without a port, is this machine.
func IsLoopback(address string) bool {
	host, _, err := net.SplitHostPort(address)
	if err != nil {
		host = strings.Trim(address, "[]")
	}
	ip, err := netip.ParseAddr(host)
	return strings.EqualFold(host, "localhost") || err == nil && ip.IsLoopback()
}
