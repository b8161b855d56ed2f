package auth

import (
	"context"
	"crypto/x509"
	"encoding/json"
	"encoding/pem"
	"errors"
	"fmt"
	"log/slog"
	"net/http"
	"sync"
	"time"

	"github.com/MicahParks/jwkset"
	"github.com/MicahParks/keyfunc/v3"
	"github.com/golang-jwt/jwt/v5"

	"github.com/ratecard/ratecard/infra/fetch"
)

const (
	jwksMaxAge   = 10 * time.Minute
	jwksMinAge   = 5 * time.Second // so that made-up key ids cannot flood the issuer
	jwksTimeout  = 3 * time.Second
	jwksMaxBytes = 1 << 20
)

func keySource(c Config, log *slog.Logger) (func(context.Context) jwt.Keyfunc, error) {
	if c.JWKSURL != "" {
		return (&jwks{url: c.JWKSURL, log: log}).keyfunc, nil
	}
	var key jwt.VerificationKey = []byte(c.Key)
	if !c.symmetric() {
		block, _ := pem.Decode([]byte(c.Key))
		if block == nil {
			return nil, fmt.Errorf("%s needs a public key in PEM in RATECARD_JWT_KEY", c.Algorithm)
		}
		var err error
		if key, err = x509.ParsePKIXPublicKey(block.Bytes); err != nil {
			return nil, fmt.Errorf("RATECARD_JWT_KEY: %w", err)
		}
	}
	return func(context.Context) jwt.Keyfunc {
		return func(*jwt.Token) (any, error) { return key, nil }
	}, nil
}

// jwks is an issuer's key set. It is refreshed by the requests that need it,
// since a function has no CPU between them. While the issuer is down, the last
// keys stay in use.
type jwks struct {
	url string
	log *slog.Logger

	fetching       sync.Mutex
	mu             sync.Mutex
	keys           keyfunc.Keyfunc
	err            error
	fetched, tried time.Time
}

func (j *jwks) keyfunc(ctx context.Context) jwt.Keyfunc {
	return func(token *jwt.Token) (any, error) {
		key, old, err := j.find(ctx, token)
		switch {
		case err != nil:
			j.fetching.Lock()
		case !old || !j.fetching.TryLock():
			return key, nil
		}
		j.refresh(context.WithoutCancel(ctx))
		j.fetching.Unlock()
		key, _, err = j.find(ctx, token)
		return key, err
	}
}

func (j *jwks) find(ctx context.Context, token *jwt.Token) (key jwt.VerificationKey, old bool, err error) {
	j.mu.Lock()
	defer j.mu.Unlock()
	if j.keys == nil {
		return nil, true, errors.Join(KeysUnavailable.Errorf("the keys that verify tokens cannot be fetched; try again shortly"), j.err)
	}
	key, err = j.keys.KeyfuncCtx(ctx)(token)
	return key, time.Since(j.fetched) > jwksMaxAge, err
}

// refresh is called with j.fetching held.
func (j *jwks) refresh(ctx context.Context) {
	if time.Since(j.tried) < jwksMinAge {
		return
	}
	keys, err := j.fetch(ctx)
	j.mu.Lock()
	defer j.mu.Unlock()
	if j.tried, j.err = time.Now(), err; err == nil {
		j.keys, j.fetched = keys, j.tried
	}
}

func (j *jwks) fetch(ctx context.Context) (keyfunc.Keyfunc, error) {
	ctx, cancel := context.WithTimeout(ctx, jwksTimeout)
	defer cancel()
	status, body, err := fetch.Request{URL: j.url, Limit: jwksMaxBytes}.Do(ctx)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", j.url, err)
	}
	if status != http.StatusOK {
		return nil, fmt.Errorf("%s answered %d %s", j.url, status, http.StatusText(status))
	}
	var set struct{ Keys []json.RawMessage }
	if err := json.Unmarshal(body, &set); err != nil || set.Keys == nil {
		return nil, errors.Join(fmt.Errorf("%s did not answer with a key set", j.url), err)
	}
	usable := jwkset.NewMemoryStorage()
	for _, text := range set.Keys { // one by one, so that a key of an unknown type spoils no other
		if id, err := addKey(ctx, usable, text); err != nil {
			j.log.WarnContext(ctx, "skipped a key of the issuer's", "kid", id, "error", err)
		}
	}
	return keyfunc.New(keyfunc.Options{Storage: usable})
}

func addKey(ctx context.Context, to jwkset.Storage, text json.RawMessage) (id string, _ error) {
	var fields jwkset.JWKMarshal
	if err := json.Unmarshal(text, &fields); err != nil {
		return fields.KID, err
	}
	// A certificate only repeats the key, and Go refuses some that issuers make, such as those with a negative serial.
	fields.X5C, fields.X5T, fields.X5TS256, fields.X5U = nil, "", "", ""
	key, err := jwkset.NewJWKFromMarshal(fields, jwkset.JWKMarshalOptions{}, jwkset.JWKValidateOptions{})
	if err != nil {
		return fields.KID, err
	}
	return fields.KID, to.KeyWrite(ctx, key)
}
