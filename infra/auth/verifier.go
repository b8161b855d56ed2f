package auth

import (
	"context"
	"crypto/sha256"
	"errors"
	"log/slog"
	"time"

	"github.com/golang-jwt/jwt/v5"
	lru "github.com/hashicorp/golang-lru/v2"

	"github.com/ratecard/ratecard/infra/clock"
)

// skew is how far ahead of this clock an issuer's may be.
const skew = 30 * time.Second

// Verifier checks bearer tokens, with algorithm, issuer, audience and expiry pinned.
type Verifier struct {
	config   Config
	parser   *jwt.Parser
	keys     func(context.Context) jwt.Keyfunc
	clock    clock.Clock
	believed *lru.Cache[digest, verified]
}

// NewVerifier checks the settings. It fetches no keys until a token needs them.
func NewVerifier(c Config, now clock.Clock, log *slog.Logger) (*Verifier, error) {
	if err := c.validate(); err != nil {
		return nil, err
	}
	keys, err := keySource(c, log)
	if err != nil {
		return nil, err
	}
	parser := jwt.NewParser(
		jwt.WithValidMethods([]string{c.Algorithm}), jwt.WithIssuer(c.Issuer),
		jwt.WithExpirationRequired(), jwt.WithTimeFunc(now.Now), jwt.WithLeeway(skew), jwt.WithStrictDecoding())
	believed, err := lru.New[digest, verified](maxBelieved)
	return &Verifier{config: c, parser: parser, keys: keys, clock: now, believed: believed}, err
}

func (v *Verifier) check(ctx context.Context, token string) (_ Principal, expires time.Time, _ error) {
	if token == "" {
		return Principal{}, expires, Unauthenticated.Errorf("send a token in the header Authorization: Bearer TOKEN")
	}
	claims := jwt.MapClaims{}
	if _, err := v.parser.ParseWithClaims(token, claims, v.keys(ctx)); errors.Is(err, KeysUnavailable) {
		return Principal{}, expires, err
	} else if err != nil {
		return Principal{}, expires, Unauthenticated.Errorf("%v", err)
	}
	// The parser's leeway is for a token that is not valid yet; expiry is exact.
	expiry, _ := claims.GetExpirationTime()
	if !v.clock.Now().Before(expiry.Time) {
		return Principal{}, expires, Unauthenticated.Errorf("%v", jwt.ErrTokenExpired)
	}
	p, err := v.config.principal(claims)
	return p, expiry.Time, err
}

// A backend sends the same token for many minutes, so a verified one is
// believed for a while. That is how much later a withdrawn key stops working.
const (
	believedFor = time.Minute
	maxBelieved = 4096
)

type digest = [sha256.Size]byte

type verified struct {
	Principal
	since, until time.Time
}

// Verify returns who a token was given to.
func (v *Verifier) Verify(ctx context.Context, token string) (Principal, error) {
	key, now := sha256.Sum256([]byte(token)), v.clock.Now()
	if known, ok := v.believed.Get(key); ok && !now.Before(known.since) && now.Before(known.until) {
		return known.Principal, nil
	}
	p, expires, err := v.check(ctx, token)
	if err == nil {
		v.believed.Add(key, verified{p, now, now.Add(min(believedFor, expires.Sub(now)))})
	}
	return p, err
}
